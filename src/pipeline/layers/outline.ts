import { append } from "../../base/collections.ts";
import { MonomeshError } from "../../base/errors.ts";
import { freeName } from "../../base/suggest.ts";
import type { Label } from "../../mesh/mesh.ts";
import type { Outline, OutlineRegion, Path, Polygon } from "../../mesh/outline.ts";
import type { NamedFeature, OpenLayer } from "./features.ts";

/** An outline, and the features that each of its groups was made of. */
export interface LayeredOutline {
  readonly outline: Outline;
  readonly regions: ReadonlyMap<string, readonly NamedFeature[]>;
  /** Lines and points. */
  readonly markers: ReadonlyMap<string, readonly NamedFeature[]>;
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

/** The domain is the polygons of the first layer that has any and no role, and of the layers that ask to be. */
function domainLayers(layers: readonly OpenLayer[], features: readonly NamedFeature[]): Set<OpenLayer> {
  const areas = features.filter(
    ({ shapes, layer }: NamedFeature): boolean => shapes.polygons.length > 0 && layer.role !== "regions",
  );
  if (areas.length === 0) {
    const subject = layers.length === 1 ? "the file has no Polygon or MultiPolygon" : "no layer has polygons for it";
    const reason = `there is no domain: ${subject}. Under domain.file, list a layer of polygons with those of lines and points`;
    throw new MonomeshError("invalid-outline", reason, { file: layers[0].file });
  }
  return new Set([areas[0].layer, ...layers.filter(({ role }: OpenLayer): boolean => role === "domain")]);
}

export function outlineOf(layers: readonly OpenLayer[], features: readonly NamedFeature[]): LayeredOutline {
  const domain = domainLayers(layers, features);
  const isAlone = layers.length === 1;
  const [regionGroups, edgeGroups, pointGroups] = [new Groups(), new Groups(), new Groups()];
  const outer = edgeGroups.named("outer");
  // A made-up name must not join a feature to one that really has that name.
  const taken = new Set(features.map(({ name }: NamedFeature): string | undefined => name));
  const polygons: Polygon[] = [];
  const parts = new Map<string, Polygon[]>();
  const [regions, markers] = [new Map<string, NamedFeature[]>(), new Map<string, NamedFeature[]>()];
  const lines: Path[] = [];
  const points: number[] = [];
  const pointLabels: Label[] = [];
  let holeCount = 0;
  let unnamedLines = 0;

  for (const feature of features) {
    const { name, number, shapes, layer } = feature;
    const owner = isAlone ? feature.owner : `${feature.owner} of ${layer.file}`;
    const region = name ?? (number === undefined ? undefined : freeName(String(number), taken));
    shapes.polygons.forEach((rings: Float64Array[], part: number): void => {
      const whole = shapes.polygons.length === 1 ? owner : `polygon ${part + 1} of ${owner}`;
      const labelOf = (ring: number): Label => (ring === 0 ? outer : edgeGroups.named(`hole-${++holeCount}`));
      if (domain.has(layer)) polygons.push(polygonOf(rings, whole, labelOf));
      if (region === undefined) return;
      // A region's rings carry no label, so that an edge between two features is an interface and no boundary.
      const unlabelled = polygonOf(rings, whole, (): Label => []);
      append(parts, region, unlabelled);
      if (part === 0) append(regions, region, feature);
    });
    for (const coords of shapes.lines) {
      const line = name ?? freeName(`line-${++unnamedLines}`, taken);
      lines.push({ coords, closed: false, labels: [edgeGroups.named(line)], description: `a line of ${owner}` });
      append(markers, line, feature);
    }
    for (const [x, y] of shapes.points) {
      points.push(x, y);
      pointLabels.push(name === undefined ? [] : pointGroups.named(name));
      if (name !== undefined) append(markers, name, feature);
    }
  }
  const regionOf = ([name, polygons]: [string, Polygon[]]): OutlineRegion => ({
    label: regionGroups.named(name),
    polygons,
    mayVanish: !isAlone,
  });
  const outline = { polygons, regions: Array.from(parts, regionOf), lines, points: Float64Array.from(points) };
  return { outline: { ...outline, pointLabels }, regions, markers };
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
