import { linearIn } from "../breaks.js";
import { call, constant, divide, isConstant, multiply, negate, power } from "../build.js";
import { derivative } from "../derivative.js";
import type { Expr } from "../expression.js";
import { type Scope, when } from "../scope.js";
import { children, dependsOn, keyOf, memoised, nodesOf } from "../traverse.js";

/** Functions that are flat to rounding a little way from where their argument is smallest. */
const FLAT_FAR_OFF = ["exp", "tanh", "sech", "cosh", "erf", "erfc"];
/** A pulse narrower than the interval by this factor may fall between the nodes of a quadrature. */
const NARROW = 40;

/**
 * The centres of pulses and fronts, where a quadrature over an interval of this width must be cut. One that is wide
 * for the parameters in force is put at infinity.
 */
export function pulsesOf(body: Expr, name: string, width: Expr, scope: Scope): Expr[] {
  const centres = new Map<string, Expr>();
  memoised<void>((node, recur) => {
    if (!dependsOn(node, name) || node.kind === "lambda") return;
    const isFlat = node.kind === "call" && FLAT_FAR_OFF.includes(node.name);
    const shape = isFlat ? centreOf(node.args[0], name) : undefined;
    if (shape && !isConstant(shape.centre, 0)) {
      const steepness = call("abs", multiply(shape.rate, power(width, shape.degree)));
      const isNarrow = call("less", NARROW ** shape.degree, steepness);
      const place = when(
        scope,
        isNarrow,
        () => shape.centre,
        () => constant(Infinity),
      );
      if (!isConstant(place, Infinity)) centres.set(keyOf(place), place);
    }
    children(node).forEach(recur);
  })(body);
  return [...centres.values()];
}

/** The root of a line, or the vertex of a parabola. */
function centreOf(e: Expr, name: string): { centre: Expr; rate: Expr; degree: number } | undefined {
  if (nodesOf(e).some((node) => ["call", "choice"].includes(node.kind) && dependsOn(node, name))) return undefined;
  const straight = linearIn(e, name);
  const line = straight ?? linearIn(derivative(e, name), name);
  return line && { centre: divide(negate(line.start), line.slope), rate: line.slope, degree: straight ? 1 : 2 };
}
