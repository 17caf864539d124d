import { expect, test } from "vitest";
import { workspace } from "../support/cli.ts";
import { commandsOf, filesOf } from "../support/docs.ts";
import { runTool } from "./tools.ts";

test("the recipes in the docs work", async () => {
  const space = workspace(filesOf("docs/formats.md"));
  for (const { line, program, args, status } of commandsOf("docs/formats.md")) {
    if (program === "monomesh") expect(await space.monomesh(...args), line).toMatchObject({ status, stderr: "" });
    else runTool(program, args, space.folder);
  }
  expect(space.list()).toEqual(expect.arrayContaining(["repaired.msh", "square-dmp.msh", "part.vtu"]));
  expect(space.read("repaired.msh")).toMatch(/"inlet".*"dmp_margin_exact"/s);
});
