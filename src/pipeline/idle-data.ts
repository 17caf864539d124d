// Entries of `boundary` that are valid, but do less than they seem to.

import { fixedVertices } from "../analysis/exemptions.ts";
import { describePoint } from "../base/errors.ts";
import { type AnyMesh, dimensionOf, facetsOf, isVolume, labelName } from "../mesh/mesh.ts";
import { boundaryLabels } from "../problem/boundary.ts";
import type { BoundaryCondition, Model } from "../problem/model.ts";
import { findSpots, type Spot } from "../problem/spots.ts";
import type { Host } from "./host.ts";

export function warnOfIdleData(host: Host, mesh: AnyMesh, model: Model): void {
  warnOfInnerParts(host, mesh, model);
  warnOfFixedWells(host, mesh, model);
}

function warnOfInnerParts(host: Host, mesh: AnyMesh, model: Model): void {
  const isNamed = (condition: BoundaryCondition): boolean => condition !== model.defaultBoundary;
  if (!model.boundary.some(isNamed)) return;
  const { labels, labelOf } = facetsOf(mesh);
  const inside = new Int32Array(labels.length);
  for (const label of labelOf) inside[label]++;
  for (const label of boundaryLabels(mesh).labels.values()) if (label >= 0) inside[label]--;
  const sides = isVolume(mesh) ? "faces" : "edges";
  inside.forEach((count: number, label: number): void => {
    if (count === 0 || !isNamed(model.boundary[label]) || model.inner?.facets[label]) return;
    host.warn(
      `boundary: "${labelName(labels[label])}" lies partly on the boundary and takes its data only there; ` +
        `for its ${sides} inside the domain (${count}) to take data, give them a name of their own`,
    );
  });
}

function warnOfFixedWells(host: Host, mesh: AnyMesh, model: Model): void {
  const wells = findSpots(mesh, model).filter(
    ({ kind, vertices }: Spot): boolean => kind === "flux" && vertices.length === 1,
  );
  if (wells.length === 0) return;
  const isFixed = fixedVertices(mesh, model, ({ kind }: BoundaryCondition): boolean => kind === "dirichlet");
  const idle = wells.filter(({ vertices }: Spot): boolean => isFixed[vertices[0]] === 1);
  if (idle.length === 0) return;
  const [{ label, vertices }] = idle;
  const dimension = dimensionOf(mesh);
  const place = describePoint(...mesh.coords.subarray(dimension * vertices[0], dimension * (vertices[0] + 1)));
  const others = idle.length > 1 ? ` (the first of ${idle.length})` : "";
  host.warn(
    `boundary: "${labelName(mesh.points.labels[label])}" at ${place}${others} lies where u is fixed, ` +
      "so the fixed value takes up its rate; move the point, or give a flux there in place of the value",
  );
}
