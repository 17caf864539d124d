import { assessMesh, type Criteria } from "../analysis/assess.ts";
import type { AnyMesh, AnyPosition } from "../mesh/mesh.ts";
import type { Model } from "../problem/model.ts";
import type { Analysis, AssessedMesh, Margins, OriginalMesh } from "../result/analysis.ts";

/** A mesh with the problem bound to it. */
export interface BoundMesh {
  readonly mesh: AnyMesh;
  readonly model: Model;
}

export function assess({ mesh, model }: BoundMesh, criteria: Criteria): AssessedMesh<AnyMesh> {
  return { mesh, ...assessMesh(mesh, model, criteria) };
}

/** Only reports need it, so it is computed when first read. The getters are enumerable, so a clone holds their values. */
export function asOriginal(isGiven: boolean, compute: () => AssessedMesh<AnyMesh>): OriginalMesh<AnyMesh> {
  let kept: AssessedMesh<AnyMesh> | undefined;
  const assessed = (): AssessedMesh<AnyMesh> => {
    kept ??= compute();
    return kept;
  };
  return {
    isGiven,
    get mesh(): AnyMesh {
      return assessed().mesh;
    },
    get analysis(): Analysis<AnyPosition> {
      return assessed().analysis;
    },
    get margins(): Margins {
      return assessed().margins;
    },
    get tensors(): Float64Array {
      return assessed().tensors;
    },
  };
}
