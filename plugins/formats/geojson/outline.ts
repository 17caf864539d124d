import type { Label, Outline, OutlineRegion, Path, Polygon } from "monomesh/core";
import { freeName } from "../../shared/text.ts";
import type { Shapes } from "./geometry.ts";

/** A feature, or a bare geometry, which has neither name nor number and makes no region. */
export interface GeoFeature {
  /** How messages refer to it. */
  readonly owner: string;
  readonly name?: string;
  /** Its place in the file, from 1. */
  readonly number?: number;
  readonly shapes: Shapes;
}

/** Gives each name one group, with tags from 1 in the order of first use. */
class Groups {
  private readonly labels = new Map<string, Label>();

  named(name: string): Label {
    const label = this.labels.get(name) ?? [{ tag: this.labels.size + 1, name }];
    this.labels.set(name, label);
    return label;
  }
}

export function outlineOf(features: readonly GeoFeature[]): Outline {
  const [regionGroups, edgeGroups, pointGroups] = [new Groups(), new Groups(), new Groups()];
  const outer = edgeGroups.named("outer");
  // A made-up name must not join a feature to one that really has that name.
  const taken = new Set(features.map(({ name }: GeoFeature): string | undefined => name));
  const polygons: Polygon[] = [];
  const regions = new Map<Label, Polygon[]>();
  const lines: Path[] = [];
  const points: number[] = [];
  const pointLabels: Label[] = [];
  let holeCount = 0;
  let unnamedLines = 0;

  for (const { owner, name, number, shapes } of features) {
    shapes.polygons.forEach((rings: Float64Array[], part: number): void => {
      const whole = shapes.polygons.length === 1 ? owner : `polygon ${part + 1} of ${owner}`;
      const hole = (): Label => edgeGroups.named(`hole-${++holeCount}`);
      polygons.push(polygonOf(rings, whole, (ring: number): Label => (ring === 0 ? outer : hole())));
      if (number === undefined) return;
      const label = regionGroups.named(name ?? freeName(String(number), taken));
      const parts = regions.get(label) ?? [];
      regions.set(label, parts);
      // A region's rings carry no label, so that an edge between two features is an interface and no boundary.
      parts.push(polygonOf(rings, whole, (): Label => []));
    });
    for (const coords of shapes.lines) {
      const label = edgeGroups.named(name ?? freeName(`line-${++unnamedLines}`, taken));
      lines.push({ coords, closed: false, labels: [label], description: `a line of ${owner}` });
    }
    for (const [x, y] of shapes.points) {
      points.push(x, y);
      pointLabels.push(name === undefined ? [] : pointGroups.named(name));
    }
  }
  return {
    polygons,
    regions: Array.from(regions, ([label, parts]: [Label, Polygon[]]): OutlineRegion => ({ label, polygons: parts })),
    lines,
    points: Float64Array.from(points),
    pointLabels,
  };
}

function polygonOf(rings: readonly Float64Array[], owner: string, labelOf: (ring: number) => Label): Polygon {
  const [shell, ...holes] = rings.map(
    (coords: Float64Array, ring: number): Path => ({
      coords,
      closed: true,
      labels: [labelOf(ring)],
      description: `${ring === 0 ? "the outer ring" : `hole ${ring}`} of ${owner}`,
    }),
  );
  return { shell, holes };
}
