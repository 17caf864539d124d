// The WebAssembly instructions that the kernels need, nested like those of its text format. A "pair" is two doubles
// in one SIMD value. Addresses and offsets count bytes.

export type Code = readonly number[];

/** The index of a parameter or local variable. */
export type Variable = number;

export const TYPE = { integer: 0x7f, double: 0x7c, pair: 0x7b, function: 0x60, none: 0x40 };
export const END = 0x0b;
const SIMD = 0xfd;
/** Addresses are multiples of 2^3. */
const ALIGNMENT = 3;

/** LEB128. A last byte below 64 reads the same whether a signed or an unsigned number is expected. */
export function encoded(value: number): Code {
  return value < 64 ? [value] : [(value & 0x7f) | 0x80, ...encoded(value >>> 7)];
}

function instruction(...opcode: Code): (...operands: Code[]) => Code {
  return (...operands: Code[]): Code => [...operands.flat(), ...opcode];
}

function access(...opcode: Code): (address: Code, offset: number, value?: Code) => Code {
  return (address: Code, offset: number, value: Code = []): Code =>
    instruction(...opcode, ALIGNMENT, ...encoded(offset))(address, value);
}

function littleEndian(value: number): Code {
  const view = new DataView(new ArrayBuffer(8));
  view.setFloat64(0, value, true);
  return [...new Uint8Array(view.buffer)];
}

export const get = (variable: Variable): Code => [0x20, ...encoded(variable)];
export const set = (variable: Variable, value: Code): Code => [...value, 0x21, ...encoded(variable)];
/** Calls one of the routine's imports. */
export const call = (index: number, ...operands: Code[]): Code => instruction(0x10, ...encoded(index))(...operands);
const block = (...body: Code[]): Code => [0x02, TYPE.none, ...body.flat(), END];

export function repeatUntil(condition: Code, ...body: Code[]): Code {
  const loop = [0x03, TYPE.none];
  const leaveBlockIf = [0x0d, 1];
  const repeat = [0x0c, 0];
  return block(loop, condition, leaveBlockIf, ...body, repeat, [END]);
}

export const integer = {
  /** Not negative. */
  constant: (value: number): Code => [0x41, ...encoded(value)],
  equal: instruction(0x46),
  /** Unsigned. */
  atLeast: instruction(0x4f),
  add: instruction(0x6a),
  multiply: instruction(0x6c),
  and: instruction(0x71),
};

export const double = {
  constant: (value: number): Code => [0x44, ...littleEndian(value)],
  load: access(0x2b),
  store: access(0x39),
  less: instruction(0x63),
  abs: instruction(0x99),
  negate: instruction(0x9a),
  sqrt: instruction(0x9f),
  add: instruction(0xa0),
  subtract: instruction(0xa1),
  multiply: instruction(0xa2),
  divide: instruction(0xa3),
  min: instruction(0xa4),
  max: instruction(0xa5),
  /** Computes only the branch that is taken. */
  choose: (condition: Code, ifTrue: Code, ifFalse: Code): Code =>
    instruction(END)(condition, [0x04, TYPE.double], ifTrue, [0x05], ifFalse),
};

export const pair = {
  zeros: [SIMD, 0x0c, ...new Uint8Array(16)],
  load: access(SIMD, 0x00),
  /** One double, twice. */
  loadTwice: access(SIMD, 0x0a),
  store: access(SIMD, 0x0b),
  subtract: instruction(SIMD, ...encoded(0xf1)),
  multiply: instruction(SIMD, ...encoded(0xf2)),
};
