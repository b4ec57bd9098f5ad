// First in, first out. `Array.prototype.shift` moves every remaining element,
// which makes a long list of jobs quadratic, so each job points to the next.
interface Link {
  job: () => void;
  next?: Link;
}

/** Jobs that wait to be run. */
export class JobList {
  size = 0;
  #first?: Link;
  #last?: Link;

  add(job: () => void): void {
    const link = { job };
    if (this.size++ === 0) this.#first = link;
    else this.#last!.next = link;
    this.#last = link;
  }

  /** Runs the oldest job, and says whether there was one. */
  runOne(): boolean {
    if (!this.#first) return false;
    const { job, next } = this.#first;
    this.#first = next;
    if (--this.size === 0) this.#last = undefined;
    job();
    return true;
  }
}
