// # Node-style callbacks
//
// Before promises, the custom was a last argument `(error, value) => …`, where
// a falsy `error` means success. These three functions convert both ways.
// deno-lint-ignore-file no-explicit-any
import { callAside, checkFunction, expected, show } from "../errors.ts";
import { Promise } from "../es/promise.ts";
import { checkThenable } from "./thenable.ts";

/**
 * Turns a function that takes a callback into one that gives a promise for the
 * callback's first value. `this` is passed along, and a throw rejects.
 *
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { fromNode } from "@thenwise/aplus/helpers";
 *
 * function double(n: number, callback: (error: null, value: number) => void) {
 *   callback(null, n * 2);
 * }
 * assertEquals(await fromNode(double)(21), 42);
 * ```
 */
export function fromNode<Args extends unknown[], T = void>(
  fn: (...args: [...Args, (error: any, value: T) => void]) => unknown,
): (...args: Args) => Promise<T>;
/** For a function with overloads, such as `fs.readFile`: name the result. */
export function fromNode<T = unknown>(
  fn: (...args: any[]) => unknown,
): (...args: any[]) => Promise<T>;
export function fromNode(fn: (...args: any[]) => unknown): unknown {
  checkFunction("fn", fn);
  return function (this: unknown, ...args: unknown[]): Promise<unknown> {
    return new Promise((resolve, reject) => {
      fn.call(this, ...args, (error: unknown, value: unknown) => {
        if (error) reject(error);
        else resolve(value);
      });
    });
  };
}

/**
 * Calls `callback(error)` or `callback(null, value)` once, when `promise`
 * settles. What the callback throws is an uncaught exception.
 *
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { toNode } from "@thenwise/aplus/helpers";
 *
 * const args = await new Promise((done) => {
 *   toNode(Promise.resolve(42), (...args) => done(args));
 * });
 * assertEquals(args, [null, 42]);
 * ```
 */
export function toNode<T>(
  promise: PromiseLike<T>,
  callback: (error: any, value?: T) => void,
): void {
  checkThenable(promise);
  checkFunction("callback", callback);
  Promise.resolve(promise).then(
    (value) => callAside(() => callback(null, value)),
    // A falsy reason would read as success, so it travels inside an error.
    (cause) => {
      const error = cause ||
        new Error(`Promise rejected with ${show(cause)}`, { cause });
      callAside(() => callback(error));
    },
  );
}

/**
 * Gives a callback that answers `deferred`. Several values become an array.
 *
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { defer } from "@thenwise/aplus";
 * import { nodeResolver } from "@thenwise/aplus/helpers";
 *
 * const deferred = defer();
 * nodeResolver(deferred)(null, "out", "err");
 * assertEquals(await deferred, ["out", "err"]);
 * ```
 */
export function nodeResolver(
  deferred: { resolve(x: any): void; reject(reason: unknown): void },
): (error?: unknown, ...values: unknown[]) => void {
  if (
    typeof deferred?.resolve !== "function" ||
    typeof deferred.reject !== "function"
  ) throw expected("a deferred, with resolve and reject", deferred);
  return (error, ...values) => {
    if (error) deferred.reject(error);
    else deferred.resolve(values.length > 1 ? values : values[0]);
  };
}
