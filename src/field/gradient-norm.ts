/** Relative to the gradient's size. It keeps the multiplier off its pole. */
const LEAST_GAP = 1e-9;
const NEWTON_STEPS = 2;

/**
 * The largest spectral norm of a symmetric tensor's derivative in any direction, from above.
 * `gradient` holds d/dx of xx, xy, yy, and then d/dy of them.
 *
 * Along u the norm is |t . u| + |D u|, where t is the gradient of (xx + yy) / 2 and the rows of D are those of
 * (xx - yy) / 2 and xy. With the eigenvalues p_i of D'D, and t_i in its eigenbasis, the square of that is at most
 * m (1 + sum of t_i^2 / (m - p_i)) for every m > p_1, with equality where the sum of p_i t_i^2 / (m - p_i)^2 is 1.
 */
export function gradientNorm(gradient: Float64Array): number {
  let size = 0;
  for (let at = 0; at < 6; at++) size += Math.abs(gradient[at]);
  const half = 0.5 / size;
  // Zero, or a bell curve's tail that is about to underflow. The sum is a bound too.
  if (half === Infinity) return size;
  const meanX = (gradient[0] + gradient[2]) * half;
  const meanY = (gradient[3] + gradient[5]) * half;
  const splitX = (gradient[0] - gradient[2]) * half;
  const splitY = (gradient[3] - gradient[5]) * half;
  const shearX = 2 * gradient[1] * half;
  const shearY = 2 * gradient[4] * half;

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
    if (sum < 1.01) break;
    gap += (sum * (Math.sqrt(sum) - 1)) / (first / gap + second / (gap + spread));
  }
  return size * Math.sqrt((major + gap) * (1 + alongMajor / gap + alongMinor / (gap + spread)));
}
