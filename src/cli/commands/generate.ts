import type { Argv, CommandModule } from "yargs";
import { COMMON_FLAGS, type Flags, GENERATING_FLAGS, INPUT, MESH_FLAG, MESHING_FLAGS } from "../flags.ts";

type GenerateFlags = Flags & { readonly repair: boolean };

export const generateCommand: CommandModule<object, GenerateFlags> = {
  command: "generate <input>",
  describe: "Generate a mesh that suits the tensor, and repair it",
  builder: (yargs: Argv): Argv<GenerateFlags> =>
    yargs
      .positional("input", INPUT)
      .options({ ...COMMON_FLAGS, ...MESH_FLAG, ...GENERATING_FLAGS, ...MESHING_FLAGS })
      .option("repair", { describe: "--no-repair gives the plain metric mesh", type: "boolean", default: true })
      .example("$0 generate problem.yaml --elements 50000", "Write problem-dmp.msh")
      .example("$0 generate site.geojson --diffusion 5,2,1", "Mesh an outline"),
  async handler(flags: GenerateFlags): Promise<void> {
    const { execute } = await import("../execute.ts");
    await execute("generate", flags, { repair: flags.repair });
  },
};
