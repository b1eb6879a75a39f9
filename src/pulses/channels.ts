/**
 * `drive12` is the drive line with its own clock, at the 1-2 transition. `coupler` belongs to a
 * pair, the others to a qubit. `twpa` is the pump of the amplifier behind the qubit's readout.
 */
export const LINES = ["drive", "drive12", "flux", "readout", "marker", "coupler", "twpa"] as const;
export type Line = (typeof LINES)[number];

/** `0/drive`, `D1/readout`, `0-2/coupler`. */
export type Channel = `${string}/${Line}`;

export function channelOf(owner: string, line: Line): Channel {
  return `${owner}/${line}`;
}

export function ownerOf(channel: Channel): string {
  return channel.slice(0, channel.lastIndexOf("/"));
}

export function lineOf(channel: Channel): Line {
  return channel.slice(channel.lastIndexOf("/") + 1) as Line;
}
