"""Loads each folder's files with Qibolab and Qibocal, and prints them as flat tables."""

import json
import sys
from pathlib import Path
from typing import Literal

from qibocal.calibration.calibration import Calibration
from qibolab import Config, ConfigKinds, Parameters


class Mixer(Config):
    """Qibolab 0.2.17 no longer has this kind, which the real chip's file still uses."""

    model_config = {"extra": "allow"}
    kind: Literal["iq-mixer"] = "iq-mixer"


ConfigKinds.extend([Mixer])


def flat(value, path):
    if not isinstance(value, (dict, list)):
        return {path: value}
    items = value.items() if isinstance(value, dict) else enumerate(value)
    return {k: v for key, item in items for k, v in flat(item, f"{path}.{key}").items()}


def load(folder):
    table = {}
    for name, model in (("parameters", Parameters), ("calibration", Calibration)):
        loaded = model.model_validate_json((Path(folder) / f"{name}.json").read_text())
        table |= flat(json.loads(loaded.model_dump_json()), name)
        if model is Parameters:
            # A sampled pulse that is not as long as its duration fails only here.
            for gates in loaded.native_gates.two_qubit.values():
                [part.envelopes(1) for _, part in gates.CZ if part.kind == "pulse"]
    return table


print(json.dumps([load(folder) for folder in json.load(sys.stdin)]))
