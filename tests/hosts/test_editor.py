"""The editor in a real window, under DawDreamer."""

import subprocess
import sys
import threading
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest

from support import midi
from support.audio import level_error_db, loudness_error_db
from support.desktop import PATIENCE_SECONDS, until
from support.product import DATA, MAIN_BANK, render

SECONDS = 1
RETRY_SECONDS = 15
DISC = DATA / "archives" / "prime1.iso"
# Places in the window at its default size.
PATH_FIELD = (120, 103)
LOAD_FIRST_BANK = (246, 223)


@pytest.fixture
def tune(tmp_path):
    return midi.write(tmp_path / "tune.mid", [(100, [0x90, 60, 100]), (700, [0x80, 60, 0])])


@contextmanager
def host(screen, tune, openings):
    """Opens the editor that often, and then plays the tune into a file beside it."""
    command = [sys.executable, "-m", "support.editor_host", tune, str(openings), str(SECONDS)]
    folder = Path(__file__).parent
    options = dict(env=screen.environment, cwd=folder, stdout=subprocess.PIPE, text=True)
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
            assert process.wait(PATIENCE_SECONDS) == 0
        finally:
            process.kill()


def close(screen, process):
    """A key can get lost while the window manager hands out the focus, so it is tried again."""
    closed = threading.Event()

    def listen():
        if "closed\n" in process.stdout:
            closed.set()

    def press():
        screen.close_editor()
        return closed.wait(RETRY_SECONDS)

    threading.Thread(target=listen, daemon=True).start()
    until("closing of the editor", press)


def test_a_bank_picked_from_the_disc_is_heard_after_the_editor_closes(screen, tune, tmp_path):
    def open_disc():
        screen.click(*PATH_FIELD)
        screen.enter(str(DISC))
        return (tmp_path / "config" / "bankshot" / "recent.json").exists()

    with host(screen, tune, openings=1) as process:
        until("disc", open_disc)
        screen.click(*LOAD_FIRST_BANK)
        close(screen, process)
    played = np.load(tune.with_suffix(".npy"))
    assert level_error_db(played, render(tune, tmp_path, SECONDS, "--bank", MAIN_BANK)) <= 0.5
    assert loudness_error_db(played, render(tune, tmp_path, SECONDS)) > 3


def test_opening_and_closing_the_editor_leaves_the_sound_alone(screen, tune, tmp_path):
    openings = 15
    with host(screen, tune, openings) as process:
        for _ in range(openings):
            close(screen, process)
    played = np.load(tune.with_suffix(".npy"))
    assert level_error_db(played, render(tune, tmp_path, SECONDS)) <= 0.5
