"""The child's side of qcal's driver protocol. docs/drivers.md describes it.

A driver is a class that is made from the first request and has `connect()`,
`execute(program)` and `disconnect()`. Import this module before any SDK, then call `serve`.
"""

from __future__ import annotations

import json
import math
import os
import queue
import signal
import sys
import threading
import traceback
from typing import Any, Callable, TextIO

PROTOCOL = 1

Json = dict[str, Any]


class Refusal(Exception):
    """A problem that the user can mend. It is reported without a traceback."""


class _Stop(BaseException):
    """qcal has asked to disconnect, or has gone. An SDK's `except Exception` lets it pass."""


def _claim_pipes() -> tuple[TextIO, TextIO]:
    """Keeps stdin and stdout for the protocol. What Python or C code prints goes to stderr."""
    requests = os.fdopen(os.dup(0), "r", encoding="utf-8")
    answers = os.fdopen(os.dup(1), "w", encoding="utf-8")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    return requests, answers


_REQUESTS, _ANSWERS = _claim_pipes()


def _plain(value: Any) -> Any:
    """NumPy's arrays as lists, and null for the numbers that JSON lacks."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [_plain(item) for item in value]
    return value


def _answer(message: Json) -> None:
    _ANSWERS.write(json.dumps(_plain(message), separators=(",", ":")) + "\n")
    _ANSWERS.flush()


def _listen(requests: queue.SimpleQueue[Json], main_thread: int) -> None:
    """Runs beside the driver, so that a long acquisition does not delay a disconnection."""
    for line in _REQUESTS:
        request = json.loads(line) if line.endswith("\n") else None
        if request and request["method"] == "disconnect":
            break
        if request:
            requests.put(request)
    else:
        # qcal has gone. A print to its broken pipe would cut the disconnection short.
        nowhere = os.open(os.devnull, os.O_WRONLY)
        os.dup2(nowhere, 1)
        os.dup2(nowhere, 2)
    signal.pthread_kill(main_thread, signal.SIGUSR1)


def _stop(*_: object) -> None:
    _ignore_stops()
    raise _Stop


def _ignore_stops() -> None:
    for number in (signal.SIGUSR1, signal.SIGTERM):
        signal.signal(number, lambda *_: None)


class _Session:
    def __init__(self, create: Callable[[Json], Any]) -> None:
        self.create = create
        self.driver: Any = None

    def handle(self, request: Json) -> Json:
        try:
            return {"result": self.call(request["method"], request["params"])}
        except Refusal as refusal:
            return {"error": str(refusal)}
        except Exception as error:
            traceback.print_exc()
            return {"error": f"{type(error).__name__}: {error}"}

    def call(self, method: str, params: Json) -> Any:
        if method == "hello":
            if params["protocol"] != PROTOCOL:
                return {"protocol": PROTOCOL}
            self.driver = self.create(params)
            # An SDK may have put its own handler there.
            signal.signal(signal.SIGTERM, _stop)
            versions = {"python": sys.version.split()[0], **getattr(self.driver, "versions", {})}
            return {"protocol": PROTOCOL, "versions": versions}
        if method == "connect":
            self.driver.connect()
            return None
        return getattr(self.driver, method)(params)


def serve(create: Callable[[Json], Any]) -> None:
    """Answers qcal until it disconnects or goes. The driver is disconnected in every case."""
    session = _Session(create)
    requests: queue.SimpleQueue[Json] = queue.SimpleQueue()
    try:
        signal.signal(signal.SIGUSR1, _stop)
        arguments = (requests, threading.get_ident())
        threading.Thread(target=_listen, args=arguments, daemon=True).start()
        while True:
            request = requests.get()
            _answer({"id": request["id"], **session.handle(request)})
    except (_Stop, BrokenPipeError):
        pass
    finally:
        _ignore_stops()
        if session.driver is not None:
            session.driver.disconnect()
