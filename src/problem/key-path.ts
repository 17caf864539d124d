import type { KeyPath } from "./problem.ts";

/** A path as messages print it: `domain.holes[0]`. */
export function describePath(path: KeyPath): string {
  if (path.length === 0) return "the problem";
  const steps = path.map((key: string | number): string => (typeof key === "number" ? `[${key}]` : `.${key}`));
  return steps.join("").slice(1);
}
