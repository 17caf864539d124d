import { lstatSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { decodeText, encodeText } from "../../src/io/bytes/text.ts";
import { endingOf, withEnding } from "../../src/io/file-access.ts";
import { chooseWriter, findReader, readContent } from "../../src/io/formats.ts";
import { checkWritable, nodeFiles } from "../../src/io/node-files.ts";
import { scratchFolder } from "../support/scratch-folder.ts";

const output = (name, ...texts) => ({ name, chunks: texts.map(encodeText) });
const input = (name, text) => ({ name, bytes: encodeText(text) });

test("a failure in one output leaves every file as it was", async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, "old"), "before");
  function* failing() {
    yield encodeText("half");
    throw new Error("stopped");
  }
  const files = [output(join(folder, "old"), "after"), { name: join(folder, "new"), chunks: failing() }];
  await expect(nodeFiles.write(files)).rejects.toThrow("stopped");
  expect(readdirSync(folder)).toEqual(["old"]);
  expect(readFileSync(join(folder, "old"), "utf8")).toBe("before");
});

test("writing through a link keeps the link and the permissions", async () => {
  const folder = scratchFolder();
  const [real, link] = [join(folder, "real"), join(folder, "link")];
  writeFileSync(real, "before", { mode: 0o600 });
  symlinkSync(real, link);
  await nodeFiles.write([output(link, "af", "ter")]);
  expect(decodeText((await nodeFiles.read(real)).bytes)).toBe("after");
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  expect(statSync(real).mode & 0o777).toBe(0o600);
  expect(await nodeFiles.isSameFile(real, link)).toBe(true);
  expect(await nodeFiles.isSameFile(real, folder)).toBe(false);
});

test("failures name the file and the cause", async () => {
  const folder = scratchFolder();
  const path = (name) => join(folder, name);
  mkdirSync(path("sub"));
  for (const [action, message] of [
    [() => nodeFiles.read(path("a")), "a: cannot read it: there is no such file"],
    [() => nodeFiles.read(path("sub")), "sub: cannot read it: it is a folder"],
    [() => nodeFiles.write([output(path("a")), output(path("sub"))]), "sub: cannot write it: it is a folder"],
    [() => checkWritable([path("no/a")]), "a: cannot write it: its folder does not exist"],
    [() => checkWritable([path("a"), `${folder}/sub/../a`]), "two outputs have this name"],
  ]) {
    await expect(action()).rejects.toMatchObject({ code: "file-access", message: expect.stringContaining(message) });
  }
  expect(readdirSync(folder)).toEqual(["sub"]);
});

test("endings", () => {
  expect(["a.1.MSH", "a.b/c", ".hidden"].map(endingOf)).toEqual([".msh", "", ""]);
  expect(["a.1.node", "a.b/c"].map((path) => withEnding(path, ".ele"))).toEqual(["a.1.ele", "a.b/c.ele"]);
});

test("content picks the reader, and the ending settles a tie", async () => {
  const reader = (id, pattern) => ({
    id,
    description: id,
    endings: [`.${id}`],
    recognises: (head) => pattern.test(head),
  });
  const readers = [reader("word", /^[a-z]/), reader("one", /^\d/), reader("two", /^\d/)];
  expect(findReader(input("f.word", "1"), readers).id).toBe("one");
  expect(findReader(input("f.TWO", "\ufeff1"), readers).id).toBe("two");
  await expect(readContent(input("f.one", "?"), readers)).rejects.toThrow(/f.one: .* word, one, two/);
  await expect(readContent(input("f.one", ""), readers)).rejects.toThrow("the file is empty");
});

test("a reader gets companions, and its warnings get the file's name", async () => {
  const folder = scratchFolder();
  const [first, second] = [join(folder, "a.node"), join(folder, "a.ele")];
  writeFileSync(second, "elements");
  const read = async (_, { companion, warn }) => {
    warn(`${decodeText((await companion(".ele")).bytes)}, ${await companion(".edge")}`);
    return { kind: "outline" };
  };
  const result = await readContent(input(first, "1"), [{ endings: [], recognises: () => true, read }], nodeFiles);
  expect(result).toMatchObject({ sources: [first, second], warnings: [`${first}: elements, undefined`] });
});

test("a format's name goes before the ending", () => {
  const writers = ["first", "second"].map((id) => ({ id, endings: [".msh"] }));
  expect(chooseWriter("a.MSH", writers).id).toBe("first");
  expect(chooseWriter("a.txt", writers, "Second").id).toBe("second");
  expect(() => chooseWriter("a.txt", writers)).toThrow(/a.txt: .*".txt".*first \(.msh\)/);
  expect(() => chooseWriter("a.msh", writers, "third")).toThrow(/unknown format "third"/);
});
