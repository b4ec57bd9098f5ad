// Taking turns: among the queue objects of one page or process always, and
// among tabs where the host has Web Locks.
import type { QueueStorage } from "./types.ts";

export type Lock = <T>(work: () => Promise<T>) => Promise<T>;

type WebLocks = { request(name: string, work: () => unknown): unknown };

const lines = new WeakMap<QueueStorage, Map<string, Promise<unknown>>>();

/** A lock that serves its callers in order. `shared` reaches other tabs. */
export function lock(
  storage: QueueStorage,
  key: string,
  shared: boolean,
): Lock {
  const last = lines.get(storage) ?? new Map<string, Promise<unknown>>();
  lines.set(storage, last);
  const locks = shared && typeof navigator === "object" &&
    (navigator as { locks?: WebLocks }).locks;
  return <T>(work: () => Promise<T>): Promise<T> => {
    const turn = (last.get(key) ?? Promise.resolve())
      .then(() => locks ? locks.request(key, work) : work());
    last.set(key, turn.catch(() => {}));
    return turn as Promise<T>;
  };
}
