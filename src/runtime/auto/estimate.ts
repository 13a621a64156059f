/** Differences below this part of the solution's size are rounding, and show no rate. */
const NOISE = 1e-12;
/** Differences that stop falling below this part of the size have met the rounding of an ill-conditioned system. */
export const HIGHEST_PLATEAU = 1e-6;
/** Levels that differ anywhere by more than this part of the size have not resolved the solution. */
export const UNRESOLVED = 1e-3;
/** The rate that is assumed where none has been seen, or where the one seen is worse. */
const SLOWEST = 0.9;
/** Slower convergence than this may be algebraic, which is erratic where a kink lies between nodes. */
const BRISK = 0.03;
/** The rate at a kink in the second derivative, where the error falls as the cube of the degree. */
const KINK_RATE = 0.3;
/** Time elements that differ by more than this part of the size have had their errors grow, perhaps both alike. */
const AMPLIFIED = 1e-3;
/** No difference is this many times smaller than its trend by chance. */
const LUCKIEST = 100;

/**
 * A bound for the error that one axis leaves, from the differences between its successive levels. Under fast
 * convergence the last difference is the error of the level before, and so a safe bound. Under slow convergence at
 * the rate r, the differences to come add up to r / (1 - r) times the last.
 */
export function axisError(differences: readonly number[], size: number, controlsItself: boolean): number {
  const count = differences.length;
  if (count === 0) return Infinity;
  const last = differences[count - 1];
  if (count === 1 && controlsItself && last <= AMPLIFIED * size) return last;
  if (count === 1) return last * (last <= NOISE * size ? 2 : tailFactor(SLOWEST));
  const before = differences[count - 2];
  const earlierRate = Math.min(1, before / (differences[count - 3] ?? size) || 0);
  // A difference that falls faster than even exponential convergence allows may be small by chance.
  const likely = before * earlierRate ** (earlierRate > BRISK ? 1.5 : 3);
  const trusted = Math.max(last, likely);
  const bound = trusted * (trusted <= NOISE * size ? 2 : tailFactor(trusted / before));
  return controlsItself ? bound : Math.max(bound, erraticError(differences, size));
}

/**
 * At a kink between nodes the differences scatter about a slow trend, and two in a row can lie far below it. Returns
 * the bound that the trend of the earlier ones gives, unless the last has fallen further than chance explains.
 */
function erraticError(differences: readonly number[], size: number): number {
  const earlier = differences.slice(-5, -1);
  const last = differences[differences.length - 1];
  if (earlier.length < 2 || last <= NOISE * size) return 0;
  const trend = (earlier[earlier.length - 1] / earlier[0]) ** (1 / (earlier.length - 1));
  if (!(trend > BRISK)) return 0;
  const rate = Math.min(SLOWEST, Math.max(KINK_RATE, trend));
  const expected = Math.max(...earlier.map((difference, k) => difference * rate ** (earlier.length - k)));
  return last > expected / LUCKIEST ? Math.max(3, tailFactor(rate)) * expected : 0;
}

/**
 * Graded pieces converge at a steady rate, so a difference far below it is rounding that has cancelled the error. Until
 * a rate has been seen twice, the cause of the slow convergence may be a kink that no grading helps.
 */
export function steadyError(differences: readonly number[], isLocal: boolean): number {
  if (differences.length < 3) {
    const [first = 0, second] = differences;
    return isLocal ? first * (second === undefined ? LUCKIEST / 2 : 2 * KINK_RATE) : 0;
  }
  return 2 * differences[differences.length - 2] * Math.min(SLOWEST, lastRate(differences.slice(0, -1)));
}

/**
 * Far from a narrow source, or after a switch, the error is one number: that of the area, or of the time. Two levels
 * may agree on it by chance. So a third level is needed, and no faster fall is believed than a brisk one.
 */
export function aliasedError(differences: readonly number[], size: number): number {
  const [before, last] = [Infinity, ...differences].slice(-2);
  return last <= NOISE * size ? 0 : BRISK * before;
}

function tailFactor(rate: number): number {
  const bounded = Math.min(rate, SLOWEST);
  return Math.max(bounded > BRISK ? 2 : 1, (1.5 * bounded) / (1 - bounded));
}

/** Whether the last two levels gained nothing on a difference that was already tiny. */
export function hasStalled(differences: readonly number[]): boolean {
  if (differences.length < 3) return false;
  const [best, ...later] = differences.slice(-3);
  return later.every((value) => value >= SLOWEST * best && value <= HIGHEST_PLATEAU);
}

/** The factor by which the last difference fell, or 1 if none has been seen. */
export function lastRate(differences: readonly number[]): number {
  const [before, last] = differences.slice(-2);
  return last === undefined ? 1 : last / before;
}

/** Whether the differences fall by a steady factor, too slowly to be within the target after two more levels. */
export function isAlgebraic(differences: readonly number[], target: number): boolean {
  if (differences.length < 3) return false;
  const [earlier, rate] = [lastRate(differences.slice(0, -1)), lastRate(differences)];
  // Under exponential convergence each rate is the last to the power 1.5.
  return earlier < SLOWEST && rate > earlier ** 1.25 && differences[differences.length - 1] * rate ** 2 > target;
}
