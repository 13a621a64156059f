import type { Mesh } from "../mesh.js";
import { BlockMemory } from "./block-memory.js";
import { LAST_IRREGULAR_STEP, type MemoryRule } from "./rule.js";

/** The past of a convolution, for each degree of freedom. The two calls alternate. */
export interface Memory {
  /** Writes what the past gives at step n, and returns the weight of that step's own input. */
  recall(n: number, history: Float64Array): number;
  push(input: Float64Array): void;
}

/** From this many degrees of freedom on, matrix products beat plain loops. */
export const WIDE = 6;

export function memoryOf(rule: MemoryRule, mesh: Mesh, size: number): Memory {
  return size < WIDE ? new PlainMemory(rule, mesh, size) : new BlockMemory(rule, mesh, size);
}

class PlainMemory implements Memory {
  private readonly states: Float64Array;
  /** The last input. It enters the states in the pass that reads them. */
  private readonly pending: Float64Array;
  private readonly loss: Float64Array;
  private readonly write: Float64Array;
  private lead = NaN;

  constructor(
    private readonly rule: MemoryRule,
    private readonly mesh: Mesh,
    size: number,
  ) {
    const count = rule.read.length;
    this.states = new Float64Array(size * count);
    this.pending = new Float64Array(size);
    this.loss = new Float64Array(count);
    this.write = new Float64Array(count);
  }

  recall(n: number, history: Float64Array): number {
    const { states, pending, rule, loss, write } = this;
    if (!this.mesh.uniform || n <= LAST_IRREGULAR_STEP + 1) {
      loss.set(rule.loss);
      write.set(rule.write);
      this.lead = rule.fill(n);
    }
    const { read } = rule;
    const count = read.length;
    for (let i = 0, at = 0; i < pending.length; i++) {
      const input = pending[i];
      let sum = 0;
      for (let j = 0; j < count; j++, at++) {
        const state = states[at] - loss[j] * states[at] + write[j] * input;
        states[at] = state;
        sum += read[j] * state;
      }
      history[i] = sum;
    }
    return this.lead;
  }

  push(input: Float64Array): void {
    for (let i = 0; i < input.length; i++) this.pending[i] = input[i];
  }
}
