import type { PeriodicLink } from "../mesh.ts";

const COPY = 1;
const MASTER = 2;

/** Tells whether some of a mesh's `count` vertices are all copies or all masters, as those of a periodic side are. */
export function pairedTest(links: readonly PeriodicLink[], count: number): (vertices: Iterable<number>) => boolean {
  const roles = new Uint8Array(count);
  for (const { pairs } of links) {
    for (let end = 0; end < pairs.length; end++) roles[pairs[end]] |= end % 2 === 0 ? COPY : MASTER;
  }
  return (vertices: Iterable<number>): boolean => {
    let shared = COPY | MASTER;
    for (const vertex of vertices) shared &= roles[vertex];
    return shared !== 0;
  };
}
