// The stored form of a queue; docs/queue.md describes it.
//
// A storage changes one key at a time, and power may fail between any two
// changes. So each operation here takes effect in exactly one of them: a record
// joins a list when `meta` comes to cover its number, and leaves when its key
// is removed.
import { expected, show } from "../errors.ts";
import type { Handover } from "./handover.ts";
import { encode } from "./json.ts";
import type { Lock } from "./locks.ts";
import type { FailedJob, Job, QueueIndex, QueueStorage } from "./types.ts";

const LISTS = ["job", "failed", "slot"] as const;
type List = typeof LISTS[number];
type Meta = Record<List, [from: number, to: number]> & {
  version: number;
  attempts: number;
  moved?: string;
};
type Entry = { id: string; value: unknown; attempt?: number; error?: string };

const isEntry = (x: Entry): boolean => typeof x.id === "string" && "value" in x;
const isCount = (n: number): boolean => Number.isSafeInteger(n) && n >= 0;

function isMeta(x: Meta): boolean {
  if (x.version > 1) throw new Error(`format ${x.version} is newer than 1`);
  const ranges = LISTS.flatMap((l) => [x[l]?.[0], x[l]?.[1] - x[l]?.[0]]);
  return x.version === 1 && [x.attempts, ...ranges].every(isCount);
}

/** Writes a record around a value that is JSON text already. */
function record(fields: Omit<Entry, "value">, json: string): string {
  return `${JSON.stringify(fields).slice(0, -1)},"value":${json}}`;
}

export class Store<T> {
  size = 0;
  #meta!: Meta;
  #changed = false;
  constructor(
    readonly storage: QueueStorage,
    readonly prefix: string,
    readonly lock: Lock,
    readonly handover?: Handover,
  ) {}

  /** Gives `work` the storage to itself, with `#meta` up to date. */
  turn<R>(work: () => R | Promise<R>): Promise<R> {
    return this.lock(async () => {
      await this.handover?.catchUp();
      const { moved, ...meta } = await this.#read("meta", isMeta) ??
        { version: 1, attempts: 0, job: [0, 0], failed: [0, 0], slot: [0, 0] };
      this.#meta = meta as Meta;
      this.#changed = false;
      try {
        if (moved && await this.#text(moved) != null) await this.#remove(moved);
        await this.#first();
        const result = await work();
        await this.#first();
        return result;
      } finally {
        // The work has taken effect by now, so this must not fail it.
        if (this.#changed) await this.handover?.announce().catch(() => {});
      }
    });
  }

  add(id: string, json: string): Promise<string> {
    return this.turn(() => this.#push("job", record({ id }, json)));
  }

  /** Gives the first job, if there is one, and counts an attempt at it. */
  begin(): Promise<{ key: string; job: Job<T> } | undefined> {
    return this.turn(async () => {
      const key = `job:${this.#meta.job[0]}`;
      const entry = this.size ? await this.#read(key, isEntry) : undefined;
      if (!entry) return;
      const attempt = ++this.#meta.attempts;
      // A full storage must still drain, so this one write may fail.
      await this.#write("meta", JSON.stringify(this.#meta)).catch(() => {});
      return { key, job: { id: entry.id, payload: entry.value as T, attempt } };
    });
  }

  finish(key: string): Promise<void> {
    return this.turn(() => this.#remove(key));
  }

  skip(key: string, attempt: number, why: unknown): Promise<void> {
    const error = typeof why === "string" ? why : show(why);
    return this.turn(() => this.#move(key, "failed", { attempt, error }));
  }

  failed(): Promise<FailedJob<T>[]> {
    return this.turn(async () => {
      const jobs = [];
      for await (const key of this.#keys("failed")) {
        const { value, ...rest } = (await this.#read(key, isEntry))!;
        jobs.push({ ...rest, payload: value } as FailedJob<T>);
      }
      return jobs;
    });
  }

  /** Takes a job off the failed list: to the back of the queue, or for good. */
  unfail(id: string, requeue: boolean): Promise<void> {
    return this.turn(async () => {
      for await (const key of this.#keys("failed")) {
        if ((await this.#read(key, isEntry))!.id !== id) continue;
        return requeue ? this.#move(key, "job") : this.#remove(key);
      }
      throw expected("the id of a job on the failed list", id, RangeError);
    });
  }

  // Last job first, so that a crash leaves no job without those before it.
  clear(): Promise<void> {
    return this.turn(async () => {
      for (const list of LISTS) {
        const [from, to] = this.#meta[list];
        for (let n = to; n >= from; n--) {
          const key = list === "slot" && await this.#text(`slot:${n}`);
          if (key) await this.#remove(key as string);
          await this.#remove(`${list}:${n}`);
        }
        this.#meta[list] = [to, to];
      }
      await this.#write("meta", JSON.stringify({ ...this.#meta, attempts: 0 }));
    });
  }

  // A storage cannot list its keys. So each key of the index is also written
  // in a numbered slot, where `clear` can find it.
  readonly index: QueueIndex = {
    get: <V>(key: string) => this.#indexed(key, (_, old) => old?.value as V),
    set: async (key, value) => {
      const json = encode(value, "value");
      await this.#indexed(key, async (key, old) => {
        const id = old?.id ?? await this.#push("slot", key);
        await this.#write(key, record({ id }, json));
      });
    },
    delete: (key) =>
      this.#indexed(key, async (key, old) => {
        if (old) await this.#remove(key).then(() => this.#remove(old.id));
      }),
  };

  #indexed<R>(
    key: string,
    work: (key: string, old?: Entry) => R | Promise<R>,
  ): Promise<R> {
    return this.turn(async () => {
      if (typeof key !== "string") throw expected("key to be a string", key);
      return work(`index:${key}`, await this.#read(`index:${key}`, isEntry));
    });
  }

  /** The keys in a list. Gaps at its front are passed for good. */
  async *#keys(list: List): AsyncGenerator<string> {
    const range = this.#meta[list];
    for (let n = range[0]; n < range[1]; n++) {
      if (await this.#text(`${list}:${n}`) != null) yield `${list}:${n}`;
      else if (n === range[0]) range[0]++;
    }
  }

  async #first(): Promise<void> {
    const { job } = this.#meta, before = job[0];
    await this.#keys("job").next();
    if (job[0] > before) this.#meta.attempts = 0;
    this.size = job[1] - job[0];
  }

  async #move(from: string, to: List, more?: Partial<Entry>): Promise<void> {
    const old = await this.#read(from, isEntry);
    if (!old) return; // The queue was cleared while the job ran.
    const text = record({ id: old.id, ...more }, encode(old.value, "payload"));
    await this.#push(to, text, from);
    await this.#remove(from);
  }

  // `moved` names the old copy of a job that changes lists, so that the next
  // turn removes it if a crash comes first. A write can take effect and still
  // report failure, so the new copy of such a job is never taken back.
  async #push(list: List, text: string, moved?: string): Promise<string> {
    const key = `${list}:${this.#meta[list][1]++}`;
    await this.#write(key, text);
    try {
      await this.#write("meta", JSON.stringify({ ...this.#meta, moved }));
      return key;
    } catch (error) {
      if (!moved) await this.#remove(key).catch(() => {});
      throw error;
    }
  }

  async #read<R>(key: string, ok: (x: R) => boolean): Promise<R | undefined> {
    const text = await this.#text(key);
    if (text == null) return undefined;
    try {
      const parsed = JSON.parse(text as string);
      if (parsed && ok(parsed)) return parsed;
      throw new Error("it is not a record of a queue");
    } catch (cause) {
      const why = `${(cause as Error).message}. It was left as it is.`;
      throw new Error(`Cannot read "${this.prefix}${key}": ${why}`, { cause });
    }
  }

  #text(key: string): unknown {
    return this.storage.getItem(this.prefix + key);
  }

  async #write(key: string, text: string): Promise<void> {
    this.#changed = true;
    await this.storage.setItem(this.prefix + key, text);
  }

  async #remove(key: string): Promise<void> {
    this.#changed = true;
    await this.storage.removeItem(this.prefix + key);
  }
}
