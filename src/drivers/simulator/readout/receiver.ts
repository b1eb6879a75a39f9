import type { Random } from "../../../base/random.js";
import { channelOf } from "../../../pulses/channels.js";
import type { Chip } from "../chip.js";
import { forEachSlice, INSTANT, mix } from "../signals/envelope.js";
import type { Envelope } from "../signals/envelope.js";
import { inducedRate, pumpGain, transmission } from "./resonator.js";
import type { Complex, ResonatorType, Transmission } from "./resonator.js";
import { Response } from "./response.js";
import type { Probe, Shot } from "../signals/shot.js";
import { withPulses } from "../tuning.js";
import type { Volts } from "../tuning.js";
import { AcquisitionWindow } from "./window.js";

const same = (a: Complex, b: Complex): boolean => a.i === b.i && a.q === b.q;

function sameTransmission(a: Transmission, b: Transmission): boolean {
  return same(a.direct, b.direct) && a.resonant.every((value, k) => same(value, b.resonant[k]!));
}

const heardUntil = ({ start, end, window }: Probe): number => Math.max(end, start + window);

/** The shot with each measurement carrying every tone that its line plays during it. */
export function withMergedProbes(shot: Shot): Shot {
  const extras = shot.probes.filter(({ reading }) => reading === undefined);
  if (extras.length === 0) return shot;
  const merged = new Set<Probe>();
  const probes = shot.probes.map((probe) => {
    if (probe.reading === undefined) return probe;
    const until = heardUntil(probe);
    const beside = extras.filter(({ channel, start, end }) => {
      return channel === probe.channel && start < until - INSTANT && end > probe.start + INSTANT;
    });
    if (beside.length === 0) return probe;
    for (const extra of beside) merged.add(extra);
    const tracks = [probe, ...beside].sort((a, b) => a.start - b.start);
    return { ...probe, envelope: mix(tracks, probe.start, until), end: until, phase: 0 };
  });
  const settings: Shot["settings"] = (channel) => shot.settings(channel);
  return { ...shot, settings, probes: probes.filter((probe) => !merged.has(probe)) };
}

/** The readout lines. Most sweeps leave them alone, so each keeps its last response to each tone. */
export class Receiver {
  private readonly last = new Map<string, WeakMap<Envelope, Response>>();

  constructor(
    private readonly chip: Chip,
    private readonly type: ResonatorType,
    private readonly rate: number,
  ) {}

  response(probe: Probe, shot: Shot, random: Random): Response {
    const response = this.steadyResponse(probe, shot);
    const { outlier_rate } = response.truth;
    if (outlier_rate === 0 || random.uniform() >= outlier_rate) return response;
    const { peak } = response.window;
    return response.displaced({ i: peak * random.normal(), q: peak * random.normal() });
  }

  /** With no glitch. */
  steadyResponse(probe: Probe, shot: Shot): Response {
    const { owner, envelope, frequency, phase } = probe;
    const qubit = this.chip.qubit(owner);
    const settings = shot.settings(probe.channel);
    if (!this.last.has(owner)) this.last.set(owner, new WeakMap());
    const last = this.last.get(owner)!.get(envelope);

    let window = last?.window;
    if (
      window?.duration !== probe.window ||
      window.settings.time_of_flight !== settings.time_of_flight
    ) {
      window = new AcquisitionWindow(envelope, probe.window, settings, qubit.truth, this.rate);
    }
    const tone = { frequency, phase, peak: window.peak, attenuation: settings.attenuation ?? 0 };
    const gain = pumpGain(qubit.truth, shot.settings(channelOf(owner, "twpa")));
    const line = transmission(qubit, this.type, this.voltsDuring(probe, shot), tone, gain);
    if (window === last?.window && sameTransmission(line, last.transmission)) return last;

    const response = new Response(qubit.truth, window, line, inducedRate(qubit.truth, tone));
    this.last.get(owner)!.set(envelope, response);
    return response;
  }

  /** The resonator feels the flux that is played halfway through the tone. */
  private voltsDuring({ start, end }: Probe, shot: Shot): Volts {
    const middle = (start + end) / 2;
    let volts = this.chip.parked(shot);
    forEachSlice(shot.fluxes, middle, middle + 2 * INSTANT, (_, __, playing) => {
      volts = withPulses(this.chip.parked(shot), playing);
    });
    return volts;
  }
}
