// Finds the curves that a mesh's boundary and interfaces stand for: the declared circles, and what bends gently.

import { append } from "../../base/lists.ts";
import type { RemeshSettings } from "../../contract/remeshing.ts";
import { type Circle, isChordOf } from "../../mesh/circles.ts";
import { NONE, triangleOf } from "../../mesh/half-edges.ts";
import { type Mesh, vertexCount } from "../../mesh/mesh.ts";
import { toEditable } from "../editable/convert.ts";
import type { EditableMesh } from "../editable/editable-mesh.ts";
import { Curve } from "./curve.ts";

/** The edges of one curve differ in direction by at most this. */
const WIDEST_TURN = Math.PI / 3;
/** An edge this many times as long as those next to it is a straight side between roundings. */
const STRAIGHT_SIDE = 4;
/** Edges that meet at less than this may stand for curves that touch. */
const SHARPEST_WEDGE = Math.PI / 9;

/** An edge that may be part of a curve. */
interface Link {
  readonly ends: readonly [number, number];
  readonly length: number;
  /** The other link at each end, where the two join smoothly. */
  readonly next: [Link | undefined, Link | undefined];
  readonly circle: Circle | undefined;
}

/** Links in a row, and their vertices, which are one more. A closed chain repeats its first. */
interface Chain {
  readonly links: readonly Link[];
  readonly vertices: readonly number[];
}

/** The angle by which the way from `from` over `vertex` to `to` turns left. */
function turnAt(coords: Float64Array, from: number, vertex: number, to: number): number {
  const [ux, uy] = [coords[2 * vertex] - coords[2 * from], coords[2 * vertex + 1] - coords[2 * from + 1]];
  const [vx, vy] = [coords[2 * to] - coords[2 * vertex], coords[2 * to + 1] - coords[2 * vertex + 1]];
  return Math.atan2(ux * vy - uy * vx, ux * vx + uy * vy);
}

function distance(coords: Float64Array, from: number, to: number): number {
  return Math.hypot(coords[2 * to] - coords[2 * from], coords[2 * to + 1] - coords[2 * from + 1]);
}

function farEnd({ ends }: Link, vertex: number): number {
  return ends[0] === vertex ? ends[1] : ends[0];
}

/** By segment, its link if it is one edge of the boundary or an interface. Several edges in a line are straight. */
function linksOf(mesh: EditableMesh, circles: readonly Circle[]): (Link | undefined)[] {
  const links = new Array<Link | undefined>(mesh.segments.length);
  const { coords } = mesh;
  let circle: Circle | undefined;
  for (let halfEdge = 0; halfEdge < 3 * mesh.elements; halfEdge++) {
    const [segment, twin] = [mesh.segmentOf[halfEdge], mesh.twins[halfEdge]];
    if (segment === NONE || twin > halfEdge || mesh.isOnSeam(halfEdge)) continue;
    if (twin !== NONE && mesh.region[triangleOf(twin)] === mesh.region[triangleOf(halfEdge)]) continue;
    const { from, to, side } = mesh.segments[segment];
    // Periodic sides must stay copies of each other, which their polygons are.
    if (side !== undefined) continue;
    const ends = [mesh.triangles[halfEdge], mesh.destination(halfEdge)] as const;
    if (!ends.includes(from) || !ends.includes(to)) continue;
    const holds = (other: Circle): boolean => isChordOf(other, coords, from, to);
    circle = circle && holds(circle) ? circle : circles.find(holds);
    links[segment] = { ends, length: distance(coords, from, to), next: [undefined, undefined], circle };
  }
  return links;
}

function segmentsByVertex(mesh: EditableMesh, input: Mesh): Map<number, number[]> {
  const segmentsAt = new Map<number, number[]>();
  for (const [segment, { from, to }] of mesh.segments.entries()) {
    // Where parts touch in a point, each has a copy of the vertex.
    for (const end of [from, to]) append(segmentsAt, end < vertexCount(input) ? end : mesh.source[end], segment);
  }
  return segmentsAt;
}

/** Drops the links on the sides of very sharp wedges, which curves would close to cusps that no mesh can fill. */
function dropAtCusps(mesh: EditableMesh, segmentsAt: Map<number, number[]>, links: (Link | undefined)[]): void {
  const { coords, segments } = mesh;
  for (const [vertex, meeting] of segmentsAt) {
    const away = meeting.map((segment: number): number => {
      const { from, to } = segments[segment];
      return distance(coords, vertex, from) === 0 ? to : from;
    });
    meeting.forEach((segment: number, own: number): void => {
      const isClose = (other: number, index: number): boolean =>
        index !== own && Math.PI - Math.abs(turnAt(coords, away[own], vertex, other)) < SHARPEST_WEDGE;
      if (away.some(isClose)) links[segment] = undefined;
    });
  }
}

/** Joins links where just two meet, with one label, on one circle or at a gentle bend. */
function joinLinks(
  mesh: EditableMesh,
  segmentsAt: Map<number, number[]>,
  links: readonly (Link | undefined)[],
  smoothAngle: number,
): void {
  for (const [vertex, segments] of segmentsAt) {
    if (segments.length !== 2 || mesh.pointLabelOf(vertex) !== NONE) continue;
    const [first, second] = [links[segments[0]], links[segments[1]]];
    if (first === undefined || second === undefined || first.circle !== second.circle) continue;
    if (mesh.segments[segments[0]].label !== mesh.segments[segments[1]].label) continue;
    const turn = turnAt(mesh.coords, farEnd(first, vertex), vertex, farEnd(second, vertex));
    // A regular polygon whose bend is the smoothing angle keeps all of its corners, however they are rounded.
    if (first.circle === undefined && !(Math.abs(turn) < (1 - 1e-6) * smoothAngle)) continue;
    first.next[first.ends.indexOf(vertex)] = second;
    second.next[second.ends.indexOf(vertex)] = first;
  }
}

function isStraightSide({ length, next, circle }: Link): boolean {
  const longestNext = Math.max(next[0]?.length ?? 0, next[1]?.length ?? 0);
  return circle === undefined && length > STRAIGHT_SIDE * longestNext;
}

function chainsOf(links: readonly Link[]): Chain[] {
  const left = new Set(links);
  const follow = (first: Link, start: number): Chain => {
    const [chain, vertices] = [[] as Link[], [start]];
    for (let link: Link | undefined = first; link !== undefined && left.delete(link); ) {
      const end = farEnd(link, vertices[chain.length]);
      chain.push(link);
      vertices.push(end);
      link = link.next[link.ends.indexOf(end)];
    }
    return { links: chain, vertices };
  };
  const all = new Set(links);
  const chains: Chain[] = [];
  for (const link of links) {
    const open = link.next.findIndex((next: Link | undefined): boolean => next === undefined || !all.has(next));
    if (open !== NONE && left.has(link)) chains.push(follow(link, link.ends[open]));
  }
  for (const link of links) if (left.has(link)) chains.push(follow(link, link.ends[0]));
  return chains;
}

/**
 * Each end of an edge has the curvature of the circle through it and its neighbours. The edge takes their harmonic
 * mean, which is exact on a circle, and does not overshoot where a curve straightens or turns the other way.
 */
function curvaturesOf(coords: Float64Array, { links, vertices }: Chain): Float64Array {
  const count = links.length;
  const isLoop = vertices[0] === vertices[count] && links[0].next[links[0].ends.indexOf(vertices[0])] !== undefined;
  const atVertex = (index: number): number | undefined => {
    if (!isLoop && (index === 0 || index === count)) return undefined;
    const [from, to] = [vertices[(index + count - 1) % count], vertices[index === count ? 1 : index + 1]];
    return (2 * Math.sin(turnAt(coords, from, vertices[index], to))) / distance(coords, from, to);
  };
  return Float64Array.from(links, ({ circle }: Link, index: number): number => {
    if (circle !== undefined) {
      const [from, to] = [2 * vertices[index], 2 * vertices[index + 1]];
      const [x, y, radius] = circle;
      return Math.sign((coords[from] - x) * (coords[to + 1] - y) - (coords[from + 1] - y) * (coords[to] - x)) / radius;
    }
    const [start, end] = [atVertex(index), atVertex(index + 1)];
    if (start === undefined || end === undefined) return start ?? end ?? 0;
    return start * end > 0 ? (2 * start * end) / (start + end) : 0;
  });
}

function turnsWidely(coords: Float64Array, vertices: readonly number[]): boolean {
  let [heading, least, most] = [0, 0, 0];
  for (let index = 1; index < vertices.length - 1; index++) {
    heading += turnAt(coords, vertices[index - 1], vertices[index], vertices[index + 1]);
    [least, most] = [Math.min(least, heading), Math.max(most, heading)];
  }
  return most - least > WIDEST_TURN;
}

/** Halves a chain until each piece is a graph over its chord. */
function piecesOf(coords: Float64Array, vertices: readonly number[], curvatures: Float64Array): Curve[] {
  if (!turnsWidely(coords, vertices)) {
    const knots = vertices.flatMap((vertex: number): number[] => [coords[2 * vertex], coords[2 * vertex + 1]]);
    return [new Curve(Float64Array.from(knots), curvatures)];
  }
  const middle = curvatures.length >> 1;
  return [
    ...piecesOf(coords, vertices.slice(0, middle + 1), curvatures.subarray(0, middle)),
    ...piecesOf(coords, vertices.slice(middle), curvatures.subarray(middle)),
  ];
}

export function fitCurves(input: Mesh, { smoothAngle = 0, circles = [] }: RemeshSettings): Curve[] {
  const mesh = toEditable(input, false);
  const bySegment = linksOf(mesh, circles);
  const segmentsAt = segmentsByVertex(mesh, input);
  dropAtCusps(mesh, segmentsAt, bySegment);
  joinLinks(mesh, segmentsAt, bySegment, (smoothAngle * Math.PI) / 180);
  const links = bySegment.filter((link: Link | undefined): link is Link => link !== undefined && !isStraightSide(link));
  return chainsOf(links)
    .filter(({ links: chain }: Chain): boolean => chain.length > 1 || chain[0].circle !== undefined)
    .flatMap((chain: Chain): Curve[] => piecesOf(mesh.coords, chain.vertices, curvaturesOf(mesh.coords, chain)));
}
