import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { workspace } from "./support/cli.ts";

function blocks(page, language) {
  const text = readFileSync(new URL(`../${page}`, import.meta.url), "utf8");
  return [...text.matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, "gms"))].map((match) => match[1]);
}

// A YAML block names its file in its first line, and a command that does not exit with 0 says so in a comment.
test.each(["README.md", "docs/command-line.md"])("the commands in %s", async (page) => {
  const space = workspace(Object.fromEntries(blocks(page, "yaml").map((text) => [/^# (\S+)/.exec(text)[1], text])));
  const script = blocks(page, "sh").join("");
  const commands = [...script.matchAll(/^monomesh ([^#\n]+)(?:# exit (\d))?/gm)];
  expect(commands.length).toBeGreaterThan(0);
  for (const [line, args, status = 0] of commands) {
    const outcome = await space.monomesh(...args.trim().split(/\s+/));
    expect(outcome, line).toMatchObject({ status: Number(status), stderr: "" });
  }
});

// What a `console.log` prints stands in the comment after it.
test.each(["docs/library.md", "docs/conditions.md", "docs/verification.md"].flatMap((page) => blocks(page, "js")))(
  "library example %#",
  async (code) => {
    const printed = [...code.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map((match) => `${match[1]}\n`).join("");
    expect(await workspace({ "example.js": code }).node("example.js")).toEqual({
      status: 0,
      stdout: printed,
      stderr: "",
    });
  },
);
