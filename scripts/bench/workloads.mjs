// @ts-check
// The timed work. Each gives a promise for a number, which must come out as `n`.
import { setImmediate } from "node:timers";

/** @typedef {import("./libraries.mjs").Defer} Defer */
/** @typedef {(defer: Defer, n: number) => PromiseLike<number>} Work */

/** @type {(n: number) => number} */
export const increment = (n) => n + 1;

/** @type {(defer: Defer, links: number, handler: (n: number) => unknown) => any} */
function chain(defer, links, handler) {
  const first = defer();
  let last = first.promise;
  for (let i = 0; i < links; i++) last = last.then(handler);
  first.resolve(0);
  return last;
}

/** @type {Record<string, { n: number, work: Work }>} */
export const WORKLOADS = {
  "Chain": { n: 100_000, work: (defer, n) => chain(defer, n, increment) },

  "Returned promises": {
    n: 50_000,
    work: (defer, n) =>
      chain(defer, n, (count) => {
        const next = defer();
        next.resolve(count + 1);
        return next.promise;
      }),
  },

  // With 100,000 handlers on one promise, bluebird 3.7.2 runs only some.
  "Fan-out": {
    n: 50_000,
    work(defer, n) {
      const source = defer();
      let sum = 0;
      const add = (/** @type {number} */ x) => sum += x;
      for (let i = 0; i < n; i++) source.promise.then(add);
      source.resolve(1);
      return source.promise.then(() => sum);
    },
  },

  // Chains of five links, each of which waits for `setImmediate`.
  "Concurrent": {
    n: 50_000,
    work(defer, n) {
      const all = defer();
      let left = n / 5, sum = 0;
      const wait = (/** @type {number} */ count) => {
        const next = defer();
        setImmediate(() => next.resolve(count + 1));
        return next.promise;
      };
      const finish = (/** @type {number} */ count) => {
        sum += count;
        if (--left === 0) all.resolve(sum);
      };
      for (let i = 0; i < n / 5; i++) chain(defer, 5, wait).then(finish);
      return all.promise;
    },
  },
};
