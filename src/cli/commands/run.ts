import { existsSync } from "node:fs";
import type { Argv, CommandModule } from "yargs";
import { MonomeshError } from "../../base/errors.ts";
import {
  COMMON_FLAGS,
  DEFAULT_PROBLEM,
  type Flags,
  GENERATING_FLAGS,
  INPUT,
  MESH_FLAG,
  MESHING_FLAGS,
  WORST_CASE_FLAG,
} from "../flags.ts";

export const runCommand: CommandModule<object, Flags> = {
  command: "run [input]",
  describe: "Generate or load a mesh, analyze it, repair it, and verify it by a solve",
  builder: (yargs: Argv): Argv<Flags> =>
    yargs
      .positional("input", { ...INPUT, demandOption: false, default: DEFAULT_PROBLEM })
      .options({ ...COMMON_FLAGS, ...MESH_FLAG, ...GENERATING_FLAGS, ...MESHING_FLAGS, ...WORST_CASE_FLAG })
      .example("$0 run", "Write problem-dmp.msh and problem-dmp.html")
      .example("$0 run site.yaml --out site.vtu", "Write that file alone"),
  async handler(flags: Flags): Promise<void> {
    if (flags.input === DEFAULT_PROBLEM && !existsSync(DEFAULT_PROBLEM)) {
      const advice = 'Name a problem file or a mesh, or write this one with "monomesh init".';
      throw new MonomeshError("file-access", `there is no ${DEFAULT_PROBLEM} in this folder. ${advice}`);
    }
    const { execute } = await import("../execute.ts");
    await execute("run", flags);
  },
};
