import { MonomeshError } from "../base/errors.ts";
import { rectangleSideLabels } from "../mesh/build/grids.ts";
import type { Group, Label } from "../mesh/mesh.ts";
import { boundsOf, type Outline, type OutlineRegion, type Path, type Polygon } from "../mesh/outline.ts";
import type { CheckedProblem, Domain, Points, Ring } from "./problem.ts";
import { ringTracer } from "./rings.ts";

/** The outline of the problem's `domain`. `fromFile` is what was read from `domain.file`, if it has one. */
export function buildOutline(problem: CheckedProblem, fromFile?: Outline): Outline {
  const domain = problem.data.domain ?? {};
  const pointsOf = ringTracer(domain, fromFile);
  const base = fromFile ?? shapeOf(domain, pointsOf);
  if (base === undefined) {
    throw new MonomeshError(
      "invalid-problem",
      "a mesh can be generated only from a domain.",
      problem.locate(["domain"]),
    );
  }
  const groups = new GroupMaker(base);
  const holes = (domain.holes ?? []).map((ring: Ring): Path => pathOf(pointsOf(ring), true, groups.numbered("hole")));
  const lines = (domain.lines ?? []).map((points: Points): Path => pathOf(points, false, groups.numbered("line")));
  const regions = regionsInOrder(problem).map(
    ([name, ring]: [string, Ring]): OutlineRegion => ({
      label: groups.region(name),
      polygons: [{ shell: pathOf(pointsOf(ring), true, []), holes: [] }],
    }),
  );
  const basePoints = Array.from(
    { length: base.points.length / 2 },
    (_: unknown, point: number): Label => base.pointLabels?.[point] ?? [],
  );
  const points = groups.points(domain.points?.length ?? 0);
  return {
    polygons: cutHoles(base.polygons, holes, problem),
    regions: [...base.regions, ...regions],
    lines: [...base.lines, ...lines],
    points: Float64Array.from([...base.points, ...(domain.points ?? []).flat()]),
    pointLabels: [...basePoints, ...points],
  };
}

function shapeOf({ rectangle, polygon, circle }: Domain, pointsOf: (ring: Ring) => Points): Outline | undefined {
  const ring = circle === undefined ? polygon : { circle };
  let shell: Path;
  if (rectangle !== undefined) {
    const [x0, y0, x1, y1] = rectangle;
    shell = { coords: Float64Array.of(x0, y0, x1, y0, x1, y1, x0, y1), closed: true, labels: rectangleSideLabels() };
  } else if (ring !== undefined) shell = pathOf(pointsOf(ring), true, [{ tag: 1, name: "outer" }]);
  else return undefined;
  return { polygons: [{ shell, holes: [] }], regions: [], lines: [], points: new Float64Array(0) };
}

function pathOf(points: Points, closed: boolean, label: Label): Path {
  return { coords: Float64Array.from(points.flat()), closed, labels: [label] };
}

/** The later region wins, but an object lists keys such as "2" and "1" by value, so a file's order is restored. */
function regionsInOrder({ data, locate }: CheckedProblem): [string, Ring][] {
  return Object.entries(data.domain?.regions ?? {}).sort(
    ([first]: [string, Ring], [second]: [string, Ring]): number => {
      const one = locate(["domain", "regions", first]);
      const other = locate(["domain", "regions", second]);
      return (one.line ?? 0) - (other.line ?? 0) || (one.column ?? 0) - (other.column ?? 0);
    },
  );
}

/** The domain is a union, so a hole must be cut from every polygon that it may reach. */
function cutHoles(polygons: readonly Polygon[], holes: readonly Path[], problem: CheckedProblem): Polygon[] {
  const holeBounds = holes.map(({ coords }: Path): number[] => boundsOf([coords]));
  const isCut = holes.map((): boolean => false);
  const result = polygons.map((polygon: Polygon): Polygon => {
    const [left, bottom, right, top] = boundsOf([polygon.shell.coords]);
    const reaching = holes.filter((_hole: Path, index: number): boolean => {
      const [x0, y0, x1, y1] = holeBounds[index];
      const reaches = x0 < right && x1 > left && y0 < top && y1 > bottom;
      isCut[index] ||= reaches;
      return reaches;
    });
    return { shell: polygon.shell, holes: [...polygon.holes, ...reaching] };
  });
  const stray = isCut.indexOf(false);
  if (stray < 0) return result;
  const place = problem.locate(["domain", "holes", stray]);
  throw new MonomeshError("invalid-outline", `domain.holes[${stray}] lies outside the domain.`, place);
}

/** Makes groups whose tags and names an outline does not use yet. */
class GroupMaker {
  private lastTag = 0;
  private readonly lastNumber = new Map<string, number>();
  private readonly names = new Set<string | undefined>();
  private readonly regions = new Map<string, Group>();
  private readonly pointGroups: readonly Group[];

  constructor({ polygons, regions, lines, pointLabels = [] }: Outline) {
    const allPolygons = [
      ...polygons,
      ...regions.flatMap((region: OutlineRegion): readonly Polygon[] => region.polygons),
    ];
    const paths = [...lines, ...allPolygons.flatMap(({ shell, holes }: Polygon): Path[] => [shell, ...holes])];
    const regionGroups = regions.flatMap((region: OutlineRegion): Label => region.label);
    for (const { tag, name } of [...regionGroups, ...paths.flatMap((path: Path): Label => path.labels.flat())]) {
      this.lastTag = Math.max(this.lastTag, tag);
      this.names.add(name);
    }
    this.pointGroups = pointLabels.flat();
    for (const group of regionGroups) this.regions.set(group.name ?? String(group.tag), group);
  }

  /** The next free one of `stem-1`, `stem-2`, ... */
  numbered(stem: string): Label {
    let number = (this.lastNumber.get(stem) ?? 0) + 1;
    while (this.names.has(`${stem}-${number}`)) number++;
    this.lastNumber.set(stem, number);
    return [{ tag: ++this.lastTag, name: `${stem}-${number}` }];
  }

  /** As `numbered`, clear of the outline's points too. To be called last, so that points shift no other tag. */
  points(count: number): Label[] {
    for (const { tag, name } of this.pointGroups) {
      this.lastTag = Math.max(this.lastTag, tag);
      this.names.add(name);
    }
    return Array.from({ length: count }, (): Label => this.numbered("point"));
  }

  /** A region that the outline already has is extended. */
  region(name: string): Label {
    return [this.regions.get(name) ?? { tag: ++this.lastTag, name }];
  }
}
