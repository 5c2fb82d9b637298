"""A user at Ardour's own window, on a screen of 1366 by 768."""

import os
import shutil
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from support.ardour import Ardour
from support.ardour_window import (
    BESIDE_THE_TRACK,
    BOTTOM_OF_TRANSPORT,
    EDITOR_TITLE,
    EMPTY_TIMELINE,
    INSTRUMENT_SLOT,
    SNAP_BUTTON,
    START_OF_TRACK,
    ardour_window,
)
from support.audio import RATE_HZ, assert_sounds_like
from support.desktop import LOGO, until
from support.editor_host import is_watching
from support.product import DATA, preset, render
from support.puppet import open_descriptors

DISC = DATA / "games" / "star-fox.iso"
# Its notes are long enough to have a pitch.
SONG = "Tower_248"
SONG_BPM = 93
SONG_SECONDS = 2.4
# Ardour is slow to open a window, so the usual run leaves the long trial to the small host.
OPENINGS = int(os.environ.get("BANKSHOT_OPENINGS", 12))
# Places in the editor.
RACK = (300, 300)
SONG_IN_LIST = (81, 268)
USE_SETUP = (1020, 307)
KEEP_STEPS_SHARP = (792, 425)
DRAG_HANDLE = (845, 462)
# Places on the screen.
TRACK_HEADER = (90, 379)


def saved(ardour, pattern):
    return ElementTree.parse(ardour.save()).findall(pattern)


def test_the_guide_leads_from_a_dropped_disc_to_a_bounce_like_render(screen, tmp_path):
    Ardour(tmp_path)
    (tmp_path / "discs").mkdir()
    disc = Path(shutil.copy(DISC, tmp_path / "discs"))
    with ardour_window(screen) as ardour:
        ardour.add_track()
        ardour.open_editor()
        frame = screen.window(EDITOR_TITLE)
        screen.xdotool("windowmove", "--sync", frame, *BESIDE_THE_TRACK)
        _, top, _, height = screen.place(frame)
        assert BOTTOM_OF_TRANSPORT < top and top + height <= 768
        screen.drop(disc, screen.in_editor(*RACK))
        until("opened disc", (tmp_path / "config" / "bankshot" / "recent.json").exists)
        screen.click(*SONG_IN_LIST)
        ardour.set_tempo(SONG_BPM)
        screen.click_on_screen(*SNAP_BUTTON)
        screen.click(*USE_SETUP)
        screen.click(*KEEP_STEPS_SHARP)
        screen.drag(screen.in_editor(*DRAG_HANDLE), START_OF_TRACK)
        # Both shortcuts have to pass through the editor.
        screen.click(*LOGO)
        clips = until("clip", lambda: saved(ardour, ".//Playlist/Region"))
        assert len(clips) == 1 and clips[0].get("name").startswith(SONG)
        played = ardour.bounce()[:, : round(SONG_SECONDS * RATE_HZ)]
    assert_sounds_like(played, render(DISC, tmp_path, SONG_SECONDS, "--song", SONG))


def test_many_openings_under_automation_and_a_removal_cost_ardour_nothing(screen, tmp_path):
    def is_level_moving():
        header = screen.picture(screen.editor())[:40].copy()
        screen.xdotool("sleep", "0.2")
        return not np.array_equal(header, screen.picture(screen.editor())[:40])

    Ardour(tmp_path).automated_project(preset(tmp_path))
    with ardour_window(screen) as ardour:
        screen.xdotool("sleep", "3")
        screen.click_on_screen(*TRACK_HEADER)
        screen.xdotool("mousemove", *EMPTY_TIMELINE, "key", "shift+e", "sleep", "2")
        ardour.open_editor()
        screen.click(*LOGO)
        screen.xdotool("key", "space")
        until("automation", is_level_moving)
        ardour.close_editor()
        until("end to the editor's work", lambda: not is_watching(ardour.process.pid))

        descriptors = open_descriptors(ardour.process.pid)
        for _ in range(OPENINGS):
            ardour.open_editor()
            ardour.close_editor()
        until("descriptors back", lambda: open_descriptors(ardour.process.pid) <= descriptors)
        print(f"{descriptors} descriptors before, {open_descriptors(ardour.process.pid)} after")

        ardour.open_editor()
        until("automation", is_level_moving)
        ardour.close_editor()
        screen.xdotool("key", "space", "sleep", "1")
        screen.click_on_screen(*INSTRUMENT_SLOT)
        screen.xdotool("key", "Delete", "sleep", "2")
        assert not saved(ardour, ".//Processor[@type='vst3']")
        assert ardour.process.poll() is None
