// A project outside the checkout that uses the package as a user would.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { output, root, withFolder } from "./util.ts";

export { EXPECTED } from "./every_entry_point.mjs";

export const script = (load) =>
  `import("./every.mjs")
  .then(({ useEverything }) => useEverything((path) => ${load}))
  .then(console.log);`;

export const FILES = {
  "package.json": '{ "name": "consumer", "private": true }',
  "every.mjs": readFileSync(new URL("every_entry_point.mjs", import.meta.url)),
  "import.mjs": script('import("@thenwise/aplus" + path)'),
  "require.cjs": script('require("@thenwise/aplus" + path)'),
};

export const install = (what, cwd) =>
  output("npm", [
    "install",
    "--no-audit",
    "--no-fund",
    "--prefer-offline",
    what,
  ], { cwd });

/** Packs npm/, installs the tarball beside `files`, and gives `use` the folder. */
export function withInstalled(files, use) {
  return withFolder({ ...FILES, ...files }, async (cwd) => {
    const tarball = await output(
      "npm",
      ["pack", "--silent", join(root, "npm")],
      { cwd },
    );
    await install(`./${tarball}`, cwd);
    return use(cwd);
  });
}
