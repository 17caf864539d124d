// $NodeData and $ElementData. A section holds one time step of one view, for some or all of the nodes or elements.

import { CELL_WORDS, ENTRY_LIMIT, type MeshCollector, type MeshField, NONE, type Scanner } from "monomesh/core";
import { concatenate } from "../../shared/arrays.ts";
import type { Warn } from "../../shared/text.ts";
import type { MshSource } from "./source.ts";

/** Fields are held for every node or cell. This many values a byte of the file bound what sparse ones may cost. */
const VALUES_A_BYTE = 16;
/** Gmsh writes up to four tags of a kind, so a count above this is damage. */
const HEADER_TAG_LIMIT = 1000;

interface Part {
  readonly ids: Float64Array;
  readonly values: Float64Array;
}

/** The latest time step of a view, which may come in several sections: one for each partition. */
interface View extends Omit<MeshField, "values" | "ids"> {
  readonly step: number;
  readonly time: number;
  readonly parts: Part[];
}

/** The views of a file. They are matched to nodes and elements at its end, as they may come before those. */
export class Views {
  private readonly scanner: Scanner;
  private readonly views = new Map<string, View>();
  private readonly withOtherSteps = new Set<string>();

  constructor(scanner: Scanner) {
    this.scanner = scanner;
  }

  /** The head of a section is always in ASCII. */
  read(source: MshSource, on: MeshField["on"]): void {
    const { scanner } = this;
    const list = <Tag>(items: string, read: () => Tag): Tag[] =>
      Array.from({ length: scanner.count(items, 2, HEADER_TAG_LIMIT) }, read);
    const [title = ""] = list("string tags", (): string => {
      if (scanner.atEnd()) throw scanner.unexpected("a string tag");
      return scanner.restOfLine();
    });
    const [time = 0] = list("real tags", (): number => scanner.float("a real tag"));
    const [step, components, count] = list("integer tags", (): number => scanner.integer("an integer tag"));
    if (count === undefined) throw scanner.error("expected three integer tags: time step, components and entries");
    if (components < 1) throw scanner.error(`a view cannot have ${components} components`);
    scanner.checkCount(count, "entries", 2 * (components + 1), ENTRY_LIMIT);
    source.startData();
    const ids = new Float64Array(count);
    const values = new Float64Array(count * components);
    for (let entry = 0; entry < count; entry++) {
      ids[entry] = source.int("the tag of a node or element");
      for (let part = 0; part < components; part++) values[components * entry + part] = source.datum();
    }
    const name = (/^"(.*)"/s.exec(title)?.[1] ?? title) || "data";
    this.add({ name, on, components, step, time, parts: [{ ids, values }] });
  }

  /** Gives the collector a field for each view. */
  addTo(collector: MeshCollector, warn: Warn): void {
    const { scanner } = this;
    let room = VALUES_A_BYTE * scanner.bytes.length;
    for (const view of this.views.values()) {
      const { name, on, components, parts } = view;
      const isNodal = on === "vertices";
      const length = components * (isNodal ? collector.nodeCount : collector.cellCount);
      room -= length;
      if (room < 0) throw scanner.error(`the views up to "${name}" are too large and sparse to hold`, "limit-exceeded");
      const values = new Float64Array(length).fill(Number.NaN);
      let found = 0;
      for (const { ids, values: given } of parts) {
        for (let entry = 0; entry < ids.length; entry++) {
          const item = isNodal ? collector.nodeIndex(ids[entry]) : collector.cellIndex(ids[entry]);
          if (item === NONE) continue;
          found++;
          for (let part = 0; part < components; part++) {
            values[components * item + part] = given[components * entry + part];
          }
        }
      }
      if (found === 0) {
        warn(
          `the view "${name}" has no values on the ${isNodal ? "nodes" : CELL_WORDS[collector.dimension].cells} and is left out`,
        );
        continue;
      }
      collector.addField(this.fieldOf(view, values, warn));
    }
  }

  /** The fields of a file without a mesh, with the tags that they are for. */
  byIds(warn: Warn): MeshField[] {
    return [...this.views.values()].map((view: View): MeshField => {
      const joined = (key: keyof Part): Float64Array =>
        concatenate(view.parts.map((part: Part): Float64Array => part[key]));
      return { ...this.fieldOf(view, joined("values"), warn), ids: joined("ids") };
    });
  }

  private fieldOf(view: View, values: Float64Array, warn: Warn): MeshField {
    const { name, on, components, step, time } = view;
    if (this.withOtherSteps.has(keyOf(view))) {
      warn(`the view "${name}" has several time steps; only the last is kept (step ${step}, time ${time})`);
    }
    return { name, on, components, values, ...(components === 9 && { isTensor: true }) };
  }

  private add(view: View): void {
    const key = keyOf(view);
    const earlier = this.views.get(key) ?? view;
    if (earlier.components !== view.components) {
      throw this.scanner.error(
        `the view "${view.name}" has both ${earlier.components} and ${view.components} components`,
      );
    }
    const lead = view.step - earlier.step || view.time - earlier.time;
    if (lead !== 0) this.withOtherSteps.add(key);
    if (lead > 0 || earlier === view) this.views.set(key, view);
    else if (lead === 0) earlier.parts.push(...view.parts);
  }
}

function keyOf({ on, name }: View): string {
  return `${on} ${name}`;
}
