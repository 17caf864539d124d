import { MonomeshError } from "../../base/errors.ts";
import { buildMesh } from "../../mesh/build/build.ts";
import type { RawMesh } from "../../mesh/build/raw.ts";
import { validateMesh } from "../../mesh/check/validate.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import type { Host } from "../host.ts";
import { blaming, type NamedContent } from "./open.ts";
import { checkSeams } from "./seam-check.ts";

/** The checked mesh of a file. */
export function meshOf(host: Host, content: NamedContent): Mesh {
  const { file } = content;
  if (content.kind === "fields" || content.kind === "samples") {
    const reason = 'this holds data, not a mesh: name it as "diffusion.file", or with --diffusion file=...';
    throw new MonomeshError("invalid-file", reason, { file });
  }
  if (content.kind === "volume") throw new MonomeshError("unsupported", "this is a volume mesh", { file });
  if (content.kind !== "mesh") {
    throw new MonomeshError("invalid-file", 'this is an outline, not a mesh: name it as "domain.file"', { file });
  }
  return blaming({ file }, (): Mesh => checkSeams(host, content.mesh, file));
}

/** A checked mesh from a caller's arrays. */
export function adoptMesh(host: Host, raw: RawMesh): Mesh {
  const mesh = buildMesh(raw, host.warn);
  validateMesh(mesh);
  return mesh;
}

/** A checked mesh from the arrays that a user gives to work on. */
export function meshOfArrays(host: Host, raw: RawMesh): Mesh {
  return checkSeams(host, buildMesh(raw, host.warn));
}
