/** The parts of one geometry, each as x0, y0, x1, y1, ... A polygon is its outer ring and then its holes. */
export interface Shapes {
  readonly polygons: Float64Array[][];
  readonly lines: Float64Array[];
  readonly points: Float64Array[];
}

/** A row of a GIS layer. */
export interface LayerFeature {
  /** Its place in the file, from 1. A bare geometry has none, and makes no region. */
  readonly number?: number;
  /** An identifier that stands apart from the properties. */
  readonly id?: unknown;
  readonly properties: Readonly<Record<string, unknown>>;
  readonly shapes: Shapes;
}

/** Features with properties, of which the host makes an outline, alone or with other layers. */
export interface Layer {
  /** Only for a layer in an archive. Others go by their file's name. */
  readonly name?: string;
  readonly features: readonly LayerFeature[];
  /** The coordinate system, as WKT or as a code such as "EPSG:4326", if the file states one. */
  readonly system?: string;
}
