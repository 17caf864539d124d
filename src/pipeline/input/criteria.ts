import type { Criteria } from "../../analysis/assess.ts";
import { MonomeshError } from "../../base/errors.ts";
import { appliesToVolumes, type Condition } from "../../contract/condition.ts";
import type { Scheme } from "../../contract/scheme.ts";
import type { SchemeTerms } from "../../contract/terms.ts";
import type { CheckedProblem } from "../../problem/problem.ts";
import { termKeys } from "../../problem/transport.ts";
import { VOLUME_SCHEME } from "../../result/repair.ts";
import { defaultConditionOf } from "../../result/theorem.ts";
import type { Host } from "../host.ts";
import { conditionsOf, findById, findCondition } from "../registry.ts";

/** The scheme and the conditions that a mesh is judged by. */
export interface Choice extends Omit<Criteria, "tolerance"> {
  readonly scheme: Scheme;
  readonly fallback?: Condition;
}

/** What the problem names, or else the defaults for a mesh of this dimension. */
export function chooseCriteria(host: Host, { data, locate }: CheckedProblem, dimension: 2 | 3): Choice {
  const { registry } = host;
  const usualScheme = dimension === 3 || data.velocity !== undefined ? VOLUME_SCHEME : registry.schemes[0].id;
  const scheme = findById(registry.schemes, data.scheme ?? usualScheme, "scheme", locate(["scheme"]));
  const terms = termsOf(scheme, { data, locate });
  const named = data.condition ?? terms?.condition ?? defaultConditionOf(scheme, dimension);
  const condition = findCondition(registry, scheme, dimension, named, locate(["condition"]));
  const applies = (other: Condition): boolean => dimension === 2 || appliesToVolumes(other);
  const conditions = conditionsOf(registry, scheme).filter(applies);
  for (const other of registry.conditions) {
    if (!applies(other)) host.note(`The condition "${other.id}" has no test for tetrahedra, and is left out.`);
  }
  const fallback = conditions.find(({ id }: Condition): boolean => id === condition.fallback);
  if (
    terms &&
    !conditions.some(({ id, withTerms }: Condition): boolean => id === terms.condition && withTerms !== undefined)
  ) {
    const reason = `the scheme "${scheme.id}" needs a condition "${terms.condition}" with "withTerms" for this kind of mesh`;
    throw new MonomeshError("invalid-plugin", reason);
  }
  if (terms && condition.withTerms === undefined) {
    host.warn(
      `"${condition.id}" tests diffusion alone, and repair aims at no more; a pass needs "${terms.condition}" to hold as well`,
    );
  }
  if (data.time === undefined && data.storage !== undefined) host.warn('"storage" has no effect without "time"');
  if (data.mass !== undefined && (data.time ?? data.reaction) === undefined)
    host.warn('"mass" has no effect without "time" or "reaction"');
  else if (data.mass === "lumped" && terms?.isNodal === false)
    host.note(`The mass matrix of the scheme "${scheme.id}" is diagonal already, so lumping changes nothing.`);
  return { scheme, conditions, condition, fallback, terms };
}

/** How the scheme takes the problem's terms, if it has any. Refuses one that the scheme lacks. */
function termsOf({ id, terms }: Scheme, { data, locate }: CheckedProblem): SchemeTerms | undefined {
  const keys = termKeys(data);
  if (keys.length === 0) return undefined;
  if (terms !== undefined && (terms.hasVelocity || data.velocity === undefined)) return terms;
  const lack = terms ? "has no convection" : 'is for steady diffusion alone: it has no "terms"';
  const reason = `${keys[0]}: the scheme "${id}" ${lack}. Use --scheme ${VOLUME_SCHEME}, or remove this key.`;
  throw new MonomeshError("unsupported", reason, locate([keys[0]]));
}
