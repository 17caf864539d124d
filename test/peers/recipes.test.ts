import { expect, test } from "vitest";
import { workspace } from "../support/cli.ts";
import { commandsOf, filesOf, needsTools, PAGES } from "../support/docs.ts";
import { writeSite } from "./gdal.ts";
import { PYTHON, runTool } from "./tools.ts";

test.each(PAGES.filter(needsTools))("the recipes in %s work", async (page) => {
  const space = workspace(filesOf(page));
  if (page === "docs/gis.md") writeSite(space);
  for (const { line, program, args, status } of commandsOf(page)) {
    if (program === "monomesh") expect(await space.monomesh(...args), line).toMatchObject({ status, stderr: "" });
    else runTool(program === "python3" ? PYTHON : program, args, space.folder);
  }
  if (page !== "docs/recipes.md") return;
  expect(space.list()).toEqual(expect.arrayContaining(["repaired.msh", "square-dmp.msh", "part.vtu"]));
  expect(space.read("repaired.msh")).toMatch(/"inlet".*"dmp_margin_exact"/s);
});
