import type { Plugin } from "monomesh/core";
import { JSON_REPORTER } from "./json.ts";

export const report: Plugin = { name: "report", reporters: [JSON_REPORTER] };
