import { SolveError } from "../failure.js";
import type { Attempts } from "./attempts.js";
import { resolutionAt, type Ladder } from "./ladder.js";
import { distance } from "./probes.js";
import type { Resolution } from "./resolution.js";

const FIRST_SCALE = 2;
const STEP = 4;
const MOST_STEPS = 10;

/** For each half line, the scale of the rational basis at which two coarse levels agree best. */
export function chooseScales(ladders: readonly Ladder[], attempts: Attempts): Resolution["scales"] {
  const halfLines = ladders.filter(({ axis }) => axis.method === "halfLine" || axis.method === "piecewiseHalfLine");
  let scales = Object.fromEntries(halfLines.map(({ axis }) => [axis.name, FIRST_SCALE]));
  for (const ladder of halfLines) {
    const { name } = ladder.axis;
    const disagreement = (scale: number): number => {
      if (attempts.secondsLeft < 0.7 * attempts.budget) return Infinity;
      const [coarse, fine] = [1, 2].map((level) => {
        const levels = ladders.map((other) => (other === ladder ? level : 0));
        return attempts.run(resolutionAt(ladders, levels, { ...scales, [name]: scale }), 0.15 * attempts.budget);
      });
      if (coarse instanceof SolveError || fine instanceof SolveError) return Infinity;
      return distance(coarse, fine) / fine.size;
    };
    let least = disagreement(FIRST_SCALE);
    for (const factor of [STEP, 1 / STEP]) {
      for (let step = 0; step < MOST_STEPS; step++) {
        // Levels that both miss the solution disagree alike at neighbouring scales, so a large gap earns a longer step.
        const strides = least > 1e-2 ? [factor, factor ** 2] : [factor];
        const stride = strides.find((ratio) => disagreement(scales[name] * ratio) < least);
        if (stride === undefined) break;
        least = disagreement(scales[name] * stride);
        scales = { ...scales, [name]: scales[name] * stride };
      }
    }
  }
  return scales;
}
