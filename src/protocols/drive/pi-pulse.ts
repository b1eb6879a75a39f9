import { TYPICAL_ANHARMONICITY } from "../../platform/channel-settings.js";
import type { QubitParameters } from "../../platform/parameters.js";
import type { PulseOverrides, Qubit } from "../../platform/qubit.js";
import type { Schedule } from "../../pulses/schedule.js";
import { flag } from "../parameters.js";
import type { ProposedUpdate } from "../protocol.js";

export const RX90 = {
  rx90: flag("Calibrate the pi/2 pulse, played twice, in place of the pi pulse"),
};

/** The pulse under calibration as a pi rotation: itself, or the pi/2 pulse twice. */
export function piRotation(qubit: Qubit, rx90: boolean, overrides: PulseOverrides): Schedule {
  return rx90 ? [qubit.rx90(overrides), qubit.rx90(overrides)] : [qubit.rx(overrides)];
}

/** The amplitude that the platform holds for the pulse under calibration. */
export function calibratedAmplitude(qubit: QubitParameters, rx90 = false): number | undefined {
  const { drive_amplitude, rx90_amplitude } = qubit;
  return rx90 ? (rx90_amplitude ?? (drive_amplitude && drive_amplitude / 2)) : drive_amplitude;
}

/** Hz by which a drive of this Rabi frequency pushes the transition that it drives. */
export function starkShift(rabiFrequency: number, qubit: QubitParameters): number {
  return rabiFrequency ** 2 / Math.abs(2 * (qubit.anharmonicity || TYPICAL_ANHARMONICITY));
}

interface CalibratedPulse {
  readonly amplitude: number | undefined;
  readonly duration: number | undefined;
  readonly rx90: boolean | undefined;
  /** The result that both values rest on. */
  readonly result: string;
}

/** Amplitude and length go to the platform together: one means nothing without the other. */
export function pulseUpdates(before: QubitParameters, pulse: CalibratedPulse): ProposedUpdate[] {
  const { amplitude, duration, rx90, result } = pulse;
  if (rx90) {
    return [
      { parameter: "rx90_amplitude", to: amplitude, result },
      {
        parameter: "rx90_duration",
        to: duration === before.rx90_duration ? undefined : duration,
        result,
      },
    ];
  }
  return [
    { parameter: "drive_amplitude", to: amplitude, result },
    {
      parameter: "drive_duration",
      to: duration === before.drive_duration ? undefined : duration,
      result,
    },
    { parameter: "rx90_amplitude", to: followingRx90(before, pulse), result },
  ];
}

/**
 * When the drive line's gain drifts, a separate pi/2 pulse must follow the pi pulse. When only the
 * pi pulse was wrong, it must not. So it follows if that brings it closer to half the new area.
 */
function followingRx90(
  before: QubitParameters,
  { amplitude, duration }: CalibratedPulse,
): number | undefined {
  const {
    rx90_amplitude,
    drive_amplitude,
    drive_duration,
    rx90_duration = drive_duration,
  } = before;
  if (!rx90_amplitude || !drive_amplitude || !drive_duration || !amplitude) return undefined;
  const area = amplitude * (duration ?? drive_duration);
  const followed = (rx90_amplitude * area) / (drive_amplitude * drive_duration);
  const half = area / (2 * rx90_duration!);
  return Math.abs(followed - half) < Math.abs(rx90_amplitude - half) ? followed : undefined;
}
