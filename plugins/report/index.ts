import type { Plugin } from "monomesh/core";
import { CSV_REPORTER } from "./csv.ts";
import { HTML_REPORTER } from "./html/index.ts";
import { JSON_REPORTER } from "./json.ts";
import { PNG_REPORTER, SVG_REPORTER } from "./picture/index.ts";

export const report: Plugin = {
  name: "report",
  reporters: [HTML_REPORTER, JSON_REPORTER, CSV_REPORTER, SVG_REPORTER, PNG_REPORTER],
};
