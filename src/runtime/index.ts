// What programs use.
export { InputError, type Notice, SolveError } from "./failure.js";
export type { RunOptions } from "./run.js";
export type { Grid, Solution } from "./solution.js";
export { erf, erfc } from "./special/erf.js";
export { gamma, reciprocalGamma } from "./special/gamma.js";
export { mittagLeffler } from "./special/mittag-leffler.js";

// What built solvers use: a run and its result.
export { refine } from "./auto/refine.js";
export type { Resolution } from "./auto/resolution.js";
export { parameterReader, shown } from "./parameters.js";
export type { Run } from "./run.js";
export { solution } from "./solution.js";
export { sawtooth } from "./space/sawtooth.js";
export { solved, stepped, withExactStart } from "./system/discrete.js";
export { resolutionOf, startRun, withRun } from "./system/run.js";

// The discrete equations.
export { derivative, distributed, face, fractional } from "./operators.js";
export { findFeatures } from "./features/features.js";
export type { Profile } from "./features/profile.js";
export { watch } from "./features/watch.js";
export { amplification } from "./system/amplification.js";
export { fitted, initialSystem } from "./system/initial.js";
export { Newton } from "./system/newton.js";
export { solveNonlinear } from "./system/nonlinear.js";
export { watchRoots } from "./system/roots.js";
export { Space } from "./system/space.js";
export { System } from "./system/system.js";
export { varying, varyingAlong } from "./system/varying.js";

// Linear solvers.
export { bandedSolver } from "./solvers/banded.js";
export { denseSolver } from "./solvers/dense.js";
export { leastSquaresSolver } from "./solvers/least-squares.js";
export { lineSolver } from "./solvers/line.js";
export { tensorSolver } from "./solvers/tensor.js";
export { toeplitzSolver } from "./solvers/toeplitz.js";

// Methods.
export { differences } from "./space/grid/differences.js";
export { centered, grunwald, l2, secondOrder, weightedGrunwald } from "./space/grid/rules.js";
export { spline } from "./space/grid/spline.js";
export {
  chebyshev,
  chebyshevU,
  jacobi,
  laguerre,
  legendre,
  rationalJacobi,
  romanovski,
} from "./space/spectral/bases.js";
export { collocation } from "./space/spectral/collocation.js";
export { galerkin, leastSquares, tau } from "./space/spectral/modal.js";
export { piecewise } from "./space/piecewise/piecewise.js";
export { alikhanov } from "./time/alikhanov.js";
export { bdf2 } from "./time/bdf2.js";
export { crankNicolson } from "./time/crank-nicolson.js";
export { adaptiveElements } from "./time/elements/adaptive.js";
export { elements } from "./time/elements/geometric.js";
export { generalOperators } from "./time/general/operators.js";
export { riemannOperators } from "./time/general/riemann.js";
export { l1 } from "./time/l1.js";
export { checkStepLimit } from "./time/step-limit.js";
export { trapezoid } from "./time/trapezoid.js";

// What derived expressions call.
export { root, sech, sumOf, termsFrom, wholeOrder } from "./definitions/elementary.js";
export { caputoDrops, caputoKeeps, orderIsCovered, powerIsIntegrable } from "./definitions/existence.js";
export { infimum, supremum } from "./definitions/extremes.js";
export { abelIntegral, abelIntegralFromEnds, definiteIntegral } from "./definitions/integrals.js";
export { inverseOf } from "./definitions/inverse.js";
export { acrossOrderOne, limitAtZero } from "./definitions/limits.js";
export { polygamma } from "./special/gamma.js";
export { hyp1f1, regularisedKummer } from "./special/kummer.js";
