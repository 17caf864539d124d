import { MonomeshError, type Place } from "../../base/errors.ts";
import { gridMesh } from "../../mesh/build/grids.ts";
import { keepPlacement } from "../../mesh/build/placement.ts";
import { type AnyMesh, isVolume, type Mesh } from "../../mesh/mesh.ts";
import { findCrack, traceOutline } from "../../triangulate/trace.ts";
import type { Host } from "../host.ts";
import { combineLayers, openDomainFiles, warnOfVanishedRegions } from "../layers/load.ts";
import type { LayeredOutline } from "../layers/outline.ts";
import { type GivenOutline, meshDomain } from "./domain-mesh.ts";
import { meshOf, meshOfArrays } from "./given-mesh.ts";
import { blaming, type OpenProblem } from "./open.ts";

const ADDITIONS = ["holes", "regions", "lines", "points"] as const;

export interface FirstMesh {
  readonly mesh: AnyMesh;
  /** The user's mesh, with its fields, if only its outline went into `mesh`. */
  readonly traced?: Mesh;
  /** The GIS layers that `mesh` was made of. */
  readonly layers?: LayeredOutline;
}

/** The mesh that the problem gives: a file, a grid or arrays. */
export async function loadMesh(host: Host, { problem, open }: OpenProblem): Promise<AnyMesh> {
  const { mesh, domain } = problem.data;
  if (mesh === undefined) {
    const reason = 'there is no mesh to work on: give one with "mesh" or --mesh, or make one with "run" or "generate"';
    const outline = typeof domain?.file === "string" ? domain.file : undefined;
    throw new MonomeshError("invalid-problem", reason, { file: problem.locate(["domain"]).file ?? outline });
  }
  if (typeof mesh === "string") return meshOf(host, await open(["mesh"], mesh));
  return blaming(problem.locate(["mesh"]), (): AnyMesh => {
    if (!("grid" in mesh)) return meshOfArrays(host, mesh);
    const [x0, y0, x1, y1] = domain?.rectangle ?? [];
    return gridMesh(mesh.grid, mesh.cells, [x0, y0, x1, y1]);
  });
}

export function notGenerated(place: Place): MonomeshError {
  const advice = 'Mesh the domain with Gmsh, and give that mesh to "repair" or "run" (in a problem file, as "mesh").';
  return new MonomeshError(
    "unsupported",
    `this is a volume, and meshes of tetrahedra are not generated. ${advice}`,
    place,
  );
}

/** The triangulation that generation starts from. Without a domain, the problem's mesh stands for one. */
export async function loadDomain(host: Host, source: OpenProblem): Promise<FirstMesh> {
  const { problem } = source;
  const { domain } = problem.data;
  if (domain === undefined) return { mesh: await loadMesh(host, source) };
  const triangulate = (place: Place, given?: GivenOutline): Mesh =>
    blaming(place, (): Mesh => meshDomain(host, problem, given));
  if (domain.file === undefined) return { mesh: triangulate(problem.locate(["domain"])) };

  const content = await openDomainFiles(source);
  if (Array.isArray(content)) {
    const layers = await combineLayers(host, problem, content);
    const place = content.length === 1 ? { file: content[0].file } : problem.locate(["domain", "file"]);
    const mesh = triangulate(place, { outline: layers.outline, snap: layers.snap, isTraced: false });
    warnOfVanishedRegions(host, layers, mesh);
    return { mesh, layers };
  }
  if (content.kind === "outline")
    return { mesh: triangulate({ file: content.file }, { outline: content.outline, isTraced: false }) };
  const mesh = meshOf(host, content);
  if (isVolume(mesh)) throw notGenerated({ file: content.file });
  const added = ADDITIONS.find((key: (typeof ADDITIONS)[number]): boolean => domain[key] !== undefined);
  if (added === undefined) return { mesh };
  const crack = findCrack(mesh);
  if (crack === undefined) {
    const outlined = triangulate({ file: content.file }, { outline: traceOutline(mesh), isTraced: true });
    return { mesh: keepPlacement(mesh, outlined, host.warn), traced: mesh };
  }
  const reason = `"${added}" cannot be added to a mesh with a crack, which would be closed: two nodes lie at ${crack}`;
  throw new MonomeshError("unsupported", reason, problem.locate(["domain", added]));
}
