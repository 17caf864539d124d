import type { Argv, CommandModule } from "yargs";
import { BOUNDARY_VALUES_FLAG, COMMON_FLAGS, type Flags, INPUT, MESH_FLAG, WORST_CASE_FLAG } from "../flags.ts";

export const verifyCommand: CommandModule<object, Flags> = {
  command: "verify <input>",
  describe: "Solve on a mesh as it is and check the maximum principle",
  builder: (yargs: Argv): Argv<Flags> =>
    yargs
      .positional("input", INPUT)
      .options({ ...COMMON_FLAGS, ...MESH_FLAG, ...BOUNDARY_VALUES_FLAG, ...WORST_CASE_FLAG })
      .example("$0 verify problem.yaml --mesh mesh.msh", "Solve the problem on this mesh"),
  async handler(flags: Flags): Promise<void> {
    const { execute } = await import("../execute.ts");
    await execute("verify", flags);
  },
};
