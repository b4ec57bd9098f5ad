/**
 * Promises that a test can drive by hand, run at once, or watch.
 *
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { SynchronousPromise } from "@thenwise/aplus/testing";
 *
 * assertEquals(SynchronousPromise.resolve(21).then((n) => n * 2).result, 42);
 * ```
 *
 * @module
 */
export { manualScheduler } from "./manual_scheduler.ts";
export { SynchronousPromise } from "./synchronous_promise.ts";
export { trace } from "./trace.ts";
