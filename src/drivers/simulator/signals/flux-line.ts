import type { ChannelSettings } from "../../../platform/channel-settings.js";
import { fluxFilter } from "../../flux-filter.js";
import type { DeviceQubit } from "../device.js";
import { Envelope, INSTANT } from "./envelope.js";

/** V a sample; a line that changes by less has settled, and its value is held. */
const SETTLED = 1e-8;
/** ns for which the line is followed after its last pulse. */
const LONGEST_TAIL = 1000;

/**
 * What reaches the qubit when `sent` is played: the instrument's filters, then a line whose step
 * response is 1 + overshoot exp(-t / settling time). The result outlasts `sent` by its tail.
 */
export function throughLine(
  sent: Envelope,
  settings: ChannelSettings,
  { flux_overshoot, flux_settling_time }: DeviceQubit,
  rate: number,
): Envelope {
  const taps = (settings.feedforward?.length ?? 0) + (settings.feedback?.length ?? 0);
  if (taps === 0 && flux_overshoot === 0) return sent;
  const filter = fluxFilter(settings, 1);
  const keep = Math.exp(-1 / (rate * flux_settling_time));
  const received = new Envelope();
  let excess = 0;
  let lastOutput = 0;
  let value = 0;

  const holdUntilSettled = (input: number, end: number): void => {
    for (let quiet = 0; quiet <= taps && received.duration < end - INSTANT;) {
      const output = filter(input);
      excess = keep * excess + flux_overshoot * (output - lastOutput);
      lastOutput = output;
      quiet = Math.abs(output + excess - value) < SETTLED ? quiet + 1 : 0;
      value = output + excess;
      received.holdUntil(Math.min(end, received.duration + 1 / rate), value);
    }
  };
  sent.ends.forEach((end, run) => {
    holdUntilSettled(sent.i[run]!, end);
    received.holdUntil(end, value);
  });
  holdUntilSettled(0, sent.duration + LONGEST_TAIL);
  return received;
}
