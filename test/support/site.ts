import { box } from "./outlines.ts";

export const polygon = (...rings) => ({ type: "Polygon", coordinates: rings.map((ring) => [...ring, ring[0]]) });
export const line = (...coordinates) => ({ type: "LineString", coordinates });
export const point = (...coordinates) => ({ type: "Point", coordinates });

/** GeoJSON of [geometry, properties] pairs. */
export function layer(features, system?: string): string {
  return JSON.stringify({
    type: "FeatureCollection",
    crs: system && { type: "name", properties: { name: system } },
    features: features.map(([geometry, properties = {}]) => ({ type: "Feature", properties, geometry })),
  });
}

/** An aquifer in longitude and latitude. The zones reach beyond it, and the river ends on its edges. */
export const SITE = {
  boundary: layer([[polygon(box(9.1, 48.5, 9.2, 48.56)), { id: 1 }]]),
  zones: layer([
    [polygon(box(9.05, 48.45, 9.14, 48.6)), { UNIT: "Löss", KMAX: 2.5, KMIN: 0.5, THICK: 10, STRIKE: 60 }],
    [polygon(box(9.14, 48.45, 9.25, 48.6)), { UNIT: "Kies", KMAX: 80, KMIN: 20, THICK: 12, STRIKE: 100 }],
  ]),
  rivers: layer([[line([9.17, 48.5], [9.18, 48.53], [9.165, 48.56]), { name: "Aach", STAGE: 310.5 }]]),
  wells: layer([
    [point(9.12, 48.52), { name: "B1", PUMPING: 40 }],
    [point(9.155, 48.54), { name: "B2", PUMPING: 900 }],
  ]),
};
