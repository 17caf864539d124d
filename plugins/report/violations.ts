/** The elements whose margins do not pass, worst first. One that is not a number is the worst. */
export function violationsOf(margins: ArrayLike<number>, tolerance: number): Int32Array {
  const violating: number[] = [];
  for (let element = 0; element < margins.length; element++) {
    if (!(margins[element] >= -tolerance)) violating.push(element);
  }
  const badness = (element: number): number => (margins[element] > -Infinity ? -margins[element] : Number.MAX_VALUE);
  return Int32Array.from(violating.sort((first: number, second: number): number => badness(second) - badness(first)));
}
