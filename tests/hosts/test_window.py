"""The editor in a real window, in a host of our own. Each test has a process of its own."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

from support.audio import level_db
from support.desktop import LOGO, until
from support.product import DATA, MAIN_BANK
from support.puppet import FORMATS, open_descriptors, puppet

# Places in the editor.
ZOOM_MENU = (612, 24)
FIRST_ZOOM = (612, 58)
MASTER_LEVEL = (1013, 24)
PATH_FIELD = (120, 103)
MIDDLE_OF_KEYS = (620, -30)
MIDDLE = (620, 300)
NOTE = [0x90, 72, 100]

both = pytest.mark.parametrize("kind", FORMATS)


@pytest.fixture
def host(kind, screen, tmp_path):
    with puppet(kind, tmp_path, environment=screen.environment) as host:
        yield host


@pytest.fixture
def opened(host, screen):
    host.open()
    until("picture", screen.shows_editor)
    return host


def size_of_editor(screen):
    return screen.place(until("editor", screen.editor))[2:]


def dropped(screen, source, folder):
    """Drops a copy of a file or folder on the editor, and returns where that lies."""
    copy = folder / "downloads" / f"my {source.name}"
    copy.parent.mkdir()
    (shutil.copytree if source.is_dir() else shutil.copy)(source, copy)
    screen.drop(copy, screen.in_editor(*MIDDLE))
    return copy


@pytest.mark.parametrize(
    "kind, pause_ms, shows", [("clap", 200, True), ("clap", 0, False), ("bare-clap", 0, True)]
)
def test_the_window_has_a_picture_whatever_the_host_omits(host, screen, pause_ms, shows):
    host.open(pause_ms, shows)
    until("picture", screen.shows_editor)


@both
def test_200_openings_under_automation_cost_the_host_nothing(host, screen):
    def open_and_close(is_seen):
        host.open()
        if is_seen:
            until("picture", screen.shows_editor)
        host.order("close")

    limits = Path(f"/proc/{host.process_id}/limits")
    limits_before = limits.read_text()
    host.order("automate", host.ids["Master level"])
    # The graphics driver keeps what it opens the first time.
    open_and_close(is_seen=True)
    descriptors = open_descriptors(host.process_id)
    for count in range(200):
        open_and_close(is_seen=count % 20 == 19)
    assert open_descriptors(host.process_id) == descriptors
    assert limits.read_text() == limits_before
    assert "still in the event loop" not in host.heard()
    assert host.order("automate", None) > 200


@pytest.mark.parametrize("kind", ["vst3"])
def test_removal_after_an_opening_under_automation_spares_the_host(host):
    for _ in range(5):
        host.order("automate", host.ids["Master level"])
        host.open()
        host.order("replace")
        host.order("activate", True)
    assert level_db(host.play([NOTE], 0.2)) > -50


@both
def test_the_host_gets_the_keys_that_the_editor_does_not_use(opened, screen):
    def passed_on(*keys):
        """F12 comes last, so that nothing can still be on its way."""
        opened.forget()
        screen.xdotool("key", *keys, "F12")
        opened.wait_for("key 65481")
        codes = [entry[4:].rpartition("+") for entry in opened.heard() if entry.startswith("key ")]
        return [held + plus + chr(int(code)) for held, plus, code in codes if int(code) < 128]

    screen.click(*LOGO)
    # A key that is held long enough to repeat must not put later ones out of step.
    screen.xdotool("keydown", "Insert", "sleep", "1", "keyup", "Insert")
    assert passed_on("space", "ctrl+s", "ctrl+z", "a") == [" ", "ctrl+s", "ctrl+z", "a"]
    screen.click(*MIDDLE_OF_KEYS)
    assert passed_on("a", "space", "x", "r", "ctrl+s") == [" ", "r", "ctrl+s"]
    screen.click(*PATH_FIELD)
    assert passed_on("r", "space", "ctrl+a", "ctrl+s") == ["ctrl+s"]


@both
def test_a_fader_works_while_the_host_sends_no_blocks(opened, screen):
    opened.play([], 0.1)
    opened.forget()
    x, y = screen.in_editor(*MASTER_LEVEL)
    screen.drag((x, y), (x - 30, y), steps=2)
    until("lower level", lambda: opened.save()["params"]["master_level"]["f32"] < -1)
    level = opened.ids["Master level"]

    def is_told():
        opened.play([], 0.01)
        return f"end {level}" in opened.heard()

    until("end of the gesture", is_told)
    told = [entry for entry in opened.heard() if str(level) in entry]
    gesture = [f"{step} {level}" for step in ("begin", "set", "end")]
    assert [told[0], *set(told[1:-1]), told[-1]] == gesture


@pytest.mark.parametrize("kind", ["clap"])
def test_opening_the_window_wakes_a_sleeping_plugin(host):
    host.play([], 0.1)
    assert host.may_sleep
    host.order("process", False)
    host.open()
    host.wait_for("wake")
    host.order("process", True)
    host.play([], 0.1)
    assert not host.may_sleep


@both
def test_a_change_of_bank_marks_the_project_unsaved(opened, screen):
    before = opened.save()["fields"]
    screen.click(*PATH_FIELD)
    assert "unsaved" not in opened.heard()
    screen.enter(str(MAIN_BANK))
    opened.wait_for("unsaved")
    assert opened.save()["fields"] != before


@pytest.mark.parametrize(
    "kind, source",
    [("vst3", MAIN_BANK), ("clap", DATA / "scc"), ("clap", DATA / "scc" / "SCALE.SNG")],
    ids=["bank", "folder", "song"],
)
def test_what_is_dropped_on_the_window_opens(opened, screen, source, tmp_path):
    copy = dropped(screen, source, tmp_path)
    recent = tmp_path / "config" / "bankshot" / "recent.json"
    until("opened file", lambda: recent.exists() and str(copy) in recent.read_text())


@both
def test_size_and_zoom_are_remembered(opened, screen):
    width, height = size_of_editor(screen)
    assert height <= 768 - 240, "there is no room for the host's transport"
    screen.click(*ZOOM_MENU)
    screen.click(*FIRST_ZOOM)
    until("zoom of 75%", lambda: size_of_editor(screen)[0] == 930)
    assert opened.order("resize", [100, 100]) == [825, 465]
    assert opened.order("resize", [1000, 600]) == [1000, 600]
    until("new size", lambda: size_of_editor(screen) == (1000, 600) and screen.shows_editor())
    opened.order("replace")
    frame = opened.open()
    assert screen.place(frame)[2:] == size_of_editor(screen) == (1000, 600)
    assert opened.order("resize", [100, 100]) == [825, 465]


@pytest.mark.parametrize("kind", ["clap"])
@pytest.mark.parametrize("text", ["{", '{"width": 1e30, "height": -5, "zoom": 0}'])
def test_a_damaged_record_of_the_size_still_gives_a_window(host, screen, text, tmp_path):
    (tmp_path / "config" / "bankshot").mkdir(parents=True)
    (tmp_path / "config" / "bankshot" / "window.json").write_text(text)
    host.open()
    until("picture", screen.shows_editor)


@pytest.mark.parametrize("kind", ["clap"])
def test_japanese_names_can_be_told_apart(host, screen):
    """Without a font, each letter is the same empty box."""

    def picture_with(name):
        state = host.save()
        patch = json.loads(state["fields"]["patch"])
        patch["names"]["group 0 program 0"] = name
        state["fields"]["patch"] = json.dumps(patch)
        host.load(state)
        host.open()
        until("picture", screen.shows_editor)
        screen.xdotool("mousemove", 0, 0, "sleep", "1")
        picture = screen.picture(screen.editor()).copy()
        host.order("close")
        return picture

    drum = picture_with("太鼓のおと")
    assert np.array_equal(drum, picture_with("太鼓のおと"))
    assert not np.array_equal(drum, picture_with("笛吹きソロ"))
