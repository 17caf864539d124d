import type { Argv, CommandModule } from "yargs";
import { DEFAULT_PROBLEM } from "../flags.ts";

interface InitFlags {
  readonly file: string;
}

export const initCommand: CommandModule<object, InitFlags> = {
  command: "init [file]",
  describe: "Write a commented problem file to start from",
  builder: (yargs: Argv): Argv<InitFlags> =>
    yargs
      .positional("file", { describe: "It must not exist yet", type: "string", default: DEFAULT_PROBLEM })
      .example("$0 init aquifer.yaml", "Write aquifer.yaml"),
  async handler({ file }: InitFlags): Promise<void> {
    const { init } = await import("../init.ts");
    await init(file);
  },
};
