// # The resolution procedure
//
// To *resolve* a promise is not the same as to fulfil it. Resolve it with 21,
// and it is fulfilled with 21. Resolve it with another promise, and it
// *follows* that one: it stays pending, and ends up however the other ends up.
// This is what lets a handler return a promise and have the chain wait for it.
// We will say that to resolve or reject a promise is to *answer* it. So an
// answer need not settle the promise yet.
//
// The other promise may come from any library, so all we ask is that it have a
// `then` method. Such an object is a *thenable* (§1.2). It is a stranger's
// code: it may answer twice, or throw, or answer with one more thenable. Most
// of this file is there to stay correct whatever it does (§2.3).
import type { Cell } from "./state.ts";

type Answer = (valueOrReason: unknown) => void;
type Met = WeakSet<object>;

// ## Value or thenable?
//
// This is the spec's `[[Resolve]](promise, x)`. Our example's `resolve(21)`
// reaches it through a function at the end of this file. It has three outcomes:
// reject, fulfil, or follow `x`. The last two parameters only serve to catch
// cycles; pass over them until the section of that name.
export function resolve(cell: Cell, x: unknown, by?: object, met?: Met): void {
  let then: unknown;
  try {
    // A promise that followed itself would wait for ever. Turn that silent hang
    // into an error, which the `catch` below makes a rejection (§2.3.1).
    if (x === cell.promise) throw new TypeError("Promise resolved with itself");

    // Only objects and functions can be thenables, and only they come back from
    // `Object(x)` as themselves. Read `then` once and keep it (§2.3.3.1, §3.5).
    // It may be a getter, so a second read could give something else, and even
    // the first may throw. That throw belongs in the promise, not in the lap of
    // whoever resolved it (§2.3.3.2).
    if (Object(x) === x) then = (x as { then?: unknown }).then;
  } catch (e) {
    return cell.settle("rejected", e);
  }

  // With no `then` to call, `x` is the value, be it a primitive such as our 21
  // (§2.3.4) or an ordinary object (§2.3.3.4).
  if (typeof then !== "function") return cell.settle("fulfilled", x);

  // ## Cycles
  //
  // If thenable `a` answers with `b`, and `b` with `a`, we would go round for
  // ever and starve the rest of the program. A limit on depth would also stop
  // long, honest chains, so look for a true repeat instead (§3.6). Two promises
  // that follow each other are a different case: neither ever answers, so both
  // just stay pending.
  //
  // When `x` was handed to us `by` an earlier thenable, that one joins the set
  // of those already `met`. Making the set only here spares the usual case, a
  // thenable that answers with a plain value.
  if (by) met = (met ?? new WeakSet()).add(by);
  if (met?.has(x as object)) {
    return cell.settle("rejected", new TypeError("Thenable cycle detected"));
  }

  // ## Following a thenable
  //
  // Call the `then` that we kept, with `x` as its `this`, and give it a pair of
  // functions to answer through (§2.3.3.3). Do so in a job of its own, as
  // native promises do. The stranger's `then` never runs in the middle of
  // someone's call to `resolve`, and 100,000 nested thenables make 100,000
  // short jobs rather than one overflowing stack.
  //
  // Our own promises are thenables, so they need no code of their own (§3.4).
  // Until `x` answers, nothing touches the cell and it stays pending
  // (§2.3.2.1). Then the value (§2.3.2.2) or the reason (§2.3.2.3) comes in
  // through the pair.
  const { schedule } = cell;
  schedule(() => {
    const [resolvePromise, rejectPromise] = resolvers(cell, x as object, met);
    try {
      Reflect.apply(then, x, [resolvePromise, rejectPromise]);
    } catch (e) {
      // A throw is one more answer, so it goes through the same pair. It is
      // ignored if the thenable has answered already (§2.3.3.3.4.1), and it
      // rejects the promise if not (§2.3.3.3.4.2).
      rejectPromise(e);
    }
  });
}

// ## One answer only
//
// Here is that pair. Its two functions share one counter, so the first call of
// either counts and the rest do nothing (§2.3.3.3.3). The caller of `defer`
// gets such a pair too.
//
// Answering with a thenable uses up one pair and makes the next, so a cell
// never has two that work. That is why it settles only once: its state is final
// (§2.1.2.1, §2.1.3.1), and so is its result (§2.1.2.2, §2.1.3.2).
//
// Why count, rather than look at `cell.state`? A promise that is following a
// thenable has had its answer, yet is still pending. A second answer would get
// past that test.
export function resolvers(cell: Cell, by?: object, met?: Met): Answer[] {
  let calls = 0;
  return [
    // `resolvePromise`. Its argument `y` may be yet another thenable, so it
    // goes through the whole procedure (§2.3.3.3.1).
    (y) => {
      if (++calls === 1) resolve(cell, y, by, met);
    },
    // `rejectPromise`. A reason is taken as it comes, even if it is a thenable
    // (§2.3.3.3.2): a failure is not something to wait for.
    (reason) => {
      if (++calls === 1) cell.settle("rejected", reason);
    },
  ];
}
