import { expect, test } from "vitest";
import { xdmfWriter } from "../../plugins/formats/xdmf/write.ts";
import { decodeText } from "../../src/io/bytes/text.ts";
import { encodeMesh } from "../../src/io/formats.ts";
import { writeFiles } from "../support/registry-files.ts";
import { labelledSquare } from "./gmsh/support.ts";

test("every cell has a tag, and the file lists those of each name as text", () => {
  const [odd, plain] = [{ tag: 1, name: "<a> & 'b'" }, { tag: 4 }];
  const { files } = writeFiles(labelledSquare([[odd], [], [odd, plain]]), xdmfWriter);
  expect(Object.keys(files)).toEqual(["a.xdmf", "a.h5"]);
  const text = decodeText(files["a.xdmf"]);
  expect(text).toContain(`Value='{"4":[4],"&#60;a&#62; &#38; &#39;b&#39;":[1,4],"default":[2]}'`);
  expect(text).toMatch(/<Attribute Name="cell_tags".*\n.*\n1\n2\n1\n4\n</);
  expect(text).toMatch(/<Attribute Name="facet_tags".*\n.*\n7\n2\n0\n</);
});

test("the mesh cannot take its companion's name", () => {
  expect(() => encodeMesh(labelledSquare(), "a.h5", xdmfWriter)).toThrow(/ending .xdmf/);
});
