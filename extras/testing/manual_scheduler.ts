// # Time in your hands
//
// The core does not care who runs its jobs. Give `defer` a scheduler that only
// collects them, and a test can stop between any two.
import { checkFunction, expected } from "../errors.ts";
import { JobList } from "./job_list.ts";

/**
 * Makes a scheduler for `defer` that runs nothing until it is told to.
 *
 * - `step()` runs one job, and says whether there was one.
 * - `flush(limit)` runs jobs until none is left, and says how many ran. After
 *   `limit` jobs (by default a million) it throws a `RangeError`.
 * - `size` is the number of jobs that wait.
 *
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { defer } from "@thenwise/aplus";
 * import { manualScheduler } from "@thenwise/aplus/testing";
 *
 * const jobs = manualScheduler();
 * const deferred = defer<number>(jobs.schedule);
 * const promise2 = deferred.then((n) => n * 2);
 * deferred.resolve(21);
 * assertEquals([jobs.size, promise2.state], [1, "pending"]);
 * jobs.step();
 * assertEquals(promise2.result, 42);
 * ```
 */
export function manualScheduler(): {
  schedule: (job: () => void) => void;
  step: () => boolean;
  flush: (limit?: number) => number;
  readonly size: number;
} {
  const jobs = new JobList();
  return {
    schedule(job): void {
      checkFunction("job", job);
      jobs.add(job);
    },
    step: () => jobs.runOne(),
    flush(limit = 1_000_000): number {
      if (typeof limit !== "number" || !(limit >= 0)) {
        throw expected("limit to be a number of jobs", limit);
      }
      let count = 0;
      while (count < limit && jobs.runOne()) count++;
      if (jobs.size === 0) return count;
      throw new RangeError(
        `flush() stopped at its limit of ${limit} jobs, with ${jobs.size} ` +
          "still waiting. Is there an endless loop? If not, raise the limit.",
      );
    },
    get size(): number {
      return jobs.size;
    },
  };
}
