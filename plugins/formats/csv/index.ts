import type { Plugin } from "monomesh/core";
import { csvReader } from "./read.ts";

/** Scattered samples from tables. */
export const csv: Plugin = { name: "csv", readers: [csvReader] };
