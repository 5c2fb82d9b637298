"""Opens the editor in DawDreamer a number of times, and then plays a tune into a file beside it.

An open editor blocks its host, and JUCE picks its display once, so this is a process of its own.
"""

import ctypes
import os
import resource
import sys
from contextlib import suppress
from pathlib import Path

import numpy as np

from support.desktop import until
from support.juce import DawDreamer

# JUCE asks about window frames that have just gone. Its applications ignore the error that follows,
# but DawDreamer leaves it to Xlib, which ends the process.
IGNORE_ERROR = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p)(lambda *_: 0)
SPARE_DESCRIPTORS = 32


def is_watching(process_id: int | str = "self") -> bool:
    """Whether the thread that an open editor runs is still there."""
    for task in Path(f"/proc/{process_id}/task").iterdir():
        with suppress(OSError):
            if (task / "comm").read_text() == "bankshot-watch\n":
                return True
    return False


def ration_descriptors() -> None:
    """Leaves little more than one open editor needs, so that a leak shows within a few openings."""
    in_use, (_, most) = len(os.listdir("/proc/self/fd")), resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (in_use + SPARE_DESCRIPTORS, most))


def main(tune: Path, openings: int, seconds: float) -> None:
    ctypes.CDLL("libX11.so.6").XSetErrorHandler(IGNORE_ERROR)
    host = DawDreamer()
    ration_descriptors()
    for _ in range(openings):
        host.plugin.open_editor()
        until("end to the editor's work", lambda: not is_watching())
        print("closed", flush=True)
    np.save(tune.with_suffix(".npy"), host.play(tune, seconds))


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]), float(sys.argv[3]))
