import { decay } from "./register.js";
import type { Decay, Space } from "./register.js";
import type { Sector } from "./sectors.js";

/** The slots that hold the real and the imaginary part of each of a qubit's coherences. */
const REAL_SLOTS = [3, 6, 7];
const IMAGINARY_SLOTS = [1, 2, 5];

/** A register's state as a complex matrix, for what acts on several qubits. It works in place. */
export class Density {
  re: Float64Array;
  readonly im: Float64Array;
  private readonly spareRe: Float64Array;
  private readonly spareIm: Float64Array;

  constructor(readonly space: Space) {
    const size = space.dimension ** 2;
    this.re = new Float64Array(size);
    this.im = new Float64Array(size);
    this.spareRe = new Float64Array(size);
    this.spareIm = new Float64Array(size);
  }

  /** Where the element lies in `re` and `im`. */
  at(row: number, column: number): number {
    return 3 * this.space.places[row]! + this.space.places[column]!;
  }

  /** Takes over the slots until `close`. Along each axis, x and y become x + i y and x - i y. */
  open(slots: Float64Array): this {
    const { im } = this;
    const re = (this.re = slots);
    im.fill(0);
    for (const { stride, starts } of this.space.axes) {
      for (let k = 0; k < starts.length; k++) {
        for (let coherence = 0; coherence < REAL_SLOTS.length; coherence++) {
          const x = starts[k]! + REAL_SLOTS[coherence]! * stride;
          const y = starts[k]! + IMAGINARY_SLOTS[coherence]! * stride;
          const yRe = re[y]!;
          const yIm = im[y]!;
          re[y] = re[x]! + yIm;
          im[y] = im[x]! - yRe;
          re[x]! -= yIm;
          im[x]! += yRe;
        }
      }
    }
    return this;
  }

  close(): Float64Array {
    const { re, im } = this;
    for (const { stride, starts } of this.space.axes) {
      for (let k = 0; k < starts.length; k++) {
        for (let coherence = 0; coherence < REAL_SLOTS.length; coherence++) {
          const x = starts[k]! + REAL_SLOTS[coherence]! * stride;
          const y = starts[k]! + IMAGINARY_SLOTS[coherence]! * stride;
          const yRe = (im[x]! - im[y]!) / 2;
          const yIm = (re[y]! - re[x]!) / 2;
          re[x]! += yIm;
          im[x]! -= yRe;
          re[y] = yRe;
          im[y] = yIm;
        }
      }
    }
    return re;
  }

  decay(site: number, by: Decay): void {
    decay(this.re, this.space.axes[site]!, by);
    decay(this.im, this.space.axes[site]!, by);
  }

  /** Multiplies each basis state by exp(-i energy time). */
  dephase(energies: readonly number[], time: number): void {
    const { re, im, spareRe: cos, spareIm: sin } = this;
    const { dimension, places } = this.space;
    for (let state = 0; state < dimension; state++) {
      cos[state] = Math.cos(energies[state]! * time);
      sin[state] = Math.sin(energies[state]! * time);
    }
    for (let row = 0; row < dimension; row++) {
      for (let column = 0; column < dimension; column++) {
        const at = 3 * places[row]! + places[column]!;
        const c = cos[row]! * cos[column]! + sin[row]! * sin[column]!;
        const s = sin[row]! * cos[column]! - cos[row]! * sin[column]!;
        const x = re[at]!;
        re[at] = c * x + s * im[at]!;
        im[at] = c * im[at]! - s * x;
      }
    }
  }

  /** rho becomes U rho U^dagger: twice the adjoint of U times the matrix. */
  conjugate(unitary: readonly Sector[]): void {
    this.adjointOfProduct(unitary, this.re, this.im, this.spareRe, this.spareIm);
    this.adjointOfProduct(unitary, this.spareRe, this.spareIm, this.re, this.im);
  }

  private adjointOfProduct(
    unitary: readonly Sector[],
    fromRe: Float64Array,
    fromIm: Float64Array,
    toRe: Float64Array,
    toIm: Float64Array,
  ): void {
    const { dimension, places } = this.space;
    toRe.fill(0);
    toIm.fill(0);
    for (const { states, re: uRe, im: uIm } of unitary) {
      const size = states.length;
      for (let row = 0; row < size; row++) {
        const to = places[states[row]!]!;
        for (let k = 0; k < size; k++) {
          const from = 3 * places[states[k]!]!;
          const x = uRe[row * size + k]!;
          const y = uIm[row * size + k]!;
          for (let column = 0; column < dimension; column++) {
            const place = places[column]!;
            const re = fromRe[from + place]!;
            const im = fromIm[from + place]!;
            toRe[3 * place + to]! += x * re - y * im;
            toIm[3 * place + to]! -= x * im + y * re;
          }
        }
      }
    }
  }
}
