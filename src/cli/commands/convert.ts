import type { Argv, CommandModule } from "yargs";
import { COMMON_FLAGS, type ConvertFlags } from "../flags.ts";

export const convertCommand: CommandModule<object, ConvertFlags> = {
  command: "convert <input> <output>",
  describe: "Write a mesh in another format",
  builder: (yargs: Argv): Argv<ConvertFlags> =>
    yargs
      .positional("input", { describe: "A mesh file", type: "string", demandOption: true })
      .positional("output", { describe: "The file to write", type: "string", demandOption: true })
      .options({
        "merge-nodes": COMMON_FLAGS["merge-nodes"],
        format: COMMON_FLAGS.format,
        plugin: COMMON_FLAGS.plugin,
        quiet: COMMON_FLAGS.quiet,
      })
      .example("$0 convert part.msh part.vtu", "For ParaView")
      .example("$0 convert part.msh ff.msh --format freefem", "For FreeFEM"),
  async handler(flags: ConvertFlags): Promise<void> {
    const { convert } = await import("../convert.ts");
    await convert(flags);
  },
};
