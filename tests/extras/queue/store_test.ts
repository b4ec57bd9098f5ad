import { assert, assertEquals, assertRejects } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { readFileSync } from "node:fs";
import { failOn, openNoting, storageOver } from "../../support/storage.ts";

const SAMPLE = new URL("../../fixtures/queue_format_1.json", import.meta.url);
const sample = () =>
  new Map(Object.entries(JSON.parse(readFileSync(SAMPLE, "utf8"))));

describe("a stored queue", () => {
  // Users have stored this. It must open in every release: never change it.
  it("opens from the sample of format 1", async () => {
    const attempts = [];
    const { queue, ran } = await openNoting({
      storage: storageOver(sample()),
      name: "outbox",
      run: (_, { attempt }) => attempts.push(attempt),
    });
    const [failed] = await queue.failed();
    assertEquals([failed.payload, failed.error], ["bad", "Error: bad failed"]);
    assertEquals(await queue.index.get("revision"), { n: 7 });
    await queue.requeue(failed.id).then(queue.drain);
    assertEquals([ran, attempts], [["retried", { note: "é" }, "bad"], [
      2,
      1,
      1,
    ]]);
  });

  it("refuses a newer format, and leaves it untouched", async () => {
    const texts = sample().set("thenwise:outbox:meta", '{"version":2}');
    const storage = storageOver(new Map(texts));
    await assertRejects(
      () => openNoting({ storage, name: "outbox" }),
      Error,
      "format 2 is newer",
    );
    assertEquals(storage.texts, texts);
  });

  it("names a key whose text is cut short, and keeps the bytes", async () => {
    for (const [key, text] of sample()) {
      if (key.includes(":slot:")) continue;
      for (const damaged of [text.slice(0, -2), "", "null", "{}"]) {
        const storage = storageOver(sample().set(key, damaged));
        await assertRejects(
          async () => {
            const { queue } = await openNoting({ storage, name: "outbox" });
            await Promise.all([
              queue.failed(),
              queue.index.get("revision"),
              queue.drain(),
            ]);
          },
          Error,
          `"${key}"`,
        );
        assertEquals(storage.texts.get(key), damaged);
      }
    }
  });

  it("is unchanged by an add that does not fit, and can still drain", async () => {
    for (const refused of ["job", "meta"]) {
      let full = false;
      const storage = storageOver(new Map(), (apply, key, text) => {
        if (full && text && key.includes(refused)) throw new Error("quota");
        apply();
      });
      const { queue, ran } = await openNoting({ storage }, "A", "B");
      const before = new Map(storage.texts);
      full = true;
      await assertRejects(() => queue.add("C"), Error, "quota");
      assertEquals([storage.texts, queue.size], [before, 2]);
      await queue.drain();
      assertEquals([ran, queue.size], [["A", "B"], 0]);
    }
  });

  it("does not blame a job when recording its success fails", async () => {
    const storage = storageOver(
      new Map(),
      (apply, _, text) => text ? apply() : failOn("disk")("disk"),
    );
    const { queue } = await openNoting({ storage, onError: () => "skip" }, "A");
    await assertRejects(queue.drain, Error, "disk failed");
    assertEquals([await queue.failed(), queue.size, queue.errors.length], [
      [],
      1,
      1,
    ]);
  });

  it("writes about ten times the bytes for ten times the jobs", async () => {
    const bytes = [];
    for (const count of [10_000, 100_000]) {
      let total = 0;
      const storage = storageOver(
        new Map(),
        (apply, key, text = "") => apply(total += key.length + text.length),
      );
      const { queue, ran } = await openNoting({ storage });
      for (let n = 0; n < count; n++) await queue.add("job");
      await queue.drain();
      assertEquals([ran.length, storage.texts.size], [count, 1]);
      bytes.push(total);
    }
    console.log(`characters written: ${bytes.join(" and ")}`);
    assert(bytes[1] / bytes[0] < 10.5);
  });
});
