/** The most triangles that are read, generated or solved on. */
export const ELEMENT_LIMIT = 5_000_000;
