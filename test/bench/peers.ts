import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { FOLDER, measure, writeInput } from "./measure.ts";

const SQUARE = "mesh Th = square(40, 40);";
const HOLED = `
border a1(t=0,1){x=t;y=0;} border a2(t=0,1){x=1;y=t;} border a3(t=1,0){x=t;y=1;} border a4(t=1,0){x=0;y=t;}
real p = 0.444, q = 0.556;
border b1(t=p,q){x=p;y=t;} border b2(t=p,q){x=t;y=q;} border b3(t=q,p){x=q;y=t;} border b4(t=q,p){x=t;y=p;}
mesh Th = buildmesh(a1(40) + a2(40) + a3(40) + a4(40) + b1(5) + b2(5) + b3(5) + b4(5));`;
const RING = "1 / (1 + 99 * exp(-200 * (hypot(x + 0.1, y - 0.5) - 0.5)^2))";

/** The fixtures of these names in FreeFEM's language: a first mesh, k1 / k2, and the angle of k1. */
export const PEER_PROBLEMS = {
  "example-5.1": ["mesh Th = square(40, 40, [16 * x, 16 * y]);", "1000 + 0 * x", "pi / 4 + 0 * x"],
  "example-5.2": [SQUARE, RING, "-atan2(y - 0.5, x + 0.1)"],
  ring: [SQUARE, RING, "atan2(y - 0.5, x + 0.1)"],
  hole: [HOLED, "1000 + 0 * x", "pi / 4 + 0 * x"],
  "hole-turning": [HOLED, "1000 + 0 * x", "pi * sin(x) * cos(y)"],
};

function freefem(name: string, script: string): string[] {
  return ["FreeFem++-nw", "-v", "0", "-ne", writeInput(`${name}.edp`, script)];
}

/**
 * BAMG adapts to the metric once for each count, and writes bamg.msh. With `steer`, each pass corrects the size by how
 * far the last one missed its count.
 */
export function bamg(problem: keyof typeof PEER_PROBLEMS, counts: number[], steer = false): string[] {
  const [firstMesh, ratio, angle] = PEER_PROBLEMS[problem];
  return freefem(
    `bamg-${problem}`,
    `${firstMesh}
    fespace Vh(Th, P1);
    real[int] counts = [${counts.join(", ")}];
    real correction = 1;
    for (int pass = 0; pass < counts.n; pass++) {
      real density = correction * 0.433 * counts[pass] / Th.measure;
      Vh root = sqrt(${ratio}), angle = ${angle};
      Vh m11 = density * (cos(angle)^2 / root + sin(angle)^2 * root);
      Vh m12 = density * cos(angle) * sin(angle) * (1 / root - root);
      Vh m22 = density * (sin(angle)^2 / root + cos(angle)^2 * root);
      Th = adaptmesh(Th, m11, m12, m22, IsMetric=1, ratio=0, hmin=1e-9, hmax=100, nbvx=${Math.max(...counts) * 2});
      if (${Number(steer)} && pass > 1) correction *= counts[pass] / Th.nt;
    }
    savemesh(Th, "bamg.msh");`,
  );
}

export function gmshQuality(mesh: string): string[] {
  const script = `Merge "${mesh}";\nPlugin(AnalyseMeshQuality).JacobianDeterminant = 1;\nPlugin(AnalyseMeshQuality).Run;\n`;
  return ["gmsh", writeInput("quality.geo", script), "-"];
}

/** Example 5.1 on mesh45 with Crouzeix-Raviart elements, which give the weak Galerkin edge system. */
export function freefemSolve(cells: number): string[] {
  return freefem(
    "solve",
    `mesh Th = square(${cells}, ${cells}, [16 * x, 16 * y]);
    fespace Vh(Th, P1nc);
    Vh u;
    varf a(u, v) = int2d(Th, qft=qf1pT)(500.5 * (dx(u) * dx(v) + dy(u) * dy(v)) + 499.5 * (dx(u) * dy(v) + dy(u) * dx(v)))
      + on(3, u = min(1., 8 - 0.5 * x)) + on(4, u = min(1., 0.5 * y)) + on(1, 2, u = 0);
    matrix A = a(Vh, Vh, solver=sparsesolver, sym=1, positive=1);
    real[int] b = a(0, Vh);
    u[] = A^-1 * b;
    cout << Vh.ndof << " " << u[].min << " " << u[].max << endl;`,
  );
}

/** Gmsh's mesh of the unit cube, which is made once. */
export function gmshCube(size: number, extension = "msh"): string {
  const name = `cube-${size}.${extension}`;
  if (existsSync(join(FOLDER, name))) return name;
  const box = 'SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1}; Physical Volume(1) = {1};';
  measure([
    "gmsh",
    "-3",
    writeInput("cube.geo", `${box} Mesh.MeshSizeMin = ${size}; Mesh.MeshSizeMax = ${size};\n`),
    "-o",
    name,
  ]);
  return name;
}

/** Mmg3d adapts to the inverse of the tensor, scaled to determinant 1 and to this size, and writes mmg.mesh. */
export function mmg3d(mesh: string, { k1, k2, direction }, size: number): string[] {
  const vertices = Number(/Vertices\s+(\d+)/.exec(readFileSync(join(FOLDER, mesh), "utf8"))?.[1]);
  const unit = direction.map((part) => part / Math.hypot(...direction));
  const entry = (i, j) =>
    ((Number(i === j) / k2 + (1 / k1 - 1 / k2) * unit[i] * unit[j]) * Math.cbrt(k1 * k2 * k2)) / size ** 2;
  const row = [entry(0, 0), entry(0, 1), entry(1, 1), entry(0, 2), entry(1, 2), entry(2, 2)].join(" ");
  const metric = `MeshVersionFormatted 2\nDimension 3\nSolAtVertices\n${vertices}\n1 3\n${`${row}\n`.repeat(vertices)}End\n`;
  return ["mmg3d_O3", mesh, "-sol", writeInput("metric.sol", metric), "-out", "mmg.mesh", "-v", "0"];
}
