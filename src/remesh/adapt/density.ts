import type { ScalarField } from "../../field/fields.ts";
import { triangleArea } from "../../mesh/measure.ts";
import { elementCount, type Mesh, vertexCount } from "../../mesh/mesh.ts";
import { TriangleLocator } from "../../mesh/search/locator.ts";
import { UNIT_AREA } from "../quality/shape.ts";

/** How fine a mesh is from place to place: the edge of an equilateral triangle with the local mean area. */
export class Density {
  private readonly mesh: Mesh;
  private readonly vertexSizes: Float64Array;
  private locator: TriangleLocator | undefined;

  constructor(mesh: Mesh) {
    const areas = new Float64Array(vertexCount(mesh));
    const counts = new Int32Array(vertexCount(mesh));
    for (let element = 0; element < elementCount(mesh); element++) {
      const area = triangleArea(mesh, element);
      for (let corner = 3 * element; corner < 3 * element + 3; corner++) {
        areas[mesh.triangles[corner]] += area;
        counts[mesh.triangles[corner]]++;
      }
    }
    this.mesh = mesh;
    this.vertexSizes = areas.map((area: number, vertex: number): number =>
      Math.sqrt(area / (UNIT_AREA * counts[vertex])),
    );
  }

  sizeOfElement(element: number): number {
    const { triangles } = this.mesh;
    const sizes = this.vertexSizes;
    return (sizes[triangles[3 * element]] + sizes[triangles[3 * element + 1]] + sizes[triangles[3 * element + 2]]) / 3;
  }

  readonly sizeAt: ScalarField = (x: number, y: number): number => {
    this.locator ??= new TriangleLocator(this.mesh);
    const first = 3 * this.locator.locate(x, y);
    let size = 0;
    for (let corner = 0; corner < 3; corner++) {
      size += this.locator.weights[corner] * this.vertexSizes[this.mesh.triangles[first + corner]];
    }
    return size;
  };
}
