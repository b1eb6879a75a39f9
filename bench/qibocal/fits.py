"""Gives datasets to Qibocal's own fits, and answers with the value that each would write, or null."""

import json
import logging
import sys
import warnings
from typing import Any

import numpy as np
from qibocal import protocols
from qibocal.protocols.coherence.t1 import CoherenceProbType
from qibocal.protocols.coherence.utils import CoherenceType
from qibocal.protocols.flipping import FlippingType
from qibocal.protocols.rabi.amplitude import RabiAmpType
from qibocal.protocols.rabi.amplitude_signal import RabiAmpSignalType
from qibocal.protocols.ramsey.classification import RamseyProbType
from qibocal.protocols.ramsey.signal import RamseySignalType
from qibocal.protocols.resonator_spectroscopies.resonator_spectroscopy import ResSpecType

QUBIT = 0

ROW_TYPES = {
    "rabi_amplitude": RabiAmpType,
    "rabi_amplitude_signal": RabiAmpSignalType,
    "ramsey": RamseyProbType,
    "ramsey_signal": RamseySignalType,
    "t1": CoherenceProbType,
    "t1_signal": CoherenceType,
    "resonator_spectroscopy": ResSpecType,
    "flipping": FlippingType,
}


def columns_of(trial: dict[str, Any]) -> dict[str, np.ndarray]:
    """The sweep with the columns that Qibocal's acquisitions derive from an instrument's answer."""
    columns = {name: np.array(values) for name, values in trial["table"].items()}
    if "prob" in columns:
        prob = columns["prob"]
        return columns | {"error": np.sqrt(prob * (1 - prob) / trial["parameters"]["nshots"])}
    signal = columns["i"] + 1j * columns["q"]
    return columns | {"signal": np.abs(signal), "phase": np.unwrap(np.angle(signal))}


def settings_of(trial: dict[str, Any]) -> dict[str, Any]:
    believed, parameters = trial["believed"], trial["parameters"]
    return {
        "rx90": False,
        "durations": {QUBIT: parameters.get("pulse_length")},
        "detuning": parameters.get("detuning"),
        "qubit_freqs": {QUBIT: believed["drive_frequency"]},
        "resonator_type": "2D",
        "amplitudes": {QUBIT: believed["readout_amplitude"]},
        "delta_amplitude": 0,
        "pulse_amplitudes": {QUBIT: believed["drive_amplitude"]},
    }


def written(trial: dict[str, Any]) -> float | None:
    protocol = getattr(protocols, trial["operation"])
    row_type = ROW_TYPES[trial["operation"]]
    wanted = protocol.data_type.__dataclass_fields__
    data = protocol.data_type(**{k: v for k, v in settings_of(trial).items() if k in wanted})
    columns = columns_of(trial)
    data.register_qubit(row_type, QUBIT, {name: columns[name] for name in row_type.names})
    try:
        results, _ = protocol.fit(data)
    except Exception:
        # The run would end here, and write nothing.
        return None
    value = np.ravel(getattr(results, trial["result"]).get(QUBIT, np.nan))[0]
    # It would write a NaN too, but that is no silent error, so it counts as a refusal.
    return float(value) if np.isfinite(value) else None


logging.disable(logging.CRITICAL)
warnings.simplefilter("ignore")
print(json.dumps([written(trial) for trial in json.load(sys.stdin)]))
