import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { EXPECTED } from "../support/every_entry_point.mjs";
import { LISTEN_ON_WEB, REJECTION_CASES } from "../support/rejection_cases.ts";
import { withPages } from "./chromium.ts";

describe("the built package in Chromium", () => {
  it("loads from a script tag", () =>
    withPages(async (open) => {
      const page = await open();
      await page.addScriptTag({ url: "/npm/thenwise.min.js" });
      const result = await page.evaluate(() => {
        const { promise, resolve } = thenwise.defer();
        resolve(21);
        return promise.then((n) => n * 2);
      });
      assertEquals(result, 42);
    }));

  it("works through every entry point", () =>
    withPages(async (open) => {
      const result = await (await open()).evaluate(`
        import("/tests/support/every_entry_point.mjs").then(({ useEverything }) =>
          useEverything((path) => import("/npm/esm" + (path && "/extras" + path) + "/mod.js")))`);
      assertEquals(result, EXPECTED);
    }));

  it("reports unhandled rejections as native promises do", () =>
    withPages(async (open) => {
      const OURS = 'import { Promise } from "/npm/esm/extras/es/mod.js";';
      for (const [name, program, reports] of REJECTION_CASES) {
        for (const start of [OURS, ""]) {
          const page = await open();
          await page.addScriptTag({
            type: "module",
            content: `${start}
              const log = [], console = { log: (line) => log.push(line) };
              ${LISTEN_ON_WEB} ${program}
              setTimeout(() => setTimeout(() => globalThis.result = log, 100), 100);`,
          });
          const log = await page.waitForFunction("globalThis.result");
          assertEquals([name, await log.jsonValue()], [name, reports]);
          await page.close();
        }
      }
    }));
});
