import { type Graph, type Label, MonomeshError, type Outline, outlineOfGraph, type Seed } from "monomesh/core";
import type { Sections, Subdomain } from "./sections.ts";

/** What a geometry may say that is not followed. */
const UNUSED: readonly (readonly [keywords: readonly string[], warning: string])[] = [
  [
    ["hvertices", "metricvertices", "h1h2vpvertices"],
    'the sizes at the vertices are not used: set "size" or "elements" instead',
  ],
  [["tangentatedges", "edgestangence"], "the tangents are not used: edges are taken as straight"],
  [["crackededges"], "cracked edges are not opened"],
];

/** A file with edges but no triangles describes a domain: all that the edges enclose, or its subdomains if it has any. */
export function outlineOfGeometry(sections: Sections, warn: (message: string) => void): Outline {
  for (const [keywords, warning] of UNUSED) {
    if (keywords.some((keyword: string): boolean => sections.keywords.has(keyword))) warn(warning);
  }
  const graph = graphOf(sections);
  const regions = sections.subdomains.map((subdomain: Subdomain): Seed => seedOf(graph, subdomain));
  return outlineOfGraph({ ...graph, regions, regionsOnly: regions.length > 0 }, warn);
}

/** As in BAMG, a vertex that ends no edge counts only if it is required. */
function graphOf({ positions, vertexReferences, required, edges, edgeReferences }: Sections): Graph {
  const kept = [...new Set([...edges, ...required])];
  if (kept.some((vertex: number): boolean => positions[3 * vertex + 2] !== 0)) {
    throw new MonomeshError("unsupported", "the file has no triangles, and its edges do not lie in the plane z = 0");
  }
  const newIndex = new Int32Array(vertexReferences.length);
  const coords = new Float64Array(2 * kept.length);
  kept.forEach((vertex: number, index: number): void => {
    newIndex[vertex] = index;
    coords.set(positions.subarray(3 * vertex, 3 * vertex + 2), 2 * index);
  });
  return {
    coords,
    vertexLabels: kept.map((vertex: number): Label => labelOf(vertexReferences[vertex])),
    segments: Int32Array.from(edges, (vertex: number): number => newIndex[vertex]),
    segmentLabels: edgeReferences.map(labelOf),
    boundaryLabel: [],
    holes: [],
    regions: [],
  };
}

function labelOf(tag: number): Label {
  return tag === 0 ? [] : [{ tag }];
}

/** Goes from the middle of the subdomain's edge, at a right angle, half of the way to the next edge. */
function seedOf({ coords, segments }: Graph, { edge, isOnLeft, reference }: Subdomain): Seed {
  const [from, to] = [2 * segments[2 * edge], 2 * segments[2 * edge + 1]];
  const [dx, dy] = [coords[to] - coords[from], coords[to + 1] - coords[from + 1]];
  const [x, y] = [coords[from] + dx / 2, coords[from + 1] + dy / 2];
  const scale = (isOnLeft ? 1 : -1) / Math.hypot(dx, dy);
  const [rayX, rayY] = [-dy * scale, dx * scale];
  const ahead = (at: number): number => (coords[at] - x) * rayX + (coords[at + 1] - y) * rayY;
  const aside = (at: number): number => (coords[at] - x) * rayY - (coords[at + 1] - y) * rayX;
  let nearest = Number.POSITIVE_INFINITY;
  for (let end = 0; end < segments.length; end += 2) {
    const first = 2 * segments[end];
    const second = 2 * segments[end + 1];
    if ((first === from && second === to) || (first === to && second === from)) continue;
    const firstSide = aside(first);
    const secondSide = aside(second);
    if (Math.sign(firstSide) * Math.sign(secondSide) > 0) continue;
    const distance =
      firstSide === secondSide
        ? Math.min(ahead(first), ahead(second))
        : ahead(first) + (firstSide / (firstSide - secondSide)) * (ahead(second) - ahead(first));
    if (distance > 0 && distance < nearest) nearest = distance;
  }
  if (!Number.isFinite(nearest)) {
    const side = isOnLeft ? "left" : "right";
    throw new MonomeshError(
      "invalid-file",
      `subdomain ${reference}, on the ${side} of edge ${edge + 1}, is not enclosed by edges`,
    );
  }
  return { x: x + (rayX * nearest) / 2, y: y + (rayY * nearest) / 2, label: [{ tag: reference }] };
}
