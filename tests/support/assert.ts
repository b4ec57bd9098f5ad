// Stands in for @std/assert where JSR is out of reach.
import { ok } from "node:assert";
import * as node from "node:assert";

export const assert: (x: unknown, message?: string) => void = ok;
export const assertEquals: (a: unknown, b: unknown, message?: string) => void =
  node.deepStrictEqual;
export const assertStrictEquals: typeof assertEquals = node.strictEqual;
export const assertMatch: (text: string, pattern: RegExp) => void = node.match;

type Kind = new (...args: never[]) => Error;
const is = (kind: Kind, text: string) => (error: unknown) =>
  error instanceof kind && error.message.includes(text);

export function assertThrows(fn: () => unknown, kind: Kind, text = ""): void {
  node.throws(fn, is(kind, text));
}

export function assertRejects(
  fn: () => PromiseLike<unknown>,
  kind: Kind,
  text = "",
): Promise<void> {
  return node.rejects(Promise.resolve(fn()), is(kind, text));
}
