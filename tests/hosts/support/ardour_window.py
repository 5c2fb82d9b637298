"""Ardour 7's own window on a small screen, worked with the mouse and the keys alone."""

import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from scipy.io import wavfile

from support.audio import RATE_HZ, Audio
from support.desktop import PAUSE_SECONDS, Desktop, until

# A sound card that needs no hardware, and a first start that asks no questions.
CONFIG = """<?xml version="1.0" encoding="UTF-8"?>
<Ardour>
  <Config>
    <Option name="hide-dummy-backend" value="0"/>
    <Option name="try-autostart-engine" value="1"/>
    <Option name="discover-plugins-on-start" value="0"/>
  </Config>
  <Extra><AudioMIDISetup><EngineStates>
    <State backend="None (Dummy)" driver="Normal Speed" device="Silence" input-device=""
      output-device="" sample-rate="48000" buffer-size="1024" n-periods="0" input-latency="0"
      output-latency="0" input-channels="0" output-channels="0" lm-input="" lm-output=""
      active="1" use-buffered-io="0" midi-option="No MIDI I/O" lru="1"><MIDIDevices/></State>
  </EngineStates></AudioMIDISetup></Extra>
</Ardour>
"""
# Otherwise closing a plugin's window only hides it.
UI_CONFIG = """<?xml version="1.0" encoding="UTF-8"?>
<Ardour><UI><Option name="plugin-gui-behavior" value="PluginGUIDestroyAny"/></UI></Ardour>
"""
NAME = "project"
RETRY_SECONDS = 10
EDITOR_TITLE = "by Bankshot"
# Places on the screen, in pixels.
START_BUTTON = (890, 565)
EMPTY_TIMELINE = (890, 565)
INSTRUMENT_SLOT = (75, 204)
TEMPO_BUTTON = (543, 108)
SNAP_BUTTON = (535, 141)
START_OF_TRACK = (342, 400)
BESIDE_THE_TRACK = (360, 170)
BOTTOM_OF_TRANSPORT = 122
# Places in the dialog that adds a track.
MIDI_TRACKS = (71, 69)
INSTRUMENT_MENU = (327, 331)
BANKSHOT_IN_MENU = (327, 353)
ADD_AND_CLOSE = (602, 461)
# Places in the dialogs for the tempo and for a quick export.
TEMPO_FIELD = (192, 79)
FORMAT_MENU = (251, 17)
WAV_IN_MENU = (251, 156)
EXPORT = (367, 117)


class ArdourWindow:
    def __init__(self, screen: Desktop, process: "subprocess.Popen[bytes]") -> None:
        self.screen = screen
        self.process = process
        self.folder = screen.home / NAME

    def click_in(self, title: str, *places: tuple[int, int]) -> None:
        window = self.screen.window(title)
        self.screen.xdotool("sleep", str(2 * PAUSE_SECONDS))
        left, top, _, _ = self.screen.place(window)
        for x, y in places:
            self.screen.click_on_screen(left + x, top + y)

    def is_shown(self, title: str) -> bool:
        return bool(self.screen.xdotool("search", "--onlyvisible", "--name", title))

    def press_for(self, title: str, *words: str | int) -> None:
        """Ardour drops input while it is busy, so it is given again until the window comes."""

        def has_come() -> bool:
            self.screen.xdotool(*words)
            deadline = time.monotonic() + RETRY_SECONDS
            while not self.is_shown(title) and time.monotonic() < deadline:
                time.sleep(0.05)
            return self.is_shown(title)

        until(title, has_come)

    def add_track(self) -> None:
        """With Bankshot on it, and its mixer strip in view."""
        self.press_for("^Add Track", "mousemove", *EMPTY_TIMELINE, "key", "ctrl+shift+n")
        self.click_in("^Add Track", MIDI_TRACKS, INSTRUMENT_MENU, BANKSHOT_IN_MENU, ADD_AND_CLOSE)
        until("new track", lambda: not self.is_shown("^Add Track"))
        self.screen.xdotool("sleep", "2", "mousemove", *EMPTY_TIMELINE, "key", "shift+e")
        self.screen.xdotool("sleep", "2")

    def open_editor(self) -> None:
        """A click that Ardour takes late can shut the window again. One that stays black fails."""
        double_click = "click --repeat 2 --delay 30 1".split()

        def has_picture() -> bool:
            if not self.is_shown(EDITOR_TITLE):
                self.press_for(EDITOR_TITLE, "mousemove", *INSTRUMENT_SLOT, *double_click)
            return self.screen.shows_editor()

        until("picture", has_picture)

    def close_editor(self) -> None:
        left, top, width, _ = self.screen.place(self.screen.window(EDITOR_TITLE))
        self.screen.xdotool("mousemove", left + width - 10, top - 10, "click", 1)
        until("closed editor", lambda: not self.is_shown(EDITOR_TITLE))

    def set_tempo(self, bpm: int) -> None:
        self.press_for("^Edit Tempo", "mousemove", *TEMPO_BUTTON, "click", 1)
        self.click_in("^Edit Tempo", TEMPO_FIELD)
        self.screen.enter(str(bpm))
        until("new tempo", lambda: not self.is_shown("^Edit Tempo"))

    def bounce(self) -> Audio:
        """With Ctrl+E, from the start of the first clip to the end of the last."""
        self.press_for("^Quick Audio Export", "mousemove", 620, 248, "key", "ctrl+e")
        self.click_in("^Quick Audio Export", FORMAT_MENU, WAV_IN_MENU, EXPORT)
        until("finished export", lambda: not self.is_shown("^Quick Audio Export"))
        rate_hz, samples = wavfile.read(self.folder / "export" / f"{NAME}.wav")
        if rate_hz != RATE_HZ or samples.dtype != np.int16:
            raise ValueError(f"the export holds {samples.dtype} at {rate_hz} Hz")
        return np.asarray(samples, dtype=np.float64).T / 32768

    def save(self) -> Path:
        """With Ctrl+S, wherever the focus is."""
        file = self.folder / f"{NAME}.ardour"
        before = file.stat().st_mtime_ns
        self.screen.xdotool("key", "ctrl+s")
        until("saved project", lambda: file.stat().st_mtime_ns != before)
        return file


@contextmanager
def ardour_window(screen: Desktop) -> Iterator[ArdourWindow]:
    """On the project in the screen's home folder, which is made if it is not there."""
    settings = screen.home / "config" / "ardour7"
    settings.mkdir(parents=True, exist_ok=True)
    (settings / ".a7").touch()
    (settings / "config").write_text(CONFIG)
    (settings / "ui_config").write_text(UI_CONFIG)
    folder = screen.home / NAME
    is_new = not folder.exists()
    command = ["ardour", "--no-splash", "--no-announcements", *["--new"] * is_new, str(folder)]
    with subprocess.Popen(command, env=screen.environment) as process:
        try:
            window = ArdourWindow(screen, process)
            if is_new:
                screen.window("^Audio/MIDI Setup")
                screen.xdotool("sleep", "1")
                window.press_for(" - Ardour$", "mousemove", *START_BUTTON, "click", 1)
            screen.window(" - Ardour$")
            yield window
        finally:
            process.kill()
