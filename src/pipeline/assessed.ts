import type { Analysis, Assessment, Margins } from "../analysis/analysis.ts";
import { assessMesh, type Criteria } from "../analysis/assess.ts";
import type { Mesh } from "../mesh/mesh.ts";
import type { Model } from "../problem/model.ts";

/** A mesh with the problem bound to it. */
export interface BoundMesh {
  readonly mesh: Mesh;
  readonly model: Model;
}

export interface AssessedMesh extends Assessment {
  readonly mesh: Mesh;
}

/** The mesh before repair. All of a generated one is computed when first read. */
export interface OriginalMesh extends AssessedMesh {
  /** Whether the user gave it, or it was generated. */
  readonly isGiven: boolean;
}

export function assess({ mesh, model }: BoundMesh, criteria: Criteria): AssessedMesh {
  return { mesh, ...assessMesh(mesh, model.diffusion, criteria) };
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
