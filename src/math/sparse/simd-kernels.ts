// The kernels in WebAssembly, with each tile held in eight SIMD registers.

import { type Code, get, integer, pair, repeatUntil, set, type Variable } from "../wasm/instructions.ts";
import { compile, createMemory, type RoutineDefinition } from "../wasm/routine.ts";
import type { Kernels } from "./strips.ts";
import { STRIP } from "./strips.ts";

const BYTES = Float64Array.BYTES_PER_ELEMENT;
const COLUMNS = [0, 1, 2, 3];
/** The first rows of the two pairs in a column. */
const PAIR_ROWS = [0, 2];
/** The tile's columns are in variables, and so is one more: the current column on the left. */
const LEFT_COLUMN = STRIP;
const PAIRS = 2 * (STRIP + 1);

const [SOURCE, TARGET, TARGET_END, RIGHT, LEFT, LEFT_END, LEFT_CURSOR, FIRST_PAIR] = [0, 1, 2, 3, 4, 5, 6, 7];

const entries = (row: number, column: number): Variable => FIRST_PAIR + 2 * column + row / 2;
const offset = (row: number, column: number): number => BYTES * (STRIP * column + row);
const bothPairs = (code: (row: number) => Code): Code => PAIR_ROWS.flatMap(code);
const reaches = (address: Variable, end: Variable): Code => integer.atLeast(get(address), get(end));

function advance(address: Variable, columns: number): Code {
  return set(address, integer.add(get(address), integer.constant(offset(0, columns))));
}

function takeColumn(column: number): Code {
  return bothPairs(
    (row: number): Code => [
      ...set(entries(row, column), pair.load(get(SOURCE), offset(row, column))),
      ...pair.store(get(SOURCE), offset(row, column), pair.zeros),
    ],
  );
}

function storeColumn(column: number): Code {
  return bothPairs((row: number): Code => pair.store(get(TARGET), offset(row, column), get(entries(row, column))));
}

/** Takes from a column another, times the entry (column, inner) on the right. */
function subtractMultiple(column: number, other: number, inner: number): Code {
  const factor = pair.loadTwice(get(RIGHT), offset(column, inner));
  return bothPairs((row: number): Code => {
    const product = pair.multiply(get(entries(row, other)), factor);
    return set(entries(row, column), pair.subtract(get(entries(row, column)), product));
  });
}

/** Takes from the tile the product l r' of each column l from `LEFT` up to `end` and the next column r on the right. */
function subtractProducts(end: Variable): Code {
  const loop = repeatUntil(
    reaches(LEFT_CURSOR, end),
    bothPairs((row: number): Code => set(entries(row, LEFT_COLUMN), pair.load(get(LEFT_CURSOR), offset(row, 0)))),
    ...COLUMNS.map((column: number): Code => subtractMultiple(column, LEFT_COLUMN, 0)),
    advance(LEFT_CURSOR, 1),
    advance(RIGHT, 1),
  );
  return [...set(LEFT_CURSOR, get(LEFT)), ...loop];
}

function eliminateColumn(pivot: number): Code {
  const reciprocal = pair.loadTwice(get(RIGHT), offset(pivot, pivot));
  return [
    ...bothPairs((row: number): Code => set(entries(row, pivot), pair.multiply(get(entries(row, pivot)), reciprocal))),
    ...COLUMNS.slice(pivot + 1).flatMap((column: number): Code => subtractMultiple(column, pivot, pivot)),
  ];
}

function forEachTile(...work: Code[]): Code {
  return repeatUntil(
    reaches(TARGET, TARGET_END),
    ...COLUMNS.map(takeColumn),
    ...work,
    ...COLUMNS.map(storeColumn),
    advance(SOURCE, STRIP),
    advance(TARGET, STRIP),
  );
}

/** The parameters count doubles, and addresses count bytes. */
function routine(addresses: readonly Variable[], ...body: Code[]): RoutineDefinition {
  const toBytes = (address: Variable): Code => set(address, integer.multiply(get(address), integer.constant(BYTES)));
  const parameters = addresses.length;
  return {
    parameters,
    integers: FIRST_PAIR - parameters,
    pairs: PAIRS,
    body: [...addresses.map(toBytes), ...body].flat(),
  };
}

/** Throws where the engine refuses WebAssembly, or the memory for this many doubles. */
export function simdKernels(doubles: number): Kernels {
  const memory = createMemory(doubles);
  const solveTiles = forEachTile(subtractProducts(TARGET), ...COLUMNS.map(eliminateColumn), advance(RIGHT, STRIP));
  const solve = routine([SOURCE, TARGET, TARGET_END, RIGHT], set(LEFT, get(TARGET)), solveTiles);
  const update = routine([SOURCE, TARGET, TARGET_END, RIGHT, LEFT, LEFT_END], forEachTile(subtractProducts(LEFT_END)));
  return {
    memory: new Float64Array(memory.buffer),
    solve: compile(solve, memory),
    update: compile(update, memory),
  };
}
