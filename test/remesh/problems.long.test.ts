import { test } from "vitest";
import { expectSolvedWithin } from "../support/fixture-problems.ts";

test.each([
  ["example-5.2", 15000, 25000],
  ["ring", 15000, 25000],
  ["general", 150, 15000],
  ["hole", 15000, 25000],
  ["hole-turning", 1500, 40000],
  ["vortex", 1500, 8000],
])("%s ends without violations, with %i to %i elements", expectSolvedWithin);
