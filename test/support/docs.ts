import { readdirSync, readFileSync } from "node:fs";

export function readPage(page: string): string {
  return readFileSync(new URL(`../../${page}`, import.meta.url), "utf8");
}

export function blocks(page: string, language: string): string[] {
  return [...readPage(page).matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, "gms"))].map((match) => match[1]);
}

/** The name that a block gives itself in a comment on its first line. */
export function fileNameOf(block: string): string | undefined {
  return /^(?:#|\/\/) (\S+\.\w+)\n/.exec(block)?.[1];
}

export function filesOf(page: string): Record<string, string> {
  const named = blocks(page, "\\w+").filter(fileNameOf);
  return Object.fromEntries(named.map((block) => [fileNameOf(block), block]));
}

/** A command that does not exit with 0 says so in a comment. */
export function commandsOf(page: string) {
  const script = blocks(page, "sh").join("");
  return [...script.matchAll(/^([^#\n]+)(?:# exit (\d))?/gm)].map(([line, words, status = 0]) => {
    const [program, ...args] = words.trim().split(/\s+/);
    return { line, program, args, status: Number(status) };
  });
}

export const PAGES = [
  "README.md",
  ...readdirSync(new URL("../../docs", import.meta.url)).flatMap((name) =>
    name.endsWith(".md") ? `docs/${name}` : [],
  ),
];

/** The peer tests run the pages whose commands need outside tools. */
export const needsTools = (page) => commandsOf(page).some(({ program }) => !["monomesh", "npm"].includes(program));
