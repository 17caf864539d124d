import { ENTRY_LIMIT, type FileContent, type InputFile, type Reader, Scanner } from "monomesh/core";

/** The number of vertices and 1 or 3 on a line of their own, then a line of as many numbers. */
const START = /^\s*\d+[ \t]+(1[ \t]*[\r\n]\s*|3[ \t]*[\r\n]\s*([-+.\d]\S*[ \t]+){2})[-+.\d]\S*[ \t]*([\r\n]|$)/;

/** BAMG's metric at each vertex: a size, or m11, m12 and m22. */
export const metricReader: Reader = {
  id: "mtr",
  description: "BAMG metric",
  endings: [".mtr"],
  recognises: (head: string, { name }: InputFile): boolean =>
    START.test(head.replace(/#.*/g, "")) || (/\.mtr$/i.test(name) && /^\s*\d+\s+[13]\s/.test(head)),

  read(file: InputFile): FileContent {
    const scanner = new Scanner(file, { comment: "#" });
    const count = scanner.count("vertices", 2, ENTRY_LIMIT);
    const components = scanner.integer("the number of values a vertex");
    const values = new Float64Array(scanner.checkCount(count * components, "values", 2));
    for (let index = 0; index < values.length; index++) values[index] = scanner.float("a value of the metric");
    if (!scanner.atEnd()) throw scanner.unexpected(`the end of the file after ${count} vertices`);
    const shape = components === 3 ? { name: "metric", isTensor: true } : { name: "size" };
    return { kind: "fields", fields: [{ ...shape, on: "vertices", components, values }] };
  },
};
