import { isEdgeCondition } from "../../contract/condition.ts";
import type { RemeshSettings } from "../../contract/remeshing.ts";
import { NONE } from "../../mesh/half-edges.ts";
import { labelsInUse } from "../../mesh/labels.ts";
import { elementCount, type Markers, TETRAHEDRON_FACES, type VolumeMesh, vertexCount } from "../../mesh/mesh.ts";
import type { Model } from "../../problem/model.ts";
import type { Watch } from "../watch.ts";
import { Cavity } from "./editable/cavity.ts";
import { CellTensors } from "./editable/cell-tensors.ts";
import { EditableVolume, FREE } from "./editable/editable-volume.ts";
import { Mover } from "./editable/mover.ts";
import { OtherTerms } from "./editable/other-terms.ts";
import { classify } from "./features/classify.ts";
import type { Feature } from "./features/feature.ts";
import { InputSizes } from "./input-sizes.ts";

/** The volume of a regular tetrahedron with unit edges. */
const UNIT_VOLUME = Math.SQRT2 / 12;

/** What every stage of a volume's repair works with. */
export interface VolumeWorkspace {
  readonly input: VolumeMesh;
  readonly mesh: EditableVolume;
  readonly features: readonly Feature[];
  readonly sizes: InputSizes;
  readonly cavity: Cavity;
  readonly mover: Mover;
  readonly settings: RemeshSettings;
  readonly watch: Watch;
  readonly edits: { flips: number; splits: number; collapses: number };
}

/** The rows on which `exempting` declares Dirichlet data are left out of the aim. */
export function openVolume(
  input: VolumeMesh,
  settings: RemeshSettings,
  watch: Watch,
  exempting?: Model,
): VolumeWorkspace {
  const { field, model, condition } = settings;
  const hasTerms = model?.transport && condition.withTerms && isEdgeCondition(condition);
  const terms = hasTerms ? new OtherTerms(model.transport, condition, field) : undefined;
  const mesh = new EditableVolume(new CellTensors(field, labelsInUse(input.regions)), terms);
  for (let vertex = 0; vertex < vertexCount(input); vertex++) {
    mesh.addVertex();
    mesh.anchor[vertex] = vertex;
    mesh.featureOf[vertex] = FREE;
  }
  mesh.coords.set(input.coords);
  const noPatches = new Int32Array(4).fill(NONE);
  for (let cell = 0; cell < elementCount(input); cell++) {
    mesh.addCell(input.tetrahedra.subarray(4 * cell, 4 * cell + 4), noPatches, input.regions.labelOf[cell]);
    mesh.commit();
    mesh.settleCell(cell);
  }
  const features = classify(input, mesh, settings, exempting);
  const { edges, isExempt } = mesh;
  for (let edge = 0; edge < edges.slots; edge++)
    edges.weight[edge] = 1 - (isExempt[edges.ends[2 * edge]] & isExempt[edges.ends[2 * edge + 1]]);
  measureDensity(mesh);
  mesh.reassemble();
  const edits = { flips: 0, splits: 0, collapses: 0 };
  return {
    input,
    mesh,
    features,
    sizes: new InputSizes(mesh, settings.maxEdge),
    cavity: new Cavity(mesh, features),
    mover: new Mover(mesh, features),
    settings,
    watch,
    edits,
  };
}

/** A vertex's size is the edge of a regular tetrahedron with the mean volume of its cells. */
function measureDensity(mesh: EditableVolume): void {
  const counts = new Int32Array(mesh.vertexSlots);
  for (let cell = 0; cell < mesh.cellSlots; cell++) {
    const { volume } = mesh.measure(cell);
    for (let corner = 4 * cell; corner < 4 * cell + 4; corner++) {
      mesh.size[mesh.corners[corner]] += volume;
      counts[mesh.corners[corner]]++;
    }
  }
  for (let vertex = 0; vertex < counts.length; vertex++)
    mesh.size[vertex] = Math.cbrt(mesh.size[vertex] / (UNIT_VOLUME * counts[vertex]));
}

/** The present state as a mesh with the input's label tables. */
export function toVolumeMesh({ input, mesh, features }: VolumeWorkspace): VolumeMesh {
  const { corners, patchOf, edges } = mesh;
  const newIndex = new Int32Array(mesh.vertexSlots).fill(NONE);
  let vertices = 0;
  for (let vertex = 0; vertex < newIndex.length; vertex++)
    if (mesh.firstCorner[vertex] !== NONE) newIndex[vertex] = vertices++;
  const coords = new Float64Array(3 * vertices);
  for (let at = 0; at < 3 * newIndex.length; at++) {
    const vertex = newIndex[Math.floor(at / 3)];
    if (vertex !== NONE) coords[3 * vertex + (at % 3)] = mesh.coords[at];
  }
  const tetrahedra = new Int32Array(4 * mesh.elements);
  const labelOf = new Int32Array(mesh.elements);
  const faces: Listed = { vertices: [], labelOf: [] };
  for (let cell = 0, count = 0; cell < mesh.cellSlots; cell++) {
    if (!mesh.isAlive[cell]) continue;
    for (let corner = 0; corner < 4; corner++) {
      tetrahedra[4 * count + corner] = newIndex[corners[4 * cell + corner]];
      if (patchOf[4 * cell + corner] !== NONE)
        listFace(faces, mesh, cell, corner, features[patchOf[4 * cell + corner]]);
    }
    labelOf[count++] = mesh.region[cell];
  }
  const lines: Listed = { vertices: [], labelOf: [] };
  for (let edge = 0; edge < edges.slots; edge++) {
    if (edges.uses[edge] === 0 || edges.ridge[edge] === NONE || features[edges.ridge[edge]].label === NONE) continue;
    lines.vertices.push(edges.ends[2 * edge], edges.ends[2 * edge + 1]);
    lines.labelOf.push(features[edges.ridge[edge]].label);
  }
  const markersOf = (listed: Listed | Markers, { labels }: Markers): Markers => ({
    vertices: Int32Array.from(listed.vertices, (vertex: number): number => newIndex[vertex]),
    labelOf: Int32Array.from(listed.labelOf),
    labels,
  });
  return {
    coords,
    tetrahedra,
    regions: { labels: input.regions.labels, labelOf },
    faces: markersOf(faces, input.faces),
    lines: markersOf(lines, input.lines),
    points: markersOf(input.points, input.points),
  };
}

interface Listed {
  readonly vertices: number[];
  readonly labelOf: number[];
}

/** A labelled face inside the mesh has two cells, and is listed for one of them. */
function listFace(
  faces: Listed,
  mesh: EditableVolume,
  cell: number,
  face: number,
  { label, sides = [NONE, NONE] }: Feature,
): void {
  if (label === NONE || mesh.region[cell] !== sides[0]) return;
  const [a, b, c] = [0, 1, 2].map((end: number): number => mesh.corners[4 * cell + TETRAHEDRON_FACES[3 * face + end]]);
  if (sides[0] === sides[1] && Number(a < b) + Number(b < c) + Number(c < a) === 1) return;
  faces.vertices.push(a, b, c);
  faces.labelOf.push(label);
}
