import { mean } from "./statistics.js";

/**
 * IQ points along their principal axis, where a change of state moves them. The magnitude alone
 * can hide that change. The axis points away from the origin, so values resemble magnitudes.
 */
export function principalComponent(i: Float64Array, q: Float64Array): Float64Array {
  const [meanI, meanQ] = [mean(i), mean(q)];
  let [ii, iq, qq] = [0, 0, 0];
  for (let row = 0; row < i.length; row++) {
    const [dI, dQ] = [i[row]! - meanI, q[row]! - meanQ];
    ii += dI * dI;
    iq += dI * dQ;
    qq += dQ * dQ;
  }
  const angle = Math.atan2(2 * iq, ii - qq) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const outwards = cos * meanI + sin * meanQ < 0 ? -1 : 1;
  return i.map((value, row) => outwards * (cos * value + sin * q[row]!));
}

export function magnitudes(i: Float64Array, q: Float64Array): Float64Array {
  return i.map((value, row) => Math.sqrt(value ** 2 + q[row]! ** 2));
}
