import { assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { manualScheduler } from "../../../extras/testing/mod.ts";
import { defer } from "../../../mod.ts";
import { idle } from "../../support/util.ts";

describe("manualScheduler", () => {
  it("runs nothing until it is told to", async () => {
    const log = [], jobs = manualScheduler(), deferred = defer(jobs.schedule);
    deferred.then(() => log.push("a")).then(() => log.push("c"));
    deferred.then(() => log.push("b"));
    deferred.resolve();
    await idle();
    assertEquals([jobs.size, log], [2, []]);
    assertEquals([jobs.step(), log], [true, ["a"]]);
    assertEquals([jobs.flush(), log, jobs.step()], [2, ["a", "b", "c"], false]);
  });

  it("stops an endless loop at its limit, and can go on", () => {
    const jobs = manualScheduler(), deferred = defer(jobs.schedule);
    const again = () => void deferred.then(again);
    deferred.resolve(again());
    assertThrows(jobs.flush, RangeError, "limit of 1000000 jobs");
    assertThrows(() => jobs.flush(3), RangeError, "limit of 3 jobs");
    assertEquals(jobs.size, 1);
  });

  it("refuses bad arguments", () => {
    assertThrows(() => manualScheduler().schedule(1), TypeError, "got 1");
    assertThrows(() => manualScheduler().flush("x"), TypeError, 'got "x"');
  });
});
