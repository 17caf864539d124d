import type { Argv, CommandModule } from "yargs";
import { COMMON_FLAGS, FAIL_OVER_FLAG, type Flags, INPUT, MESH_FLAG } from "../flags.ts";

type AnalyzeFlags = Flags & { readonly inputs?: readonly string[] };

export const analyzeCommand: CommandModule<object, AnalyzeFlags> = {
  command: "analyze <input> [inputs..]",
  describe: "Test every condition on every element of a mesh, or of many",
  builder: (yargs: Argv): Argv<AnalyzeFlags> =>
    yargs
      .positional("input", { ...INPUT, describe: "A problem file (YAML or JSON), a mesh file or a folder of meshes" })
      .positional("inputs", { describe: "More of them, for one table", type: "string", array: true })
      .options({ ...COMMON_FLAGS, ...MESH_FLAG, ...FAIL_OVER_FLAG })
      .example("$0 analyze mesh.msh --diffusion 5,2,1", "Test a mesh under xx=5, xy=2, yy=1")
      .example("$0 analyze problem.yaml --report mesh.html", "See where elements violate")
      .example("$0 analyze meshes --report table.csv", "Write a row for each mesh in a folder"),
  async handler(flags: AnalyzeFlags): Promise<void> {
    const { executeAnalyze } = await import("../execute-many.ts");
    await executeAnalyze([flags.input, ...(flags.inputs ?? [])], flags);
  },
};
