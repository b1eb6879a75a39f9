/**
 * A seeded stream of random numbers (sfc32). A stream depends on its keys alone, so results do not
 * depend on the order of tasks or targets, or on a resume.
 */
export class Random {
  private readonly state = new Int32Array([0x9e3779b9, 0x243f6a88, 0xb7e15162, 1]);
  private spareNormal = NaN;

  constructor(...keys: readonly (string | number)[]) {
    const text = JSON.stringify(keys);
    for (let index = 0; index < text.length; index++) {
      this.state[0]! ^= Math.imul(text.charCodeAt(index), 0x85ebca6b);
      this.next();
      this.next();
    }
    for (let round = 0; round < 16; round++) this.next();
  }

  private next(): number {
    const state = this.state;
    const output = (state[0]! + state[1]! + state[3]!++) | 0;
    state[0] = state[1]! ^ (state[1]! >>> 9);
    state[1] = state[2]! + (state[2]! << 3);
    state[2] = ((state[2]! << 21) | (state[2]! >>> 11)) + output;
    return output >>> 0;
  }

  /** Uniform in [low, high). */
  uniform(low = 0, high = 1): number {
    return low + ((high - low) * this.next()) / 2 ** 32;
  }

  /** One of 0, 1, ..., count - 1. */
  integer(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** Standard normal, by the polar method, which gives two at a time. */
  normal(): number {
    const spare = this.spareNormal;
    if (!Number.isNaN(spare)) {
      this.spareNormal = NaN;
      return spare;
    }
    for (;;) {
      const x = this.uniform(-1, 1);
      const y = this.uniform(-1, 1);
      const radius = x * x + y * y;
      if (radius === 0 || radius >= 1) continue;
      const scale = Math.sqrt((-2 * Math.log(radius)) / radius);
      this.spareNormal = y * scale;
      return x * scale;
    }
  }
}
