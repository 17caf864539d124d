// What reports need and the verdict does not is computed when it is first read. The getters are enumerable, so a
// clone holds their values.

import type { Analysis, Assessment, Margins } from "../analysis/analysis.ts";
import { assessMesh, type Criteria } from "../analysis/assess.ts";
import { ElementProbe } from "../field/element.ts";
import { elementCount, type Mesh } from "../mesh/mesh.ts";
import type { Model } from "../problem/model.ts";

/** A mesh with the problem bound to it. */
export interface BoundMesh {
  readonly mesh: Mesh;
  readonly model: Model;
}

export interface AssessedMesh extends Assessment {
  readonly mesh: Mesh;
  /** xx, xy and yy of the mean tensor on each element. Computed when first read. */
  readonly tensors: Float64Array;
}

/** The mesh before repair. All of a generated one is computed when first read. */
export interface OriginalMesh extends AssessedMesh {
  /** Whether the user gave it, or it was generated. */
  readonly isGiven: boolean;
}

function once<Value>(compute: () => Value): () => Value {
  let kept: { readonly value: Value } | undefined;
  return (): Value => {
    kept ??= { value: compute() };
    return kept.value;
  };
}

function meanTensors({ mesh, model }: BoundMesh): Float64Array {
  const probe = new ElementProbe(model.diffusion);
  const tensors = new Float64Array(3 * elementCount(mesh));
  for (let element = 0; element < elementCount(mesh); element++) {
    tensors.set(probe.load(mesh, element).mean, 3 * element);
  }
  return tensors;
}

export function assess(bound: BoundMesh, criteria: Criteria): AssessedMesh {
  const tensors = once((): Float64Array => meanTensors(bound));
  return {
    mesh: bound.mesh,
    ...assessMesh(bound.mesh, bound.model.diffusion, criteria),
    get tensors(): Float64Array {
      return tensors();
    },
  };
}

export function asOriginal(isGiven: boolean, compute: () => AssessedMesh): OriginalMesh {
  const assessed = once(compute);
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
