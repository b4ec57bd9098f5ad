// The release build: writes npm/ with dnt. It needs JSR.
import { build, emptyDir } from "@deno/dnt";
import process from "node:process";
import {
  about,
  addCompanions,
  entryPoints,
  layout,
  outDir,
  root,
} from "./package/manifest.mjs";

process.chdir(root);
await emptyDir(outDir);
await build({
  entryPoints,
  outDir,
  shims: {},
  // The tests run on the built package afterwards; it needs nothing installed.
  test: false,
  skipNpmInstall: true,
  skipSourceOutput: true,
  // `deno check` has done this. The compiler in dnt 0.41 is too old to follow a
  // `typeof` test into a closure.
  typeCheck: false,
  declaration: "inline",
  compilerOptions: { target: "ES2022", lib: ["ES2022", "DOM"] },
  package: { ...about, ...layout(".") },
  postBuild: addCompanions,
});
