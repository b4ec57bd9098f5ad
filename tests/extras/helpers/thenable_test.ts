import { assertEquals } from "@std/assert";
import { it } from "@std/testing/bdd";
import { isThenable } from "../../../extras/helpers/mod.ts";

it("isThenable wants an object or function with a then method", () => {
  const then = () => {};
  const broken = Object.defineProperty({}, "then", { get: () => null.x });
  const yes = [Promise.resolve(), { then }, Object.assign(() => {}, { then })];
  assertEquals(
    [...yes, null, "then", { then: 1 }, broken].filter(isThenable),
    yes,
  );
});
