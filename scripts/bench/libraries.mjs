// @ts-check
// Each implementation, as a function that loads it and gives its `defer`.
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

/** @typedef {() => { promise: any, resolve(x: unknown): void }} Defer */

/** @type {(Class: any) => Defer} */
const fromClass = (Class) => () => {
  /** @type {any} */
  let resolve;
  const promise = new Class((/** @type {unknown} */ f) => resolve = f);
  return { promise, resolve };
};

/** @type {Record<string, () => Defer>} */
export const LIBRARIES = {
  "thenwise": () => require("../../npm/script/mod.js").defer,
  "thenwise/es": () =>
    fromClass(require("../../npm/script/extras/es/mod.js").Promise),
  "native": () => fromClass(Promise),
  "bluebird": () => fromClass(require("bluebird")),
  "promise": () => fromClass(require("promise")),
  "zousan": () => fromClass(require("zousan")),
  "vow": () => fromClass(require("vow").Promise),
  "q": () => require("q").defer,
};
