import type { IntervalTape } from "../../math/formula/interval-tape.ts";

/** Ten intervals a cell. */
export const ENCLOSURE_LENGTH = 20;
/** A slot starts with its owner, and the cell's side, column and row. */
const KEY_LENGTH = 4;
const SLOT_LENGTH = KEY_LENGTH + ENCLOSURE_LENGTH;
const SLOT_BITS = 16;

/** One table serves all formulas, so memory does not grow with their number. A newcomer evicts its slot's holder. */
let sharedTable: Float64Array | undefined;
let owners = 0;

/** Encloses a tape's outputs on square cells whose side is a power of two. Results never depend on what is cached. */
export class CellEnclosures {
  readonly ranges: Float64Array = new Float64Array(ENCLOSURE_LENGTH);
  /** The cells of `ranges`: their side, first column and row, and further columns and rows. */
  private readonly block = new Float64Array(5);
  private readonly tape: IntervalTape;
  private readonly owner: number = ++owners;
  private readonly table: Float64Array;
  private readonly corners = new Float64Array(8);
  private readonly fresh = new Float64Array(ENCLOSURE_LENGTH);

  constructor(tape: IntervalTape) {
    this.tape = tape;
    sharedTable ??= new Float64Array(SLOT_LENGTH << SLOT_BITS);
    this.table = sharedTable;
  }

  /** Makes `ranges` the enclosure over all cells that a box (left, bottom, right, top) meets. False if it was that. */
  cover(box: Float64Array, side: number): boolean {
    const { table, block, ranges: out } = this;
    const firstColumn = Math.floor(box[0] / side);
    const firstRow = Math.floor(box[1] / side);
    const columns = Math.floor(box[2] / side) - firstColumn;
    const rows = Math.floor(box[3] / side) - firstRow;
    const isSamePlace = block[0] === side && block[1] === firstColumn && block[2] === firstRow;
    if (isSamePlace && block[3] === columns && block[4] === rows) return false;
    block[0] = side;
    block[1] = firstColumn;
    block[2] = firstRow;
    block[3] = columns;
    block[4] = rows;
    for (let column = 0; column <= columns; column++) {
      for (let row = 0; row <= rows; row++) {
        const start = this.find(side, firstColumn + column, firstRow + row) + KEY_LENGTH;
        if (column + row === 0) for (let at = 0; at < ENCLOSURE_LENGTH; at++) out[at] = table[start + at];
        else {
          for (let at = 0; at < ENCLOSURE_LENGTH; at += 2) {
            if (table[start + at] < out[at]) out[at] = table[start + at];
            if (table[start + at + 1] > out[at + 1]) out[at + 1] = table[start + at + 1];
          }
        }
      }
    }
    return true;
  }

  private find(side: number, column: number, row: number): number {
    const { table, owner, corners } = this;
    const hash = Math.imul(column | 0, 0x9e3779b1) + Math.imul(row | 0, 0xc13fa9a9) + Math.imul(owner, 0x85ebca6b);
    const slot = SLOT_LENGTH * (hash >>> (32 - SLOT_BITS));
    if (table[slot] === owner && table[slot + 1] === side && table[slot + 2] === column && table[slot + 3] === row) {
      return slot;
    }
    for (let corner = 0; corner < 4; corner++) {
      corners[2 * corner] = side * (column + (corner & 1));
      corners[2 * corner + 1] = side * (row + (corner >> 1));
    }
    this.tape.enclose(corners, 4, this.fresh);
    table[slot] = owner;
    table[slot + 1] = side;
    table[slot + 2] = column;
    table[slot + 3] = row;
    table.set(this.fresh, slot + KEY_LENGTH);
    return slot;
  }
}
