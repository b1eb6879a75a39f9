"""NumPy and Qibocal as readers and writers of stored files. One JSON value in, one out."""

import json
import os
import sys
import zipfile
from pathlib import Path
from typing import Any

import numpy as np


def load(file: str) -> dict[str, dict[str, list[float]]]:
    with np.load(file) as arrays:
        return {
            key: {name: array[name].tolist() for name in array.dtype.names}
            for key, array in arrays.items()
        }


def save(folder: str) -> dict[str, dict[str, Any]]:
    """Writes arrays of every kind, packed and not, and gives their numbers in C order."""
    grid = np.arange(24).reshape(2, 3, 4) * 5
    kinds = ["?", "u1", "i1", "u2", "i2", "u4", "i4", "u8", "i8", "f2", "f4", "f8"]
    arrays = {order + kind: grid.astype(order + kind) for kind in kinds for order in "<>"}
    arrays |= {"fortran": np.asfortranarray(grid), "negative": -grid, "scalar": np.array(2.5)}
    expected = {key: {"value": a.ravel().astype(float).tolist()} for key, a in arrays.items()}

    fields = [("n", "i1"), ("label", "U3"), ("δ", ">f4", (2,)), ("z", "c8")]
    records = [(1, "a", [0.5, 1.5], 1 + 2j), (2, "b", [2.5, 3.5], 3 - 4j)]
    arrays['["é", 1]'] = np.array(records, dtype=np.dtype(fields, align=True))
    expected['["é", 1]'] = {
        "n": [1, 1, 2, 2],
        "δ": [0.5, 1.5, 2.5, 3.5],
        "z_real": [1, 1, 3, 3],
        "z_imag": [2, 2, -4, -4],
    }
    np.savez(Path(folder, "plain.npz"), **arrays)
    np.savez_compressed(Path(folder, "packed.npz"), **arrays)
    np.savez(Path(folder, "pickled.npz"), a=np.array([{}], dtype=object))

    # Every size and offset now counts as too large for the 32-bit fields.
    zipfile.ZIP64_LIMIT = 1
    np.savez_compressed(Path(folder, "zip64.npz"), **arrays)
    return expected


def run(folder: str, runcard: str) -> None:
    """Acquires on Qibolab's dummy, for which Qibocal wants a folder with a calibration."""
    from qibocal.cli._base import command

    os.environ["QIBOLAB_PLATFORMS"] = folder
    platform = Path(folder, "dummy")
    platform.mkdir()
    calibration = {"single_qubits": {qubit: {} for qubit in range(5)}}
    (platform / "calibration.json").write_text(json.dumps(calibration))

    card = Path(folder, "card.yml")
    card.write_text(runcard)
    arguments = ["acquire", str(card), "-o", str(Path(folder, "run"))]
    command(arguments, standalone_mode=False)


if __name__ == "__main__":
    question = json.load(sys.stdin)
    action = {"load": load, "save": save, "run": run}[question.pop("action")]
    print(json.dumps(action(**question)))
