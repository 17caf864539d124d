/** Relative to the gradient's size. It keeps the multiplier off its pole. */
const LEAST_GAP = 1e-9;
/** Every iterate gives a bound, so a few steps and a loose stop cost only a little sharpness. */
const NEWTON_STEPS = 2;
const CONVERGED_SUM = 1.01;

const parts = new Float64Array(6);

/** As `normOfParts`, for d/dx of xx, xy, yy, and then d/dy of them. */
export function gradientNorm(gradient: Float64Array): number {
  for (let at = 0; at < 6; at += 3) {
    parts[at] = (gradient[at] + gradient[at + 2]) / 2;
    parts[at + 1] = (gradient[at] - gradient[at + 2]) / 2;
    parts[at + 2] = gradient[at + 1];
  }
  return normOfParts(parts, 0);
}

/**
 * The largest spectral norm of a symmetric tensor's derivative in any direction, from above. From `start` on,
 * `gradient` holds d/dx of the mean (xx + yy) / 2, the split (xx - yy) / 2 and the shear xy, and then d/dy of them.
 *
 * Along u the norm is |t . u| + |D u|, where t is the gradient of the mean and the rows of D are those of the split and
 * the shear. With the eigenvalues p_i of D'D, and t_i in its eigenbasis, the square of that is at most
 * m (1 + sum of t_i^2 / (m - p_i)) for every m > p_1, with equality where the sum of p_i t_i^2 / (m - p_i)^2 is 1.
 */
export function normOfParts(gradient: Float64Array, start: number): number {
  let size = 0;
  for (let at = start; at < start + 6; at++) size += Math.abs(gradient[at]);
  const scale = 1 / size;
  // Zero, or a bell curve's tail that is about to underflow. The sum is a bound too.
  if (scale === Infinity) return size;
  const meanX = gradient[start] * scale;
  const splitX = gradient[start + 1] * scale;
  const shearX = gradient[start + 2] * scale;
  const meanY = gradient[start + 3] * scale;
  const splitY = gradient[start + 4] * scale;
  const shearY = gradient[start + 5] * scale;

  const gramXx = splitX * splitX + shearX * shearX;
  const gramXy = splitX * splitY + shearX * shearY;
  const gramYy = splitY * splitY + shearY * shearY;
  const spread = Math.sqrt((gramXx - gramYy) * (gramXx - gramYy) + 4 * gramXy * gramXy);
  const major = (gramXx + gramYy + spread) / 2;
  const minor = Math.max(0, major - spread);
  const squaredMean = meanX * meanX + meanY * meanY;
  const imbalance = (gramXx - gramYy) * (meanX * meanX - meanY * meanY) + 4 * gramXy * meanX * meanY;
  const alongMajor = spread > 0 ? Math.max(0, (squaredMean + imbalance / spread) / 2) : squaredMean;
  const alongMinor = Math.max(0, squaredMean - alongMajor);

  // The gap is m - p_1. It starts below the root, from where Newton's method rises monotonically.
  let gap = Math.max(LEAST_GAP, Math.sqrt(major * alongMajor), Math.sqrt(minor * alongMinor) - spread);
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const first = (major * alongMajor) / (gap * gap);
    const second = (minor * alongMinor) / ((gap + spread) * (gap + spread));
    const sum = first + second;
    if (sum < CONVERGED_SUM) break;
    gap += (sum * (Math.sqrt(sum) - 1)) / (first / gap + second / (gap + spread));
  }
  return size * Math.sqrt((major + gap) * (1 + alongMajor / gap + alongMinor / (gap + spread)));
}
