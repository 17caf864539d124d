/** A little-endian integer. -1 is HDF5's undefined address. */
type Field = readonly [bytes: number, value: number];

const SIGNATURE = [0x89, 0x48, 0x44, 0x46, 0x0d, 0x0a, 0x1a, 0x0a];
const SUPERBLOCK_BYTES = 96;
const HEADER_PREFIX_BYTES = 16;
const MESSAGE_BYTES = 48;
const FILE_BYTES = SUPERBLOCK_BYTES + HEADER_PREFIX_BYTES + MESSAGE_BYTES;

// biome-ignore format: a row for each part of the specification
const FIELDS: readonly Field[] = [
  // Superblock of version 0: versions, the sizes of offsets and lengths, the two ranks of B-trees, and flags.
  [5, 0], [1, 8], [1, 8], [1, 0], [2, 4], [2, 16], [4, 0],
  // The addresses of the base, the free space, the end and the driver's block.
  [8, 0], [8, -1], [8, FILE_BYTES], [8, -1],
  // The root's entry: no name, the address of its header, and no cache.
  [8, 0], [8, SUPERBLOCK_BYTES], [24, 0],
  // Object header of version 1, with two messages and one reference.
  [2, 1], [2, 2], [4, 1], [4, MESSAGE_BYTES], [4, 0],
  // Link Info: type, size and flags, then neither a heap nor an index of links.
  [2, 2], [2, 24], [4, 0], [2, 0], [8, -1], [8, -1], [6, 0],
  // Group Info, with the defaults.
  [2, 10], [2, 8], [4, 0], [8, 0],
];

/** An HDF5 file with nothing but its root group. */
export function emptyHdf5(): Uint8Array {
  const bytesOf = ([length, value]: Field): number[] =>
    Array.from({ length }, (_: unknown, place: number): number => Math.floor(value / 256 ** place) & 255);
  return Uint8Array.from([...SIGNATURE, ...FIELDS.flatMap(bytesOf)]);
}
