import {
  type AnyMesh,
  type Dimension,
  decodeText,
  dimensionOf,
  type FileContent,
  MeshCollector,
  type Scanner,
} from "monomesh/core";
import { gather } from "../../shared/arrays.ts";
import { decodeGroupTable, type GroupTable } from "../../shared/group-table.ts";
import type { Warn } from "../../shared/text.ts";
import { CELL_TYPES, countCells, EMPTY_CELL, isOtherSolid, otherShape, POLYGON } from "./cell-types.ts";
import { type CellList, cellCount, type DataArray, type Grid, type Piece } from "./grid.ts";
import { findLabels, GROUP_TABLE, type LabelArray, withGroups } from "./groups.ts";
import { inTensorOrder } from "./tensors.ts";
import { joinArrays, sharedPoints } from "./xml/pieces.ts";

/** Marks what a piece repeats of its neighbours, which means nothing once they are joined. */
const GHOST_ARRAY = "vtkGhostType";

/** Points and cells are known by their indices from 0, as in ParaView. */
export async function gridToMesh({ pieces, groupTable }: Grid, scanner: Scanner, warn: Warn): Promise<FileContent> {
  const collector = new MeshCollector(scanner);
  const withPoints = pieces.filter((piece: Piece): boolean => piece.points.length > 0);
  const withCells = pieces.filter((piece: Piece): boolean => cellCount(piece.cellLists) > 0);
  const pointData = joinArrays(
    withPoints.map((piece: Piece): readonly DataArray[] => piece.pointData),
    warn,
  );
  const cellData = joinArrays(
    withCells.map((piece: Piece): readonly DataArray[] => piece.cellData),
    warn,
  );
  const labels = findLabels(cellData, warn);

  for (const piece of pieces) addPoints(piece, collector, scanner);
  if (withCells.length > 1) warn(`the ${withCells.length} pieces are joined where their points are equal`);
  const representative = sharedPoints(pieces);
  const lists = pieces.flatMap((piece: Piece): readonly CellList[] => piece.cellLists);
  const tetrahedra = lists.reduce((sum: number, { types }: CellList): number => sum + countCells(types, 3), 0);
  collector.reserveTetrahedra(tetrahedra);
  collector.reserveTriangles(cellCount(lists) - tetrahedra);
  const cells = new CellAdder(collector, scanner, labels, tetrahedra > 0 ? 3 : 2);
  let start = 0;
  for (const { points, cellLists } of pieces) {
    const nodes = representative.subarray(start, start + points.length / 3);
    for (const list of cellLists) cells.addList(list, nodes);
    start += nodes.length;
  }

  const addField = (array: DataArray, on: "vertices" | "elements"): void => {
    if (array.name === GHOST_ARRAY || array === labels?.array) return;
    const { name, components, isTensor, values } = inTensorOrder(on === "vertices" ? array : cells.onElements(array));
    collector.addField({ name, on, components, values, ...(isTensor && { isTensor }) });
  };
  for (const array of pointData) addField(array, "vertices");
  for (const array of cellData) addField(array, "elements");
  const content = await collector.content(warn);
  if (groupTable === undefined) return content;
  const table = decodeGroupTable(decodeText(Uint8Array.from(groupTable)));
  if (table === undefined) {
    warn(`the array "${GROUP_TABLE}" is damaged, so groups are known by their numbers only`);
    return content;
  }
  if (content.kind === "mesh") return { ...content, mesh: namedMesh(content.mesh, table) };
  return { ...content, mesh: { ...namedMesh(content.mesh, table), faces: withGroups(content.mesh.faces, table, 2) } };
}

function addPoints({ points, isSingle, pointsPlace }: Piece, collector: MeshCollector, scanner: Scanner): void {
  scanner.valueStart = pointsPlace;
  if (isSingle) collector.declareSinglePrecision();
  collector.reserveNodes(points.length / 3);
  for (let at = 0; at < points.length; at += 3) {
    collector.addNode(collector.nodeCount, points[at], points[at + 1], points[at + 2]);
  }
}

function namedMesh<Kind extends AnyMesh>(mesh: Kind, table: GroupTable): Kind {
  return {
    ...mesh,
    points: withGroups(mesh.points, table, 0),
    lines: withGroups(mesh.lines, table, 1),
    regions: withGroups(mesh.regions, table, dimensionOf(mesh)),
  };
}

/** Turns cells into points, lines, triangles and tetrahedra. */
class CellAdder {
  private readonly collector: MeshCollector;
  private readonly scanner: Scanner;
  private readonly labels: LabelArray | undefined;
  /** Of the mesh's elements, which keep their cell data. */
  private readonly dimension: Dimension;
  /** By dimension. */
  private readonly noGroup: readonly number[];
  private readonly cellOfElement: number[] = [];
  private readonly corners = new Float64Array(3);
  /** The nodes of the current cell, and room to spare. */
  private points = new Float64Array(3);
  private cell = 0;

  constructor(collector: MeshCollector, scanner: Scanner, labels: LabelArray | undefined, dimension: Dimension) {
    this.dimension = dimension;
    this.collector = collector;
    this.scanner = scanner;
    this.labels = labels;
    this.noGroup = [collector.label(0, []), collector.label(1, []), collector.label(2, []), collector.label(3, [])];
  }

  /** `nodes` has the collector's node for each point of the list's piece. */
  addList({ connectivity, ends, types, place }: CellList, nodes: Int32Array): void {
    const { scanner } = this;
    scanner.valueStart = place;
    // Such cells are named before the quadrilaterals that are only their faces.
    const solid = types.findIndex(isOtherSolid);
    if (solid >= 0) throw this.collector.unsupportedElement(this.cell + solid, ...otherShape(types[solid], 0));
    let start = 0;
    for (let index = 0; index < types.length; index++, this.cell++) {
      const end = ends[index];
      if (!Number.isInteger(end) || end < start || end > connectivity.length) {
        throw scanner.error(
          `the offset of element ${this.cell} is ${end}, not from ${start} to ${connectivity.length}`,
        );
      }
      if (end - start > this.points.length) this.points = new Float64Array(2 * (end - start));
      for (let at = start; at < end; at++) {
        const node = nodes[connectivity[at]];
        if (node === undefined) {
          throw scanner.error(`element ${this.cell} uses node ${connectivity[at]}, which is not listed`);
        }
        this.points[at - start] = node;
      }
      if (types[index] !== EMPTY_CELL) this.addCell(types[index], end - start);
      start = end;
    }
    if (start < connectivity.length) {
      throw scanner.error(`the cells use ${start} of the ${connectivity.length} values of their connectivity`);
    }
  }

  onElements(array: DataArray): DataArray {
    return { ...array, values: gather(array.values, this.cellOfElement, array.components) };
  }

  private addCell(typeNumber: number, count: number): void {
    const { cell, corners, points } = this;
    const type = CELL_TYPES.get(typeNumber);
    if (type === undefined || (typeNumber === POLYGON && count > 3)) {
      throw this.collector.unsupportedElement(cell, ...otherShape(typeNumber, count));
    }
    const { dimension, size = count, isChain } = type;
    if (count !== size || size <= dimension) {
      throw this.scanner.error(`element ${cell} has ${count} nodes, which its type ${typeNumber} cannot have`);
    }
    if (!isChain) {
      this.addElement(dimension, points, size);
      return;
    }
    for (let first = 0; first + dimension < size; first++) {
      for (let corner = 0; corner <= dimension; corner++) corners[corner] = points[first + corner];
      // A strip repeats a point in order to turn, which makes no triangle.
      const turns = corners[0] === corners[1] || corners[1] === corners[2] || corners[0] === corners[2];
      if (dimension < 2 || !turns) this.addElement(dimension, corners, dimension + 1);
    }
  }

  private addElement(dimension: Dimension, points: Float64Array, count: number): void {
    const { collector, labels, cell } = this;
    const tag = labels?.array.values[cell];
    const label =
      tag === undefined || tag === labels?.none ? this.noGroup[dimension] : collector.tagLabel(dimension, tag);
    collector.addElement(dimension, cell, label, points, count);
    if (dimension === this.dimension) this.cellOfElement.push(cell);
  }
}
