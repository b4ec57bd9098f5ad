// Uses each entry point once. It runs on any host, given a way to import.
export const EXPECTED = "42 TypeError 3,4 2,4 TimeoutError 8 2 a,b";

export async function useEverything(load) {
  const { defer } = await load("");
  const { Promise } = await load("/es");
  const { delay, map, timeout } = await load("/helpers");
  const { SynchronousPromise, manualScheduler } = await load("/testing");
  const { openQueue } = await load("/queue");

  const first = defer(), loop = defer(), jobs = manualScheduler();
  const manual = defer(jobs.schedule), sent = [];
  first.resolve(21);
  loop.resolve(loop.promise);
  manual.then().then();
  manual.resolve();
  const queue = await openQueue({ run: (note) => sent.push(note) });
  await Promise.all([queue.add("a"), queue.add("b")]);
  await queue.drain();
  return [
    await first.then((n) => n * 2),
    await loop.then(null, (error) => error.name),
    await Promise.all([3, Promise.resolve(4)]),
    await map([1, 2], (n) => delay(1, { value: n * 2 }), { concurrency: 1 }),
    await timeout(delay(Infinity), 1).catch((error) => error.name),
    SynchronousPromise.resolve(4).then((n) => n * 2).result,
    jobs.flush(),
    sent,
  ].join(" ");
}
