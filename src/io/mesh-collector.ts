import type { ErrorCode, MonomeshError, Warn } from "../base/errors.ts";
import { COORDINATE_LIMIT, ELEMENT_LIMIT } from "../base/limits.ts";
import { NumberList } from "../base/lists.ts";
import type { FileContent } from "../contract/format.ts";
import { buildMesh } from "../mesh/build/build.ts";
import { IdIndex, lookUp } from "../mesh/build/id-index.ts";
import type { RawField, RawMesh, RawPeriodicLink } from "../mesh/build/raw.ts";
import { NONE } from "../mesh/half-edges.ts";
import { LabelTable, withUsedLabels } from "../mesh/labels.ts";
import {
  type AnyMesh,
  CELL_WORDS,
  type Group,
  type Label,
  type Markers,
  type Mesh,
  type VolumeMesh,
} from "../mesh/mesh.ts";
import { precisionOf } from "../mesh/precision.ts";
import { flatten, placeInPlane } from "./plane.ts";
import { describeLostDigits } from "./single-precision.ts";

/** The most nodes, or elements of all kinds, that a file may list. It leaves room for faces, lines and points. */
export const ENTRY_LIMIT = 3 * ELEMENT_LIMIT;

/** Of points, lines, triangles and tetrahedra. */
export type Dimension = 0 | 1 | 2 | 3;

/** Makes errors that name the place being read. A `Scanner` is one. */
export interface ErrorSource {
  error(reason: string, code?: ErrorCode): MonomeshError;
}

/** The elements of one dimension. */
class Cells {
  readonly vertices = new NumberList(Int32Array);
  readonly labelOf = new NumberList(Int32Array);
  /** Only of triangles and tetrahedra. */
  readonly ids = new NumberList(Float64Array);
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
  private readonly cells = [new Cells(), new Cells(), new Cells(), new Cells()];
  private readonly fields: RawField[] = [];
  private readonly periodic: RawPeriodicLink[] = [];
  private cellLookUp: ((id: number) => number) | undefined;
  /** How many elements of each dimension have more nodes than corners. */
  private readonly higherOrder = [0, 0, 0, 0];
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
    this.reserveCells(2, count);
  }

  reserveTetrahedra(count: number): void {
    this.reserveCells(3, count);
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
   * Adds a simplex, given by the first `count` of `nodeIds`: its corners, and then any others that an
   * element of higher order has. An element may be added again with another label. Beside tetrahedra, triangles are faces.
   */
  addElement(dimension: Dimension, id: number, label: number, nodeIds: Float64Array, count = dimension + 1): void {
    for (let index = dimension + 1; index < count; index++) this.nodeOf(id, nodeIds[index]);
    if (count > dimension + 1) this.higherOrder[dimension]++;
    if (dimension === 2 || dimension === 3) {
      this.addCell(dimension, id, label, nodeIds);
      return;
    }
    const { vertices, labelOf } = this.cells[dimension];
    if (labelOf.length === ENTRY_LIMIT) throw this.overLimit(ENTRY_LIMIT, "elements");
    for (let index = 0; index <= dimension; index++) vertices.push(this.nodeOf(id, nodeIds[index]));
    labelOf.push(label);
  }

  /** The error for an element that is no simplex. `shape` is its name, such as "quadrilateral". */
  unsupportedElement(id: number, shape: string, dimension: number): MonomeshError {
    const reason =
      dimension === 3
        ? `element ${id} is a ${shape}: only volume meshes made wholly of tetrahedra can be read`
        : `element ${id} is a ${shape}: only meshes made wholly of triangles, or of tetrahedra, can be read`;
    return this.source.error(reason, "unsupported");
  }

  tooManyTriangles(): MonomeshError {
    return this.tooManyCells(2);
  }

  tooManyCells(dimension: 2 | 3): MonomeshError {
    return this.overLimit(ELEMENT_LIMIT, CELL_WORDS[dimension].cells);
  }

  /** Its values are in the order in which the collector got the nodes or cells. It may come before them. */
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

  /** The place among the cells added of the first with this id, or `NONE`. Ask only once all are added. */
  cellIndex(id: number): number {
    this.cellLookUp ??= lookUp(this.cells[this.dimension].ids.values());
    return this.cellLookUp(id);
  }

  /** `cellIndex`, for a planar mesh. */
  triangleIndex(id: number): number {
    return this.cellIndex(id);
  }

  /** 3 once there is a tetrahedron. */
  get dimension(): 2 | 3 {
    return this.tetrahedronCount > 0 ? 3 : 2;
  }

  /** The tetrahedra if there are any, and otherwise the triangles. */
  get cellCount(): number {
    return this.tetrahedronCount || this.triangleCount;
  }

  get tetrahedronCount(): number {
    return this.cells[3].ids.length;
  }

  get nodeCount(): number {
    return this.nodeIds.length;
  }

  get triangleCount(): number {
    return this.cells[2].ids.length;
  }

  /** The mesh, of either kind. */
  async content(warn: Warn): Promise<Extract<FileContent, { kind: "mesh" | "volume" }>> {
    return this.dimension === 3
      ? { kind: "volume", mesh: this.finishVolume(warn) }
      : { kind: "mesh", mesh: await this.finish(warn) };
  }

  /** The mesh, for a format that has only planar ones. */
  async finish(warn: Warn): Promise<Mesh> {
    if (this.dimension === 3)
      throw this.source.error("this is a volume mesh, where a planar one is needed", "unsupported");
    if (this.triangleCount === 0) throw this.source.error("the file has no triangles", "invalid-mesh");
    const regions = this.cells[2].markers();
    const triangles = regions.vertices;
    const positions = this.positions.values();
    const { coords, plane, isRough } = await flatten(positions, triangles, this.checkPrecision(warn), warn);
    const mesh = buildMesh({ coords, triangles, regions, ...this.sharedParts(warn) }, warn);
    return withLabelsInUse(placeInPlane(mesh, plane, positions, isRough));
  }

  private finishVolume(warn: Warn): VolumeMesh {
    const [faces, regions] = [this.cells[2].markers(), this.cells[3].markers()];
    this.checkPrecision(warn);
    const coords = this.positions.values();
    const mesh = buildMesh({ coords, tetrahedra: regions.vertices, regions, faces, ...this.sharedParts(warn) }, warn);
    return { ...withLabelsInUse(mesh), faces: withUsedLabels(mesh.faces) };
  }

  /** Returns the steps to which the file has rounded x, y and z. */
  private checkPrecision(warn: Warn): readonly number[] {
    const positions = this.positions.values();
    const cells = this.cells[this.dimension].vertices.values();
    const { steps, wasSingle } = precisionOf(positions, 3, cells, this.isSingle);
    const lostDigits = wasSingle ? describeLostDigits(positions, cells, this.dimension + 1) : undefined;
    if (lostDigits !== undefined) warn(lostDigits);
    return steps;
  }

  private sharedParts(warn: Warn): Omit<RawMesh, "coords" | "triangles"> {
    const { dimension, fields, periodic, cells } = this;
    if (this.higherOrder[dimension] > 0) {
      const curved = `${CELL_WORDS[dimension].cells} of higher order (${this.higherOrder[dimension]})`;
      warn(`${curved} are taken by their corners: the verdict is for linear elements`);
    }
    for (const field of fields) this.checkField(field);
    const ids = { vertexIds: this.nodeIds.values(), elementIds: cells[dimension].ids.values() };
    return { lines: cells[1].markers(), points: cells[0].markers(), fields, periodic, ...ids };
  }

  private reserveCells(dimension: 2 | 3, count: number): void {
    const { vertices, labelOf, ids } = this.cells[dimension];
    const most = Math.min(count, ELEMENT_LIMIT);
    vertices.reserve((dimension + 1) * most);
    for (const list of [labelOf, ids]) list.reserve(most);
  }

  private addCell(dimension: 2 | 3, id: number, label: number, nodeIds: Float64Array): void {
    const { vertices, labelOf, ids } = this.cells[dimension];
    if (labelOf.length === ELEMENT_LIMIT) throw this.tooManyCells(dimension);
    vertices.pushThree(this.nodeOf(id, nodeIds[0]), this.nodeOf(id, nodeIds[1]), this.nodeOf(id, nodeIds[2]));
    if (dimension === 3) vertices.push(this.nodeOf(id, nodeIds[3]));
    labelOf.push(label);
    ids.push(id);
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
    const count = on === "vertices" ? this.nodeCount : this.cellCount;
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

function withLabelsInUse<Kind extends AnyMesh>(mesh: Kind): Kind {
  const { regions, lines, points } = mesh;
  return { ...mesh, regions: withUsedLabels(regions), lines: withUsedLabels(lines), points: withUsedLabels(points) };
}
