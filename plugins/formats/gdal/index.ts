import { type InputFile, MonomeshError, type Plugin, type Reader, shellWord, withEnding } from "monomesh/core";

/** A GIS format that is not read, by the start of its files. */
interface Foreign {
  readonly name: string;
  readonly start: RegExp;
  readonly advise: (path: string) => string;
}

function asLayers(path: string): string {
  const folder = shellWord(`${withEnding(path, "")}-layers`);
  const command = `ogr2ogr -f 'ESRI Shapefile' -lco ENCODING=UTF-8 -nlt CONVERT_TO_LINEAR ${folder} ${shellWord(path)}`;
  return `GDAL makes a shapefile of each of its layers:\n  ${command}`;
}

function asRaster(path: string): string {
  const beside = (ending: string): string => shellWord(withEnding(path, ending));
  const [input, cells, table, zones] = [shellWord(path), ...["-cells.xyz", "-samples.csv", "-zones.shp"].map(beside)];
  return [
    'GDAL makes samples of its cells, to name as "diffusion.file":',
    `  gdal2xyz.py -skipnodata -csv ${input} ${cells}`,
    `  echo x,y,value | cat - ${cells} > ${table}`,
    'or zones of its whole numbers, with the property DN, to name as "domain.file":',
    `  gdal_polygonize.py ${input} ${zones}`,
  ].join("\n");
}

const FORMATS: readonly Foreign[] = [
  { name: "a GeoPackage or another SQLite database", start: /^SQLite format 3/, advise: asLayers },
  { name: "a FlatGeobuf file", start: /^fgb.fgb/s, advise: asLayers },
  { name: "a KML or GML file", start: /^\s*<.*?(\bkml xmlns|xmlns:gml=)/s, advise: asLayers },
  { name: "a TIFF raster", start: /^(II[*+]\0|MM\0[*+])/, advise: asRaster },
  { name: "an ASCII raster", start: /^\s*(ncols\s+\d+\s+nrows\s|DSAA\s)/i, advise: asRaster },
  { name: "an ERDAS raster", start: /^EHFA_HEADER_TAG/, advise: asRaster },
];

function formatOf({ bytes }: InputFile): Foreign | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 1024));
  return FORMATS.find(({ start }: Foreign): boolean => start.test(head));
}

const reader: Reader = {
  id: "gdal",
  description: "GIS formats that GDAL converts",
  endings: [".gpkg", ".tif", ".tiff", ".asc"],
  onlyAdvises: true,
  recognises: (_head: string, file: InputFile): boolean => formatOf(file) !== undefined,

  read(file: InputFile): never {
    const { name, advise } = formatOf(file) ?? FORMATS[0];
    throw new MonomeshError("unsupported", `this is ${name}, which is not read. ${advise(file.name)}`);
  },
};

/** Knows GeoPackages and rasters, to give the command that converts them. */
export const gdal: Plugin = { name: "gdal", readers: [reader] };
