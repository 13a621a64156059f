import { existsSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { workspace } from "./fracc.js";

const MODEL = `param a = 0.5 in (0, 1)
domain t in [0, 1]
unknown u(t)
equation caputo(u, t, a) = -u
at t = 0: u = 1
scheme { t: l1(n = 64) }
`;
const { run, json, path, write } = workspace({ "m.frac": MODEL });
const read = (name) => readFileSync(path(name), "utf8");

describe("fracc verify", () => {
  it("reports the orders for the parameters given, and writes the table", () => {
    const { status, ok, orders } = json("verify m.frac --set a=0.7 -o table.csv");
    expect([status, ok]).toEqual([0, true]);
    expect(orders).toMatchObject([{ axis: "t", expected: 1.3, observed: expect.closeTo(1.3, 1) }]);
    expect(read("table.csv")).toMatch(/^solution,axis,n,error,change,order,expected\nmanufactured,t,16,/);
  });

  it("exits 1 on a line that does not hold, and still writes the table", () => {
    const { status, stdout, stderr } = run(
      `verify ${write("off.frac", `${MODEL}expect u(1) = 0.5 +- 1e-3`)} -o table.tex`,
    );
    expect(status).toBe(1);
    expect(stdout).toContain("not verified");
    expect(stderr).toMatch(/expectation-failed[^]*off\.frac:7/);
    expect(read("table.tex")).toContain("\\begin{tabular}");
  });

  it("exits 1 on an exact solution that does not solve the model", () => {
    const { status, diagnostics } = json(`verify ${write("wrong.frac", `${MODEL}exact u = exp(-t)`)}`);
    expect([status, diagnostics[0].code]).toEqual([1, "wrong-source"]);
  });

  it("writes a test beside the built solver, which it leaves alone", () => {
    write("built.ts", "export function solve() {}");
    expect(json("verify m.frac --emit-test checks/m.test.ts --solver built.ts").status).toBe(0);
    expect(read("checks/m.test.ts")).toContain(`from "../built.js"`);
    expect(read("built.ts")).toBe("export function solve() {}");
    expect(existsSync(path("checks/m.manufactured.ts"))).toBe(true);
  });

  it("refuses names that would lose a file, or that vitest would not find", () => {
    write("mine.manufactured.ts", "// my own");
    const calls = ["--emit-test mine.test.ts", "--emit-test m.ts", "--solver built.ts", "-o table.pdf"];
    expect(calls.map((flags) => json(`verify m.frac ${flags}`).status)).toEqual([2, 2, 2, 2]);
    expect(read("mine.manufactured.ts")).toBe("// my own");
  });
});
