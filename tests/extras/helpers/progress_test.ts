import { assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { deferWithProgress } from "../../../extras/helpers/mod.ts";
import { idle } from "../../support/util.ts";

describe("deferWithProgress", () => {
  it("reports later, in order, before the outcome and never after", async () => {
    const log = [], { promise, resolve, notify } = deferWithProgress();
    notify(1);
    promise.onProgress((n) => log.push(n));
    promise.then((x) => log.push(x));
    notify(2);
    resolve("done");
    notify(3);
    assertEquals(log, []);
    await idle();
    assertEquals(log, [1, 2, "done"]);
  });

  it("stops reporting to a listener that has left", async () => {
    const log = [], { promise, notify } = deferWithProgress();
    const leave = promise.onProgress((n) => leave(log.push(n)));
    notify(1);
    notify(2);
    await idle();
    assertEquals(log, [1]);
    assertThrows(() => promise.onProgress(1), TypeError, "a function, got 1");
  });
});
