import type { Label } from "../../src/mesh/mesh.ts";
import type { Outline, Path, Polygon } from "../../src/mesh/outline.ts";

export type Points = readonly (readonly number[])[];

/** An outline in few words. Rings of the domain are named `outer` and `hole`, and lines `line`. */
export interface Sketch {
  shells: Points[];
  /** Of the first shell. */
  holes?: Points[];
  regions?: Record<string, Points>;
  lines?: Points[];
  points?: Points;
}

export function box(x0: number, y0: number, x1: number, y1: number): Points {
  return pairs(x0, y0, x1, y0, x1, y1, x0, y1);
}

export function pairs(...numbers: number[]): Points {
  return Array.from({ length: numbers.length / 2 }, (_, point) => numbers.slice(2 * point, 2 * point + 2));
}

/** `place` maps every point, so that one sketch can be tried at any scale and position. */
export function sketchOutline(sketch: Sketch, place = (point: readonly number[]) => point): Outline {
  const coordsOf = (points: Points) => Float64Array.from(points.flatMap((point) => place(point)));
  const path = (points: Points, label: Label, closed = true): Path => ({
    coords: coordsOf(points),
    closed,
    labels: [label],
  });
  const holes = (sketch.holes ?? []).map((hole) => path(hole, [{ tag: 2, name: "hole" }]));
  return {
    polygons: sketch.shells.map(
      (shell, index): Polygon => ({ shell: path(shell, [{ tag: 1, name: "outer" }]), holes: index === 0 ? holes : [] }),
    ),
    regions: Object.entries(sketch.regions ?? {}).map(([name, ring], index) => ({
      label: [{ tag: index + 1, name }],
      polygons: [{ shell: path(ring, []), holes: [] }],
    })),
    lines: (sketch.lines ?? []).map((line) => path(line, [{ tag: 3, name: "line" }], false)),
    points: coordsOf(sketch.points ?? []),
  };
}
