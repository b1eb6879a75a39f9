import type { Pulse } from "./pulse.js";

/** A complex envelope. Sample k is held from k / rate to (k + 1) / rate. */
export interface Waveform {
  i: Float64Array;
  q: Float64Array;
}

/** The envelope at `rate` samples per ns, with the pulse's amplitude and phase applied. */
export function samplePulse(pulse: Pulse, rate: number): Waveform {
  const count = Math.round(pulse.duration * rate);
  const waveform = { i: new Float64Array(count), q: new Float64Array(count) };
  const cos = pulse.amplitude * Math.cos(pulse.phase ?? 0);
  const sin = pulse.amplitude * Math.sin(pulse.phase ?? 0);
  for (let k = 0; k < count; k++) {
    let [i, q] = [1, 0];
    if (pulse.shape !== "square") {
      const sigma = pulse.sigma ?? pulse.duration / 4;
      const fromCentre = (k + 0.5) / rate - pulse.duration / 2;
      i = Math.exp(-0.5 * (fromCentre / sigma) ** 2);
      q = (-(pulse.beta ?? 0) * fromCentre * i) / sigma ** 2;
    }
    waveform.i[k] = cos * i - sin * q;
    waveform.q[k] = sin * i + cos * q;
  }
  return waveform;
}
