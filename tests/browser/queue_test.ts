import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { withPages } from "./chromium.ts";

/** Gives a page a `queue`, which tells `onRun` of each job and waits for it. */
async function attach(page, storage) {
  await page.addScriptTag({
    url: "/node_modules/localforage/dist/localforage.js",
  });
  await page.evaluate(`
    import("/npm/esm/extras/queue/mod.js").then(async ({ openQueue }) => {
      globalThis.queue = await openQueue({
        storage: ${storage},
        run: (payload, { id, attempt }) => onRun({ payload, id, attempt }),
      });
    })`);
}

for (const storage of ["localforage", "localStorage"]) {
  describe(`a queue in Chromium's ${storage}`, () => {
    it("repeats the running job after a reload, and then goes on", () =>
      withPages(async (open) => {
        const page = await open(), ran = [], began = Promise.withResolvers();
        await page.exposeFunction("onRun", (job) => {
          if (ran.push(job) === 1) return new Promise(() => began.resolve());
        });
        await attach(page, storage);
        await page.evaluate("queue.add('A'), queue.add('B')");
        await page.evaluate("queue.start()");
        await began.promise;
        await page.reload();
        await attach(page, storage);
        await page.evaluate("queue.drain()");
        assertEquals(
          ran.map(({ payload, attempt }) => payload + attempt),
          ["A1", "A2", "B1"],
        );
        assertEquals(ran[0].id, ran[1].id);
      }));

    it("goes on after the storage is cleared from outside", () =>
      withPages(async (open) => {
        const page = await open(), ran = [];
        await page.exposeFunction("onRun", ({ payload }) => ran.push(payload));
        await attach(page, storage);
        await page.evaluate(`queue.add("A").then(() => ${storage}.clear())`);
        await page.evaluate(`queue.add("B").then(queue.drain)`);
        assertEquals(ran, ["B"]);
      }));

    it("keeps the jobs of two tabs, and runs each once", () =>
      withPages(async (open) => {
        const tabs = [await open(), await open()], ran = [], COUNT = 200;
        for (const tab of tabs) {
          await tab.exposeFunction("onRun", ({ payload }) => ran.push(payload));
          await attach(tab, storage);
        }
        await Promise.all(
          tabs.map((tab, i) =>
            tab.evaluate(async ([i, count]) => {
              for (let n = 0; n < count; n++) {
                await queue.add([i, n]);
                if (n % 20 === 0) queue.drain();
              }
              await queue.drain();
            }, [i, COUNT])
          ),
        );
        for (const i of [0, 1]) {
          assertEquals(
            ran.filter(([tab]) => tab === i).map(([, n]) => n),
            [...Array(COUNT).keys()],
          );
        }
      }));
  });
}
