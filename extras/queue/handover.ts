// Each tab reads its own copy of localStorage, and a lock can reach it before
// the writes of the tab that held the lock last. Acting on that old copy would
// overwrite the other tab's jobs.
//
// So a tab that has written ends its turn by raising a stored count, and for a
// while holds a lock with that count in its name. Locks are never out of date,
// and writes arrive in order: the next tab waits until its copy has that count.
import type { WebLocks } from "./locks.ts";
import type { QueueStorage } from "./types.ts";

/** The count may never come, if the storage was cleared from outside. */
const PATIENCE_MS = 2000;

export class Handover {
  #count = 0;
  #release?: () => void;
  constructor(
    readonly storage: QueueStorage,
    readonly key: string,
    readonly locks: WebLocks,
  ) {}

  async catchUp(): Promise<void> {
    const { held } = await this.locks.query(), start = `${this.key}:`;
    const counts = held.filter(({ name }) => name.startsWith(start))
      .map(({ name }) => Number(name.slice(start.length)));
    for (const end = Date.now() + PATIENCE_MS;;) {
      const seen = Number(await this.storage.getItem(this.key)) || 0;
      this.#count = Math.max(seen, ...counts);
      if (seen === this.#count || Date.now() > end) return;
      await new Promise((go) => setTimeout(go));
    }
  }

  async announce(): Promise<void> {
    await this.storage.setItem(this.key, `${++this.#count}`);
    await new Promise<void>((held, fail) => {
      const hold = (release: () => void): void => {
        this.#release?.();
        this.#release = release;
        setTimeout(release, PATIENCE_MS);
        held();
      };
      this.locks
        .request(`${this.key}:${this.#count}`, () => new Promise<void>(hold))
        .catch(fail);
    });
  }
}
