// Programs, and what the host must report for each. They see `Promise`.
export const REJECTION_CASES = [
  [
    "caught three microtasks later",
    `const p = Promise.reject("E");
     queueMicrotask(() => queueMicrotask(() => queueMicrotask(() => p.catch(() => {}))));`,
    [],
  ],
  [
    "awaited in try/catch",
    `(async () => { try { await Promise.reject("E"); } catch {} })();`,
    [],
  ],
  [
    "thrown by a handler, two links from the end",
    `Promise.resolve().then(() => { throw "E"; }).then(() => {}).then(() => {});`,
    ["unhandled E"],
  ],
  [
    "caught 50 ms later",
    `const p = Promise.resolve().then(() => { throw "E"; }).then(() => {}).then(() => {});
     setTimeout(() => p.catch(() => {}), 50);`,
    ["unhandled E", "handled"],
  ],
  [
    "left on two branches",
    `const p = Promise.reject("E"); p.then(); p.finally(() => {});`,
    ["unhandled E", "unhandled E"],
  ],
  [
    "absorbed by a combinator",
    `Promise.all([Promise.reject("E"), Promise.reject("F")]).catch(() => {});`,
    [],
  ],
];

export const LISTEN_ON_WEB = `
  addEventListener("unhandledrejection", (event) => {
    event.preventDefault();
    console.log("unhandled " + event.reason);
  });
  addEventListener("rejectionhandled", () => console.log("handled"));`;
