import { ENTRY_LIMIT, NONE } from "monomesh/core";
import type { MshSource } from "./source.ts";

const AFFINE_VALUES = 16;

/** Before format 4.1 the section is in ASCII, even in a binary file, and a keyword announces the transformation. */
export function readPeriodic(source: MshSource): void {
  const { scanner, collector } = source;
  const isRecent = source.version === 4.1;
  const int = (what: string): number => (isRecent ? source.int(what) : scanner.integer(what));
  const size = (what: string): number => (isRecent ? source.size(what) : scanner.integer(what));
  const double = (what: string): number => (isRecent ? source.double(what) : scanner.float(what));
  const count = (items: string, leastBytes: number): number =>
    scanner.checkCount(size(`the number of ${items}`), items, leastBytes, ENTRY_LIMIT);
  if (isRecent) source.startData();
  for (let links = count("periodic links", 8); links > 0; links--) {
    const dimension = int("a periodic entity's dimension");
    if (dimension < 0 || dimension > 3) throw scanner.error(`a periodic link has dimension ${dimension}`);
    int("a periodic entity's tag");
    int("the tag of its master");
    const length = isRecent ? count("affine values", 2) : Number(scanner.accept("Affine")) * AFFINE_VALUES;
    const affine = Array.from({ length }, (): number => double("a value of the affine transformation"));
    const pairs: number[] = [];
    for (let left = count("periodic nodes", 4); left > 0; left--) {
      const copy = collector.nodeIndex(size("a periodic node's tag"));
      const master = collector.nodeIndex(size("the tag of its master"));
      // Gmsh also lists the pairs of entities that it did not save.
      if (copy !== NONE && master !== NONE) pairs.push(copy, master);
    }
    const isAffine = length === AFFINE_VALUES && affine.every(Number.isFinite);
    if (dimension < 3) collector.addPeriodicLink({ dimension, pairs, ...(isAffine && { affine }) });
  }
}
