// One story is played again and again, with the power cut at each write in turn.
import { assert, assertEquals } from "@std/assert";
import { it } from "@std/testing/bdd";
import { openNoting, storageOver } from "../../support/storage.ts";

async function story(storage, accepted, done) {
  const tried = new Set();
  const { queue } = await openNoting({
    storage,
    onError: (_, { payload }) => payload === "skipped" ? "skip" : "retry",
    async run(payload, { index, id }) {
      const first = !tried.has(payload);
      tried.add(payload);
      if (first && payload.length > 1) throw new Error("not yet");
      await index.set(payload, 1);
      done.push([payload, id]);
    },
  });
  const add = async (payload) =>
    accepted.push([payload, await queue.add(payload)]);
  for (const payload of ["a", "retried", "skipped", "b"]) await add(payload);
  await queue.drain();
  await add("c");
  await queue.drain();
  await queue.requeue((await queue.failed())[0].id);
  await add("d");
  await queue.drain();
}

/** Plays the story with a fault at one write. Says whether it got that far. */
async function check(at, takesEffect, lasts) {
  const texts = new Map(), accepted = [], done = [];
  let writes = 0;
  const storage = storageOver(texts, (apply) => {
    const n = writes++;
    if (n < at || (n === at ? takesEffect : !lasts)) apply();
    if (n === at || (n > at && lasts)) throw new Error("power cut");
  });
  await story(storage, accepted, done).catch(() => {});

  const run = (payload, { id }) => done.push([payload, id]);
  const { queue } = await openNoting({ storage: storageOver(texts), run });
  await queue.drain();
  for (const { id } of await queue.failed()) await queue.requeue(id);
  await queue.drain();

  const where = `write ${at}: ${done.map(([payload]) => payload)}`;
  const once = done.filter(([, id], i) => id !== done[i - 1]?.[1]);
  assert(done.length - once.length <= 1, `more than one repeat at ${where}`);
  const inLine = (jobs) =>
    jobs.filter(([payload, id]) =>
      payload !== "skipped" && accepted.some((job) => job[1] === id)
    );
  assertEquals(inLine(once), inLine(accepted), where);
  for (const [, id] of accepted) {
    assertEquals(once.filter((job) => job[1] === id).length, 1, where);
  }

  await queue.clear();
  assertEquals([...texts.keys()], ["thenwise:default:meta"], where);
  return writes > at;
}

for (const lasts of [true, false]) {
  for (const takesEffect of [false, true]) {
    const fault = lasts ? "the power is cut" : "one write fails";
    it(`loses and reorders nothing if ${fault} ${takesEffect ? "after" : "before"} taking effect`, async () => {
      let at = 0;
      while (await check(at, takesEffect, lasts)) at++;
      assert(at > 40, `only ${at} writes`);
    });
  }
}
