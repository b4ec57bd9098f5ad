// Running the stored jobs. This uses native promises and `await`: the queue
// needs nothing from the core, and so stays out of its way.
import { callAside, checkFunction, expected } from "../errors.ts";
import { Handover } from "./handover.ts";
import { encode } from "./json.ts";
import { inPage, lock, webLocks } from "./locks.ts";
import { withDefaults } from "./options.ts";
import { Store } from "./store.ts";
import type { Job, Queue, QueueIndex, QueueOptions } from "./types.ts";

type Listener<T> = (error?: unknown, job?: Job<T>) => void;

/**
 * Opens the queue called `name` in `storage`, with the jobs that it held. It
 * rejects, and changes nothing, if the stored format is newer or unreadable.
 */
export async function openQueue<T>(
  options: QueueOptions<T>,
): Promise<Queue<T>> {
  const { run, storage, name, onError, shouldRun, interval, maxBackoff } =
    withDefaults(options);
  const prefix = `thenwise:${name.replace(/[%:]/g, encodeURIComponent)}:`;
  const locks = options.storage && webLocks();
  const store = new Store<T>(
    storage,
    prefix,
    lock(storage, `${prefix}store`, locks),
    locks && inPage()
      ? new Handover(storage, `${prefix}turn`, locks)
      : undefined,
  );
  const runLock = lock(storage, `${prefix}run`, locks);
  await store.turn(() => {});

  const listeners = new Set<[event: string, listener: Listener<T>]>();
  let errors: unknown[] = [];
  let paused = false, running = false, asked = false, failures = 0, clears = 0;
  let controller = new AbortController();
  let current: Promise<void> | undefined;
  let ticker: { timer?: ReturnType<typeof setTimeout> } | undefined;

  function emit(event: string, ...args: Parameters<Listener<T>>): void {
    if (event === "error") errors.push(args[0]);
    for (const [wanted, listener] of [...listeners]) {
      if (wanted === event) callAside(() => listener(...args));
    }
  }

  // A look that finds nothing to do is not a run, and has no events.
  function setRunning(now: boolean): void {
    if (running === now) return;
    if ((running = now)) errors = [];
    emit(now ? "start" : "end");
  }

  /** Attempts one job, and says whether the run may go on. */
  async function attempt(key: string, job: Job<T>): Promise<boolean> {
    const { payload, ...facts } = job, { signal } = controller, era = clears;
    const set: QueueIndex["set"] = (key, value) =>
      era === clears
        ? store.index.set(key, value)
        : Promise.reject(new Error("The queue was cleared while the job ran"));
    try {
      await run(payload, { ...facts, signal, index: { ...store.index, set } });
    } catch (error) {
      if (signal.aborted) return true; // We asked it to give up: no failure.
      emit("error", error, job);
      const choice = await onError(error, job) ?? "retry";
      if (choice === "skip") await store.skip(key, job.attempt, error);
      else if (choice !== "retry" && choice !== "pause") {
        throw expected('onError to give "retry", "skip" or "pause"', choice);
      }
      paused = choice === "pause" && !signal.aborted;
      return choice === "skip";
    }
    // Outside the `try`: a storage error here is not the job's failure.
    await store.finish(key);
    failures = 0;
    return true;
  }

  /** Does one run, and says whether it ended without a failure. */
  async function runJobs(signal: AbortSignal): Promise<boolean> {
    try {
      while (!signal.aborted) {
        asked = false;
        if (paused || !await shouldRun()) break;
        const next = await store.begin();
        if (!next || signal.aborted) break;
        setRunning(true);
        if (!await attempt(next.key, next.job)) return false;
      }
      return true;
    } catch (error) {
      setRunning(true);
      emit("error", error);
      throw error;
    } finally {
      setRunning(false);
    }
  }

  // An abort need not wait for another tab's run to end.
  function runWhenFree(signal: AbortSignal): Promise<boolean> {
    return new Promise((done, fail) => {
      const giveUp = (): void => done(true);
      signal.addEventListener("abort", giveUp);
      runLock(() => {
        signal.removeEventListener("abort", giveUp);
        return runJobs(signal);
      }).then(done, fail);
    });
  }

  // A second `drain` joins the first. If it comes after the first has had its
  // last look, `asked` makes for one more.
  async function runWhileAsked(): Promise<void> {
    let ok = false;
    try {
      do {
        ok = false;
        const { signal } = controller = new AbortController();
        ok = await runWhenFree(signal);
      } while (ok && asked);
    } finally {
      failures = ok ? 0 : failures + 1;
      current = undefined;
    }
  }

  function drain(): Promise<void> {
    asked = true;
    return current ??= runWhileAsked();
  }

  function abort(): void {
    asked = false;
    controller.abort();
  }

  async function tick(mine: NonNullable<typeof ticker>): Promise<void> {
    await drain().catch(() => {}); // The "error" event has told of it.
    const wait = Math.max(
      interval,
      Math.min(interval * 2 ** failures, maxBackoff),
    );
    if (ticker === mine) mine.timer = setTimeout(tick, wait, mine);
  }

  return {
    get size() {
      return store.size;
    },
    get status() {
      return paused ? "paused" : running ? "running" : "idle";
    },
    get errors() {
      return [...errors];
    },
    index: store.index,
    async add(payload) {
      const id = newId();
      await store.add(id, encode(payload, "payload"));
      return id;
    },
    drain,
    start: () => void (ticker || tick(ticker = {})),
    async stop() {
      clearTimeout(ticker?.timer);
      ticker = undefined;
      abort();
      await current?.catch(() => {});
    },
    resume: () => void (paused = false),
    failed: () => store.failed(),
    requeue: (id) => store.unfail(id, true),
    discard: (id) => store.unfail(id, false),
    clear() {
      abort();
      clears++;
      paused = false;
      return store.clear();
    },
    on(event, listener) {
      if (!["start", "end", "error"].includes(event)) {
        throw expected('the event "start", "end" or "error"', event);
      }
      checkFunction("listener", listener);
      const entry: [string, Listener<T>] = [event, listener];
      listeners.add(entry);
      return () => void listeners.delete(entry);
    },
  };
}

// React Native, and pages served without HTTPS, have no `randomUUID`.
function newId(): string {
  if (typeof crypto === "object" && crypto.randomUUID) {
    return crypto.randomUUID();
  }
  const random = (): string => Math.random().toString(36).slice(2);
  return `${Date.now().toString(36)}-${random()}-${random()}`;
}
