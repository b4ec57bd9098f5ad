// # Giving up
//
// The AbortSignal convention: if the signal is already aborted, do not start;
// if it aborts later, stop; either way, reject with its `reason`.
import { checkObject, expected } from "../errors.ts";
import { Promise } from "../es/promise.ts";

// All who wait on one signal share one listener. Hosts search their list of
// listeners on each change, and Node warns when there are more than ten.
const waiting = new WeakMap<AbortSignal, Set<() => void>>();

function tellAll(this: AbortSignal): void {
  for (const stop of waiting.get(this)!) stop();
}

function onAbort(signal: AbortSignal, stop: () => void): () => void {
  const stops = waiting.get(signal) ?? new Set();
  waiting.set(signal, stops);
  if (stops.size === 0) signal.addEventListener("abort", tellAll);
  stops.add(stop);
  return () => {
    if (stops.delete(stop) && stops.size === 0) {
      signal.removeEventListener("abort", tellAll);
    }
  };
}

/** @internal What a piece of abortable work is given. */
export interface Task<T> {
  resolve(x: T | PromiseLike<T>): void;
  reject(reason: unknown): void;
  /** Names what to undo when the work ends, however it ends. */
  onEnd(undo: () => void): void;
}

/** Runs `start`, and undoes what it set up on any outcome, abort included. */
export function abortable<T>(
  options: { signal?: AbortSignal },
  start: (task: Task<T>) => void,
): Promise<T> {
  return new Promise<T>((resolve, reject) => {
    checkObject("options", options);
    const { signal } = options;
    if (signal !== undefined && typeof signal?.aborted !== "boolean") {
      throw expected("signal to be an AbortSignal", signal);
    }
    if (signal?.aborted) throw signal.reason;

    const undos: (() => void)[] = [];
    const ending = <X>(answer: (x: X) => void) => (x: X): void => {
      answer(x);
      for (const undo of undos.splice(0)) undo();
    };
    const task: Task<T> = {
      resolve: ending(resolve),
      reject: ending(reject),
      onEnd: (undo) => undos.push(undo),
    };
    if (signal) task.onEnd(onAbort(signal, () => task.reject(signal.reason)));
    try {
      start(task);
    } catch (e) {
      task.reject(e);
    }
  });
}
