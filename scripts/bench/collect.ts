// Runs measure.mjs for every implementation, round by round, and takes medians.
import { buildSync } from "esbuild";
import { execFileSync } from "node:child_process";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { root } from "../package/manifest.mjs";
import { LIBRARIES } from "./libraries.mjs";

export const NAMES = Object.keys(LIBRARIES);
export const RUNTIMES = {
  Deno: [Deno.execPath(), "run", "-A", "--v8-flags=--expose-gc"],
  Node: ["node", "--expose-gc"],
};
export type Runtime = keyof typeof RUNTIMES;

/** One record of figures for each round. */
export type Samples = Record<string, number>[];
export type Results = (runtime: Runtime, what: string, name: string) => Samples;

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b), half = sorted.length / 2;
  return (sorted[Math.ceil(half) - 1] + sorted[Math.floor(half)]) / 2;
}

export function collect(rounds: number): Results {
  const script = fileURLToPath(new URL("measure.mjs", import.meta.url));
  const env = { ...process.env, NODE_ENV: "production" };
  const samples: Record<string, Samples> = {};
  const plan = {
    small: NAMES,
    large: NAMES,
    100_000: NAMES,
    1_000_000: ["thenwise", "thenwise/es", "native", "bluebird"],
  };
  for (let round = 0; round < rounds; round++) {
    console.error(`Round ${round + 1} of ${rounds}`);
    for (const [runtime, [command, ...flags]] of Object.entries(RUNTIMES)) {
      for (const [what, names] of Object.entries(plan)) {
        // Each round starts with a different one.
        for (let i = 0; i < names.length; i++) {
          const name = names[(i + round) % names.length];
          const text = execFileSync(command, [...flags, script, name, what], {
            env,
            encoding: "utf8",
          });
          (samples[`${runtime} ${what} ${name}`] ??= []).push(JSON.parse(text));
        }
      }
    }
  }
  return (runtime, what, name) => samples[`${runtime} ${what} ${name}`] ?? [];
}

/** Bytes of a browser bundle of the implementation, minified and gzipped. */
export function bundleSize(name: string): number {
  const own = { "thenwise": "mod.js", "thenwise/es": "extras/es/mod.js" }[name];
  const { outputFiles } = buildSync({
    entryPoints: [own ? `./npm/esm/${own}` : name],
    absWorkingDir: root,
    bundle: true,
    minify: true,
    format: "esm",
    external: ["async_hooks", "domain"],
    write: false,
  });
  return gzipSync(outputFiles[0].contents).length;
}
