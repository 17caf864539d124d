import { type IntSet, NumberList } from "../../base/lists.ts";

const TRIANGLE_RECORD = 18;
const VERTEX_RECORD = 6;

type Counts = Record<"vertexSlots" | "triangleSlots" | "elements" | "flips" | "splits" | "collapses", number>;

/** What the journal saves and restores of a mesh. */
type Journaled = Counts &
  Record<"coords" | "weight" | "energy" | "size" | "metric", Float64Array> &
  Record<"leaving" | "triangles" | "twins" | "segmentOf" | "region", Int32Array> &
  Record<"vertexFlags" | "triangleFlags" | "status", Uint8Array>;

/** A state to return to. */
export interface Mark extends Readonly<Counts> {
  readonly triangleEnd: number;
  readonly vertexEnd: number;
}

/** The undo log: a copy of each triangle and vertex from before it was changed. Marks nest. */
export class Journal {
  private readonly mesh: Journaled;
  private recording = false;
  private readonly triangleLog = new NumberList(Float64Array);
  private readonly vertexLog = new NumberList(Float64Array);

  constructor(mesh: Journaled) {
    this.mesh = mesh;
  }

  /** Starts recording, if need be, and names the present state. */
  mark(): Mark {
    this.recording = true;
    const { vertexSlots, triangleSlots, elements, flips, splits, collapses } = this.mesh;
    const triangleEnd = this.triangleLog.length;
    const vertexEnd = this.vertexLog.length;
    return { triangleEnd, vertexEnd, vertexSlots, triangleSlots, elements, flips, splits, collapses };
  }

  /** Keeps all changes, forgets all marks and stops recording. */
  commit(): void {
    this.recording = false;
    this.triangleLog.clear();
    this.vertexLog.clear();
  }

  /** Makes several edits, or none of them if `edits` returns false. */
  allOrNone(edits: () => boolean): boolean {
    const wasRecording = this.recording;
    const mark = this.mark();
    const isDone = edits();
    if (!isDone) this.undo(mark);
    if (!wasRecording) this.commit();
    return isDone;
  }

  undo(mark: Mark): void {
    const { mesh } = this;
    while (this.triangleLog.length > mark.triangleEnd) this.restoreTriangle();
    while (this.vertexLog.length > mark.vertexEnd) this.restoreVertex();
    mesh.vertexSlots = mark.vertexSlots;
    mesh.triangleSlots = mark.triangleSlots;
    mesh.elements = mark.elements;
    mesh.flips = mark.flips;
    mesh.splits = mark.splits;
    mesh.collapses = mark.collapses;
  }

  /** Fills `changed` with the triangles saved since the mark, removed ones too, and returns their energy back then. */
  changesSince(mark: Mark, changed: IntSet): number {
    const log = this.triangleLog.items;
    let energy = 0;
    changed.clear();
    for (let at = mark.triangleEnd; at < this.triangleLog.length; at += TRIANGLE_RECORD) {
      if (changed.add(log[at] | 0)) energy += log[at + 1];
    }
    return energy;
  }

  saveTriangle(triangle: number): void {
    if (!this.recording) return;
    const { mesh } = this;
    this.triangleLog.reserve(TRIANGLE_RECORD);
    const { items: log, length: at } = this.triangleLog;
    log[at] = triangle;
    log[at + 1] = mesh.energy[triangle];
    log[at + 2] = mesh.region[triangle];
    log[at + 3] = mesh.triangleFlags[triangle];
    log[at + 4] = mesh.size[triangle];
    log[at + 5] = mesh.status[triangle];
    for (let corner = 0; corner < 3; corner++) {
      const halfEdge = 3 * triangle + corner;
      log[at + 6 + corner] = mesh.triangles[halfEdge];
      log[at + 9 + corner] = mesh.twins[halfEdge];
      log[at + 12 + corner] = mesh.segmentOf[halfEdge];
      log[at + 15 + corner] = mesh.metric[halfEdge];
    }
    this.triangleLog.length += TRIANGLE_RECORD;
  }

  private restoreTriangle(): void {
    const { mesh } = this;
    this.triangleLog.length -= TRIANGLE_RECORD;
    const { items: log, length: at } = this.triangleLog;
    const triangle = log[at] | 0;
    mesh.energy[triangle] = log[at + 1];
    mesh.region[triangle] = log[at + 2];
    mesh.triangleFlags[triangle] = log[at + 3];
    mesh.size[triangle] = log[at + 4];
    mesh.status[triangle] = log[at + 5];
    for (let corner = 0; corner < 3; corner++) {
      const halfEdge = 3 * triangle + corner;
      mesh.triangles[halfEdge] = log[at + 6 + corner];
      mesh.twins[halfEdge] = log[at + 9 + corner];
      mesh.segmentOf[halfEdge] = log[at + 12 + corner];
      mesh.metric[halfEdge] = log[at + 15 + corner];
    }
  }

  saveVertex(vertex: number): void {
    if (!this.recording) return;
    const { mesh } = this;
    this.vertexLog.reserve(VERTEX_RECORD);
    const { items: log, length: at } = this.vertexLog;
    log[at] = vertex;
    log[at + 1] = mesh.coords[2 * vertex];
    log[at + 2] = mesh.coords[2 * vertex + 1];
    log[at + 3] = mesh.leaving[vertex];
    log[at + 4] = mesh.vertexFlags[vertex];
    log[at + 5] = mesh.weight[vertex];
    this.vertexLog.length += VERTEX_RECORD;
  }

  private restoreVertex(): void {
    const { mesh } = this;
    this.vertexLog.length -= VERTEX_RECORD;
    const { items: log, length: at } = this.vertexLog;
    const vertex = log[at] | 0;
    mesh.coords[2 * vertex] = log[at + 1];
    mesh.coords[2 * vertex + 1] = log[at + 2];
    mesh.leaving[vertex] = log[at + 3];
    mesh.vertexFlags[vertex] = log[at + 4];
    mesh.weight[vertex] = log[at + 5];
  }
}
