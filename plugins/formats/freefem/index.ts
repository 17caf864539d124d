import type { Plugin } from "monomesh/core";
import { freefemReader } from "./read.ts";
import { metricReader } from "./read-metric.ts";
import { freefemWriter } from "./write.ts";

/** FreeFEM's own format for planar and volume meshes, and the metrics of its mesher BAMG. */
export const freefem: Plugin = { name: "freefem", readers: [freefemReader, metricReader], writers: [freefemWriter] };
