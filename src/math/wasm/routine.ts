// As much of WebAssembly's module format as it takes to run one function.

import { type Code, END, encoded, TYPE } from "./instructions.ts";

export interface Memory {
  readonly buffer: ArrayBuffer;
}

/** A function of as many doubles as its `length` says. */
export type Import = (...operands: number[]) => number;

/** A function of integers, without a result. */
export type Routine = (...parameters: number[]) => void;

/** The variables are numbered from 0: first the parameters, then the integers, the doubles and the pairs. */
export interface RoutineDefinition {
  readonly parameters: number;
  readonly integers?: number;
  readonly doubles?: number;
  readonly pairs?: number;
  readonly imports?: readonly Import[];
  readonly body: Code;
}

/** The part of the engine's interface that is used here, which TypeScript declares only along with the DOM. */
declare const WebAssembly: {
  Memory: new (pages: { initial: number }) => Memory;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: { run: Routine } };
};

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTION = { type: 1, import: 2, function: 3, export: 7, code: 10 };
const KIND = { function: 0, memory: 2 };
const ANY_SIZE = [0, 0];
const PAGE_BYTES = 1 << 16;

const list = (items: readonly Code[]): Code => [...encoded(items.length), ...items.flat()];
const name = (text: string): Code => list(Array.from(text, (letter: string): Code => [letter.charCodeAt(0)]));
const sized = (bytes: Code): Code => [...encoded(bytes.length), ...bytes];
const section = (id: number, ...items: Code[]): Code => [id, ...sized(list(items))];

function signature(parameters: number, type: number, ...results: Code[]): Code {
  return [TYPE.function, ...list(Array(parameters).fill([type])), ...list(results)];
}

/** Room for this many doubles, all zero. Throws a RangeError where the address space is limited. */
export function createMemory(doubles: number): Memory {
  return new WebAssembly.Memory({ initial: Math.ceil((doubles * Float64Array.BYTES_PER_ELEMENT) / PAGE_BYTES) });
}

/** Each import has the type of the same index, and the routine itself comes after them. */
export function compile(source: RoutineDefinition, memory: Memory): Routine {
  const { parameters, integers = 0, doubles = 0, pairs = 0, imports = [], body } = source;
  const own = encoded(imports.length);
  const importTypes = imports.map(({ length }: Import): Code => signature(length, TYPE.double, [TYPE.double]));
  const importEntries = imports.map(
    (_: Import, index: number): Code => [...name("imports"), ...name(`${index}`), KIND.function, ...encoded(index)],
  );
  const declare = (count: number, type: number): Code[] => (count > 0 ? [[...encoded(count), type]] : []);
  const locals = list([
    ...declare(integers, TYPE.integer),
    ...declare(doubles, TYPE.double),
    ...declare(pairs, TYPE.pair),
  ]);
  const bytes = [
    HEADER,
    section(SECTION.type, ...importTypes, signature(parameters, TYPE.integer)),
    section(SECTION.import, ...importEntries, [...name("host"), ...name("memory"), KIND.memory, ...ANY_SIZE]),
    section(SECTION.function, own),
    section(SECTION.export, [...name("run"), KIND.function, ...own]),
    section(SECTION.code, sized([...locals, ...body, END])),
  ];
  const module = new WebAssembly.Module(Uint8Array.from(bytes.flat()));
  return new WebAssembly.Instance(module, { imports, host: { memory } }).exports.run;
}
