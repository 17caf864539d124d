#!/usr/bin/env node
import { createRequire } from "node:module";
import yargs from "yargs";
import { analyzeCommand } from "./commands/analyze.ts";
import { convertCommand } from "./commands/convert.ts";
import { generateCommand } from "./commands/generate.ts";
import { initCommand } from "./commands/init.ts";
import { repairCommand } from "./commands/repair.ts";
import { runCommand } from "./commands/run.ts";
import { verifyCommand } from "./commands/verify.ts";
import { EXIT_STATUS, ignoreClosedPipes, printFailure } from "./terminal/terminal.ts";
import { refuse } from "./usage.ts";

const { version }: { version: string } = createRequire(import.meta.url)("monomesh/package.json");

ignoreClosedPipes();
try {
  await yargs(process.argv.slice(2))
    .scriptName("monomesh")
    .usage(
      "$0 COMMAND INPUT [options]\n\nMeshes of triangles and tetrahedra on which anisotropic diffusion keeps the maximum principle.",
    )
    .command(initCommand)
    .command(runCommand)
    .command(generateCommand)
    .command(analyzeCommand)
    .command(repairCommand)
    .command(verifyCommand)
    .command(convertCommand)
    .example("$0 init", "Write problem.yaml, to be edited")
    .example("$0 run", "Mesh it: problem-dmp.msh, problem-dmp.html")
    .example("$0 analyze mesh.msh --diffusion 5,2,1", "Test a mesh under xx=5, xy=2, yy=1")
    .example("$0 run --help", "List the flags of a command")
    .epilogue("Exit status: 0 pass; 1 elements still violate, or the solve showed a breach; 2 bad input or usage.")
    .demandCommand(1, "Name a command.")
    .recommendCommands()
    .strict()
    .strictCommands()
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
