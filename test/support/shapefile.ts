/** The .shp and .dbf files of one polygon feature with the given rings, whose NAME is `name`. */
export function shapefileOf(rings: number[][][], name: string) {
  const integers = (...values) => Buffer.from(Int32Array.from(values).buffer);
  const starts = rings.map((_, at) => rings.slice(0, at).flat().length);
  const record = Buffer.concat([
    integers(5),
    Buffer.alloc(32),
    integers(rings.length, rings.flat().length, ...starts),
    Buffer.from(Float64Array.from(rings.flat(2)).buffer),
  ]);
  const shapes = Buffer.concat([
    integers(9994, 0, 0, 0, 0, 0, (108 + record.length) / 2).swap32(),
    integers(1000, 5),
    Buffer.alloc(64),
    integers(1, record.length / 2).swap32(),
    record,
  ]);
  const column = Buffer.alloc(32);
  column.write("NAME\0\0\0\0\0\0\0C");
  column[16] = name.length;
  const header = integers(3, 1, 65 + ((name.length + 1) << 16), 0, 0, 0, 0, 0);
  return { "a.shp": shapes, "a.dbf": Buffer.concat([header, column, Buffer.from(`\r ${name}`, "latin1")]) };
}
