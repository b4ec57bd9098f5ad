import { show } from "../errors.ts";

/** A value on one line, cut short if large. It calls none of its getters. */
export function preview(x: unknown, depth = 2): string {
  try {
    const kind = show(x);
    if (depth === 0 || (kind !== "an object" && kind !== "an array")) {
      return kind;
    }
    const keys = Object.keys(x as object);
    const parts = keys.slice(0, 8).map((key) => {
      const own = Object.getOwnPropertyDescriptor(x, key)!;
      const text = own.get ? "a getter" : preview(own.value, depth - 1);
      return kind === "an array" ? text : `${key}: ${text}`;
    });
    if (keys.length > parts.length) parts.push("…");
    if (kind === "an array") return `[${parts.join(", ")}]`;
    return parts.length ? `{ ${parts.join(", ")} }` : "{}";
  } catch {
    return "an object";
  }
}
