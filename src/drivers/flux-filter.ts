import type { ChannelSettings } from "../platform/channel-settings.js";

/** y[n] feedback[0] = sum feedforward[k] x[n - k] - sum feedback[k] y[n - k], within ±`clipAt`. */
export function fluxFilter(
  { feedforward, feedback }: ChannelSettings,
  clipAt = Infinity,
): (input: number) => number {
  if (!feedforward?.length && !feedback?.length) return (input) => input;
  const forward = feedforward?.length ? feedforward : [1];
  const back = feedback?.length ? feedback : [1];
  const inputs = new Float64Array(forward.length);
  const outputs = new Float64Array(back.length);
  return (input) => {
    inputs.copyWithin(1, 0)[0] = input;
    outputs.copyWithin(1, 0);
    let sum = 0;
    for (let k = 0; k < forward.length; k++) sum += forward[k]! * inputs[k]!;
    for (let k = 1; k < back.length; k++) sum -= back[k]! * outputs[k]!;
    return (outputs[0] = Math.max(-clipAt, Math.min(clipAt, sum / back[0]!)) || 0);
  };
}
