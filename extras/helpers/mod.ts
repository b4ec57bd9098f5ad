/**
 * Timers, bounded concurrency, Node-style callbacks and progress. Each helper
 * takes any thenable, and gives a promise of the `./es` class.
 *
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { delay, map, timeout } from "@thenwise/aplus/helpers";
 *
 * const double = (n: number) => delay(1, { value: n * 2 });
 * const work = map([1, 2, 3], double, { concurrency: 2 });
 * assertEquals(await timeout(work, 60_000), [2, 4, 6]);
 * ```
 *
 * @module
 */
export { fromNode, nodeResolver, toNode } from "./callbacks.ts";
export { map } from "./map.ts";
export { deferWithProgress } from "./progress.ts";
export { isThenable } from "./thenable.ts";
export { delay, timeout } from "./timers.ts";
