import { levelOf } from "./register.js";
import type { Space } from "./register.js";

/** A square complex matrix, row-major, over some basis states that nothing joins to the others. */
export interface Sector {
  readonly states: readonly number[];
  readonly re: number[];
  readonly im: number[];
}

export function emptySector(states: readonly number[]): Sector {
  const size = states.length ** 2;
  // Small typed arrays are slow to allocate, and a flux pulse needs thousands of these.
  return { states, re: new Array<number>(size).fill(0), im: new Array<number>(size).fill(0) };
}

export function excitations(space: Space, state: number): number {
  return space.axes.reduce((sum, _, site) => sum + levelOf(state, site), 0);
}

export function multiply(a: Sector, b: Sector, into = emptySector(a.states)): Sector {
  const size = a.states.length;
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      let re = 0;
      let im = 0;
      for (let left = row * size, right = column; right < size * size; left++, right += size) {
        re += a.re[left]! * b.re[right]! - a.im[left]! * b.im[right]!;
        im += a.re[left]! * b.im[right]! + a.im[left]! * b.re[right]!;
      }
      into.re[row * size + column] = re;
      into.im[row * size + column] = im;
    }
  }
  return into;
}

/** A Taylor series of this order over this many rad errs by 1e-14. */
const SERIES = { order: 10, span: 0.25 };

/** exp(-i h time), by scaling and squaring. It consumes `h`. */
export function exponential(h: Sector, time: number): Sector {
  const size = h.states.length;
  let mean = 0;
  for (let k = 0; k < size; k++) mean += h.re[k * (size + 1)]! / size;
  let norm = 0;
  for (let k = 0; k < size; k++) h.re[k * (size + 1)]! -= mean;
  for (let k = 0; k < size * size; k++) norm += h.re[k]! ** 2 + h.im[k]! ** 2;
  const squarings = Math.max(0, Math.ceil(Math.log2((Math.sqrt(norm) * time) / SERIES.span)));

  let [result, spare] = [emptySector(h.states), emptySector(h.states)];
  for (let order = SERIES.order + 1; order >= 1; order--) {
    const step = time / 2 ** squarings / order;
    multiply(h, result, spare);
    for (let k = 0; k < size * size; k++) {
      result.re[k] = step * spare.im[k]! + (k % (size + 1) === 0 ? 1 : 0);
      result.im[k] = -step * spare.re[k]!;
    }
  }
  for (let round = 0; round < squarings; round++) {
    [result, spare] = [multiply(result, result, spare), result];
  }
  const [cos, sin] = [Math.cos(mean * time), Math.sin(mean * time)];
  for (let k = 0; k < size * size; k++) {
    spare.re[k] = cos * result.re[k]! + sin * result.im[k]!;
    spare.im[k] = cos * result.im[k]! - sin * result.re[k]!;
  }
  return spare;
}

const JACOBI_SWEEPS = 12;

/**
 * The eigenvectors of a real sector, as columns, with the eigenvalues left on its diagonal. Jacobi's
 * rotations are the smallest that do it, so each stays in the place of the state that it most resembles.
 */
export function diagonalise({ states, re: h }: Sector): Sector {
  const size = states.length;
  const vectors = emptySector(states);
  for (let k = 0; k < size; k++) vectors.re[k * (size + 1)] = 1;
  const rotate = (m: number[], a: number, b: number, stride: number, angle: number): void => {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    for (let k = 0; k < size * stride; k += stride) {
      const first = m[a + k]!;
      m[a + k] = cos * first + sin * m[b + k]!;
      m[b + k] = cos * m[b + k]! - sin * first;
    }
  };
  for (let sweep = 0; sweep < JACOBI_SWEEPS; sweep++) {
    for (let a = 0; a < size; a++) {
      for (let b = a + 1; b < size; b++) {
        if (Math.abs(h[a * size + b]!) < Number.EPSILON) continue;
        const gap = h[a * (size + 1)]! - h[b * (size + 1)]!;
        const angle = Math.atan((2 * h[a * size + b]!) / gap) / 2;
        rotate(h, a, b, size, angle);
        rotate(h, a * size, b * size, 1, angle);
        rotate(vectors.re, a, b, size, angle);
      }
    }
  }
  return vectors;
}

export function transposed({ states, re }: Sector): Sector {
  const size = states.length;
  const result = emptySector(states);
  re.forEach((value, k) => (result.re[(k % size) * size + Math.floor(k / size)] = value));
  return result;
}
