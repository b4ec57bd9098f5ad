// # A promise that does not wait
//
// This is the `./es` class with a different cell. It breaks §2.2.4 on purpose,
// so that a test can check the outcome on the line after it acts.
// deno-lint-ignore-file no-explicit-any
import { expected } from "../errors.ts";
import { execute } from "../es/capability.ts";
import { Promise } from "../es/promise.ts";
import { SynchronousCell } from "./synchronous_cell.ts";

/**
 * A promise for tests: handlers run before the outermost call returns. It does
 * not meet §2.2.4, reports no unhandled rejection, and cannot hurry `await`.
 *
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { SynchronousPromise } from "@thenwise/aplus/testing";
 *
 * const doubled = SynchronousPromise.resolve(21).pause().then((n) => n * 2);
 * assertEquals(doubled.state, "pending");
 * assertEquals(doubled.resume().result, 42);
 * ```
 */
export class SynchronousPromise<T> extends Promise<T> {
  #cell: SynchronousCell;
  #parent?: SynchronousPromise<unknown>;

  /** Calls `executor` at once. If it throws, the promise is rejected. */
  constructor(
    executor: (
      resolve: (x: T | PromiseLike<T>) => void,
      reject: (reason?: any) => void,
    ) => void,
  ) {
    if (typeof executor !== "function") {
      throw expected("an executor function", executor);
    }
    const cell = new SynchronousCell();
    super(cell as never);
    this.#cell = cell;
    execute(cell, executor);
  }

  /** As in `./es`, but the handler does not wait for a microtask. */
  override then<A = T, B = never>(
    onFulfilled?: ((value: T) => A | PromiseLike<A>) | null,
    onRejected?: ((reason: any) => B | PromiseLike<B>) | null,
  ): SynchronousPromise<A | B> {
    const promise2 = super.then(onFulfilled, onRejected);
    if (#parent in promise2) promise2.#parent = this;
    return promise2 as SynchronousPromise<A | B>;
  }

  /** Holds back this promise's handlers, and so the rest of its chain. */
  pause(): this {
    this.#cell.held ??= [];
    return this;
  }

  /** Lifts the earliest pause on this promise or those it derives from. */
  resume(): this {
    let earliest = this.#cell;
    for (let each = this.#parent; each; each = each.#parent) {
      if (each.#cell.held) earliest = each.#cell;
    }
    earliest.release();
    return this;
  }

  /** Gives a pending promise that has its own `resolve` and `reject`. */
  static unresolved<T = void>(): SynchronousPromise<T> & {
    resolve(x: T | PromiseLike<T>): void;
    reject(reason?: unknown): void;
  } {
    const { promise, resolve, reject } = SynchronousPromise.withResolvers<T>();
    return Object.assign(promise as SynchronousPromise<T>, { resolve, reject });
  }

  // The rest is inherited. These lines only tell the compiler that the results
  // can be paused.

  /** Handles a rejection, and lets a value through. */
  declare catch: <B = never>(
    onRejected?: ((reason: any) => B | PromiseLike<B>) | null,
  ) => SynchronousPromise<T | B>;
  /** Calls `onFinally` either way, waits for it, and keeps the outcome. */
  declare finally: (
    onFinally?: (() => unknown) | null,
  ) => SynchronousPromise<T>;
  /** Gives a promise for `x`. */
  declare static resolve: {
    (): SynchronousPromise<void>;
    <T>(x: T): SynchronousPromise<Awaited<T>>;
    <T>(x: T | PromiseLike<T>): SynchronousPromise<Awaited<T>>;
  };
  /** Gives a promise that is rejected with `reason`. */
  declare static reject: <T = never>(reason?: any) => SynchronousPromise<T>;
}
