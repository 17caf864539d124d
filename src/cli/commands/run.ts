import type { Argv, CommandModule } from "yargs";
import { COMMON_FLAGS, ELEMENTS_FLAG, type Flags, INPUT, MESH_FLAG, MESHING_FLAGS, WORST_CASE_FLAG } from "../flags.ts";

export const runCommand: CommandModule<object, Flags> = {
  command: "run <input>",
  describe: "Generate or load a mesh, analyze it, repair it, and verify it by a solve",
  builder: (yargs: Argv): Argv<Flags> =>
    yargs
      .positional("input", INPUT)
      .options({ ...COMMON_FLAGS, ...MESH_FLAG, ...ELEMENTS_FLAG, ...MESHING_FLAGS, ...WORST_CASE_FLAG }),
  async handler(flags: Flags): Promise<void> {
    const { execute } = await import("../execute.ts");
    await execute("run", flags);
  },
};
