import { MonomeshError } from "../base/errors.ts";
import { nearest } from "../base/suggest.ts";
import {
  BOUNDARY_VALUES_FLAG,
  COMMON_FLAGS,
  FAIL_OVER_FLAG,
  GENERATING_FLAGS,
  MESH_FLAG,
  MESHING_FLAGS,
  WORST_CASE_FLAG,
} from "./flags.ts";

const FLAG_NAMES = [
  ...[COMMON_FLAGS, MESH_FLAG, GENERATING_FLAGS, MESHING_FLAGS, WORST_CASE_FLAG, BOUNDARY_VALUES_FLAG].flatMap(
    Object.keys,
  ),
  ...Object.keys(FAIL_OVER_FLAG),
  "no-repair",
  "help",
  "version",
];

/** yargs names the words that it does not know without their dashes, and suggests only commands. */
function explain(message: string, args: readonly string[]): string {
  const unknown = /^Unknown arguments?: (.*)/.exec(message)?.[1].split(", ") ?? [];
  const names = args.flatMap((arg: string): string[] => /^--([^=]+)/.exec(arg)?.slice(1) ?? []);
  const flag = names.find(
    (name: string): boolean => unknown.includes(name) || unknown.includes(name.replace(/^no-/, "")),
  );
  if (flag === undefined) return message;
  if (FLAG_NAMES.includes(flag)) return `this command does not take --${flag}.`;
  const meant = nearest(flag, FLAG_NAMES);
  return `unknown flag --${flag}.${meant === undefined ? "" : ` Did you mean --${meant}?`}`;
}

/** yargs gives a message for bad usage, and only an error when a command threw one. */
export function refuse(message: string | null, error?: Error): never {
  if (message === null) throw error;
  const reason = explain(message, process.argv.slice(2));
  throw new MonomeshError("usage", `${reason}\nSee "monomesh --help" or "monomesh COMMAND --help".`);
}
