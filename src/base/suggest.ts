/** Insertions, deletions, substitutions and swaps of neighbours that turn one word into the other. */
function editDistance(first: string, second: string): number {
  let twoBack: number[] = [];
  let previous = Array.from({ length: second.length + 1 }, (_: unknown, column: number): number => column);
  for (let row = 1; row <= first.length; row++) {
    const current = [row];
    for (let column = 1; column <= second.length; column++) {
      const substitution = previous[column - 1] + (first[row - 1] === second[column - 1] ? 0 : 1);
      const swapped = row > 1 && first[row - 1] === second[column - 2] && first[row - 2] === second[column - 1];
      const swap = swapped ? twoBack[column - 2] + 1 : Infinity;
      current.push(Math.min(previous[column] + 1, current[column - 1] + 1, substitution, swap));
    }
    twoBack = previous;
    previous = current;
  }
  return previous[second.length];
}

/** Longer words are compared by their beginnings, which bounds the work. */
const COMPARED_LENGTH = 64;

/** The known word that `word` is most likely a slip for, ignoring case; none if all are far from it. */
export function nearest(word: string, known: Iterable<string>): string | undefined {
  const typed = word.slice(0, COMPARED_LENGTH).toLowerCase();
  let best: string | undefined;
  let bestDistance = Infinity;
  for (const candidate of known) {
    const meant = candidate.slice(0, COMPARED_LENGTH).toLowerCase();
    const distance = editDistance(typed, meant);
    const sharesStart =
      Math.min(typed.length, meant.length) >= 3 && (meant.startsWith(typed) || typed.startsWith(meant));
    const isClose = sharesStart || 2 * distance <= Math.max(typed.length, meant.length);
    if (isClose && distance < bestDistance) {
      best = candidate;
      bestDistance = distance;
    }
  }
  return best;
}

/** The end of a message: ` Did you mean "word"?`, or nothing. */
export function didYouMean(word: string, known: Iterable<string>): string {
  const match = nearest(word, known);
  return match === undefined ? "" : ` Did you mean "${match}"?`;
}

const LISTED_WORDS = 30;

/** Words for a message, cut short if there are many. */
export function listWords(words: readonly string[]): string {
  const rest = words.length - LISTED_WORDS;
  return words.slice(0, LISTED_WORDS).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

/** A file name or another argument as it is typed in a shell, for commands that messages advise. */
export function shellWord(text: string): string {
  return /^[\p{L}\p{N}_./:=+-]+$/u.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** `wanted`, or else the first of "wanted-2", "wanted-3", ... that is not taken. */
export function freeName(wanted: string, taken: ReadonlySet<string | undefined>): string {
  let name = wanted;
  for (let copy = 2; taken.has(name); copy++) name = `${wanted}-${copy}`;
  return name;
}
