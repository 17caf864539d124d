import type { ErrorCode, MonomeshError } from "../base/errors.ts";
import { COORDINATE_LIMIT, ELEMENT_LIMIT } from "../base/limits.ts";
import { NumberList } from "../base/lists.ts";
import { buildMesh } from "../mesh/build/build.ts";
import { IdIndex, lookUp } from "../mesh/build/id-index.ts";
import type { RawField, RawPeriodicLink } from "../mesh/build/raw.ts";
import { NONE } from "../mesh/half-edges.ts";
import { LabelTable, withUsedLabels } from "../mesh/labels.ts";
import type { Group, Label, Markers, Mesh } from "../mesh/mesh.ts";
import { precisionOf } from "../mesh/precision.ts";
import { flatten, placeInPlane } from "./plane.ts";
import { describeLostDigits } from "./single-precision.ts";

/** The most nodes, or elements of all kinds, that a file may list. It leaves room for lines and points. */
export const ENTRY_LIMIT = 3 * ELEMENT_LIMIT;

/** Of points, lines and triangles. */
export type Dimension = 0 | 1 | 2;

/** Makes errors that name the place being read. A `Scanner` is one. */
export interface ErrorSource {
  error(reason: string, code?: ErrorCode): MonomeshError;
}

/** The elements of one dimension. */
class Cells {
  readonly vertices = new NumberList(Int32Array);
  readonly labelOf = new NumberList(Int32Array);
  /** Without names, which a file may give after the elements. */
  readonly table = new LabelTable();
  readonly labelOfTag = new Map<number, number>();
  readonly names = new Map<number, string>();

  markers(): Markers {
    const named = (group: Group): Group => {
      const name = this.names.get(group.tag);
      return name === undefined ? group : { tag: group.tag, name };
    };
    const labels = this.table.labels.map((label: Label): Label => label.map(named));
    return { vertices: this.vertices.values(), labelOf: this.labelOf.values(), labels };
  }
}

/** Takes nodes, elements and groups by the numbers that a file gives them, and makes a mesh of them. */
export class MeshCollector {
  private readonly source: ErrorSource;
  private readonly nodes = new IdIndex();
  private readonly nodeIds = new NumberList(Float64Array);
  private readonly positions = new NumberList(Float64Array);
  private readonly cells = [new Cells(), new Cells(), new Cells()];
  private readonly triangleIds = new NumberList(Float64Array);
  private readonly fields: RawField[] = [];
  private readonly periodic: RawPeriodicLink[] = [];
  private triangleLookUp: ((id: number) => number) | undefined;
  private higherOrder = 0;
  private isSingle = false;

  constructor(source: ErrorSource) {
    this.source = source;
  }

  /** Saves time and memory if the count is known. Check it first, with `Scanner.checkCount`. */
  reserveNodes(count: number): void {
    this.nodes.reserve(count);
    this.nodeIds.reserve(count);
    this.positions.reserve(3 * count);
  }

  /** The same for triangles. Too high a count costs little. */
  reserveTriangles(count: number): void {
    const most = Math.min(count, ELEMENT_LIMIT);
    this.cells[2].vertices.reserve(3 * most);
    for (const list of [this.cells[2].labelOf, this.triangleIds]) list.reserve(most);
  }

  addNode(id: number, x: number, y: number, z = 0): void {
    if (this.nodeIds.length === ENTRY_LIMIT) throw this.overLimit(ENTRY_LIMIT, "nodes");
    if (!(Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) <= COORDINATE_LIMIT)) {
      throw this.source.error(`node ${id} has a coordinate that is not finite or beyond ${COORDINATE_LIMIT}`);
    }
    if (!this.nodes.add(id)) throw this.source.error(`node ${id} is listed twice`);
    this.nodeIds.push(id);
    this.positions.pushThree(x, y, z);
  }

  /** Tells that the file holds its coordinates in single precision. */
  declareSinglePrecision(): void {
    this.isSingle = true;
  }

  nameGroup(dimension: Dimension, tag: number, name: string): void {
    this.cells[dimension].names.set(tag, name);
  }

  /** The label, for `addElement`, of what belongs to the groups with these tags. */
  label(dimension: Dimension, tags: readonly number[]): number {
    return this.cells[dimension].table.indexOf([...new Set(tags)].map((tag: number): Group => ({ tag })));
  }

  /** The same for one group, fast enough to be asked for every element. */
  tagLabel(dimension: Dimension, tag: number): number {
    const { labelOfTag } = this.cells[dimension];
    let label = labelOfTag.get(tag);
    if (label === undefined) {
      label = this.label(dimension, [tag]);
      labelOfTag.set(tag, label);
    }
    return label;
  }

  /**
   * Adds a point, line or triangle, given by the first `count` of `nodeIds`: its corners, and then any others that an
   * element of higher order has. An element may be added again with another label.
   */
  addElement(dimension: Dimension, id: number, label: number, nodeIds: Float64Array, count = dimension + 1): void {
    for (let index = dimension + 1; index < count; index++) this.nodeOf(id, nodeIds[index]);
    if (dimension === 2) {
      this.addTriangle(id, label, nodeIds);
      if (count > 3) this.higherOrder++;
      return;
    }
    const { vertices, labelOf } = this.cells[dimension];
    if (labelOf.length === ENTRY_LIMIT) throw this.overLimit(ENTRY_LIMIT, "elements");
    for (let index = 0; index <= dimension; index++) vertices.push(this.nodeOf(id, nodeIds[index]));
    labelOf.push(label);
  }

  /** The error for an element that is no point, line or triangle. `shape` is its name, such as "quadrilateral". */
  unsupportedElement(id: number, shape: string, dimension: number): MonomeshError {
    const reason =
      dimension === 3
        ? `element ${id} is a ${shape}: this is a volume mesh, and only planar meshes of triangles can be read`
        : `element ${id} is a ${shape}: only meshes made wholly of triangles can be read`;
    return this.source.error(reason, "unsupported");
  }

  tooManyTriangles(): MonomeshError {
    return this.overLimit(ELEMENT_LIMIT, "triangles");
  }

  /** Its values are in the order in which the collector got the nodes or triangles. It may come before them. */
  addField(field: RawField): void {
    this.fields.push(field);
  }

  /** Its pairs hold places from `nodeIndex`. */
  addPeriodicLink(link: RawPeriodicLink): void {
    this.periodic.push(link);
  }

  /** A node's place among those added, or `NONE`. */
  nodeIndex(id: number): number {
    return this.nodes.indexOf(id);
  }

  /** The place among the triangles added of the first with this id, or `NONE`. Ask only once all are added. */
  triangleIndex(id: number): number {
    this.triangleLookUp ??= lookUp(this.triangleIds.values());
    return this.triangleLookUp(id);
  }

  get nodeCount(): number {
    return this.nodeIds.length;
  }

  get triangleCount(): number {
    return this.triangleIds.length;
  }

  async finish(warn: (message: string) => void): Promise<Mesh> {
    if (this.triangleCount === 0) throw this.source.error("the file has no triangles", "invalid-mesh");
    const [points, lines, regions] = this.cells.map((cells: Cells): Markers => cells.markers());
    const triangles = regions.vertices;
    const positions = this.positions.values();
    const { steps, wasSingle } = precisionOf(positions, 3, triangles, this.isSingle);
    const lostDigits = wasSingle ? describeLostDigits(positions, triangles) : undefined;
    if (lostDigits !== undefined) warn(lostDigits);
    const { coords, plane, isRough } = await flatten(positions, triangles, steps, warn);
    if (this.higherOrder > 0) {
      warn(
        `triangles of higher order (${this.higherOrder}) are taken by their corners: the verdict is for linear elements`,
      );
    }
    const ids = { vertexIds: this.nodeIds.values(), elementIds: this.triangleIds.values() };
    const { fields } = this;
    for (const field of fields) this.checkField(field);
    const raw = { coords, triangles, regions, lines, points, fields, periodic: this.periodic, ...ids };
    const mesh = placeInPlane(buildMesh(raw, warn), plane, positions, isRough);
    return {
      ...mesh,
      regions: withUsedLabels(mesh.regions),
      lines: withUsedLabels(mesh.lines),
      points: withUsedLabels(mesh.points),
    };
  }

  private addTriangle(id: number, label: number, nodeIds: Float64Array): void {
    const { vertices, labelOf } = this.cells[2];
    if (labelOf.length === ELEMENT_LIMIT) throw this.tooManyTriangles();
    vertices.pushThree(this.nodeOf(id, nodeIds[0]), this.nodeOf(id, nodeIds[1]), this.nodeOf(id, nodeIds[2]));
    labelOf.push(label);
    this.triangleIds.push(id);
  }

  private nodeOf(element: number, id: number): number {
    const node = this.nodes.indexOf(id);
    if (node === NONE) throw this.unlistedNode(element, id);
    return node;
  }

  private unlistedNode(element: number, id: number): MonomeshError {
    return this.source.error(`element ${element} uses node ${id}, which is not listed`);
  }

  private checkField({ name, on, components, values }: RawField): void {
    const count = on === "vertices" ? this.nodeCount : this.triangleCount;
    if (!(components >= 1) || values.length !== components * count) {
      throw this.source.error(
        `"${name}" has ${values.length} values, and not ${components} for each of ${count} ${on}`,
      );
    }
  }

  private overLimit(limit: number, items: string): MonomeshError {
    return this.source.error(`the number of ${items} is over the limit of ${limit}`, "limit-exceeded");
  }
}
