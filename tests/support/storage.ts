import { openQueue } from "../../extras/queue/mod.ts";

/** A storage over a Map. `onWrite(apply, key, text)` stands before each change. */
export function storageOver(texts = new Map(), onWrite = (apply) => apply()) {
  return {
    texts,
    getItem: (key) => texts.get(key) ?? null,
    setItem: (key, text) => onWrite(() => void texts.set(key, text), key, text),
    removeItem: (key) => onWrite(() => void texts.delete(key), key),
  };
}

/** Opens a queue that notes each payload in `ran`, then calls `options.run`. */
export async function openNoting(options = {}, ...payloads) {
  const ran = [];
  const queue = await openQueue({
    ...options,
    run: (
      payload,
      context,
    ) => (ran.push(payload), options.run?.(payload, context)),
  });
  const ids = await Promise.all(payloads.map(queue.add));
  return { queue, ran, ids };
}

export const failOn = (bad) => (payload) => {
  if (payload === bad) throw new Error(`${bad} failed`);
};
