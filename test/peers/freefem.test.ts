import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { freefemWriter } from "../../plugins/formats/freefem/write.ts";
import { joinChunks } from "../../src/io/bytes/text.ts";
import { encodeMesh } from "../../src/io/formats.ts";
import { readAsMesh } from "../support/formats.ts";
import { areasByName, lengthsByName } from "../support/meshes.ts";
import { box, pairs } from "../support/outlines.ts";
import { scratchFolder } from "../support/scratch-folder.ts";
import { runTool } from "./tools.ts";

const near = (value) => expect.closeTo(value, 9);

/** The numbers that the script prints after "values". */
function runFreeFem(script, folder) {
  writeFileSync(join(folder, "script.edp"), `cout.precision(15);\n${script}`);
  const output = runTool("FreeFem++-nw", ["-v", "0", "script.edp"], folder);
  return /^values (.*)$/m.exec(output)?.[1].trim().split(" ").map(Number);
}

test("a mesh that FreeFEM saves is read with its labels", async () => {
  const folder = scratchFolder();
  const counts = runFreeFem(
    `mesh Th = square(6, 4, [3 * x, y]);
     Th = change(Th, fregion = x < 1 ? 10 : 20);
     savemesh(Th, "out.msh");
     cout << "values " << Th.nv << " " << Th.nt << endl;`,
    folder,
  );
  const { mesh } = await readAsMesh(readFileSync(join(folder, "out.msh")));
  expect([mesh.coords.length / 2, mesh.triangles.length / 3]).toEqual(counts);
  expect(areasByName(mesh)).toEqual({ 10: near(1), 20: near(2) });
  // FreeFEM lists the interface too, with the label 0.
  expect(lengthsByName(mesh)).toEqual({ 0: near(1), 1: near(3), 2: near(1), 3: near(3), 4: near(1) });
});

test("FreeFEM integrates and solves on a written mesh, by its labels", async () => {
  const feature = (type, coordinates) => ({ type: "Feature", geometry: { type, coordinates } });
  const features = [
    feature("Polygon", [box(0, 0, 4, 4), box(1, 1, 2, 2)]),
    feature("Polygon", [box(4, 0, 6, 4)]),
    feature("LineString", pairs(3, 1, 3, 2, 3, 3)),
  ];
  const { mesh } = await readAsMesh(JSON.stringify({ type: "FeatureCollection", features }));
  const folder = scratchFolder();
  writeFileSync(join(folder, "in.msh"), joinChunks(encodeMesh(mesh, "in.msh", freefemWriter).files[0].chunks));
  const values = runFreeFem(
    `mesh Th = readmesh("in.msh");
     fespace Vh(Th, P1);
     Vh u, v;
     solve laplace(u, v) = int2d(Th)(dx(u) * dx(v) + dy(u) * dy(v)) + on(1, 2, u = x);
     cout << "values " << int2d(Th, 1)(1.) << " " << int2d(Th, 2)(1.) << " " << int1d(Th, 1)(1.) << " "
       << int1d(Th, 2)(1.) << " " << int1d(Th, 3)(1.) << " " << int1d(Th, 1, 2)(x * N.x) << " " << u(3, 2) << endl;`,
    folder,
  );
  // By the divergence theorem, x N.x integrates to the area if every normal points outwards.
  expect(values).toEqual([15, 8, 20, 4, 2, 23, 3].map(near));
});
