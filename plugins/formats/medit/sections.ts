import { CELL_WORDS, ELEMENT_LIMIT, MeshCollector, type MonomeshError } from "monomesh/core";
import { type ElementSection, elementSection } from "./keywords.ts";
import { type Items, readSolutions, type Solutions } from "./solutions.ts";
import type { MeditSource } from "./source.ts";

const SOLUTION_ITEMS: ReadonlyMap<string, Items> = new Map([
  ["solatvertices", "vertices"],
  ["solattriangles", "triangles"],
  ["solattetrahedra", "tetrahedra"],
]);

/** In a geometry, the part on one side of an edge. */
export interface Subdomain {
  readonly edge: number;
  readonly isOnLeft: boolean;
  readonly reference: number;
}

/** All that a file holds, whether it turns out to be a mesh, a geometry or solutions. Indices count from 0. */
export class Sections {
  readonly collector: MeshCollector;
  readonly keywords = new Set<string>();
  /** x, y and z of each vertex. */
  positions = new Float64Array(0);
  vertexReferences = new Float64Array(0);
  /** Corners and required vertices. */
  readonly required = new Set<number>();
  /** Two vertices an edge. */
  readonly edges: number[] = [];
  readonly edgeReferences: number[] = [];
  readonly subdomains: Subdomain[] = [];
  readonly solutions: Solutions[] = [];
  private readonly source: MeditSource;
  private readonly periodic: Int32Array[] = [];
  /** Quadrilaterals may be only the faces of hexahedra that follow, which are then the ones to name. */
  private surfaceRefusal: MonomeshError | undefined;
  private dimension = 0;

  /** Reads up to the keyword End, or else to the end of the file. */
  constructor(source: MeditSource) {
    const { scanner } = source;
    this.source = source;
    this.collector = new MeshCollector(scanner);
    // Sections may come in any order, but those that refer to vertices can be checked only after them.
    const postponed: { keyword: string; position: number }[] = [];
    for (let keyword = source.keyword(); keyword !== undefined; keyword = source.keyword()) {
      if (keyword === "vertices" && this.keywords.has(keyword)) throw scanner.error("the vertices are listed twice");
      this.keywords.add(keyword);
      if (keyword === "end") break;
      if (this.readIndependent(keyword)) continue;
      if (this.keywords.has("vertices")) this.readDependent(keyword);
      else {
        postponed.push({ keyword, position: scanner.position });
        source.skipSection?.();
      }
    }
    const { position: end, valueStart } = scanner;
    for (const { keyword, position } of postponed) {
      scanner.position = position;
      this.readDependent(keyword);
    }
    if (this.surfaceRefusal !== undefined) throw this.surfaceRefusal;
    for (const pairs of this.periodic)
      this.collector.addPeriodicLink({ dimension: this.collector.dimension - 1, pairs });
    scanner.position = end;
    scanner.valueStart = valueStart;
  }

  /** What the mesh is made of. */
  get cells(): Items {
    return CELL_WORDS[this.collector.dimension].cells;
  }

  countOf(items: Items): number {
    const { nodeCount, triangleCount, tetrahedronCount } = this.collector;
    return { vertices: nodeCount, triangles: triangleCount, tetrahedra: tetrahedronCount }[items];
  }

  private readIndependent(keyword: string): boolean {
    const { source } = this;
    if (keyword === "dimension") {
      this.dimension = source.setting("the dimension");
      if (this.dimension === 2 || this.dimension === 3) return true;
      throw source.scanner.error(`the dimension is ${this.dimension}: only 2 and 3 can be read`);
    }
    const items = SOLUTION_ITEMS.get(keyword);
    if (keyword !== "vertices" && items === undefined) return false;
    if (this.dimension === 0) throw source.scanner.error("the keyword Dimension must come before this section");
    if (items === undefined) this.readVertices();
    else this.solutions.push(readSolutions(source, items, this.dimension));
    return true;
  }

  private readDependent(keyword: string): void {
    const elements = elementSection(keyword);
    if (elements !== undefined) this.readElements(elements);
    else if (keyword === "corners" || keyword === "requiredvertices") this.readRequired();
    else if (keyword === "periodicvertices") this.readPeriodic();
    else if (this.collector.cellCount === 0 && /^subdomain(fromgeom)?$/.test(keyword)) this.readSubdomains();
    else this.source.skipSection?.();
  }

  private readVertices(): void {
    const { source, collector, dimension } = this;
    const count = source.count("vertices", dimension + 1);
    // A planar mesh has fewer than two triangles a vertex. Binary vertices are read about as quickly as searched.
    if (2 * count > ELEMENT_LIMIT && !source.scanner.byOffset) {
      this.checkTriangles(source.scanner.lookAhead("Triangles", (): number => source.count("elements", 0)) ?? 0);
    }
    const positions = new Float64Array(3 * count);
    this.positions = positions;
    this.vertexReferences = new Float64Array(count);
    collector.reserveNodes(count);
    if (source.scanner.byOffset && source.version === 1) collector.declareSinglePrecision();
    for (let vertex = 0; vertex < count; vertex++) {
      const at = 3 * vertex;
      for (let axis = 0; axis < dimension; axis++) positions[at + axis] = source.real("a coordinate");
      collector.addNode(vertex + 1, positions[at], positions[at + 1], positions[at + 2]);
      this.vertexReferences[vertex] = source.integer("a vertex's reference");
    }
  }

  private readElements({ shape, dimension, nodes }: ElementSection): void {
    const { source, collector } = this;
    const count = source.count("elements", (nodes ?? 0) + 1);
    if (count === 0) return;
    if (nodes === undefined) {
      const refusal = collector.unsupportedElement(1, shape, dimension);
      if (dimension === 3) throw refusal;
      this.surfaceRefusal ??= refusal;
      source.skipSection?.();
      return;
    }
    if (dimension === 2) {
      this.checkTriangles(count);
      collector.reserveTriangles(count);
    } else if (dimension === 3) {
      if (this.dimension === 2) throw source.scanner.error("there are tetrahedra, but the dimension is 2");
      source.scanner.checkCount(collector.tetrahedronCount + count, "tetrahedra", 0, ELEMENT_LIMIT);
      collector.reserveTetrahedra(count);
    }
    const [vertex, reference] = [`a vertex of a ${shape}`, `the reference of a ${shape}`];
    const ids = new Float64Array(nodes);
    for (let element = 0; element < count; element++) {
      for (let node = 0; node < nodes; node++) ids[node] = source.integer(vertex);
      const tag = source.integer(reference);
      if (dimension === 2 || dimension === 3) {
        const before = dimension === 2 ? collector.triangleCount : collector.tetrahedronCount;
        collector.addElement(dimension, before + 1, collector.tagLabel(dimension, tag), ids, nodes);
        continue;
      }
      collector.addElement(1, this.edgeReferences.push(tag), this.markerLabel(1, tag), ids, nodes);
      this.edges.push(ids[0] - 1, ids[1] - 1);
      source.endEdge?.();
    }
  }

  private checkTriangles(count: number): void {
    this.source.scanner.checkCount(this.collector.triangleCount + count, "triangles", 0, ELEMENT_LIMIT);
  }

  private readRequired(): void {
    const id = new Float64Array(1);
    for (let left = this.source.count("vertices", 1); left > 0; left--) {
      const vertex = this.index("vertex", this.vertexReferences.length);
      this.required.add(vertex);
      id[0] = vertex + 1;
      this.collector.addElement(0, id[0], this.markerLabel(0, this.vertexReferences[vertex]), id);
    }
  }

  private readPeriodic(): void {
    const length = 2 * this.source.count("periodic pairs", 2);
    this.periodic.push(Int32Array.from({ length }, (): number => this.index("vertex", this.vertexReferences.length)));
  }

  private readSubdomains(): void {
    const { source } = this;
    for (let left = source.count("subdomains", 4); left > 0; left--) {
      const kind = source.integer("the kind of a subdomain");
      if (kind !== 2) throw source.scanner.error(`a subdomain's line must start with 2, for an edge, not ${kind}`);
      const edge = this.index("edge", this.edgeReferences.length);
      const isOnLeft = source.integer("the side of the edge") > 0;
      this.subdomains.push({ edge, isOnLeft, reference: source.integer("a subdomain's reference") });
    }
  }

  private index(item: string, count: number): number {
    const id = this.source.integer(`the number of a listed ${item}`);
    if (id < 1 || id > count) throw this.source.scanner.error(`${item} ${id} is not listed`);
    return id - 1;
  }

  /** On edges and vertices, the reference 0 means none. */
  private markerLabel(dimension: 0 | 1, tag: number): number {
    return tag === 0 ? this.collector.label(dimension, []) : this.collector.tagLabel(dimension, tag);
  }
}
