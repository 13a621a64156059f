/** E(1/2, -1) and E(0.8, -1), by the series in 30-digit arithmetic. */
export const HALF = 0.427583576155807;
export const FOUR_FIFTHS = 0.3869485786189769;

export const RELAXATION = `model "Relaxation"
param a = 0.5 in (0, 1], N = 256
domain t in [0, 1]
unknown y(t)
equation caputo(y, t, a) = -y
at t = 0: y = 1
scheme steps {
  t: bdf2(n = N)
}
`;

export const ROD = `param a = 0.5 in (0, 1), N = 10
domain x in [0, 1], t in [0, 1]
unknown u(x, t)
equation caputo(u, t, a) = u_xx + f
exact u = sin(x) * t^2
derive f
at t = 0: u = 0
at x = 0, 1: u = exact
scheme {
  x: collocation(legendre, n = N)
  t: collocation(legendre, n = 3)
}
`;

/** Runs for minutes. */
export const ENDLESS = `param N = 2e8
domain t in [0, 1]
unknown y(t)
equation caputo(y, t, 0.5) = -y^3
at t = 0: y = 1
scheme {
  t: l1(n = N)
}
`;
