import { copyIn, copyOut } from "../../kernels/transfer.js";
import { heap, kernels, reserve } from "../../kernels/workspace.js";
import type { Mesh } from "../mesh.js";
import type { Memory } from "./memory.js";
import type { MemoryRule } from "./rule.js";
import { EPOCH, type SlowTier, slowTier } from "./slow-tier.js";

const BLOCK = 8;

/**
 * Advances the states once in a block of steps. One matrix product reads them for the whole block, a small triangle
 * covers the steps within it, and a second product writes its inputs back. All of it stays in kernel memory.
 */
export class BlockMemory implements Memory {
  private count: number;
  private readonly leads = new Float64Array(BLOCK);
  // Indices in the heap, of matrices with a column for each degree of freedom...
  private readonly states: number;
  private readonly inputs: number;
  private readonly outputs: number;
  // ...and of the block's coefficients.
  private readonly read: number;
  private readonly near: number;
  private readonly write: number;
  private readonly decay: number;
  private readonly tier?: SlowTier;
  /** The first states are left to the tier. */
  private readonly skipped: number;
  private row = 0;

  constructor(
    private readonly rule: MemoryRule,
    private readonly mesh: Mesh,
    private readonly size: number,
  ) {
    const count = (this.count = rule.count);
    if (mesh.uniform) {
      rule.fill(1);
      this.tier = slowTier(rule, size);
    }
    this.skipped = this.tier?.first ?? 0;
    this.states = reserve(count * size);
    this.inputs = reserve(BLOCK * size);
    this.outputs = reserve(BLOCK * size);
    this.read = reserve(BLOCK * count);
    this.near = reserve(BLOCK * BLOCK);
    this.write = reserve(count * BLOCK);
    this.decay = reserve(count);
  }

  recall(n: number, history: Float64Array): number {
    const { size } = this;
    const row = (this.row = (n - 1) % BLOCK);
    const output = this.outputs + row * size;
    if (row === 0) this.beginBlock(n);
    else kernels().gemm(1, size, row, 1, this.near + row * BLOCK, BLOCK, this.inputs, size, 1, output, size);
    copyOut(output, history, size);
    return this.leads[row];
  }

  push(input: Float64Array): void {
    copyIn(input, this.inputs + this.row * this.size, this.size);
  }

  private beginBlock(first: number): void {
    const { size, mesh, skipped } = this;
    const { gemm, scaleRows } = kernels();
    const count = (this.count = this.rule.count);
    const states = this.states + skipped * size;
    scaleRows(count - skipped, size, this.decay + skipped, states, size);
    gemm(count - skipped, size, BLOCK, 1, this.write + skipped * BLOCK, BLOCK, this.inputs, size, 1, states, size);
    if (first % EPOCH === 1) this.tier?.exchange(states);
    // On a uniform mesh, only the first block differs from the others.
    if (!mesh.uniform || first <= BLOCK + 1) this.compose(first);
    gemm(BLOCK, size, count - skipped, 1, this.read + skipped, count, states, size, 0, this.outputs, size);
  }

  private compose(first: number): void {
    const { count, rule, mesh, read, near, write, decay } = this;
    const memory = heap();
    memory
      .fill(1, decay, decay + count)
      .fill(0, near, near + BLOCK * BLOCK)
      .fill(0, read, read + BLOCK * count);
    for (let row = 0; row < BLOCK && first + row <= mesh.steps; row++) {
      this.leads[row] = rule.fill(first + row);
      for (let j = 0; j < rule.count; j++) {
        const weight = rule.read[j];
        const kept = 1 - rule.loss[j];
        const written = write + j * BLOCK;
        for (let earlier = 0; earlier < row; earlier++) {
          memory[near + row * BLOCK + earlier] += weight * memory[written + earlier];
          memory[written + earlier] *= kept;
        }
        memory[written + row] = rule.write[j];
        memory[read + row * count + j] =
          ((j >= this.skipped && this.tier?.read.at(j - this.skipped)) || weight) * memory[decay + j];
        memory[decay + j] *= kept;
      }
    }
  }
}
