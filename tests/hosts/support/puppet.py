"""The plugin in a host of our own, which is a process that does as it is told."""

import json
import os
import select
import subprocess
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from support.audio import RATE_HZ, Audio
from support.desktop import PATIENCE_SECONDS, until
from support.product import CLAP, VST3

FORMATS = ["vst3", "clap"]

# A MIDI message, or a parameter's name and value.
Event = Sequence[int] | tuple[str, float]


def library(kind: str) -> Path:
    """BANKSHOT_LIBRARY names another build, such as an earlier release."""
    if other := os.environ.get("BANKSHOT_LIBRARY"):
        return Path(other)
    return next(VST3.rglob("*.so")) if kind == "vst3" else CLAP


class Puppet:
    """Every order fails if the host dies, or does not answer in time."""

    def __init__(self, process: "subprocess.Popen[str]", folder: Path) -> None:
        self._process = process
        self._folder = folder
        self._heard: list[str] = []
        self.ids = {it["name"]: it["id"] for it in self.order("describe")["parameters"]}
        self.may_sleep = False

    def order(self, name: str, detail: Any = ...) -> Any:
        assert self._process.stdin is not None and self._process.stdout is not None
        order = name if detail is ... else {name: detail}
        print(json.dumps(order, default=str), file=self._process.stdin, flush=True)
        if not select.select([self._process.stdout], [], [], PATIENCE_SECONDS)[0]:
            raise TimeoutError(f"the host hangs in {name}")
        if not (answer := self._process.stdout.readline()):
            raise RuntimeError(f"the host ended with {self._process.wait()} in {name}")
        return json.loads(answer)

    def play(self, events: Iterable[Event], seconds: float, buffers: str = "all") -> Audio:
        """The events come first. No time at all makes one block of no length."""
        file = self._folder / "played.f32"
        listed = [
            {"parameter": [self.ids[it[0]], it[1]]} if isinstance(it[0], str) else {"midi": it}
            for it in events
        ]
        block = dict(events=listed, samples=round(seconds * RATE_HZ), buffers=buffers, file=file)
        self.may_sleep = self.order("play", block)
        return np.fromfile(file, dtype="<f4").astype(np.float64).reshape(-1, 2).T

    def save(self) -> Any:
        self.order("save", self._folder / "state.json")
        return json.loads((self._folder / "state.json").read_text())

    def load(self, state: Any) -> None:
        (self._folder / "state.json").write_text(json.dumps(state))
        self.order("load", self._folder / "state.json")

    def parameter(self, name: str) -> Any:
        return next(it for it in self.order("describe")["parameters"] if it["name"] == name)

    def open(self, pause_ms: int = 0, shows: bool = True, scale: float | None = None) -> int:
        """Returns the window that holds the editor."""
        return int(self.order("open", dict(pause_ms=pause_ms, shows=shows, scale=scale)))

    def heard(self) -> list[str]:
        """All that the plugin has told the host since `forget`."""
        self._heard += self.order("diary")
        return self._heard

    def forget(self) -> None:
        self.heard().clear()

    def wait_for(self, entry: str) -> None:
        until(f"'{entry}' from the plugin", lambda: entry in self.heard())

    @property
    def process_id(self) -> int:
        return self._process.pid


@contextmanager
def puppet(
    kind: str, folder: Path, is_multi: bool = False, environment: dict[str, str] | None = None
) -> Iterator[Puppet]:
    """An active instance. At the end it is removed, which the host has to survive."""
    command = [os.environ["BANKSHOT_PUPPET"], kind, str(library(kind)), str(int(is_multi))]
    with started(command, folder, environment) as host:
        yield host


@contextmanager
def started(
    command: list[str], folder: Path, environment: dict[str, str] | None
) -> Iterator[Puppet]:
    """As `puppet`, for any build of the host and the plugin."""
    pipe = subprocess.PIPE
    with subprocess.Popen(command, env=environment, stdin=pipe, stdout=pipe, text=True) as process:
        try:
            host = Puppet(process, folder)
            host.order("activate", True)
            yield host
            process.communicate(timeout=PATIENCE_SECONDS)
            assert process.returncode == 0
        finally:
            process.kill()


def open_descriptors(process_id: int) -> int:
    return len(os.listdir(f"/proc/{process_id}/fd"))
