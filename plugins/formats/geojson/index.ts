import type { Plugin } from "monomesh/core";
import { geojsonReader } from "./read.ts";

/** Outlines from GeoJSON (RFC 7946). */
export const geojson: Plugin = { name: "geojson", readers: [geojsonReader] };
