"""Compiles uploads, and tells what LabOne Q's output simulator finds on each port."""

import json
import sys

import numpy as np
from laboneq.simple import OutputSimulator, compile_experiment
from zurich_experiment import Builder, device_setup


def bursts(snippet):
    """The stretches that are not silent, with their starts in ns."""
    if snippet.wave is None:
        return []
    edges = np.flatnonzero(np.diff(np.r_[0, np.abs(snippet.wave) > 1e-9, 0]))
    return [
        {
            "start": snippet.time[first] * 1e9,
            "i": np.real(snippet.wave[first:end]).tolist(),
            "q": np.imag(snippet.wave[first:end]).tolist(),
        }
        for first, end in edges.reshape(-1, 2)
    ]


def simulate(setup, upload):
    devices = device_setup(setup)
    compiled = compile_experiment(devices, Builder(setup, upload).build(), {"LOG_REPORT": False})
    length = compiled.estimated_runtime + 2e-6
    simulator = OutputSimulator(compiled, length)
    lines = devices.logical_signal_groups["lines"].logical_signals
    sequences = upload["sequences"]
    played = {pulse["signal"] for sequence in sequences for pulse in sequence["control"]}
    ports = {
        name: bursts(simulator.get_snippet(lines[name].physical_channel, 0, length))
        for name in [*played, *upload["readout_signals"]]
    }
    settings = {
        device.device_uid: {
            "offsets": {output.channel: output.offset for output in device.outputs},
            "delays": [port.port_delay for port in device.inputs],
        }
        for device in compiled.scheduled_experiment.artifacts.initializations
    }
    return {"ports": ports, "settings": settings}


question = json.load(sys.stdin)
print(json.dumps([simulate(question["setup"], upload) for upload in question["uploads"]]))
