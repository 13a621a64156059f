"""Writes definitions.json: the operators from their definitions, by mpmath, with none of fracc's methods.

A power kernel is Cauchy's integral round the point of evaluation, which holds for every real order.
"""
import json, pathlib
from re import sub
from mpmath import *

mp.dps = 30


def ml(a, b, z):
    with extradps(int(abs(z) ** (1 / a) / 2)):
        total, k = 0, 0
        while True:
            term = z**k * rgamma(a * k + b)
            total, k = total + term, k + 1
            if k > 8 and abs(term) < eps * abs(total) or z == 0:
                return total


GAUSS = calculus.quadrature.GaussLegendre(mp).calc_nodes(4, 200)


def panels(f, cuts):
    return sum((q - p) / 2 * w * f(p + (q - p) * (x + 1) / 2) for p, q in zip(cuts, cuts[1:]) for x, w in GAUSS)


def integrate(f, length, pieces, more=()):
    """Over [0, length]. The first piece has a double exponential rule, for a singular end."""
    cuts = sorted([length * k / pieces for k in range(1, pieces + 1)] + [b for b in more if 0 < b < length])
    cuts = [cuts[0] / 8, cuts[0] / 4, cuts[0] / 2] + cuts
    depths = [(exp(x - exp(-x)), 1 + exp(-x)) for x in arange(-3.875, 6.5, 0.125)]
    return sum(f(cuts[0] * exp(-u)) * cuts[0] * exp(-u) * u * rate for u, rate in depths) / 8 + panels(f, cuts)


def power_kernel(f, s, a, room, psi, pieces, breaks):
    radius = min([s, room] + [abs(s - b) for b in breaks] + [2 / mpf(pieces)]) / 3
    slope = (lambda z: 1) if psi is None else (lambda z: diff(psi, z))
    gap = (lambda z: s - z) if psi is None else (lambda z: psi(s) - psi(z))

    if a < 0 and a == int(a):
        return rgamma(-a) * integrate(lambda r: f(r) * slope(r) * gap(r) ** (-a - 1), s, pieces, breaks)

    def around(angle):
        z = s + radius * expj(angle)
        return (f(z) * slope(z) * (gap(z) / (s - z)) ** (-a - 1) * expj(-a * angle)).real

    cuts = breaks + [s - radius * 2**k for k in range(1, 7)]
    near = gamma(a + 1) / pi * radius**-a * panels(around, linspace(0, pi, 3))
    return near + rgamma(-a) * integrate(lambda r: f(r) * slope(r) * gap(r) ** (-a - 1), s - radius, pieces, cuts)


def reference(operator, f, lo, hi, t, a, side="left", psi=None, tempered=0, pieces=4, breaks=()):
    if operator == "riesz":
        with extradps(15):
            a = a + (mpf(10) ** -18 if a == 1 else 0)
            sides = [reference("rl", f, lo, hi, t, a, side, pieces=pieces, breaks=breaks) for side in ("left", "right")]
            return -sum(sides) / (2 * cospi(a / 2))
    sign, end = (1, lo) if side == "left" else (-1, hi)
    s, m = abs(t - end), max(1, int(ceil(a)))
    breaks = [abs(mpf(b) - end) for b in breaks]
    g = lambda r: exp(tempered * r) * f(end + sign * r)
    mapped = psi and (lambda r: sign * (psi(end + sign * r) - psi(end)))
    if operator in ("caputo_fabrizio", "atangana_baleanu"):
        if a == m:
            return diff(g, s, m)
        b = a - m + 1
        index = 1 if operator == "caputo_fabrizio" else b
        kernel = lambda r: exp(-b * r / (1 - b)) if index == 1 else ml(index, 1, -b * r**index / (1 - b))
        slope = lambda r: diff(g, r, m, h=r * mpf(10) ** -15, addprec=60 - int(log(r, 2)))
        halves = [lambda r: kernel(s - r) * slope(r), lambda r: kernel(r) * diff(g, s - r, m)]
        return sum(integrate(half, s / 2, pieces) for half in halves) / (1 - b)
    value = power_kernel(g, s, -a if operator == "rl_integral" else a, hi - lo - s or s, mapped, pieces, breaks)
    if operator == "caputo":
        with workdps(700):
            h, along = mpf(10) ** -200, mapped or (lambda r: r)
            starts = [g(h**2), (g(h) - g(h**2)) / along(h), (g(3 * h) - 2 * g(2 * h) + g(h)) / h**2][:m]
        value -= sum(start * along(s) ** (k - a) * rgamma(k + 1 - a) for k, start in enumerate(starts))
    return value * exp(-tempered * s)


def function(text):
    names = {**globals(), "mittag_leffler": ml, "choose": lambda test, p, q: p if test else q}
    text = sub(r"\d+\.?\d*", r"mpf('\g<0>')", text).replace("^", "**").replace("if(t", "choose(t.real")
    return eval("lambda t, a=None: " + text, names)


LOW, BOTH, ALL = [0.1, 0.5, 0.97, 1], [0.3, 1, 1.5, 2], [0.02, 0.5, 0.999, 1, 1.001, 1.6, 2]
CASES = [
    *[
        (operator, f, ALL, {})
        for operator in ("caputo", "rl", "rl_integral")
        for f in ("1 + t", "t^(2 + a) - 3 * t^2", "t^2 * exp(-t)", "(1 + t) * sin(3 * t + 1)", "t * cosh(2 * t)",
                  "exp(-t) * cos(5 * t)", "cos(1 + t^2)", "log(1 + t)", "t^1.5 / (1 + t)", "t^3 * log(t)")
    ],
    *[(operator, f, LOW, {}) for operator in ("caputo", "rl")
      for f in ("sqrt(t) * cos(t)", "exp(sqrt(t))", "t^0.1 * exp(-t)", "mittag_leffler(a, 1, -0.7 * t^a)",
                "erfc(sqrt(t)) * exp(t)", "sin(t^0.3)", "1 / (1 + t^a)", "sqrt(sin(t))", "t * log(t)")],
    *[("rl", f, BOTH, {}) for f in ("t^(-0.5) * cos(t)", "t^(-0.9) / (1 + t)", "log(t)", "sin(t) / t",
                                    "exp(-1 / t)", "t^0.4 * mittag_leffler(0.8, 1.4, t^0.8)", "(exp(t) - 1) / t")],
    *[(operator, f, [0.4, 1.7], {"pieces": 24}) for operator in ("caputo", "rl")
      for f in ("exp(-200 * t)", "t^3 * exp(-80 * t)", "sin(100 * t)", "t^4 * cos(60 * t)", "t^8 * sin(40 * t)",
                "exp(-30 * t) * sin(70 * t)", "sin(50 * t^2)", "exp(-400 * (t - 0.3)^2)", "tanh(30 * (t - 0.4))",
                "1 / (0.01 + t)", "exp(40 * t)", "t^10 * (1 - t)^10", "(1 - 2 * t)^15", "sin(t)^8", "t^2 * sinh(20 * t)")],
    *[(operator, f, BOTH, {"domain": (1, 3), **options}) for operator in ("caputo", "rl", "rl_integral")
      for f in ("t^3 + exp(-t)", "sqrt(t) * sin(t)")
      for options in ({}, {"side": "right"}, {"tempered": 2}, {"side": "right", "tempered": 1.5}, {"psi": "log(t)"},
                      {"psi": "t + t^3"}, {"psi": "sqrt(t)", "side": "right"}, {"psi": "exp(t)", "tempered": 1})],
    ("caputo", "log(t)^2.5", BOTH, {"domain": (1, 3), "psi": "log(t)"}),
    ("caputo", "(t + 2)^1.5 * t", BOTH, {"domain": (-2, 1)}),
    ("caputo", "t^4 + sin(t^2)", BOTH, {"psi": "t^2"}),
    ("rl", "sin(t)", BOTH, {"psi": "0.2 * t^3"}),
    ("caputo", "exp(t)", LOW, {"psi": "sin(t)"}),
    ("caputo", "exp(t)", LOW, {"psi": "t^2"}),
    ("caputo", "t^2.5 + sin(t)", [2.5, 3], {"default": 2.5}),
    ("caputo", "sin(t) + exp(-t)", [0.5, 1.5], {"domain": (0, 100), "pieces": 50}),
    ("caputo", "t^3 + 1", [0.5, 1.5], {"domain": (100, 101)}),
    ("caputo", "t^2", [0.5, 1.5], {"tempered": 900, "pieces": 150}),
    ("caputo", "sin(t^2)", [0.5, 1.5], {"tempered": 50, "pieces": 20}),
    *[(operator, "cos(t)", [0.2, 1.5], {"tempered": 800, "pieces": 100}) for operator in ("rl", "rl_integral")],
    *[("caputo", f, BOTH, {}) for f in ("sin(2 * t) / t", "(1 - exp(-t)) / t")],
    *[("riesz", f, [0.3, 0.995, 1, 1.02, 1.5, 2], {"domain": (-1, 1)})
      for f in ("(1 - t^2)^0.3", "(1 - t^2)^(1 + a / 2)", "(1 - t^2)^4", "sin(pi * t)", "exp(-t^2)",
                "sqrt(1 - t^2) * exp(t)", "(1 + t)^2.2 * (1 - t)^3.6", "cos(pi * t / 2)^1.5")],
    *[(operator, f, [0.4, 1.5], {"breaks": [0.3]}) for operator in ("caputo", "rl", "rl_integral")
      for f in ("if(t < 0.3, t^2, 0.6 * t - 0.09)", "if(t < 0.3, 1, exp(t))")],
    *[("caputo_fabrizio", f, [0.05, 0.5, 0.99, 1, 1.5, 2], {"pieces": 8})
      for f in ("t^3 + t", "exp(-t)", "t * sin(3 * t)", "cos(2 * t) * exp(t)", "t^1.5", "atan(t)", "t^2 * cosh(t)")],
    *[("atangana_baleanu", f, [0.3, 0.7, 1], {"pieces": 1}) for f in ("t^2 + sqrt(t)", "sin(3 * t)")],
]

rows = []
for operator, text, orders, options in CASES:
    options = dict(options)
    lo, hi = options.pop("domain", (0, 1))
    default = options.pop("default", orders[1])
    written = "".join(f", {key} = {options[key]}" for key in ("side", "psi", "tempered") if key in options)
    if "psi" in options:
        options["psi"] = function(options["psi"])
    f, samples = function(text), []
    for k, a in enumerate(orders):
        t = round(lo + (0.78, 0.03, 0.97, 0.41)[(k + len(rows)) % 4] * (hi - lo), 6)
        value = reference(operator, lambda z: f(z, mpf(a)), mpf(lo), mpf(hi), mpf(t), mpf(a), **options)
        samples.append([a, t, float(chop(value, 1e-22))])
    rows.append({"expression": f"{operator}({text}, t, a{written})", "domain": [lo, hi], "a": default, "samples": samples})
pathlib.Path(__file__).with_suffix(".json").write_text(json.dumps(rows))
