import { simdKernels } from "./simd-kernels.ts";
import { type Kernels, STRIP, triangleSize, wholeStrips } from "./strips.ts";

/** A factorisation that needs fewer doubles than this is over before WebAssembly would be compiled. */
const WORTH_COMPILING = 10_000;

/** The kernels, with a memory of this many zeros. Both kinds give the same results, to the last bit. */
export function createKernels(doubles: number): Kernels {
  if (doubles < WORTH_COMPILING) return plainKernels(doubles);
  try {
    return simdKernels(doubles);
  } catch {
    // A limit on the address space, or a page's security policy, can forbid WebAssembly.
    return plainKernels(doubles);
  }
}

function plainKernels(doubles: number): Kernels {
  const memory = new Float64Array(doubles);

  /** Moves a column, less the columns from `left` to `leftEnd` times the entries of one row, from `factors` on. */
  function moveColumn(source: number, target: number, left: number, leftEnd: number, factors: number): void {
    let value0 = memory[source];
    let value1 = memory[source + 1];
    let value2 = memory[source + 2];
    let value3 = memory[source + 3];
    for (let at = left, inner = factors; at < leftEnd; at += STRIP, inner += STRIP) {
      const factor = memory[inner];
      value0 -= memory[at] * factor;
      value1 -= memory[at + 1] * factor;
      value2 -= memory[at + 2] * factor;
      value3 -= memory[at + 3] * factor;
    }
    for (let row = 0; row < STRIP; row++) memory[source + row] = 0;
    memory[target] = value0;
    memory[target + 1] = value1;
    memory[target + 2] = value2;
    memory[target + 3] = value3;
  }

  function solve(source: number, target: number, targetEnd: number, right: number): void {
    for (let column = 0; column < wholeStrips((targetEnd - target) / STRIP); column++) {
      const offset = STRIP * column;
      const within = column % STRIP;
      const factors = right + triangleSize(column - within) + within;
      moveColumn(source + offset, target + offset, target, target + offset, factors);
      for (let row = 0; row < STRIP; row++) memory[target + offset + row] *= memory[factors + offset];
    }
  }

  function update(
    source: number,
    target: number,
    targetEnd: number,
    right: number,
    left: number,
    leftEnd: number,
  ): void {
    for (let column = 0; column < (targetEnd - target) / STRIP; column++) {
      const factors = right + Math.floor(column / STRIP) * (leftEnd - left) + (column % STRIP);
      moveColumn(source + STRIP * column, target + STRIP * column, left, leftEnd, factors);
    }
  }

  return { memory, solve, update };
}
