import {
  type AnyMesh,
  cellsOf,
  type FileContent,
  type InputFile,
  MeshCollector,
  type ReadContext,
  type Reader,
  Scanner,
} from "monomesh/core";
import { decodeGroupTable, type GroupTable } from "../../shared/group-table.ts";
import { GROUPS_SECTION, withOriginalGroups } from "./original-groups.ts";
import { Views } from "./read-data.ts";
import { readPeriodic } from "./read-periodic.ts";
import { readElements2, readNodes2 } from "./read-version-2.ts";
import { type Entities, readElements4, readEntities, readNodes4 } from "./read-version-4.ts";
import { MshSource } from "./source.ts";

const DIMENSIONS = [0, 1, 2, 3] as const;
/** Gmsh prints 16 digits, so a mesh in text may differ by this share from itself in binary. */
const TEXT_ROUNDING = 1e-15;

export const gmshReader: Reader = {
  id: "gmsh",
  description: "Gmsh MSH",
  endings: [".msh"],
  meshEndings: [".msh", ".msh2", ".msh4"],
  // $NOD starts format 1, which is recognised in order to be refused by name.
  recognises: (head: string): boolean => /^\s*\$/.test(head) && /^[ \t]*\$(MeshFormat|NOD)\s/im.test(head),
  dialect: (head: string): string | undefined => (/\$MeshFormat\s+\+?2/i.test(head) ? "gmsh2" : undefined),
  read,
};

async function read(file: InputFile, context: ReadContext): Promise<FileContent> {
  const scanner = new Scanner(file);
  if (!scanner.accept("$MeshFormat") && !scanner.skipPast("$MeshFormat")) {
    throw scanner.error("Gmsh's format 1 cannot be read; save the mesh in format 4.1 or 2.2", "unsupported");
  }
  const collector = new MeshCollector(scanner);
  let source = new MshSource(scanner, collector);
  let first: AnyMesh | undefined;
  const checkRepeat = async (): Promise<void> => {
    if (source.collector === collector || source.collector.cellCount === 0) return;
    first ??= (await collector.content(ignore)).mesh;
    if (isSameMesh(first, (await source.collector.content(ignore)).mesh)) return;
    throw scanner.error(
      "the mesh that ends here differs from the first in the file; save each in a file of its own",
      "unsupported",
    );
  };
  const entities: Entities = new Map();
  const views = new Views(scanner);
  const warnings = new Set<string>();
  let originals: GroupTable | undefined;
  while (!scanner.atEnd()) {
    const heading = scanner.word("a section");
    if (!heading.startsWith("$") || /^\$End/i.test(heading)) {
      scanner.position = scanner.valueStart;
      throw scanner.unexpected("the start of a section, such as $Nodes");
    }
    const section = heading.slice(1).toLowerCase();
    const end = `$End${heading.slice(1)}`;
    if (section === "meshformat") {
      // With each view that Gmsh appends to a file, it writes the header again, and by default the mesh.
      await checkRepeat();
      source = new MshSource(scanner, collector.cellCount === 0 ? collector : new MeshCollector(scanner));
    } else if (section === GROUPS_SECTION.toLowerCase()) {
      originals = scanner.atEnd() ? undefined : decodeGroupTable(scanner.restOfLine());
      if (originals === undefined)
        throw scanner.error("the table of groups is damaged; the file can be read without this section");
      scanner.expect(end);
    } else if (readSection(source, section, entities, views, warnings)) {
      if (source.refusal !== undefined) throw source.refusal;
      scanner.expect(end);
    } else {
      if (!scanner.skipPast(end))
        throw scanner.error("the section that starts here has no end: the file may be cut short");
      // Other sections go without a warning, as the format asks.
      if (section === "elementnodedata") {
        warnings.add("the values in $ElementNodeData are left out: only fields on nodes or on elements are read");
      }
    }
  }
  await checkRepeat();
  for (const warning of warnings) context.warn(warning);
  const fields = collector.nodeCount === 0 ? views.byIds(context.warn) : [];
  if (fields.length > 0) return { kind: "fields", fields };
  if (collector.cellCount === 0) {
    throw scanner.error(
      "the file has no triangles or tetrahedra; once there are physical groups, Gmsh saves only their elements, so mesh the " +
        "surfaces and put them in a Physical Surface, or the volumes in a Physical Volume",
      "invalid-mesh",
    );
  }
  views.addTo(collector, context.warn);
  const content = await collector.content(context.warn);
  if (originals === undefined) return content;
  return content.kind === "mesh"
    ? { kind: "mesh", mesh: withOriginalGroups(content.mesh, originals) }
    : { kind: "volume", mesh: withOriginalGroups(content.mesh, originals) };
}

function ignore(): void {}

function isSameMesh(first: AnyMesh, second: AnyMesh): boolean {
  const agree = (left: ArrayLike<number> = [], right: ArrayLike<number> = [], share = 0): boolean => {
    for (let at = 0; at < left.length; at++)
      if (!(Math.abs(left[at] - right[at]) <= share * Math.abs(left[at]))) return false;
    return left.length === right.length;
  };
  return (
    agree(first.coords, second.coords, TEXT_ROUNDING) &&
    agree(cellsOf(first), cellsOf(second)) &&
    agree(first.vertexIds, second.vertexIds) &&
    agree(first.elementIds, second.elementIds)
  );
}

/** Returns false for a section that is not read. */
function readSection(
  source: MshSource,
  section: string,
  entities: Entities,
  views: Views,
  warnings: Set<string>,
): boolean {
  if (section === "physicalnames") {
    readPhysicalNames(source);
  } else if (section === "nodedata" || section === "elementdata") {
    views.read(source, section === "nodedata" ? "vertices" : "elements");
  } else if (section === "periodic") {
    readPeriodic(source);
  } else if (source.version < 4) {
    if (section === "nodes" || section === "parametricnodes") readNodes2(source, section !== "nodes");
    else if (section === "elements") readElements2(source);
    else return false;
  } else if (section === "entities" || section === "partitionedentities") {
    readEntities(source, entities, section !== "entities");
  } else if (section === "nodes") {
    readNodes4(source);
  } else if (section === "elements") {
    const undescribed = readElements4(source, entities);
    if (undescribed > 0 && entities.size > 0) {
      warnings.add(`elements on entities that are missing from $Entities (${undescribed}) are in no group`);
    }
  } else {
    return false;
  }
  return true;
}

/** Always in ASCII. Format 2.0 may leave out the dimension, and the name then holds for all of them. */
function readPhysicalNames({ scanner, collector, version }: MshSource): void {
  const count = scanner.count("physical names", 4);
  for (let index = 0; index < count; index++) {
    const first = scanner.integer("a physical name's dimension");
    const [, second, text] = /^(?:([+-]?\d+)(?:\s+|(?=")))?(.*)$/s.exec(scanner.restOfLine()) ?? [];
    if (second === undefined && version > 2) throw scanner.error('expected a dimension, a tag and a "name"');
    const name = /^"(.*)"/s.exec(text)?.[1] ?? text;
    if (name === "") continue;
    for (const dimension of DIMENSIONS) {
      if (second === undefined) collector.nameGroup(dimension, Math.abs(first), name);
      else if (first === dimension) collector.nameGroup(dimension, Math.abs(Number(second)), name);
    }
  }
}
