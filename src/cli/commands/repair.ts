import type { Argv, CommandModule } from "yargs";
import { COMMON_FLAGS, type Flags, INPUT, MESH_FLAG, MESHING_FLAGS } from "../flags.ts";

export const repairCommand: CommandModule<object, Flags> = {
  command: "repair <input>",
  describe: "Analyze a mesh and change it until the condition holds",
  builder: (yargs: Argv): Argv<Flags> =>
    yargs
      .positional("input", INPUT)
      .options({ ...COMMON_FLAGS, ...MESH_FLAG, ...MESHING_FLAGS })
      .example("$0 repair mesh.msh --diffusion k1=100,k2=1", "Write mesh-dmp.msh")
      .example("$0 repair problem.yaml --lock-boundary", "Leave the boundary as it is"),
  async handler(flags: Flags): Promise<void> {
    const { execute } = await import("../execute.ts");
    await execute("repair", flags);
  },
};
