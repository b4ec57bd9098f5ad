import { assertEquals } from "@std/assert";
import { it } from "@std/testing/bdd";
import { EXPECTED, withInstalled } from "./support/consumer.ts";
import { output } from "./support/util.ts";

// Bun is found on PATH, or through the setting BUN.
const bun = Deno.env.get("BUN") ?? "bun";

it("works through import and require on Bun", () =>
  withInstalled({}, async (cwd) => {
    assertEquals(await output(bun, ["import.mjs"], { cwd }), EXPECTED);
    assertEquals(await output(bun, ["require.cjs"], { cwd }), EXPECTED);
  }));
