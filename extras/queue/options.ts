import { checkFunction, checkObject, expected } from "../errors.ts";
import type { QueueOptions, QueueStorage } from "./types.ts";

/** Checks the options, and fills in those left out. */
export function withDefaults<T>(
  options: QueueOptions<T>,
): Required<QueueOptions<T>> {
  checkObject("options", options);
  const {
    run,
    storage = memory(),
    name = "default",
    onError = () => {},
    shouldRun = () => true,
    interval = 1000,
    maxBackoff = 60_000,
  } = options;
  for (const [key, x] of Object.entries({ run, onError, shouldRun })) {
    checkFunction(key, x);
  }
  for (const key of ["getItem", "setItem", "removeItem"] as const) {
    checkFunction(`storage.${key}`, storage?.[key]);
  }
  if (typeof name !== "string") throw expected("name to be a string", name);
  for (const [key, ms] of Object.entries({ interval, maxBackoff })) {
    if (typeof ms === "number" && ms > 0 && ms < 2 ** 31) continue;
    throw expected(`${key} to be above 0 and below 2^31 ms`, ms, RangeError);
  }
  return { run, storage, name, onError, shouldRun, interval, maxBackoff };
}

function memory(): QueueStorage {
  const texts = new Map<string, string>();
  return {
    getItem: (key) => texts.get(key),
    setItem: (key, text) => texts.set(key, text),
    removeItem: (key) => texts.delete(key),
  };
}
