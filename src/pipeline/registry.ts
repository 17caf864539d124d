import { MonomeshError, type Place } from "../base/errors.ts";
import { didYouMean, listWords } from "../base/suggest.ts";
import { checkPlugin, pluginError } from "../contract/check.ts";
import { appliesToVolumes, type Condition } from "../contract/condition.ts";
import type { Plugin } from "../contract/plugin.ts";
import type { Scheme } from "../contract/scheme.ts";
import { defaultConditionOf } from "../result/theorem.ts";

/** All that a list of plugins contributes, in their order. The first scheme is the default in the plane. */
export type Registry = Required<Omit<Plugin, "name">>;

interface Identified {
  readonly id: string;
}

/** The steps that a plugin can replace, in the order in which they run. */
const BUILT_IN_STEPS: readonly string[] = ["generate", "repair"];

/** Checks the plugins, each by itself and against those before it. One that is listed twice counts once. */
export function createRegistry(plugins: readonly Plugin[]): Registry {
  let registry: Registry = { conditions: [], schemes: [], readers: [], writers: [], reporters: [], steps: [] };
  for (const plugin of new Set(plugins)) {
    checkPlugin(plugin);
    registry = {
      conditions: [...registry.conditions, ...(plugin.conditions ?? [])],
      schemes: [...registry.schemes, ...(plugin.schemes ?? [])],
      readers: [...registry.readers, ...(plugin.readers ?? [])],
      writers: [...registry.writers, ...(plugin.writers ?? [])],
      reporters: [...registry.reporters, ...(plugin.reporters ?? [])],
      steps: [...registry.steps, ...(plugin.steps ?? [])],
    };
    const conflict = findRepeatedId(registry) ?? findLostCondition(registry) ?? findMisplacedStep(registry);
    if (conflict !== undefined) throw pluginError(plugin.name, conflict);
  }
  return registry;
}

/** Every condition that is reported under a scheme. */
export function conditionsOf(registry: Registry, scheme: Scheme): Condition[] {
  return [...scheme.conditions, ...registry.conditions];
}

/** The item that the user named, in any letter case. `kind` is its noun in the error. */
export function findById<Item extends Identified>(items: readonly Item[], id: string, kind: string, at?: Place): Item {
  const found = items.find((item: Item): boolean => item.id.toLowerCase() === id.toLowerCase());
  if (found !== undefined) return found;
  const known = idsOf(items);
  const reason = `unknown ${kind} "${id}"; the ${kind}s are ${listWords(known)}.${didYouMean(id, known)}`;
  throw new MonomeshError("invalid-problem", reason, at);
}

/** The condition that the user named for a scheme. One of another scheme is no typing error, and is told apart. */
export function findCondition(registry: Registry, scheme: Scheme, dimension: 2 | 3, id: string, at?: Place): Condition {
  const conditions = conditionsOf(registry, scheme);
  const isNamed = (condition: Condition): boolean => condition.id.toLowerCase() === id.toLowerCase();
  const owner = registry.schemes.find((other: Scheme): boolean => other.conditions.some(isNamed));
  const usual = defaultConditionOf(scheme, dimension);
  if (owner === undefined || conditions.some(isNamed)) {
    const condition = findById(conditions, id, "condition", at);
    if (dimension === 2 || appliesToVolumes(condition)) return condition;
    const reason = `the condition "${condition.id}" has no test for tetrahedra. The default on a volume is "${usual}".`;
    throw new MonomeshError("unsupported", reason, at);
  }
  const usable = dimension === 3 ? conditions.filter(appliesToVolumes) : conditions;
  const reason =
    `the condition "${id}" belongs to the scheme "${owner.id}", but the scheme is "${scheme.id}", which has ` +
    `${listWords(idsOf(usable))}. Use --condition ${usual}, or --scheme ${owner.id}.`;
  throw new MonomeshError("invalid-problem", reason, at);
}

/** The refusal of a plugin's item that a volume needs. */
export function lacksVolumes(kind: string, id: string, member: string, at?: Place): MonomeshError {
  return new MonomeshError("unsupported", `the ${kind} "${id}" is for triangles alone: it has no "${member}"`, at);
}

function idsOf(items: readonly Identified[]): string[] {
  return items.map((item: Identified): string => item.id);
}

function findRepeatedId(registry: Registry): string | undefined {
  const lists: [string, readonly Identified[]][] = Object.entries(registry);
  for (const scheme of registry.schemes) lists.push(["conditions", conditionsOf(registry, scheme)]);
  for (const [kind, items] of lists) {
    const ids = idsOf(items).map((id: string): string => id.toLowerCase());
    const repeated = ids.find((id: string, index: number): boolean => ids.indexOf(id) < index);
    if (repeated !== undefined) return `two ${kind} have the id "${repeated}"`;
  }
  return undefined;
}

function findLostCondition(registry: Registry): string | undefined {
  for (const scheme of registry.schemes) {
    for (const id of [defaultConditionOf(scheme, 2), defaultConditionOf(scheme, 3)]) {
      if (!idsOf(scheme.conditions).includes(id))
        return `the default condition "${id}" is not among those of the scheme "${scheme.id}"`;
    }
  }
  const all = [
    ...registry.schemes.flatMap((scheme: Scheme): readonly Condition[] => scheme.conditions),
    ...registry.conditions,
  ];
  const known = idsOf(all);
  const lost = all.find(({ fallback }: Condition): boolean => fallback !== undefined && !known.includes(fallback));
  return lost && `the condition "${lost.id}" falls back on "${lost.fallback}", which is unknown`;
}

function findMisplacedStep({ steps }: Registry): string | undefined {
  const known = [...BUILT_IN_STEPS];
  for (const { id, before, after } of steps) {
    const anchors = [before, after].filter((anchor: string | undefined): anchor is string => anchor !== undefined);
    if (BUILT_IN_STEPS.includes(id)) {
      if (anchors.length > 0) return `the step "${id}" replaces the built-in one, and takes no "before" or "after"`;
    } else if (anchors.length !== 1 || !known.includes(anchors[0])) {
      return `the step "${id}" needs either "before" or "after", with one of ${listWords(known)}`;
    } else {
      known.push(id);
    }
  }
  return undefined;
}
