/** The most triangles or tetrahedra that are read, generated or solved on. */
export const ELEMENT_LIMIT = 5_000_000;

/** The largest size of a coordinate. Products of several lengths must not overflow. */
export const COORDINATE_LIMIT = 1e50;
