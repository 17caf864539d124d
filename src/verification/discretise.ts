import { MonomeshError } from "../base/errors.ts";
import type { AnyDiscretisation, Scheme } from "../contract/scheme.ts";
import { type AnyMesh, isVolume } from "../mesh/mesh.ts";
import type { Model } from "../problem/model.ts";

export function discretise(mesh: AnyMesh, model: Model, scheme: Scheme): AnyDiscretisation {
  if (model.inner && !scheme.takesInnerData) {
    const reason = `the scheme "${scheme.id}" takes no data on inner lines or on points, as it has no takesInnerData`;
    throw new MonomeshError("unsupported", reason);
  }
  const system = systemOf(mesh, model, scheme);
  const { velocity, reaction, time } = model.transport ?? {};
  const missing =
    (velocity && !system.reverseCouplings && "reverseCouplings") ||
    (reaction && !(system.reacts && system.rowSums) && "reacts and rowSums") ||
    (time?.step !== undefined && !(system.step && system.rowSums) && "step and rowSums");
  if (!missing) return system;
  const reason = `the scheme "${scheme.id}" cannot solve with this problem's terms, as its discretisation lacks ${missing}`;
  throw new MonomeshError("unsupported", reason);
}

function systemOf(mesh: AnyMesh, model: Model, scheme: Scheme): AnyDiscretisation {
  if (!isVolume(mesh)) return scheme.discretise(mesh, model);
  if (scheme.discretiseVolume) return scheme.discretiseVolume(mesh, model);
  throw new MonomeshError(
    "unsupported",
    `the scheme "${scheme.id}" cannot solve on tetrahedra, as it has no discretiseVolume`,
  );
}
