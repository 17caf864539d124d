import type { Argv, CommandModule } from "yargs";
import { COMMON_FLAGS, type Flags, INPUT, MESH_FLAG } from "../flags.ts";

export const analyzeCommand: CommandModule<object, Flags> = {
  command: "analyze <input>",
  describe: "Test every condition on every element of a mesh",
  builder: (yargs: Argv): Argv<Flags> =>
    yargs
      .positional("input", INPUT)
      .options({ ...COMMON_FLAGS, ...MESH_FLAG })
      .example("$0 analyze mesh.msh --diffusion 5,2,1", "Test a mesh under xx=5, xy=2, yy=1")
      .example("$0 analyze problem.yaml --report mesh.html", "See where elements violate"),
  async handler(flags: Flags): Promise<void> {
    const { execute } = await import("../execute.ts");
    await execute("analyze", flags);
  },
};
