/** A multiple of three, so that the pieces join without padding, and few enough to pass as arguments. */
const PIECE = 3 * 4096;

export function base64(bytes: Uint8Array): string {
  const pieces: string[] = [];
  for (let start = 0; start < bytes.length; start += PIECE) {
    pieces.push(btoa(Reflect.apply(String.fromCharCode, undefined, bytes.subarray(start, start + PIECE))));
  }
  return pieces.join("");
}
