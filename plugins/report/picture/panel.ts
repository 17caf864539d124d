import { type Excess, HalfEdgeIndex, type Mesh, NONE, nextHalfEdge } from "monomesh/core";
import { centroid } from "../../shared/arrays.ts";
import { INK, VIOLATION } from "../colours.ts";
import { Figure, type Scale, type View } from "./figure.ts";
import { Frame } from "./frame.ts";
import { drawExcesses, drawMark, type Mark, Spacing } from "./marks.ts";
import type { Box, Surface } from "./surface.ts";

/** One view of one mesh. */
export interface Panel {
  readonly title: string;
  readonly subtitle: string;
  readonly mesh: Mesh;
  /** A colour an element. */
  readonly colours: Int32Array;
  /** Whether to leave out the elements' edges. */
  readonly isSmooth?: boolean;
  /** The elements that must not be overlooked, worst first. */
  readonly violating?: Int32Array;
  readonly excesses?: Iterable<Excess>;
}

/** Where elements are thinner than this on average, their edges would hide their colours. */
const THINNEST_WITH_EDGES = 1.2;
/** A violating element that is thinner than this gets an outline as wide. */
const THINNEST_VISIBLE = 0.6;
/** Violations that cover less than this area round a place get a ring there. */
const EVIDENT_AREA = 20;
const RING_SPACING = 7;
const MOST_RINGS = 100;
/** Panels that are wider than this for their height go one above the other. */
const WIDEST_SIDE_BY_SIDE = 2;

/** The triangles of a mesh as they lie on the page. */
class PageTriangles {
  private readonly points: Float64Array;
  private readonly triangles: Int32Array;

  constructor(points: Float64Array, triangles: Int32Array) {
    this.points = points;
    this.triangles = triangles;
  }

  /** Appends the two ends of a half-edge. */
  addSide(halfEdge: number, ends: number[]): void {
    const next = nextHalfEdge(halfEdge);
    ends.push(this.at(halfEdge, 0), this.at(halfEdge, 1), this.at(next, 0), this.at(next, 1));
  }

  centre(element: number, axis: number): number {
    return centroid(this.points, this.triangles, element, axis);
  }

  area(element: number): number {
    const first = 3 * element;
    return (
      Math.abs(this.along(first, 0) * this.along(first + 1, 1) - this.along(first, 1) * this.along(first + 1, 0)) / 2
    );
  }

  /** The height over the longest side. */
  thickness(element: number): number {
    let longest = 0;
    for (let side = 3 * element; side < 3 * element + 3; side++) {
      longest = Math.max(longest, this.along(side, 0) ** 2 + this.along(side, 1) ** 2);
    }
    return longest > 0 ? (2 * this.area(element)) / Math.sqrt(longest) : 0;
  }

  private at(corner: number, axis: number): number {
    return this.points[2 * this.triangles[corner] + axis];
  }

  private along(halfEdge: number, axis: number): number {
    return this.at(nextHalfEdge(halfEdge), axis) - this.at(halfEdge, axis);
  }
}

/** Goes by the thickness that is typical of the area, so that one refined corner does not cost the rest its edges. */
function edgeWidthFor(shapes: PageTriangles, elements: number): number {
  let area = 0;
  let weighted = 0;
  for (let element = 0; element < elements; element++) {
    area += shapes.area(element);
    weighted += shapes.area(element) * shapes.thickness(element);
  }
  const thickness = weighted / area;
  return thickness >= THINNEST_WITH_EDGES ? Math.min(0.14 + 0.02 * thickness, 0.33) : 0;
}

/** The boundary, and the interfaces between regions. */
function outlineOf({ coords, triangles, regions }: Mesh, shapes: PageTriangles): number[] {
  const twins = new HalfEdgeIndex(triangles, coords.length / 2).twins();
  const regionAt = (halfEdge: number): number => regions.labelOf[Math.floor(halfEdge / 3)];
  const ends: number[] = [];
  for (let side = 0; side < twins.length; side++) {
    if (twins[side] === NONE || regionAt(side) < regionAt(twins[side])) shapes.addSide(side, ends);
  }
  return ends;
}

/** Outlines the slivers and rings the small violations that stand alone. Returns whether there is a ring. */
function highlightViolations(surface: Surface, shapes: PageTriangles, violating: Int32Array, box: Box): boolean {
  const covered = new Spacing(box, RING_SPACING);
  const outlined = new Spacing(box, THINNEST_VISIBLE / 2);
  const slivers: number[] = [];
  for (const element of violating) {
    const [x, y] = [shapes.centre(element, 0), shapes.centre(element, 1)];
    covered.add(x, y, shapes.area(element));
    // Outlines that would lie on top of each other are drawn once, which bounds the size of the file.
    if (shapes.thickness(element) >= THINNEST_VISIBLE || !outlined.claim(x, y)) continue;
    for (let side = 3 * element; side < 3 * element + 3; side++) shapes.addSide(side, slivers);
  }
  surface.lines(slivers, THINNEST_VISIBLE, VIOLATION);
  const ringed = new Spacing(box, RING_SPACING);
  let rings = 0;
  for (let rank = 0; rank < violating.length && rings < MOST_RINGS; rank++) {
    const [x, y] = [shapes.centre(violating[rank], 0), shapes.centre(violating[rank], 1)];
    if (covered.around(x, y) >= EVIDENT_AREA || !ringed.claim(x, y)) continue;
    drawMark(surface, "ring", x, y);
    rings++;
  }
  return rings > 0;
}

/** Returns the kinds of mark that the legend must explain. */
function drawPanel(surface: Surface, panel: Panel, frame: Frame, box: Box): Mark[] {
  const { mesh, colours, violating, excesses = [] } = panel;
  const points = frame.place(mesh.coords, box);
  const shapes = new PageTriangles(points, mesh.triangles);
  const edgeWidth = panel.isSmooth ? 0 : edgeWidthFor(shapes, colours.length);
  surface.patches({ points, triangles: mesh.triangles, colours, edgeWidth }, box);
  surface.lines(outlineOf(mesh, shapes), 0.7, INK);
  const rings: Mark[] = violating && highlightViolations(surface, shapes, violating, box) ? ["ring"] : [];
  const place = (at: Excess["at"]): Float64Array => frame.place(Float64Array.from(at), box);
  return [...rings, ...drawExcesses(surface, excesses, box, place)];
}

export function planeFigure(panels: readonly Panel[], scales: readonly Scale[], width?: number): Figure {
  const frame = new Frame(panels.map(({ mesh }: Panel): Mesh => mesh));
  const views = panels.map(
    (panel: Panel): View => ({
      ...panel,
      draw: (surface: Surface, box: Box): Mark[] => drawPanel(surface, panel, frame, box),
    }),
  );
  const columns = frame.aspect > WIDEST_SIDE_BY_SIDE ? 1 : panels.length;
  return new Figure(views, { aspect: frame.aspect, columns, caption: frame.describe() }, scales, width);
}
