import { orderRule } from "../../quadrature/order-rule.js";
import { GeneralCalculus } from "./calculus.js";
import type { GeneralOperators } from "./contract.js";
import { VariableOrderOperator } from "./variable-order.js";

export const generalOperators: GeneralOperators = { orderRule, GeneralCalculus, VariableOrderOperator };
