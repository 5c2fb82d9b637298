"""A display of its own, and a user who points and types on it."""

import os
import struct
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

PATIENCE_SECONDS = 60
# Software OpenGL needs a moment for each frame.
PAUSE_SECONDS = 0.5
# Places in the editor are in points, at its first width.
WIDTH = 1240
LOGO = (100, 24)
# In pixels.
CHOOSER_PLACE = (1080, 0)
FIRST_FILE = (210, 84)

T = TypeVar("T")


def until(what: str, look: Callable[[], T | None]) -> T:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (found := look()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"no {what}")
        time.sleep(0.03)
    return found


class Desktop:
    def __init__(self, environment: dict[str, str], home: Path) -> None:
        self.environment = environment
        self.home = home

    def xdotool(self, *words: str | int) -> str:
        return self.run("xdotool", *words)

    def run(self, *words: str | int) -> str:
        command = list(map(str, words))
        done = subprocess.run(
            command, env=self.environment, capture_output=True, text=True, timeout=PATIENCE_SECONDS
        )
        return done.stdout.strip()

    def editor(self) -> str | None:
        """The plugin's own window, which lies inside the host's."""
        windows = self.xdotool("search", "--onlyvisible", "--name", "^Bankshot$").split()
        return next((it for it in windows if it != self.xdotool("getactivewindow")), None)

    def place(self, window: str | int) -> tuple[int, int, int, int]:
        """Its left and top on the screen, its width and its height."""
        lines = self.run("xwininfo", "-id", window).splitlines()
        facts = dict(line.strip().split(":", 1) for line in lines if ":" in line)
        names = ["Absolute upper-left X", "Absolute upper-left Y", "Width", "Height"]
        left, top, width, height = (int(facts[name]) for name in names)
        return left, top, width, height

    def picture(self, window: str | int) -> NDArray[np.uint8]:
        """Rows of blue, green and red, of what lies on the screen."""
        dump = (self.home / "Xvfb_screen0").read_bytes()
        header = struct.unpack(">25I", dump[:100])
        pixels = np.frombuffer(dump, np.uint8, offset=header[0] + 12 * header[19])
        left, top, width, height = self.place(window)
        rows = pixels.reshape(header[5], -1, 4)[max(top, 0) : top + height]
        return rows[:, max(left, 0) : left + width, :3]

    def shows_editor(self) -> bool:
        """Whether the editor has drawn its panels, which are neither black nor of one colour."""
        editor = self.editor()
        try:
            return editor is not None and len(np.unique(self.picture(editor))) > 100
        except KeyError:
            # It has closed in the meantime.
            return False

    def in_editor(self, x: int, y: int) -> tuple[int, int]:
        """Where a place of the editor is on the screen. Negative ones count from the far edge."""
        left, top, width, height = self.place(until("editor", self.editor))
        zoom = width / WIDTH
        return left + round(x * zoom) % width, top + round(y * zoom) % height

    def drag(self, start: tuple[int, int], end: tuple[int, int], steps: int = 8) -> None:
        """Between two places on the screen, slowly enough for both sides to follow."""
        self.xdotool("mousemove", *start, "sleep", str(PAUSE_SECONDS), "mousedown", 1)
        for x, y in np.linspace(start, end, steps + 1).round().astype(int)[1:]:
            self.xdotool("sleep", str(PAUSE_SECONDS / 2), "mousemove", x, y)
        self.xdotool("sleep", str(2 * PAUSE_SECONDS), "mouseup", 1, "sleep", str(PAUSE_SECONDS))

    def window(self, title: str) -> str:
        """Waits for a window whose title matches."""
        found = until(title, lambda: self.xdotool("search", "--onlyvisible", "--name", title))
        return found.split()[0]

    def drop(self, path: Path, place: tuple[int, int]) -> None:
        """Drags a file or folder out of a GTK file chooser, where it is alone in its folder."""
        command = ["zenity", "--file-selection", "--title=Files", f"--filename={path.parent}/"]
        with subprocess.Popen(command, env=self.environment, stderr=subprocess.DEVNULL) as chooser:
            try:
                window = self.window("^Files$")
                # Out of the way, with only the start of its list in view.
                self.xdotool("windowmove", "--sync", window, *CHOOSER_PLACE)
                until("listed file", lambda: self._lists_file(window))
                left, top, _, _ = self.place(window)
                self.drag((left + FIRST_FILE[0], top + FIRST_FILE[1]), place)
            finally:
                chooser.terminate()

    def _lists_file(self, chooser: str) -> bool:
        x, y = FIRST_FILE
        return len(np.unique(self.picture(chooser)[y - 5 : y + 5, x - 20 : x + 20])) > 10

    def click(self, x: int, y: int) -> None:
        self.click_on_screen(*self.in_editor(x, y))

    def click_on_screen(self, x: int, y: int) -> None:
        self.xdotool("mousemove", x, y)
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
def desktop(home: Path, pixels: str = "1366x768") -> Iterator[Desktop]:
    """Xvfb and a window manager, with `home` for the user's own files."""
    with ExitStack() as stack:

        def start(*command: str, environment: dict[str, str]) -> "subprocess.Popen[str]":
            process = subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True)
            stack.enter_context(process)
            stack.callback(process.terminate)
            return process

        environment = os.environ | {"HOME": str(home), "XDG_CONFIG_HOME": str(home / "config")}
        display = ["-screen", "0", f"{pixels}x24", "-fbdir", str(home)]
        server = start("Xvfb", "-displayfd", "1", "-noreset", *display, environment=environment)
        assert server.stdout is not None
        environment["DISPLAY"] = ":" + server.stdout.readline().strip()
        start("openbox", environment=environment)
        screen = Desktop(environment, home)
        until("window manager", lambda: screen.xdotool("get_num_desktops") not in ("", "0"))
        yield screen
