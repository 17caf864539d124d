import * as z from "zod";
import { toDotPath } from "zod/v4/core";
import { MonomeshError } from "../base/errors.ts";
import { didYouMean, listWords } from "../base/suggest.ts";
import type { Plugin } from "./plugin.ts";

const AN_OBJECT = "must be an object";

const id = z.string("must be a string").regex(/^\S+$/, "must be one word");
const text = z.string("must be a string").min(1, "must not be empty");
const method = z.custom((value: unknown): boolean => typeof value === "function", "must be a function");
const flag = z.boolean("must be true or false");
const listOf = (item: z.ZodType): z.ZodArray => z.array(item, "must be an array");
const endings = listOf(text.regex(/^\.[^.A-Z\s]+$/, 'must be a dot and an ending in lower case, such as ".msh"'));

const conditionInfo = {
  id,
  description: text,
  title: text.optional(),
  guarantee: text.optional(),
  advice: text.optional(),
  fallback: id.optional(),
  withTerms: method.optional(),
};
const elementTest = {
  margin: method,
  volumeMargin: method.optional(),
  cure: z.enum(["acute", "refine"], 'must be "acute" or "refine"').optional(),
  angleTensor: method.optional(),
  allowedScale: method.optional(),
};
const parts = listOf(z.object({ ...conditionInfo, ...elementTest }, AN_OBJECT)).min(1, "must not be empty");
const kinds = { margin: method.optional(), allOf: parts.optional(), edgeMargins: method.optional() };
const edgeTest = {
  volumeEdgeMargins: method.optional(),
  directedMargins: method.optional(),
  unexempted: z.object({ ...conditionInfo, edgeMargins: method }, AN_OBJECT).optional(),
};
const condition = z
  .object({ ...conditionInfo, ...elementTest, ...edgeTest, ...kinds }, AN_OBJECT)
  .refine(
    (value: object): boolean => Object.keys(kinds).filter((kind: string): boolean => kind in value).length === 1,
    'needs either a "margin" function or an "allOf" list, or else an "edgeMargins" function',
  );
const scheme = {
  id,
  name: text,
  conditions: listOf(condition),
  defaultCondition: id,
  defaultVolumeCondition: id.optional(),
  sameWhereConstant: listOf(text).optional(),
  sameInVolumes: listOf(text).optional(),
  terms: z
    .object(
      { hasVelocity: flag, condition: id, isNodal: flag, sameWhereConstant: listOf(text).optional(), operator: method },
      AN_OBJECT,
    )
    .optional(),
  takesInnerData: flag.optional(),
  discretise: method,
  discretiseVolume: method.optional(),
};
const format = { id, description: text, endings };
const step = { id, before: id.optional(), after: id.optional(), run: method, runVolume: method.optional() };
const contributions = (shape: z.ZodRawShape): z.ZodType => listOf(z.object(shape, AN_OBJECT)).optional();

const PLUGIN = z.object({
  name: text,
  conditions: listOf(condition).optional(),
  schemes: contributions(scheme),
  readers: contributions({ ...format, meshEndings: endings.optional(), recognises: method, read: method }),
  writers: contributions({ ...format, write: method, writeVolume: method.optional() }),
  reporters: contributions({
    id,
    endings,
    report: method,
    reportVolume: method.optional(),
    reportBatch: method.optional(),
  }),
  steps: contributions(step),
});

export function pluginError(name: string, reason: string): MonomeshError {
  return new MonomeshError("invalid-plugin", `plugin "${name}": ${reason}`);
}

/** Plugins are often plain JavaScript, so their shape is checked before any of their code runs. */
export function checkPlugin(plugin: unknown): asserts plugin is Plugin {
  if (typeof plugin !== "object" || plugin === null || !("name" in plugin) || typeof plugin.name !== "string") {
    throw new MonomeshError("invalid-plugin", 'a plugin must be an object with a "name"');
  }
  const known = Object.keys(PLUGIN.shape);
  const stray = Object.keys(plugin).find((key: string): boolean => !known.includes(key));
  if (stray !== undefined) {
    const reason = `unknown key "${stray}"; the keys are ${listWords(known)}.${didYouMean(stray, known)}`;
    throw pluginError(plugin.name, reason);
  }
  const issue = PLUGIN.safeParse(plugin).error?.issues[0];
  if (issue !== undefined) throw pluginError(plugin.name, `${toDotPath(issue.path)} ${issue.message}`);
}
