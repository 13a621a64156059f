"""Recomputes the answers in problems/ with mpmath, and reports any that differ: python3 test/auto/answers.py"""

import re
import sys
from pathlib import Path

from mpmath import cos, cosh, exp, gamma, invertlaplace, log, mp, mpf, pi, quad, rgamma, sin, sinh, sqrt

mp.dps = 30


def ml(a, b, z):
    """The Mittag-Leffler series, with enough digits for its cancellation."""
    a, b = mpf(a), mpf(b)
    peak = abs(z) ** (1 / a)
    with mp.extradps(int(peak / 2) + 10):
        total, k = 0, 0
        while True:
            term = z**k * rgamma(a * k + b)
            total += term
            k += 1
            if a * k > peak + 5 and abs(term) < mp.eps * abs(total) or z == 0:
                return total


def decay(a, rate, t):
    return ml(a, 1, -rate * t ** mpf(a))


def invert(transform, t):
    return invertlaplace(transform, t, method="talbot", degree=48) if t > 0 else 0


def power(s, a):
    return s ** mpf(a)


def polynomial(coefficients, y, slope=False):
    return sum(c * (n * y ** (n - 1) if n else 0) if slope else c * y**n for n, c in enumerate(coefficients))


def from_parabola(q, s, x):
    """The transform of u, where q(s) is the symbol of the time derivative and u starts as x (1 - x)."""
    r = sqrt(q)
    return (x * (1 - x) - 2 / q * (1 - cosh(r * (x - 0.5)) / cosh(r / 2))) / s


def skin(order, conductivity, x, t):
    """(k U')' = q U, by two power series about the centre. k is a quadratic in y = 100 x - 0.55."""
    k0, k1, k2 = conductivity
    y, lo, hi = 100 * x - mpf("0.55"), mpf("-0.55"), mpf("0.658")

    def transform(s):
        q = (power(s, order) + mpf("5e-4")) * 420
        series = [[mpf(1), mpf(0)], [mpf(0), mpf(1)]]
        for c in series:
            for n in range(700 if k2 else 120):
                c.append(((q - k2 * n * (n + 1)) * c[n] - k1 * (n + 1) ** 2 * c[n + 1]) / (k0 * (n + 1) * (n + 2)))
        even, odd = series
        both = polynomial(odd, hi, True), polynomial(even, hi, True)
        value = lambda at: both[0] * polynomial(even, at) - both[1] * polynomial(odd, at)
        return 12 / s * value(y) / value(lo)

    return invert(transform, t)


LINEAR_SKIN = (mpf("0.7") * mpf("1.0165"), mpf("0.021"), 0)


def graded_medium(s, x):
    """U'' = s^(0.4 + 0.4 x) U, by its power series about x = 1."""
    rate = mpf("0.4") * log(s)
    q = [power(s, "0.8") * rate**n * rgamma(n + 1) for n in range(120)]
    c = [0, 1]
    for n in range(120):
        c.append(sum(q[j] * c[n - j] for j in range(n + 1)) / ((n + 1) * (n + 2)))
    return polynomial(c, x - 1) / polynomial(c, mpf(-1)) / s


def layered_wall(s, x):
    edge, inner = mpf("0.4"), mpf("0.1")
    p = power(s, "0.35")
    r = p / sqrt(inner)
    right = lambda at: cosh(r * (1 - at))
    left = lambda at: right(edge) * cosh(p * (at - edge)) - inner * r / p * sinh(r * (1 - edge)) * sinh(p * (at - edge))
    return (left(x) if x < edge else right(x)) / left(0) / s


def cooling_rod(s, x):
    r = power(s, "0.35")
    return (1 - 2 * cosh(r * x) / (r * sinh(r) + 2 * cosh(r))) / s


def between_plates(r, s, x):
    return sinh(r * (1 - x)) / (s * sinh(r))


def heated_slab(s, x):
    r = power(s, "0.25")
    return cosh(r * (1 - x)) / (s * r * sinh(r))


def heater(x, t):
    return invert(lambda s: 10 / power(s, "1.6") * (1 - cosh(power(s, "0.3") * (x - 0.5)) / cosh(power(s, "0.3") / 2)), t)


def plate_in_fluid(t):
    """The contour has to enclose the complex poles, which takes more points."""
    with mp.extradps(30):
        step = lambda s: 8 / (s * (s**2 + power(s, "1.5") / 2 + 0.5))
        return invertlaplace(step, t, method="talbot", degree=120) if t > 0 else 0


def fractional_soil(s, x):
    a = mpf("1.8")
    with mp.extradps(30):
        return (ml(a, 1, s * x**a) - s * ml(a, a, s) / ml(a, 1, s) * x * ml(a, 2, s * x**a)) / s


def radon(s, x):
    a, length, m = mpf("1.8"), mpf("0.017278"), (s + mpf("2.1e-6")) / mpf("4.1e-7")
    with mp.extradps(30):
        c = -m * length * ml(a, a, m * length**a) / ml(a, a - 1, m * length**a)
        return 4e4 / s * (ml(a, 1, m * x**a) + c * x ** (a - 1) * ml(a, a, m * x**a))


def riccati(t):
    a = mpf("0.75")
    c = [mpf(0)]
    for n in range(400):
        c.append(((n == 0) - sum(c[j] * c[n - j] for j in range(n + 1))) * gamma(a * n + 1) / gamma(a * n + a + 1))
    return polynomial(c, t**a)


def switched_order(t):
    if t <= 1:
        return t
    load = lambda s: 1 - 2 * (sqrt(s) - sqrt(abs(s - 1))) / sqrt(pi)
    return 1 + 2 / sqrt(pi) * quad(lambda r: load(t - r * r), [0, sqrt(t - 1)])


def compartments(s, unknown):
    p, q = power(s, "0.4"), power(s, "0.9")
    return p / s * (q + 1000 if unknown == "u" else 1000) / ((p + 2) * (q + 1000) - 1000)


def relaxing(symbol, rate=1):
    return lambda t: invert(lambda s: symbol(s) / (s * (symbol(s) + rate)), t)


def in_laplace(transform):
    return lambda x, t: invert(lambda s: transform(s, x), t)


def burgers(x, t):
    mode = exp(-(pi**2) * t / 10)
    return pi / 5 * mode * sin(pi * x) / (1.5 + mode * cos(pi * x))


def square_plate(x, y, t):
    mode = lambda j, k: sin(j * pi * x) * sin(k * pi * y) * decay("0.75", (j * j + k * k) * pi**2 / 10, t)
    return mode(1, 1) + mode(4, 2)


def diffusion_wave(x, t):
    a = mpf("1.7")
    return sin(pi * x) * decay(a, pi**2, t) + sin(3 * pi * x) * t * ml(a, 2, -9 * pi**2 * t**a)


ANSWERS = {
    "atangana-baleanu-ramp": lambda t: invert(lambda s: 1 / (s**2 * (5 / (2 + 3 / power(s, "0.6")) + 1)), t),
    "bagley-torvik": lambda t: plate_in_fluid(t) - plate_in_fluid(t - 1),
    "beam": lambda x, t: sin(pi * x) * decay("0.8", pi**4 / 50, t),
    "burgers": burgers,
    "constant-state": lambda t: 1,
    "cooling-rod": in_laplace(cooling_rod),
    "deep-soil": in_laplace(lambda s, x: exp(-x * power(s, "0.3")) / s),
    "diffusion-wave": diffusion_wave,
    "distributed-diffusion": in_laplace(lambda s, x: from_parabola((power(s, "0.9") - power(s, "0.2")) / log(s), s, x)),
    "distributed-relaxation": relaxing(lambda s: (s - 1) / log(s)),
    "fractional-skin-heating": lambda x, t: skin("0.9", LINEAR_SKIN, x, t),
    "graded-medium": in_laplace(graded_medium),
    "growth": lambda t: decay("0.7", -1, t),
    "hadamard-relaxation": lambda t: decay("0.6", 1, log(t)),
    "harmonic-oscillator": lambda t: cos(5 * t) + sin(5 * t) / 5,
    "heated-slab": lambda x, t: 300 + invert(lambda s: heated_slab(s, x), t),
    "initial-slope": lambda t: decay("1.5", 1, t) + 2 * t * ml("1.5", 2, -(t**1.5)),
    "layered-wall": in_laplace(layered_wall),
    "long-relaxation": relaxing(lambda s: power(s, "0.6")),
    "offset-relaxation": lambda t: 1 + 2 * decay("0.5", 1, t),
    "rayleigh-stokes": in_laplace(lambda s, x: between_plates(sqrt(s / (1 + sqrt(s))), s, x)),
    "rayleigh-stokes-decay": in_laplace(lambda s, x: sin(pi * x) / (s + pi**2 * (1 + power(s, "0.7")))),
    "relaxation": lambda t: decay("0.8", 1, t),
    "riccati": riccati,
    "shocked-diffusion-wave": in_laplace(lambda s, x: between_plates(power(s, "0.65"), s, x)),
    "skin-heating": lambda x, t: skin(1, LINEAR_SKIN, x, t),
    "skin-with-varying-conductivity": lambda x, t: skin(1, (mpf("0.5025"), 0, -1), x, t),
    "slow-relaxation": lambda t: decay("0.1", 1, t),
    "soil-moisture": in_laplace(lambda s, x: cosh(power(s, "0.4") * (1 - x)) / (s * cosh(power(s, "0.4")))),
    "space-fractional-radon": in_laplace(radon),
    "space-fractional-soil": in_laplace(fractional_soil),
    "square-plate": square_plate,
    "steady-flux": lambda x, t: log(1 + x),
    "stiff-relaxation": relaxing(lambda s: power(s, "0.3"), 100),
    "subdiffusion": lambda x, t: sin(pi * x) * decay("0.5", pi**2, t),
    "switched-heater": lambda x, t: heater(x, t - mpf("0.2")) - heater(x, t - mpf("0.6")),
    "switched-order": switched_order,
    "tempered-relaxation": lambda t: invert(lambda s: 1 / (s * (power(s + 2, "0.6") + 1)), t),
    "three-term-relaxation": relaxing(lambda s: power(s, "0.9") + sqrt(s) / 2 + 3 * power(s, "0.2"), 2),
    "two-compartments": {name: lambda t, name=name: invert(lambda s: compartments(s, name), t) for name in "uv"},
    "very-slow-diffusion": in_laplace(lambda s, x: from_parabola(power(s, "0.1"), s, x)),
    "weakly-damped-oscillator": lambda t: decay("1.98", 1, t),
}

if __name__ == "__main__":
    count = wrong = 0
    for path in sorted((Path(__file__).parent / "problems").glob("*.frac")):
        for unknown, point, stored in re.findall(r"^expect (\w+)\((.*)\) = (\S+)", path.read_text(), re.M):
            answer = ANSWERS[path.stem]
            value = (answer[unknown] if isinstance(answer, dict) else answer)(*map(mpf, point.split(", ")))
            count += 1
            if abs(value - mpf(stored)) > 1e-14 * abs(value):
                wrong += 1
                print(f"{path.name}: {unknown}({point}) is {mp.nstr(value, 17)}, not {stored}", flush=True)
    print(f"{count - wrong} of {count} answers agree to 14 digits")
    sys.exit(wrong > 0)
