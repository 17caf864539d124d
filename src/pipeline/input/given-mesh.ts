import { MonomeshError } from "../../base/errors.ts";
import { buildMesh } from "../../mesh/build/build.ts";
import type { AnyRawMesh } from "../../mesh/build/raw.ts";
import { validateMesh } from "../../mesh/check/validate.ts";
import { type AnyMesh, vertexCount } from "../../mesh/mesh.ts";
import type { Host } from "../host.ts";
import { blaming, type NamedContent } from "./open.ts";
import { checkSeams } from "./seam-check.ts";

/** The coarsest mesh of a simple shape has only corners, which Gmsh lists as points. */
const FEW_CORNERS = 12;

/** The checked mesh of a file. */
export function meshOf(host: Host, content: NamedContent): AnyMesh {
  const { file } = content;
  if (content.kind === "fields" || content.kind === "samples") {
    const reason = 'this holds data, not a mesh: name it as "diffusion.file", or with --diffusion file=...';
    throw new MonomeshError("invalid-file", reason, { file });
  }
  if (content.kind === "outline" || content.kind === "layers") {
    throw new MonomeshError("invalid-file", 'this is an outline, not a mesh: name it as "domain.file"', { file });
  }
  const fixed = content.mesh.points.vertices.length;
  if (fixed > FEW_CORNERS && fixed === vertexCount(content.mesh)) {
    host.warn(
      `${file}: all ${fixed} vertices are listed as fixed points, so repair can move or remove none. ` +
        'Mmg writes a .msh file so: have it write a .mesh file, or drop the points with "convert --format freefem"',
    );
  }
  return blaming({ file }, (): AnyMesh => checkSeams(host, content.mesh, file));
}

/** A checked mesh from a caller's arrays. */
export function adoptMesh(host: Host, raw: AnyRawMesh): AnyMesh {
  const mesh = buildMesh(raw, host.warn);
  validateMesh(mesh);
  return mesh;
}

/** A checked mesh from the arrays that a user gives to work on. */
export function meshOfArrays(host: Host, raw: AnyRawMesh): AnyMesh {
  return checkSeams(host, buildMesh(raw, host.warn));
}
