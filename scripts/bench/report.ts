// Turns the benchmark's results into Markdown tables.
import { execFileSync } from "node:child_process";
import { cpus, totalmem } from "node:os";
import { table } from "../generated_block.ts";
import {
  bundleSize,
  median,
  NAMES,
  type Results,
  type Runtime,
} from "./collect.ts";
import { WORKLOADS } from "./workloads.mjs";

const TITLES = Object.keys(WORKLOADS);
export const PANELS = (["Deno", "Node"] as const)
  .flatMap((runtime) => ["small", "large"].map((size) => ({ runtime, size })));

const geometricMean = (values: number[]): number =>
  values.reduce((a, b) => a * b) ** (1 / values.length);
const times = (ratio: number): string => `${ratio.toFixed(2)}×`;
const verdict = (met: boolean): string => met ? "met" : "**missed**";

/** The median time of `name` on each workload, over that of `base`. */
function ratios(
  results: Results,
  runtime: Runtime,
  size: string,
  name: string,
  base = "bluebird",
): number[] {
  const time = (of: string, title: string): number =>
    median(results(runtime, size, of).map((round) => round[title]));
  return TITLES.map((title) => time(name, title) / time(base, title));
}

export const overall = (...args: Parameters<typeof ratios>): number =>
  geometricMean(ratios(...args));

export function report(results: Results): string {
  const figure = (
    runtime: Runtime,
    links: number,
    name: string,
    key: string,
  ): number =>
    median(results(runtime, `${links}`, name).map((round) => round[key]));
  const bytes = (runtime: Runtime, name: string): number =>
    figure(runtime, 1e5, name, "bytes");
  const growth = (runtime: Runtime, name: string, key: string): number =>
    figure(runtime, 1e6, name, key) / figure(runtime, 1e5, name, key) *
    (key === "bytes" ? 10 : 1);

  const targets = PANELS.map(({ runtime, size }) => {
    const ours = (base: string): number =>
      overall(results, runtime, size, "thenwise", base);
    const limit = runtime === "Deno" ? 1 : 1.5;
    const leads = NAMES.slice(3).every((name) => ours(name) < 1);
    const base = results(runtime, size, "bluebird");
    const rounds = results(runtime, size, "thenwise")
      .map((round, i) =>
        geometricMean(TITLES.map((title) => round[title] / base[i][title]))
      );
    return [
      `Time on ${runtime}, ${size}`,
      `${times(ours("bluebird"))} bluebird (rounds: ${
        times(Math.min(...rounds))
      } to ${times(Math.max(...rounds))})`,
      `${limit.toFixed(1)}×: ${verdict(ours("bluebird") <= limit)}`,
      runtime === "Node"
        ? `1.0×: ${verdict(ours("bluebird") <= 1)}`
        : `first library, 1.5× native: ${
          verdict(leads && ours("native") <= 1.5)
        }`,
    ];
  });
  for (const runtime of ["Deno", "Node"] as const) {
    const link = Math.round(bytes(runtime, "thenwise"));
    const [memory, time] = ["bytes", "ms"].map((key) =>
      growth(runtime, "thenwise", key)
    );
    const native = growth(runtime, "native", "ms");
    targets.push(
      [
        `Pending link on ${runtime}`,
        `${link} bytes`,
        `170: ${verdict(link <= 170)}`,
        `100: ${verdict(link <= 100)}`,
      ],
      [
        `Memory growth on ${runtime}`,
        times(memory),
        `about 10×: ${verdict(memory <= 11)}`,
        "",
      ],
      [
        `Time growth on ${runtime}`,
        times(time),
        `native's ${times(native)}: ${verdict(time <= native)}`,
        "",
      ],
    );
  }

  const speed = PANELS.flatMap(({ runtime, size }) => [
    `### ${runtime}, ${size} batches`,
    table([
      ["Time over bluebird's", ...TITLES, "Geometric mean"],
      ...NAMES.map((
        name,
      ) => [
        name,
        ...[
          ...ratios(results, runtime, size, name),
          overall(results, runtime, size, name),
        ].map(times),
      ]),
    ]),
  ]);

  const grown = (runtime: Runtime, name: string): string =>
    results(runtime, "1000000", name).length
      ? ["bytes", "ms"].map((key) =>
        `${growth(runtime, name, key).toFixed(1)}×`
      ).join(", ")
      : "not run";
  const memory = table([
    [
      "Implementation",
      "Bytes a link, Deno",
      "Bytes a link, Node",
      "Growth, Deno",
      "Growth, Node",
      "Bundle, bytes",
    ],
    ...NAMES.map((name) => [
      name,
      bytes("Deno", name).toFixed(0),
      bytes("Node", name).toFixed(0),
      grown("Deno", name),
      grown("Node", name),
      name === "native" ? "none" : bundleSize(name).toLocaleString("en"),
    ]),
  ]);

  const machine = table([
    ["Machine", "Value"],
    ...Object.entries({
      Processor: `${cpus().length} cores of ${cpus()[0].model.trim()}`,
      Memory: `${Math.round(totalmem() / 2 ** 30)} GiB`,
      System: `${Deno.build.os} ${Deno.build.arch}`,
      Deno: Deno.version.deno,
      Node: execFileSync("node", ["-p", "process.versions.node"], {
        encoding: "utf8",
      }).trim(),
      Rounds: `${results("Node", "small", "native").length}`,
    }),
  ]);

  return [
    "## Targets for the core",
    table([["Figure", "Measured", "Must reach", "Aim"], ...targets]),
    "## Time",
    ...speed,
    "## Memory, growth and size",
    "Growth is memory, then time, from 100,000 links to a million.",
    memory,
    "## Hardware",
    machine,
  ].join("\n\n");
}
