/**
 * A durable queue: it stores jobs, and replays them in order, at least once
 * each, across restarts.
 *
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { openQueue } from "@thenwise/aplus/queue";
 *
 * const sent: string[] = [];
 * const queue = await openQueue({ run: (note: string) => sent.push(note) });
 * await queue.add("first");
 * await queue.add("second");
 * await queue.drain();
 * assertEquals(sent, ["first", "second"]);
 * ```
 *
 * @module
 */
export { openQueue } from "./queue.ts";
export type {
  FailedJob,
  Job,
  JobContext,
  Queue,
  QueueIndex,
  QueueOptions,
  QueueStorage,
} from "./types.ts";
