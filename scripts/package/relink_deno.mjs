// @ts-check
// Runs after a plain `npm install`. The `deno` package's install script points
// node_modules/.bin/deno at the binary, which `deno task` then tries to read as
// JavaScript. Point it back at the package's launcher.
import { existsSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { root } from "./manifest.mjs";

const link = join(root, "node_modules/.bin/deno");
if (existsSync(link) && realpathSync(link).endsWith("/deno/deno")) {
  rmSync(link);
  symlinkSync("../deno/bin.cjs", link);
}
