"""A display of its own, and a user who points and types on it."""

import os
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TypeVar

PATIENCE_SECONDS = 60
# Software OpenGL needs a moment for each frame.
PAUSE_SECONDS = 0.5
LOGO = (100, 24)

T = TypeVar("T")


def until(what: str, look: Callable[[], T | None]) -> T:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (found := look()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"no {what}")
        time.sleep(0.1)
    return found


class Desktop:
    def __init__(self, environment: dict[str, str]) -> None:
        self.environment = environment

    def xdotool(self, *words: str | int) -> str:
        command = ["xdotool", *map(str, words)]
        done = subprocess.run(
            command, env=self.environment, capture_output=True, text=True, timeout=PATIENCE_SECONDS
        )
        return done.stdout.strip()

    def editor(self) -> str | None:
        """The plugin's own window, which lies inside the host's."""
        windows = self.xdotool("search", "--onlyvisible", "--name", "^Bankshot$").split()
        return next((it for it in windows if it != self.xdotool("getactivewindow")), None)

    def click(self, x: int, y: int) -> None:
        self.xdotool("mousemove", "--window", until("editor", self.editor), x, y)
        self.xdotool("sleep", str(PAUSE_SECONDS), "click", 1, "sleep", str(PAUSE_SECONDS))

    def enter(self, text: str) -> None:
        """Replaces the text of the field that has the focus."""
        self.xdotool("key", "ctrl+a")
        self.xdotool("type", text)
        self.xdotool("key", "Return", "sleep", str(PAUSE_SECONDS))

    def close_editor(self) -> None:
        """Clicks the logo first, since Alt+F4 goes to the window that has the focus."""
        self.click(*LOGO)
        self.xdotool("key", "alt+F4")


@contextmanager
def desktop(home: Path) -> Iterator[Desktop]:
    """Xvfb and a window manager, with `home` for the user's own files."""
    with ExitStack() as stack:

        def start(*command: str, environment: dict[str, str]) -> "subprocess.Popen[str]":
            process = subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True)
            stack.enter_context(process)
            stack.callback(process.terminate)
            return process

        environment = os.environ | {"HOME": str(home), "XDG_CONFIG_HOME": str(home / "config")}
        laptop = ["-screen", "0", "1366x768x24"]
        server = start("Xvfb", "-displayfd", "1", *laptop, environment=environment)
        assert server.stdout is not None
        environment["DISPLAY"] = ":" + server.stdout.readline().strip()
        start("openbox", environment=environment)
        screen = Desktop(environment)
        until("window manager", lambda: screen.xdotool("get_num_desktops"))
        yield screen
