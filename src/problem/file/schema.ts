import * as z from "zod";
import { GRID_KINDS } from "../../mesh/build/grids.ts";
import type { Coefficient, FlatMesh, PerRegion, Problem, TensorFunction, Velocity } from "../problem.ts";

// A `title` completes the sentence "... must be" in error messages; a `description` is for editors.

const number = z.number().meta({ title: "a number" });
const count = z.int().min(1).meta({ title: "a whole number of at least 1" });
const name = z.string().min(1).meta({ title: "a name" });
const fileName = z.string().min(1).meta({ title: "a file name" });
const point = z.array(number).length(2).meta({ title: "a point [x, y]" });
const polygon = z.array(point).min(3).meta({ title: "a list of 3 or more points [[x, y], ...]" });
const circle = z
  .array(number)
  .length(3)
  .refine((values: number[]): boolean => values[2] > 0)
  .meta({ title: "[x, y, radius], with a radius above 0" });
const ring = z
  .union([polygon, z.strictObject({ circle })])
  .meta({ title: "a list of 3 or more points [[x, y], ...], or { circle: [x, y, radius] }" });
const polyline = z.array(point).min(2).meta({ title: "a list of 2 or more points [[x, y], ...]" });
const snap = z.number().min(0).meta({
  title: "a distance of at least 0",
  description: "Joins features that are this close. Default: the rounding error of the coordinates; 0 joins none.",
});

const layer = z.strictObject({
  file: fileName.describe("GeoJSON, a shapefile, or a zip archive of shapefiles."),
  layer: name.describe("Which shapefile of a zip archive.").optional(),
  name: name.describe("The property that names its features.").optional(),
  as: z
    .enum(["domain", "regions"])
    .meta({
      title: "domain or regions",
      description: "Default: the first polygons are the domain, later ones regions.",
    })
    .optional(),
});
const layers = z.array(z.union([fileName, layer]).meta({ title: "a file name or { file, layer, name, as }" })).min(1);

const domain = z
  .strictObject({
    rectangle: z
      .array(number)
      .length(4)
      .meta({ title: "[x0, y0, x1, y1]", description: "Its sides are named left, right, bottom and top." })
      .optional(),
    polygon: polygon.describe("The outline, in either winding, closed or not. It is named outer.").optional(),
    circle: circle.describe("The outline as a circle, on which its vertices lie. It is named outer.").optional(),
    file: z
      .union([fileName, layers.meta({ title: "a list of one or more layers" })])
      .meta({
        title: "a file name or a list of layers",
        description: "An outline, a list of GIS layers, or a mesh whose outline, regions and labels are taken.",
      })
      .optional(),
    name: name.describe("The property that names the features, in each layer that has it.").optional(),
    project: name.describe("Projects the layers: auto, utm, the EPSG code of a UTM zone, or a PROJ string.").optional(),
    holes: z
      .array(ring)
      .meta({ title: "a list of polygons", description: "Polygons or circles to cut out, named hole-1, hole-2, ..." })
      .optional(),
    regions: z
      .record(z.string(), ring)
      .meta({ title: "a map from names to polygons", description: "Clipped to the domain; the later one wins." })
      .optional(),
    lines: z
      .array(polyline)
      .meta({ title: "a list of polylines", description: "Polylines that the mesh keeps, named line-1, line-2, ..." })
      .optional(),
    points: z
      .array(point)
      .meta({
        title: "a list of points [[x, y], ...]",
        description: "Points that the mesh keeps, named point-1, point-2, ...",
      })
      .optional(),
    snap: snap.optional(),
  })
  .meta({ title: "a map with rectangle, polygon, circle or file", description: "The area to mesh." });

const grid = z.strictObject({
  grid: z.enum(GRID_KINDS).meta({
    title: `one of ${GRID_KINDS.join(", ")}`,
    description: "Diagonals rise to the right in mesh45 and fall in mesh135; mesh90 has both.",
  }),
  cells: count.describe("The number of cells along each side."),
});

const tensorData = z.strictObject({
  field: name.describe("The name of a nodal or cell field.").optional(),
  file: fileName.describe("Another mesh, values for the mesh, or scattered samples. Default: the mesh.").optional(),
  metric: z
    .boolean()
    .meta({ title: "true or false", description: "The values are the inverse of A; a single one is a size." })
    .optional(),
  order: z.string().meta({ title: "a text such as xx yy xy", description: "The components as listed." }).optional(),
});

function isFunction(value: unknown): boolean {
  return typeof value === "function";
}

function isFlatMesh(value: unknown): boolean {
  const isList = (list: unknown): boolean => Array.isArray(list) || ArrayBuffer.isView(list);
  if (typeof value !== "object" || value === null) return false;
  const cells = "tetrahedra" in value ? value.tetrahedra : "triangles" in value && value.triangles;
  return "coords" in value && isList(value.coords) && isList(cells);
}

/** Programs may also pass functions and arrays, which a file cannot hold. */
function problemSchema(origin: "file" | "program"): z.ZodType<Problem> {
  const fromProgram = <Value>(test: (value: unknown) => boolean): z.ZodType<Value>[] =>
    origin === "program" ? [z.custom<Value>(test)] : [];
  const scalars = [number, z.string(), ...fromProgram<(x: number, y: number) => number>(isFunction)];
  const formula = z.union(scalars).meta({ title: "a number or a formula" });
  const offPlane = formula.describe("Only in a volume. Default 0.").optional();
  const tensors = [
    number,
    z.string(),
    ...fromProgram<TensorFunction>(isFunction),
    z.strictObject({
      xx: formula,
      xy: formula.describe("Default 0.").optional(),
      xz: offPlane,
      yy: formula,
      yz: offPlane,
      zz: formula.describe("Required in a volume, and only there.").optional(),
    }),
    z.strictObject({
      k1: formula.describe("The diffusivity along the angle or the direction."),
      k2: formula.describe("The diffusivity across it."),
      angle: formula.describe("In radians, counter-clockwise from the x axis in the xy plane. Default 0.").optional(),
      direction: z
        .union([name, z.array(formula).min(2).max(3)])
        .meta({
          title: "a list of 2 formulas (3 in a volume) or the name of a vector field",
          description: "Instead of angle. Its length and sign do not matter.",
        })
        .optional(),
    }),
    z.strictObject({
      vx: formula.describe("The flow's velocity in x. Default: that of the key velocity.").optional(),
      vy: formula.describe("The flow's velocity in y.").optional(),
      vz: formula.describe("The flow's velocity in z. Required in a volume, and only there.").optional(),
      longitudinal: formula.describe("The dispersivity along the flow."),
      transverse: formula.describe("The dispersivity across the flow."),
      molecular: formula.describe("Added in all directions. Default 0.").optional(),
    }),
    tensorData,
  ];
  const tensorForms = "a formula, { xx, xy, yy }, { k1, k2, angle }, { k1, k2, direction }, { field, file }";
  const dispersionForm = "{ vx, vy, longitudinal, transverse, molecular }";
  const tensor = z.union(tensors).meta({ title: `${tensorForms} or ${dispersionForm}` });
  const byRegion = { title: "a map from region names to values", description: "By region name, tag or default." };
  const fieldData = tensorData.pick({ field: true, file: true });
  const coefficients = [...scalars, fieldData];
  const regional = <Value>(
    forms: z.ZodType<Value>[],
    title: string,
    description: string,
  ): z.ZodOptional<z.ZodType<Value | PerRegion<Value>>> =>
    z
      .union([
        ...forms,
        z.strictObject({
          regions: z.record(z.string(), z.union(forms).meta({ title: `${title} or { field, file }` })).meta(byRegion),
        }),
      ])
      .meta({ title: `${title}, { field, file } or { regions }`, description })
      .optional();
  const coefficient = (description: string): z.ZodOptional<z.ZodType<Coefficient | PerRegion<Coefficient>>> =>
    regional<Coefficient>(coefficients, "a formula", description);
  const flow = z.strictObject({
    vx: formula,
    vy: formula,
    vz: formula.describe("Required in a volume, and only there.").optional(),
  });
  const time = z
    .strictObject({
      step: z
        .number()
        .positive()
        .meta({ title: "a positive number", description: "Without it, only the safe range is reported." })
        .optional(),
      theta: z
        .number()
        .positive()
        .max(1)
        .meta({
          title: "a number above 0 and at most 1",
          description: "Default 1, implicit Euler; 0.5 is Crank-Nicolson.",
        })
        .optional(),
      steps: count.describe("How many steps the solve takes. Default 1.").optional(),
      initial: coefficient("The values before the first step. Default 0."),
    })
    .meta({ title: "a map with step, theta, steps or initial", description: "Steps of the theta method." });
  const boundaryData = z
    .union([
      ...scalars,
      z.strictObject({ flux: formula.describe("The inflow per unit length, or on a face per unit area.") }),
      z.strictObject({ rate: formula.describe("The total inflow at a point; negative for a well that pumps.") }),
    ])
    .meta({ title: "a formula, { flux: formula } or { rate: formula }" });

  return z
    .strictObject({
      $schema: z.string().meta({ title: "an address", description: "Where editors find this schema." }).optional(),
      let: z
        .record(z.string(), formula)
        .meta({ title: "a map from names to formulas", description: "Named formulas; each may use those above it." })
        .optional(),
      domain: domain.optional(),
      mesh: z
        .union([fileName, grid, ...fromProgram<FlatMesh>(isFlatMesh)])
        .meta({
          title:
            origin === "file"
              ? "a file name or { grid, cells }"
              : "a file name, { grid, cells }, { coords, triangles } or { coords, tetrahedra }",
          description: "The mesh to start from: a file, or a grid on domain.rectangle.",
        })
        .optional(),
      diffusion: z
        .union([...tensors, z.strictObject({ regions: z.record(z.string(), tensor).meta(byRegion) })])
        .meta({
          title: `${tensorForms}, ${dispersionForm} or { regions }`,
          description: "The tensor A in -div(A grad u) = f. Default 1.",
        })
        .optional(),
      velocity: regional<Velocity>([flow, fieldData], "{ vx, vy }", "The velocity b in b . grad u. For the scheme p1."),
      reaction: coefficient("The rate c in c u, at least 0. Default 0."),
      storage: coefficient("The positive factor s in s u_t. Default 1."),
      mass: z
        .enum(["consistent", "lumped"])
        .meta({
          title: "consistent or lumped",
          description: "The matrices of storage and reaction. Default consistent.",
        })
        .optional(),
      time: time.optional(),
      source: z
        .union([...scalars, z.strictObject({ regions: z.record(z.string(), formula).meta(byRegion) })])
        .meta({ title: "a formula or { regions }", description: "The source f. Default 0." })
        .optional(),
      boundary: z
        .union([...scalars, z.record(z.string(), boundaryData)])
        .meta({
          title: "a formula or a map from boundary names to values",
          description:
            "The value of u, or values, fluxes and rates by the name or tag of a boundary, line or point, or default. Default 0.",
        })
        .optional(),
      scheme: name
        .describe("The discretisation: wg or p1. Default wg for triangles, p1 for tetrahedra or a velocity.")
        .optional(),
      condition: name
        .describe(
          "What repair aims at and the verdict goes by. Default exact for wg, delaunay for p1, m-matrix for p1 on tetrahedra and with velocity, reaction or time.",
        )
        .optional(),
      elements: count.describe("About how many elements to generate.").optional(),
      size: formula.describe("Instead of elements: the edge of an equilateral element of the wanted area.").optional(),
    })
    .meta({ title: "a map with keys such as domain and diffusion", description: "A monomesh problem." });
}

export const FILE_SCHEMA: z.ZodType<Problem> = problemSchema("file");
export const PROGRAM_SCHEMA: z.ZodType<Problem> = problemSchema("program");
