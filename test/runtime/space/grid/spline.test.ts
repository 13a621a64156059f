import { expect, test } from "vitest";
import { spline } from "../../../../src/runtime/space/grid/spline.js";
import { at, d, largestGap, observedOrder, problem, times, unit } from "./support.js";

test("a parabola is exact, with Robin and value ends, between the centres too", () => {
  const p = problem(spline({ name: "x", lo: 1, hi: 3 }, { n: 4 }), [
    at("hi", [1, 1], () => 15),
    at("lo", [1], () => 1),
  ]);
  expect([[...p.axis.nodes], p.axis.slots, p.axis.ownsSlot]).toEqual([
    [1.25, 1.75, 2.25, 2.75],
    [5, 0],
    [true, true],
  ]);
  const u = p.solver(p.rows(d(2)))(p.points.map(() => 2));
  expect(largestGap(p.values(u, [1, 1.6, 2, 3]), [1, 2.56, 4, 9])).toBeLessThan(1e-13);
  expect(times(p.rows({ kind: "integral", lo: 1.2, hi: 3 }, [1]), u)[0]).toBeCloseTo((27 - 1.2 ** 3) / 3, 12);
});

test("flux form is of second order", () => {
  const error = (n) => {
    const p = problem(spline(unit, { n }), [at("lo", [1]), at("hi", [0, 1], () => 0.5)]);
    return p.error(p.solver(p.flux((x) => 1 + x))(p.points.map(() => 0)), Math.log1p);
  };
  expect(observedOrder(error)).toBeCloseTo(2, 1);
});

test.each(["lo", "hi"])("a first-order equation from the %s end is of second order", (end) => {
  const error = (n) => {
    const p = problem(spline(unit, { n }), [at(end, [1], () => Math.exp(unit[end]))]);
    return p.error(p.solver(p.rows(d(1)))(p.points.map(Math.exp)), Math.exp);
  };
  expect(observedOrder(error)).toBeCloseTo(2, 1);
});

test("a fourth-order equation is refused", () => {
  const clamped = ["lo", "hi"].flatMap((end) => [at(end, [1]), at(end, [0, 1])]);
  expect(() => problem(spline(unit, { n: 8 }), clamped)).toThrow(
    expect.objectContaining({ code: "order-out-of-range" }),
  );
});
