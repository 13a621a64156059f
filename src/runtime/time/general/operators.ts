import { orderRule } from "../../quadrature/order-rule.js";
import { GeneralCalculus } from "./calculus.js";
import { VariableOrderOperator } from "./variable-order.js";

/**
 * What a stepper needs beyond a fixed order of `d`, `caputo`, `rl` and `rl_integral`. It is passed in, so that a
 * standalone solver that uses none of it need not carry it.
 */
export const generalOperators = { orderRule, GeneralCalculus, VariableOrderOperator };

export type GeneralOperators = typeof generalOperators;
