import { box } from "./outlines.ts";
import { shapefileOf } from "./shapefile.ts";

export const SAMPLES = {
  shapefile: shapefileOf([box(0, 0, 9, 9).reverse(), box(1, 1, 3, 3)], "sand"),
  GeoJSON: {
    "a.geojson":
      '{"type":"Feature","properties":{"name":"a"},"geometry":{"type":"Polygon","coordinates":[[[0,0],[9,0],[0,9]],[[1,1],[3,1],[1,3]]]}}',
  },
  "Triangle outline": {
    "a.poly":
      "5 2 0 1\n1 0 0 1\n2 9 0 1\n3 9 9 1\n4 0 9 1\n5 7 2 3\n5 1\n1 1 2 1\n2 2 3 1\n3 3 4 1\n4 4 1 1\n5 1 3 0\n1\n1 2 7\n1\n1 5 1 4 -1\n",
  },
};
