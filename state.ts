// # The three states, and who is waiting
//
// A promise starts out *pending*. It may stay so for ever, or it may *settle*:
// become *fulfilled* with a value, or *rejected* with a reason (§2.1).

/** Where a promise stands. Only `"pending"` can give way to another state. */
export type State = "pending" | "fulfilled" | "rejected";

// A *job* is a function to be called later, when the code that is running now
// has finished. A *scheduler* is whatever takes jobs and makes those calls.

/** Takes a job, without throwing, and runs it later: once, and in its turn. */
export type Schedule = (job: () => void) => void;

// Each call of `then` leaves behind a *reaction*: a record of what to do once
// the promise has settled. In our example it holds the doubling handler. We
// will write it last. All that this file needs is its `run` method and its
// `next` field.
import type { Reaction } from "./deferred.ts";

// ## The cell
//
// Whoever holds a promise must not be able to settle it. So every promise comes
// in two parts: a *cell*, which can be written and which users never see, and
// the promise object, a read-only window on that cell.
//
// One field, `result`, holds the value or the reason; `state` says which it is.
// The cell knows its `promise` for the sake of one check in `resolve.ts`.

/** @internal The writable inside of a promise. */
export class Cell {
  state: State = "pending";
  result: unknown;
  promise?: object;
  #first?: Reaction;
  #last?: Reaction;
  constructor(public schedule: Schedule) {}

  // ## Waiting
  //
  // Even if the promise has settled already, do not run the reaction: schedule
  // a job that will (§2.2.4, §3.1). Otherwise a handler would run *before* the
  // statement that follows `then` when the result happened to be ready, and
  // *after* it when not, and every caller would have to cope with both.
  //
  // We copy `schedule` into a variable so that it is called as a plain
  // function. Browsers refuse to run `queueMicrotask` as a method of our
  // object.
  wait(reaction: Reaction): void {
    const { state, result, schedule } = this;
    if (state !== "pending") return schedule(() => reaction.run(state, result));

    // With no result yet, no handler may be called (§2.2.2.2, §2.2.3.2). The
    // reaction joins the end of a line, in which each points to the next. An
    // array would do, but most promises have a single reaction, and the array
    // would take more memory than its contents.
    if (this.#last) this.#last.next = reaction;
    else this.#first = reaction;
    this.#last = reaction;
  }

  // ## Settling
  //
  // This is the only way out of pending (§2.1.1.1), and where our 21 is stored.
  // It needs no guard against a second call: the next two files never make one.
  settle(state: State, result: unknown): void {
    this.state = state;
    this.result = result;

    // Send the line through `wait` again, and this time each reaction gets its
    // job. It gets only that one, so no handler runs twice (§2.2.2.3,
    // §2.2.3.3). Starting from the front keeps handlers in the order of their
    // `then` calls (§2.2.6.1, §2.2.6.2). None has run yet when we return, which
    // is why `promise2` in our example is still pending just after
    // `resolve(21)`.
    //
    // Then forget the line, or a long-lived promise would keep all its old
    // handlers in memory.
    for (let each = this.#first; each; each = each.next) this.wait(each);
    this.#first = this.#last = undefined;
  }
}
