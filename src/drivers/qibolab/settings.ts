// A program's standing settings in Qibolab's forms. Kernels and filters that the lab has already
// are left out, so that they reach the instrument exactly as the lab wrote them.
import { InstrumentError } from "../../base/errors.js";
import type { ChannelSettings, ChannelTable } from "../../platform/channel-settings.js";
import type { Channel } from "../../pulses/channels.js";
import type { MeasureStep, Program } from "../bridge/program.js";
import { stagesOf } from "./filters.js";
import type { Stage } from "./filters.js";
import { kernelForLab } from "./kernel.js";
import { sameValue } from "./source.js";

/** `labs` has the settings of the lab's own files. */
export function withQibolabSettings(program: Program, labs: ChannelTable): object {
  const entries = Object.entries(program.channels) as [Channel, ChannelSettings][];
  const channels = entries.map(([channel, settings]): [Channel, object] => {
    if (settings.attenuation) {
      throw new InstrumentError(`Qibolab cannot attenuate ${channel}: remove readout_attenuation.`);
    }
    const own = labs.get(channel) ?? {};
    const filters = filtersOf(channel, settings, own);
    const kernel = kernelOf(program, channel, own);
    return [channel, { ...settings, feedforward: undefined, feedback: undefined, filters, kernel }];
  });
  return { ...program, channels: Object.fromEntries(channels) };
}

function filtersOf(
  channel: Channel,
  { feedforward, feedback }: ChannelSettings,
  own: ChannelSettings,
): Stage[] | undefined {
  if (sameValue(feedforward, own.feedforward) && sameValue(feedback, own.feedback))
    return undefined;
  const stages = stagesOf({ feedforward: feedforward ?? [1], feedback: feedback ?? [1] });
  if (stages) return stages;
  throw new InstrumentError(
    `no exponential and FIR stages, which are all that Qibolab has, make the filter of ` +
      `${channel}. Change flux_feedforward and flux_feedback.`,
  );
}

/** null takes the lab's kernel away. */
function kernelOf(
  program: Program,
  channel: Channel,
  own: ChannelSettings,
): number[] | null | undefined {
  const { kernel } = program.channels[channel]!;
  const measure = program.sequences[0]!.find(
    (step): step is MeasureStep => step.kind === "measure" && step.channel === channel,
  );
  if (!measure || sameValue(kernel, own.kernel)) return undefined;
  return kernel ? kernelForLab(kernel, measure.window * program.sampling_rate) : null;
}
