"""Plays qcal's programs on a Qibolab platform."""

from __future__ import annotations

from qcal_bridge import Json, Refusal, serve  # First, so that no import can print to stdout.

import os
import sys
from pathlib import Path
from typing import Any, NamedTuple

try:
    import numpy as np
    import qibolab as ql
except ModuleNotFoundError as missing:
    sys.exit(
        f'{sys.executable} has no {missing.name}. Run "qcal driver setup qibolab", '
        "or name an interpreter that has Qibolab as driver_options.python in platform.yml."
    )

ACQUISITIONS = {
    "integration": ql.AcquisitionType.INTEGRATION,
    "discrimination": ql.AcquisitionType.DISCRIMINATION,
    "trace": ql.AcquisitionType.RAW,
}

SWEPT = {
    "delay": ql.Parameter.duration,
    "duration": ql.Parameter.duration,
    "amplitude": ql.Parameter.amplitude,
    "phase": ql.Parameter.relative_phase,
    "frequency": ql.Parameter.frequency,
    "bias": ql.Parameter.offset,
}

# qcal's name of a setting, and the field of Qibolab's config.
FIELDS = {
    "frequency": "frequency",
    "power": "power",
    "bias": "offset",
    "filters": "filters",
    "time_of_flight": "delay",
    "iq_angle": "iq_angle",
    "threshold": "threshold",
    "kernel": "kernel",
}

# ns. A multiple of every sequencer's clock.
PIECE = 1000


class Parts(NamedTuple):
    """What one step became."""

    delay: ql.Delay
    pulses: list[ql.PulseLike]


def load_platform(folder: Path) -> ql.Platform:
    source = (folder / "platform.py").read_text(encoding="utf-8")
    if "def create_dummy(" in source and "def create(" not in source:
        return ql.create_platform("dummy")
    others = os.environ.get("QIBOLAB_PLATFORMS")
    os.environ["QIBOLAB_PLATFORMS"] = os.pathsep.join(filter(None, [str(folder.parent), others]))
    # A path, because the name "dummy" would select Qibolab's own platform.
    return ql.create_platform(str(folder))


def config_value(setting: str, value: Any) -> Any:
    if setting == "kernel" and value is not None:
        return np.array(value[0::2]) + 1j * np.array(value[1::2])
    if setting == "filters":
        kinds = {"exp": ql.ExponentialFilter, "fir": ql.FiniteImpulseResponseFilter}
        return [kinds[stage["kind"]](**stage) for stage in value]
    return value


def envelope_of(envelope: Json, rate: float) -> ql.BaseEnvelope:
    if envelope["shape"] == "square":
        return ql.Rectangular()
    if envelope["shape"] == "samples":
        return ql.Custom(i_=np.array(envelope["i"], float), q_=np.array(envelope["q"], float))
    if envelope["beta"] == 0:
        return ql.Gaussian(rel_sigma=envelope["rel_sigma"])
    return ql.Drag(rel_sigma=envelope["rel_sigma"], beta=envelope["beta"] * rate)


def demodulated(
    traces: np.ndarray, program: Json, step: Json, oscillator: float | None
) -> np.ndarray:
    """Qibolab's traces still turn at the distance of the tone from its local oscillator."""
    settings, rate = program["channels"][step["channel"]], program["sampling_rate"]
    traces = traces[..., : round(step["window"] * rate)]
    if oscillator is None:
        return traces
    tone = np.array(settings["frequency"])
    for sweep in program["sweeps"]:
        if (sweep["channel"], sweep["field"]) == (step["channel"], "frequency"):
            tone = np.reshape(sweep["values"], [-1] + [1] * (traces.ndim - 1 - sweep["axis"]))
    seconds = np.arange(traces.shape[-1]) / rate * 1e-9
    return traces * np.exp(-2j * np.pi * (tone - oscillator) * seconds)


def reading_of(result: Any, program: Json, step: Json, oscillator: float | None) -> Json:
    """Qibolab puts the shots first and the quadratures last."""
    axes, acquisition = program["axes"], program["acquisition"]
    shots = [] if program["averaged"] else [program["shots"]]
    inner = {"discrimination": [], "integration": [2], "trace": [-1, 2]}[acquisition]
    values = np.asarray(result, dtype=float).reshape(shots + axes + inner)
    if shots:
        values = np.moveaxis(values, 0, len(axes))
    if acquisition == "discrimination":
        return {"i": values.ravel()}
    signal = values[..., 0] + 1j * values[..., 1]
    if acquisition == "trace":
        signal = demodulated(signal, program, step, oscillator)
    return {"i": signal.real.ravel(), "q": signal.imag.ravel()}


class Qibolab:
    def __init__(self, hello: Json) -> None:
        self.versions = {"qibolab": ql.__version__}
        self.platform = load_platform(Path(hello["options"]["folder"]))
        self.couplers: dict[str, str] = hello["options"]["couplers"]
        self.samples: int = hello["options"]["samples"]
        self.ids = {str(qubit): qubit for qubit in self.platform.qubits}
        self.touched = False
        unknown = [qubit for qubit in hello["qubits"] if qubit not in self.ids]
        if unknown:
            raise Refusal(
                f"platform.py has no qubit {', '.join(unknown)}. Remove it from platform.yml."
            )
        self.rate: float = hello["limits"]["sampling_rate"]
        if self.platform.sampling_rate != self.rate:
            raise Refusal(
                f"the instruments play {self.platform.sampling_rate} samples per ns. Give that "
                'as limits.sampling_rate in platform.yml, and run "qcal import --force" again.'
            )

    def connect(self) -> None:
        self.touched = True
        self.platform.connect()

    def disconnect(self) -> None:
        """One by one: the platform's own method skips all after a failure, or a half connection."""
        for name, instrument in self.platform.instruments.items() if self.touched else ():
            try:
                instrument.disconnect()
            except Exception as error:
                print(f"{name} did not disconnect: {error}", file=sys.stderr)

    def execute(self, program: Json) -> list[list[Json]]:
        for sweep in program["sweeps"]:
            # Qblox and Quantum Machines add a swept phase to the pulse's own.
            if sweep["field"] == "phase":
                program["sequences"][0][sweep["step"]]["phase"] = 0
        built = [self.sequence(steps) for steps in program["sequences"]]
        results = self.platform.execute(
            [sequence for sequence, _ in built],
            self.sweepers(program, built[0][1]),
            nshots=program["shots"],
            relaxation_time=round(program["relaxation"]),
            acquisition_type=ACQUISITIONS[program["acquisition"]],
            averaging_mode=(
                ql.AveragingMode.CYCLIC if program["averaged"] else ql.AveragingMode.SINGLESHOT
            ),
            updates=self.updates(program["channels"]),
        )
        answers = []
        for steps, (_, parts) in zip(program["sequences"], built):
            readings = {
                step["reading"]: reading_of(
                    results[pulses[0].id], program, step, self.oscillator(step["channel"])
                )
                for step, (_, pulses) in zip(steps, parts)
                if step["kind"] == "measure"
            }
            answers.append([readings[index] for index in sorted(readings)])
        return answers

    def component(self, channel: str, setting: str | None = None) -> str | None:
        """Qibolab's name for what plays on one of qcal's channels, or holds one of its settings."""
        owner, line = channel.rsplit("/", 1)
        if line == "coupler":
            return self.couplers.get(owner)
        qubit = self.platform.qubits[self.ids[owner]]
        if line == "readout":
            return qubit.probe if setting == "frequency" else qubit.acquisition
        if line == "twpa":
            return getattr(self.platform.channels.get(qubit.acquisition), "twpa_pump", None)
        if line == "drive12":
            return qubit.drive_extra.get((1, 2))
        return getattr(qubit, line, None)

    def required(self, channel: str, setting: str | None = None) -> str:
        name = self.component(channel, setting)
        if name is None:
            raise Refusal(f"platform.py has nothing for {channel}.")
        return name

    def oscillator(self, channel: str) -> float | None:
        """Hz, of the local oscillator behind a readout tone."""
        probe = self.platform.channels.get(self.component(channel, "frequency"))
        name = getattr(probe, "lo", None)
        return self.platform.config(name).frequency if name else None

    def updates(self, channels: Json) -> list[Json]:
        """A qubit with no flux line, say, has standing settings that nothing needs."""
        updates = []
        for channel, settings in channels.items():
            for setting in FIELDS.keys() & settings.keys():
                name = self.component(channel, setting)
                config = self.platform.parameters.configs.get(name)
                if config is None:
                    continue
                if FIELDS[setting] not in type(config).model_fields:
                    raise Refusal(f"{name}, of kind {config.kind}, has no {FIELDS[setting]}.")
                updates.append({name: {FIELDS[setting]: config_value(setting, settings[setting])}})
        return updates

    def sequence(self, steps: list[Json]) -> tuple[ql.PulseSequence, list[Parts]]:
        sequence = ql.PulseSequence()
        built = []
        # A Qibolab readout ends with its window, even where its tone goes on.
        overhang: dict[str, float] = {}
        for step in steps:
            name = self.required(step["channel"])
            parts = Parts(ql.Delay(duration=step["delay"]), self.pieces(self.pulse(step)))
            lane = [ql.Delay(duration=overhang.get(name, 0)), parts.delay, *parts.pulses]
            sequence.extend((name, part) for part in lane if part.duration > 0)
            overhang[name] = step["duration"] - sum(pulse.duration for pulse in parts.pulses)
            built.append(parts)
        return sequence, built

    def pieces(self, pulse: ql.PulseLike) -> list[ql.PulseLike]:
        """A square that is longer than the waveform memory, as repeats of a short one."""
        is_square = isinstance(pulse, ql.Pulse) and isinstance(pulse.envelope, ql.Rectangular)
        if not is_square or pulse.duration * self.rate <= max(self.samples, 2 * PIECE * self.rate):
            return [pulse]
        count, rest = divmod(pulse.duration, PIECE)
        piece = pulse.model_copy(update={"duration": PIECE})
        last = pulse.new().model_copy(update={"duration": PIECE + rest})
        return [piece] * (int(count) - 1) + [last]

    def pulse(self, step: Json) -> ql.PulseLike:
        pulse = ql.Pulse(
            duration=step["duration"],
            amplitude=step["amplitude"],
            relative_phase=step["phase"],
            envelope=envelope_of(step["envelope"], self.rate),
        )
        owner, line = step["channel"].rsplit("/", 1)
        if line != "readout":
            return pulse
        # Qblox plays a tone only as part of a readout, so a bare tone gets a window too.
        window = ql.Acquisition(duration=step.get("window", step["duration"]))
        return ql.Readout(probe=self.like_native(pulse, owner), acquisition=window)

    def like_native(self, probe: ql.Pulse, owner: str) -> ql.Pulse:
        """Thresholds hold for the lab's own envelope and phase, so a plain probe takes those."""
        natives = self.platform.natives.single_qubit.get(self.ids[owner])
        for _, part in (natives and natives.MZ) or ():
            if isinstance(part, ql.Readout) and isinstance(probe.envelope, ql.Rectangular):
                phase = probe.relative_phase + part.probe.relative_phase
                return probe.model_copy(
                    update={"envelope": part.probe.envelope, "relative_phase": phase}
                )
        return probe

    def sweepers(self, program: Json, parts: list[Parts]) -> list[list[ql.Sweeper]]:
        axes: list[list[ql.Sweeper]] = [[] for _ in program["axes"]]
        for sweep in program["sweeps"]:
            field = sweep["field"]
            if "step" in sweep:
                delay, pulses = parts[sweep["step"]]
                distinct = list({pulse.id: pulse for pulse in pulses}.values())
                target: Json = {"pulses": [delay] if field == "delay" else distinct}
            else:
                target = {"channels": [self.required(sweep["channel"], field)]}
            values = np.array(sweep["values"])
            axes[sweep["axis"]].append(ql.Sweeper(parameter=SWEPT[field], values=values, **target))
        return axes


if __name__ == "__main__":
    serve(Qibolab)
