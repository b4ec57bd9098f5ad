// `JSON.stringify` quietly drops or changes whatever JSON cannot hold. A queue
// must give back what it took, so this writer refuses instead, and says where.
import { expected, isObject } from "../errors.ts";

const MAX_LENGTH = 1_000_000;
const MAX_DEPTH = 100;

/** Writes `root` as JSON. `name` is what errors call it. */
export function encode(root: unknown, name: string): string {
  const parents = new Set<object>();
  let text = "";

  function write(piece: string): void {
    if ((text += piece).length <= MAX_LENGTH) return;
    throw new RangeError(`${name} is over ${MAX_LENGTH} characters as JSON`);
  }

  function visit(x: unknown, path: string): void {
    if (Object.is(x, -0)) return write("-0");
    const simple = typeof x === "string" || typeof x === "boolean";
    if (simple || x === null || Number.isFinite(x)) {
      return write(JSON.stringify(x));
    }
    if (!isPlain(x)) throw expected(`a JSON value at ${path}`, x);
    if (parents.has(x)) throw new TypeError(`${path} closes a cycle`);
    if (parents.add(x).size > MAX_DEPTH) {
      throw new RangeError(`${name} is nested over ${MAX_DEPTH} levels deep`);
    }
    const isArray = Array.isArray(x);
    let count = 0;
    write(isArray ? "[" : "{");
    for (const key of Reflect.ownKeys(x)) {
      if (!Object.prototype.propertyIsEnumerable.call(x, key)) continue;
      const field = isArray
        ? `${path}[${String(key)}]`
        : `${path}.${String(key)}`;
      if (isArray && count < x.length && key !== `${count}`) break;
      if (typeof key === "symbol" || (isArray && count >= x.length)) {
        throw new TypeError(`JSON would drop ${field}`);
      }
      write((count++ ? "," : "") + (isArray ? "" : `${JSON.stringify(key)}:`));
      visit(Reflect.get(x, key), field);
    }
    if (isArray && count < x.length) visit(undefined, `${path}[${count}]`);
    write(isArray ? "]" : "}");
    parents.delete(x);
  }

  visit(root, name);
  return text;
}

// Counting prototypes, rather than comparing them, admits arrays and plain
// objects from another realm, such as a frame or a test runner's sandbox.
function isPlain(x: unknown): x is object {
  if (!isObject(x) || typeof x === "function") return false;
  const parent = Object.getPrototypeOf(x);
  if (Array.isArray(x)) return Array.isArray(parent);
  return parent === null || Object.getPrototypeOf(parent) === null;
}
