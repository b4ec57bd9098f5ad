// Taking turns: among the queue objects of one page or process always, and
// among tabs where the host has Web Locks.
import type { QueueStorage } from "./types.ts";

export type Lock = <T>(work: () => Promise<T>) => Promise<T>;

export interface WebLocks {
  request(name: string, work: () => unknown): Promise<unknown>;
  query(): Promise<{ held: { name: string }[] }>;
}

// These are not read from `globalThis`, for which dnt would add a shim.
declare const navigator: { locks?: WebLocks };
declare const document: unknown;

export const webLocks = (): WebLocks | undefined =>
  typeof navigator === "object" ? navigator.locks : undefined;
export const inPage = (): boolean => typeof document === "object";

const lines = new WeakMap<QueueStorage, Map<string, Promise<unknown>>>();

/** A lock that serves its callers in order. `locks` reaches other tabs. */
export function lock(
  storage: QueueStorage,
  key: string,
  locks?: WebLocks,
): Lock {
  const last = lines.get(storage) ?? new Map<string, Promise<unknown>>();
  lines.set(storage, last);
  return <T>(work: () => Promise<T>): Promise<T> => {
    const turn = (last.get(key) ?? Promise.resolve())
      .then(() => locks ? locks.request(key, work) : work());
    last.set(key, turn.catch(() => {}));
    return turn as Promise<T>;
  };
}
