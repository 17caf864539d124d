// The JSON result, described for other programs. Only the build and the tests load this file.

import { z } from "zod";
import { ERROR_CODES } from "../base/errors.ts";
import type { Range } from "../math/range.ts";
import type { AnyPosition } from "../mesh/mesh.ts";
import type {
  Analysis,
  AngleHistogram,
  ConditionStatistics,
  RegionStatistics,
  VolumeRegionStatistics,
  WorstElement,
} from "./analysis.ts";
import type { AnyJsonResult, Batch, FailedInput, FailOver } from "./batch.ts";
import type { GivenValue, InputRecord } from "./input.ts";
import type { LongestEdge } from "./longest-edge.ts";
import type { Obstacle, RepairRecord, Smoothing } from "./repair.ts";
import type { MeshSize, VolumeSize } from "./result.ts";
import type { Finding, TimeStep } from "./terms.ts";
import type { CiarletTest, SourceTest, Verification } from "./verification.ts";

/** JSON has null for a number that is not finite. */
type AsJson<Value> = [GivenValue] extends [Value]
  ? Value
  : Value extends number
    ? Value | null
    : Value extends object
      ? { readonly [Key in keyof Value]: AsJson<Value[Key]> }
      : Value;

/** A key that the type gains or loses, or a value of another type, fails to compile here. */
function objectOf<Type>(
  shape: { [Key in keyof Required<Type>]: z.ZodType<AsJson<Type[Key]>> },
): z.ZodType<AsJson<Type>> {
  return z.strictObject(shape as z.ZodRawShape) as z.ZodType as z.ZodType<AsJson<Type>>;
}

const count = (description: string): z.ZodType<number> => z.int().min(0).describe(description);
const number = (description: string): z.ZodType<number> => z.number().describe(description);
const text = (description: string): z.ZodType<string> => z.string().describe(description);
const texts = (description: string): z.ZodType<string[]> => z.array(z.string()).describe(description);
const flag = (description: string): z.ZodType<boolean> => z.boolean().describe(description);
const point = (description: string): z.ZodType<AnyPosition> =>
  z
    .union([z.tuple([z.number(), z.number()]), z.tuple([z.number(), z.number(), z.number()])])
    .describe(`${description} As [x, y], or in a volume [x, y, z].`);
const measured = (description: string): z.ZodType<number | null> =>
  z.number().nullable().describe(`${description} null if it is infinite or not a number.`);

const CONDITIONS = z
  .record(
    z.string(),
    objectOf<ConditionStatistics>({
      violations: count("The number of violating elements."),
      elementShare: number("Their share of the elements, from 0 to 1."),
      areaShare: measured("Their share of the area or the volume, from 0 to 1."),
      worstMargin: measured("The smallest margin."),
      exempted: count("For a condition that exempts Dirichlet rows, the elements that pass by that alone.").optional(),
    }),
  )
  .describe("How the elements fare under each condition, by its id.");

const REGION = {
  name: text('The name, or else the tag, or "default".'),
  elements: count("The number of its elements."),
  conditions: CONDITIONS,
};

const ANALYSIS = objectOf<Analysis<AnyPosition>>({
  condition: text("The id of the condition that the verdict goes by."),
  violations: count("The number of elements that violate it."),
  tolerance: number("A margin passes at minus this."),
  conditions: CONDITIONS,
  regions: z
    .array(
      z.union([
        objectOf<RegionStatistics>({ ...REGION, area: number("Its area.") }),
        objectOf<VolumeRegionStatistics>({ ...REGION, volume: number("Its volume.") }),
      ]),
    )
    .describe("The regions that hold an element."),
  angles: objectOf<AngleHistogram>({
    min: measured("The smallest angle."),
    max: measured("The largest angle."),
    binWidth: number("The width of a bin."),
    counts: z.array(z.int().min(0)).describe("Bin i counts the angles above i and up to i + 1 bin widths."),
  }).describe(
    "All corner or dihedral angles in degrees, each in the metric of the inverse of its element's mean tensor.",
  ),
  worstElements: z
    .array(
      objectOf<WorstElement<AnyPosition>>({
        id: number("The element's number in the user's file, or else its position counted from 1."),
        at: point("Its centroid."),
        region: text("The name of its region."),
        margin: measured("Its margin."),
      }),
    )
    .describe("The elements with the smallest margins under the condition, worst first, violating or not."),
  piecewiseConstant: flag("Whether the tensor is known to be constant on each element."),
  lipschitz: z
    .enum(["exact", "bound", "estimate"])
    .describe("Whether L and lambda_min are exact, a bound on the safe side, or an estimate from samples."),
  terms: z
    .array(z.enum(["velocity", "reaction", "time"]))
    .describe("What the problem has beyond steady diffusion.")
    .optional(),
  timeStep: objectOf<TimeStep>({
    smallest: z
      .number()
      .nullable()
      .describe("The shortest safe step. null if the steady operator rules every step out."),
    largest: z
      .number()
      .nullable()
      .describe("The longest safe step. null if there is no limit, or if smallest is null."),
    step: number("The problem's own step.").optional(),
  })
    .describe("The safe time steps. None is safe if smallest is over largest.")
    .optional(),
  diagnosis: z
    .array(
      objectOf<Finding<AnyPosition>>({
        term: z.enum(["diffusion", "velocity", "reaction", "time"]).describe("The term to blame."),
        elements: count("The violating elements that pass until this term is added to those before it."),
        at: point("Where it is worst.").optional(),
        figure: measured("The largest Peclet number for the velocity, or c h^2 / k for the reaction.").optional(),
        message: text("What is wrong, as a sentence."),
        advice: text("The cures, the cheapest first."),
      }),
    )
    .describe("For a problem with terms, why the whole operator fails. Any entry fails the verdict.")
    .optional(),
});

const OBSTACLE = objectOf<Obstacle<AnyPosition>>({
  cause: z
    .enum([
      "junction",
      "locked-edge",
      "tensor-jump",
      "singular-point",
      "max-elements",
      "time-limit",
      "cancelled",
      "unreachable",
      "stalled",
      "time-step",
      "curved-surface",
    ])
    .describe("The kind of obstacle."),
  at: point("Where, unless it concerns the whole mesh.").optional(),
  elements: count("How many of the violating elements it accounts for."),
  message: text("What is wrong, as a sentence."),
  advice: text("What would help, as a sentence."),
});

const REPAIR = objectOf<RepairRecord<AnyPosition>>({
  before: objectOf<RepairRecord["before"]>({
    elements: count("The number of its elements."),
    violations: count("How many of them violated the condition."),
  }).describe("The mesh before repair."),
  flips: count("The number of flips."),
  splits: count("The number of vertices inserted."),
  collapses: count("The number of edges collapsed."),
  moves: count("The number of moves of a vertex."),
  unmovedVertices: count("Vertices of the mesh before repair that are still there, unmoved."),
  readapted: flag("Whether the whole mesh was adapted to the metric first."),
  rounds: z
    .array(z.int().min(0))
    .describe("The number of violating elements at the start of each round, and at the end."),
  obstacles: z.array(OBSTACLE).describe("Why elements still violate. Empty if none does."),
  smoothing: objectOf<Smoothing>({
    measureChange: number("The change of the area or the volume, as a share of the input's."),
    largestDistance: number("The farthest that they lie from the input's."),
  })
    .describe("Under a smoothing angle, how far the boundary and the interfaces moved.")
    .optional(),
});

const RANGE = objectOf<Range>({ min: measured("The lowest value."), max: measured("The highest value.") });

const VERIFICATION = objectOf<Verification<AnyPosition>>({
  holds: z
    .boolean()
    .nullable()
    .describe("Whether the solution for the problem's own data keeps the bounds that apply; null if none does."),
  edges: RANGE.describe("The solution on the edges, for weak Galerkin.").optional(),
  faces: RANGE.describe("The solution on the faces, for weak Galerkin on tetrahedra.").optional(),
  elements: RANGE.describe("The solution inside the elements, for weak Galerkin.").optional(),
  nodes: RANGE.describe("The solution at the nodes, for linear elements.").optional(),
  bounds: objectOf<Verification["bounds"]>({
    lower: z.number().nullable().describe("The lowest; null if the signs of source and inflow imply no lower bound."),
    upper: z.number().nullable().describe("The highest; null if they imply no upper bound."),
  }).describe("The extremes of the discrete Dirichlet data, of any initial values and, with a reaction, of 0."),
  undershoot: measured("How far the solution falls below its lower bound; 0 within noise."),
  overshoot: measured("How far it rises above its upper bound; 0 within noise."),
  undershootShare: measured("The undershoot as a share of the range of the data or, under a source, of the solution."),
  overshootShare: measured("The overshoot as such a share."),
  undershootAt: point("Where the undershoot is, if there is one.").optional(),
  overshootAt: point("Where the overshoot is, if there is one.").optional(),
  undershootBound: number("The bound that is passed there: that of its part of the mesh.").optional(),
  overshootBound: number("The bound that is passed there: that of its part of the mesh.").optional(),
  steps: count("The time steps taken. The ranges are those of the last; the breaches are the worst of all.").optional(),
  undershootStep: count("The step with the undershoot, from 1.").optional(),
  overshootStep: count("The step with the overshoot, from 1.").optional(),
  noise: measured("The largest excess that is put down to rounding."),
  residual: measured("The solve's backward error, as a share of the solution's range."),
  unknowns: count("The size of the system that was solved."),
  worstCase: measured(
    "The largest overshoot of any value over all Dirichlet data and old values in [0, 1], with no source.",
  ),
  worstCaseMethod: z.enum(["no-positive-entry", "exact", "lower-bound"]).describe("How the worst case was found."),
  worstCaseAt: point("Where the worst case is, unless it is 0.").optional(),
  ciarlet: objectOf<CiarletTest>({
    holds: flag("Whether both parts hold."),
    inverseNonNegative: flag("No load on a free unknown lowers another."),
    weightsNonNegative: flag("No Dirichlet value lowers a free unknown."),
  })
    .describe("Ciarlet's necessary and sufficient condition, on a small mesh.")
    .optional(),
  sourceTest: objectOf<SourceTest<AnyPosition>>({
    holds: flag("Whether no value is negative."),
    undershootShare: measured("The most negative value, as a share of that solution's range."),
    undershootAt: point("Where that value is.").optional(),
    sourceAt: point("The centroid of the element with the source.").optional(),
  })
    .describe("On a small mesh, the worst that a source of 1 on one element does, with Dirichlet data of 0.")
    .optional(),
});

const GIVEN: z.ZodType<GivenValue> = z.lazy(
  (): z.ZodType<GivenValue> =>
    z.union([z.number(), z.string(), z.boolean(), z.array(GIVEN), z.record(z.string(), GIVEN)]),
);

const INPUT = objectOf<InputRecord>({
  file: text("The path as it was given. Absent if the input was an object.").optional(),
  mesh: text("The mesh file that the problem or --mesh names.").optional(),
  diffusion: GIVEN.describe(
    'The text of --diffusion, or else the value in the problem, with "(function)" for a function. Absent if none was given.',
  ).optional(),
  let: z.record(z.string(), GIVEN).describe("The names under let on which the tensor depends.").optional(),
});

/** Refuses a key that it does not describe. */
export const RESULT_SCHEMA: z.ZodType<AsJson<AnyJsonResult>> = objectOf<AnyJsonResult>({
  formatVersion: z.literal(1).describe("Within a version keys may be added, but none goes or changes its meaning."),
  verdict: z
    .enum(["pass", "fail"])
    .describe("pass if no element violates, no data was found to breach the bounds, and the work was not cancelled."),
  cancelled: flag("Whether the work was interrupted."),
  input: INPUT.describe("What the result is about. Results of the first release lack it.").optional(),
  scheme: text("The id of the discretisation."),
  alsoCovers: texts("Other methods for which the verdict stands, as they have the same matrix under this tensor."),
  mesh: z
    .union([
      objectOf<MeshSize>({
        dimension: z.literal(2).describe("A result without it is of a plane mesh.").optional(),
        vertices: count("The number of vertices."),
        elements: count("The number of triangles."),
        area: number("The area of the domain."),
      }),
      objectOf<VolumeSize>({
        dimension: z.literal(3).describe("A mesh of tetrahedra."),
        vertices: count("The number of vertices."),
        elements: count("The number of tetrahedra."),
        volume: number("The volume of the domain."),
      }),
    ])
    .describe("The final mesh."),
  analysis: ANALYSIS.describe("What the conditions say of the final mesh."),
  repair: REPAIR.describe("What repair found and did, if it ran.").optional(),
  longestEdge: objectOf<LongestEdge>({
    length: number("In the final mesh."),
    before: number("In the mesh that was given.").optional(),
    growth: number("The length over that before.").optional(),
    limit: number("As --max-edge sets it. A length over it fails the verdict.").optional(),
  })
    .describe("The longest edge after generation or repair, in the units of the coordinates.")
    .optional(),
  verification: VERIFICATION.describe("What the solves showed, if they ran.").optional(),
  notes: texts("What was assumed or decided, as sentences."),
  warnings: texts("What may be amiss in the input, as sentences."),
}).meta({ title: "monomesh result", description: "What --json prints, and what a .json report holds." });

const FAILED_INPUT = objectOf<FailedInput>({
  input: INPUT.describe("What could not be analyzed."),
  error: objectOf<FailedInput["error"]>({
    code: z.enum(ERROR_CODES).describe("The kind of fault."),
    message: text("Its place and its cause."),
  }).describe("Why not."),
});

export const BATCH_SCHEMA: z.ZodType = objectOf<Batch>({
  formatVersion: z.literal(1).describe("As in the result of one mesh."),
  verdict: z.enum(["pass", "fail"]).describe("pass if every input was analyzed and passes."),
  results: z.array(z.union([RESULT_SCHEMA, FAILED_INPUT])).describe("An entry for each input, in their order."),
  failOver: objectOf<FailOver>({
    share: number("The share of a mesh's elements that may violate, from 0 to 1."),
    exceeded: count("The number of meshes in which more do."),
  })
    .describe("Only under --fail-over.")
    .optional(),
  notes: texts("What was left out of the folders, as sentences.").optional(),
}).meta({ title: "monomesh batch", description: "What analyze --json prints for several meshes or a folder." });

/** The published form allows other keys, so that a copy of it goes on accepting the results of later releases. */
export function resultJsonSchema(schema: z.ZodType = RESULT_SCHEMA): z.core.JSONSchema.BaseSchema {
  return z.toJSONSchema(schema, {
    override: ({ jsonSchema }: { jsonSchema: z.core.JSONSchema.BaseSchema }): void => {
      if (jsonSchema.additionalProperties === false) delete jsonSchema.additionalProperties;
    },
  });
}
