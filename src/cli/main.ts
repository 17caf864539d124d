#!/usr/bin/env node
import { createRequire } from "node:module";
import yargs from "yargs";
import { MonomeshError } from "../errors.ts";
import { analyzeCommand } from "./commands/analyze.ts";
import { convertCommand } from "./commands/convert.ts";
import { generateCommand } from "./commands/generate.ts";
import { repairCommand } from "./commands/repair.ts";
import { runCommand } from "./commands/run.ts";
import { verifyCommand } from "./commands/verify.ts";
import { EXIT_STATUS, ignoreClosedPipes, printFailure } from "./terminal.ts";

const { version }: { version: string } = createRequire(import.meta.url)("monomesh/package.json");

/** yargs gives a message for bad usage, and only an error when a command threw one. */
function refuse(message: string | null, error?: Error): never {
  if (message === null) throw error;
  throw new MonomeshError("usage", `${message}\nSee "monomesh --help" or "monomesh COMMAND --help".`);
}

ignoreClosedPipes();
try {
  await yargs(process.argv.slice(2))
    .scriptName("monomesh")
    .usage("$0 COMMAND INPUT [options]\n\nTriangle meshes on which anisotropic diffusion keeps the maximum principle.")
    .command(runCommand)
    .command(generateCommand)
    .command(analyzeCommand)
    .command(repairCommand)
    .command(verifyCommand)
    .command(convertCommand)
    .example("$0 run problem.yaml", "Write problem-dmp.msh")
    .example("$0 analyze mesh.msh --diffusion 5,2,1", "Test a mesh under xx=5, xy=2, yy=1")
    .epilogue("Exit status: 0 pass; 1 elements still violate, or the solve showed a breach; 2 bad input or usage.")
    .demandCommand(1, "Name a command.")
    .recommendCommands()
    .strict()
    .parserConfiguration({
      "camel-case-expansion": false,
      "dot-notation": false,
      "greedy-arrays": false,
      "parse-numbers": false,
    })
    .locale("en")
    .wrap(Math.min(110, process.stdout.columns || 110))
    .version(version)
    .alias("help", "h")
    .exitProcess(false)
    .fail(refuse)
    .parseAsync();
} catch (error) {
  printFailure(error);
  process.exitCode = EXIT_STATUS.error;
}
