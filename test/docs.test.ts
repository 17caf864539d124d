import { existsSync } from "node:fs";
import { posix } from "node:path";
import * as core from "monomesh/core";
import { expect, test } from "vitest";
import * as library from "../src/index.ts";
import { workspace } from "./support/cli.ts";
import { blocks, commandsOf, fileNameOf, filesOf, needsTools, PAGES, readPage } from "./support/docs.ts";

const ownCommands = (page) => commandsOf(page).filter(({ program }) => program === "monomesh");

test.each(PAGES.filter((page) => ownCommands(page).length > 0 && !needsTools(page)))(
  "the commands in %s",
  async (page) => {
    const space = workspace(filesOf(page));
    for (const { line, args, status } of ownCommands(page)) {
      expect(await space.monomesh(...args), line).toMatchObject({ status, stderr: "" });
    }
  },
);

// What a `console.log` prints stands in the comment after it. A block that names a file is run by the commands.
test.each(PAGES.flatMap((page) => blocks(page, "js")).filter((code) => !fileNameOf(code)))(
  "library example %#",
  async (code) => {
    const printed = [...code.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map((match) => `${match[1]}\n`).join("");
    const outcome = await workspace({ "example.js": code }).node("example.js");
    expect(outcome).toEqual({ status: 0, stdout: printed, stderr: "" });
  },
);

test.each(PAGES)("the links in %s lead somewhere", (page) => {
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-");
  for (const [link, path, anchor] of readPage(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)) {
    const target = path === "" ? page : posix.join(posix.dirname(page), path);
    expect(existsSync(new URL(`../${target}`, import.meta.url)), link).toBe(true);
    if (anchor === undefined) continue;
    const anchors = [...readPage(target).matchAll(/^#+ (.*)/gm)].map((match) => anchorOf(match[1]));
    expect(anchors, link).toContain(anchor);
  }
});

test("the README lists every page", () => {
  for (const page of PAGES.slice(1)) expect(readPage("README.md")).toContain(`](${page})`);
});

test.each([
  ["docs/library.md", library],
  ["docs/plugins.md", core],
])("%s describes all that its module exports", (page, module) => {
  expect(Object.keys(module).filter((name) => !readPage(page).includes(`\`${name}`))).toEqual([]);
});
