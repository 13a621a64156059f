export { sech, wholeOrder } from "./elementary.js";
export { caputoDrops, caputoKeeps, orderIsCovered, powerIsIntegrable } from "./existence.js";
export { infimum, supremum } from "./extremes.js";
export { abelIntegral, abelIntegralFromEnds, definiteIntegral } from "./integrals.js";
export { inverseOf } from "./inverse.js";
export { acrossOrderOne, limitAtZero } from "./limits.js";
