import { expect, test } from "vitest";
import rows from "./definitions.json" with { type: "json" };
import { worked } from "./support.js";

// From definitions.py. Each operator is worked out once, at the row's order, which the samples then move.
test.each(rows)("$expression on $domain agrees with its definition", ({ expression, domain, a, samples }) => {
  const f = worked(expression, `t in [${domain}]`, `a = ${a}`);
  const floor = 1e-4 * Math.max(...samples.map(([, , value]) => Math.abs(value)));
  for (const [a, t, value] of samples) {
    expect(Math.abs(f({ a, t }) - value), `a = ${a}, t = ${t}`).toBeLessThan(1e-12 * Math.max(Math.abs(value), floor));
  }
});
