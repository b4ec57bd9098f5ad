// @ts-check
// Measures one implementation, in a process of its own, and prints JSON.
// Arguments: the implementation, then "small", "large" or a number of links.
import { strictEqual } from "node:assert";
import process from "node:process";
import { setTimeout } from "node:timers/promises";
import { LIBRARIES } from "./libraries.mjs";
import { increment, WORKLOADS } from "./workloads.mjs";

const [name, what] = process.argv.slice(2);
const defer = LIBRARIES[name]();

function heapAfterCollecting() {
  Reflect.get(globalThis, "gc")();
  return process.memoryUsage().heapUsed;
}

/** @type {(work: import("./workloads.mjs").Work, n: number, runs: number) => Promise<number>} */
async function meanTime(work, n, runs) {
  let total = 0, run = 0;
  // A slow library gets fewer runs, so that it does not hold up the rest.
  for (; run < runs && total < 1000; run++) {
    await setTimeout();
    const start = performance.now();
    const result = await work(defer, n);
    total += performance.now() - start;
    strictEqual(result, n, `${name} gave a wrong result`);
  }
  return total / run;
}

/** @type {(links: number) => Promise<number>} */
async function bytesPerLink(links) {
  const first = defer();
  let last = first.promise;
  const before = heapAfterCollecting();
  for (let i = 0; i < links; i++) last = last.then(increment);
  const bytes = heapAfterCollecting() - before;
  first.resolve(0);
  strictEqual(await last, links, `${name} gave a wrong result`);
  return bytes / links;
}

/** @type {Record<string, number>} */
const figures = {};
if (what === "small" || what === "large") {
  // A small batch is a tenth of the size, run ten times as often.
  const parts = what === "small" ? 10 : 1;
  for (const [title, { work, n }] of Object.entries(WORKLOADS)) {
    await meanTime(work, n / parts, 2 * parts);
    figures[title] = await meanTime(work, n / parts, 5 * parts);
  }
} else {
  figures.bytes = await bytesPerLink(Number(what));
  figures.ms = await meanTime(WORKLOADS.Chain.work, Number(what), 3);
}
console.log(JSON.stringify(figures));
