import { append } from "../../../base/collections.ts";
import { Interpolant, type Piece } from "./interpolant.ts";
import type { Surfaces } from "./patches.ts";
import { between, cross, dot, lengthOf, plusMultiple, unit, type Vector } from "./vectors.ts";

/** The edges of one ridge, the vertices inside it, and its interpolant if it is curved. */
export interface RidgeEdges {
  readonly edges: readonly number[];
  readonly inner: ReadonlySet<number>;
  readonly tangent: Vector;
  readonly interpolant?: Interpolant;
}

/** A vertex through which a ridge runs on. */
interface Joint {
  readonly edges: readonly number[];
  readonly isStraight: boolean;
  readonly tangent: Vector;
}

/** Chains the sharp edges. `mayJoin` says whether nothing but the shape could end a ridge at a vertex with two of them. */
export function findRidges(
  surfaces: Surfaces,
  sharp: readonly number[],
  mayJoin: (vertex: number, first: number, second: number) => boolean,
): RidgeEdges[] {
  const endsOf = (edge: number): number[] => [surfaces.edges.ends[2 * edge], surfaces.edges.ends[2 * edge + 1]];
  const edgesAt = new Map<number, number[]>();
  for (const edge of sharp) for (const vertex of endsOf(edge)) append(edgesAt, vertex, edge);
  const joints = new Map<number, Joint>();
  for (const [vertex, edges] of edgesAt) {
    const joint = edges.length === 2 && mayJoin(vertex, edges[0], edges[1]) && jointAt(surfaces, vertex, edges);
    if (joint) joints.set(vertex, joint);
  }
  const taken = new Set<number>();
  return sharp.flatMap((seed: number): RidgeEdges[] => {
    if (taken.has(seed)) return [];
    const chain = new Set([seed]);
    const inner = new Set<number>();
    for (const edge of chain) {
      taken.add(edge);
      for (const vertex of endsOf(edge)) {
        for (const next of joints.get(vertex)?.edges ?? []) chain.add(next);
        if (joints.has(vertex)) inner.add(vertex);
      }
    }
    const pieces = [...chain].map((edge: number): Piece => pieceOf(surfaces.coords, endsOf(edge), joints));
    const isStraight = [...inner].every((vertex: number): boolean => joints.get(vertex)?.isStraight === true);
    const tips = [...chain].flatMap(endsOf).filter((vertex: number): boolean => !inner.has(vertex));
    const [from, to] = isStraight ? tips : endsOf(seed);
    const interpolant = isStraight ? undefined : new Interpolant(surfaces.coords, pieces);
    return [{ edges: [...chain], inner, tangent: unit(between(surfaces.coords, from, to)), interpolant }];
  });
}

function jointAt(
  { coords, edges: { ends }, rounding, smoothCosine }: Surfaces,
  vertex: number,
  edges: readonly number[],
): Joint | undefined {
  const [before, after] = edges.map((edge: number): number => ends[2 * edge] + ends[2 * edge + 1] - vertex);
  const incoming = between(coords, before, vertex);
  const outgoing = between(coords, vertex, after);
  const cosine = dot(unit(incoming), unit(outgoing));
  const isStraight = cosine > 0 && lengthOf(cross(incoming, unit(between(coords, before, after)))) <= rounding;
  if (!isStraight && !(cosine > smoothCosine && smoothCosine < 1)) return undefined;
  // The tangent of the circle through the three.
  const tangent = unit(plusMultiple(incoming, dot(incoming, incoming) / dot(outgoing, outgoing), outgoing));
  return { edges, isStraight, tangent };
}

/** A segment of a straight run stays straight. At a tip, the tangent mirrors that of the other end, as on a circle. */
function pieceOf(coords: Float64Array, vertices: readonly number[], joints: ReadonlyMap<number, Joint>): Piece {
  const chord = unit(between(coords, vertices[0], vertices[1]));
  const own = vertices.map((vertex: number): Joint | undefined => joints.get(vertex));
  if (own.some((joint?: Joint): boolean => joint?.isStraight === true)) return { vertices, directions: [chord, chord] };
  const [first, second] = own.map(
    (joint?: Joint): Vector | undefined =>
      joint && plusMultiple([0, 0, 0], Math.sign(dot(joint.tangent, chord)), joint.tangent),
  );
  const mirrored = (other: Vector = chord): Vector =>
    plusMultiple(plusMultiple([0, 0, 0], -1, other), 2 * dot(other, chord), chord);
  return { vertices, directions: [first ?? mirrored(second), second ?? mirrored(first)] };
}
