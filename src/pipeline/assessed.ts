import { assessMesh, type Criteria } from "../analysis/assess.ts";
import type { Mesh } from "../mesh/mesh.ts";
import type { Model } from "../problem/model.ts";
import type { Analysis, AssessedMesh, Margins, OriginalMesh } from "../result/analysis.ts";

/** A mesh with the problem bound to it. */
export interface BoundMesh {
  readonly mesh: Mesh;
  readonly model: Model;
}

export function assess({ mesh, model }: BoundMesh, criteria: Criteria): AssessedMesh {
  return { mesh, ...assessMesh(mesh, model, criteria) };
}

/** Only reports need it, so it is computed when first read. The getters are enumerable, so a clone holds their values. */
export function asOriginal(isGiven: boolean, compute: () => AssessedMesh): OriginalMesh {
  let kept: AssessedMesh | undefined;
  const assessed = (): AssessedMesh => {
    kept ??= compute();
    return kept;
  };
  return {
    isGiven,
    get mesh(): Mesh {
      return assessed().mesh;
    },
    get analysis(): Analysis {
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
