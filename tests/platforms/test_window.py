"""The editor of the Windows build, in a host of our own under Wine."""

import json
import shutil
from collections.abc import Iterator
from pathlib import Path

import pytest

from support.desktop import LOGO, Desktop, until
from support.product import MAIN_BANK
from support.puppet import FORMATS, Puppet
from wine import DRIVE_C, PRACTICE, spelt, user_folder, windows_puppet, wine_desktop

# Places in the editor.
OPEN_BUTTON = (80, 72)
PATH_FIELD = (120, 103)
MIDDLE = (620, 300)
DIALOG_TITLE = "^Open a disc image"
# Windows' virtual codes.
F12 = 123
SPACE = 32

both = pytest.mark.parametrize("kind", FORMATS)


@pytest.fixture
def screen(tmp_path: Path) -> Iterator[Desktop]:
    with wine_desktop(tmp_path, "1366x768") as screen:
        yield screen


@pytest.fixture
def opened(kind: str, screen: Desktop, tmp_path: Path) -> Iterator[Puppet]:
    with windows_puppet(kind, tmp_path, screen.environment) as host:
        host.open()
        until("picture", screen.shows_editor)
        yield host


def wait_until_opened(path: Path) -> None:
    recent = user_folder() / "recent.json"
    until("opened file", lambda: recent.exists() and spelt(path) in json.loads(recent.read_text()))


@both
def test_the_window_has_a_picture_each_time_it_opens(opened: Puppet, screen: Desktop) -> None:
    opened.order("automate", opened.ids["Master level"])
    for _ in range(5):
        opened.order("close")
        until("end of the window", lambda: screen.editor() is None)
        opened.open(pause_ms=200, shows=False)
        until("picture", screen.shows_editor)
    assert opened.order("automate", None) > 0


@both
def test_the_host_gets_the_keys_that_the_editor_does_not_use(
    opened: Puppet, screen: Desktop
) -> None:
    def passed_on(*keys: str) -> list[str]:
        opened.forget()
        screen.xdotool("key", "--delay", 400, *keys, "F12")
        opened.wait_for(f"key {F12}")
        return [it[4:] for it in opened.heard() if it.startswith("key ")][:-1]

    save = f"ctrl+{ord('S')}"
    screen.click(*LOGO)
    assert passed_on("space", "ctrl+s", "a") == [f"{SPACE}", save, f"{ord('A')}"]
    screen.click(*PATH_FIELD)
    assert passed_on("r", "space", "ctrl+a", "ctrl+s") == [save]


@pytest.mark.parametrize("kind, form", [("vst3", '"{}"'), ("clap", "file:///{}")])
def test_a_typed_path_opens_and_marks_the_project(
    opened: Puppet, screen: Desktop, form: str
) -> None:
    bank = Path(shutil.copy(MAIN_BANK, DRIVE_C / "my bank.agsc"))
    before = opened.save()["fields"]
    screen.click(*PATH_FIELD)
    screen.enter(form.format(spelt(bank)))
    wait_until_opened(bank)
    opened.wait_for("unsaved")
    assert opened.save()["fields"] != before


@pytest.mark.parametrize("kind", ["vst3"])
def test_a_dropped_folder_opens(opened: Puppet, screen: Desktop, tmp_path: Path) -> None:
    folder = Path(shutil.copytree(PRACTICE, tmp_path / "downloads" / "Übung 氷"))
    screen.drop(folder, screen.in_editor(*MIDDLE))
    wait_until_opened(folder)


@pytest.mark.parametrize("kind", ["clap"])
def test_the_file_dialog_opens_a_bank(opened: Puppet, screen: Desktop) -> None:
    screen.click(*OPEN_BUTTON)
    screen.xdotool("windowactivate", "--sync", screen.window(DIALOG_TITLE), "sleep", 1)
    screen.xdotool("type", spelt(MAIN_BANK))
    screen.xdotool("key", "Return")
    wait_until_opened(MAIN_BANK)


@pytest.mark.parametrize("kind", ["vst3"])
def test_a_dialog_may_outlive_the_plugin(opened: Puppet, screen: Desktop) -> None:
    screen.click(*OPEN_BUTTON)
    dialog = screen.window(DIALOG_TITLE)
    opened.order("unload")
    screen.xdotool("windowactivate", "--sync", dialog, "sleep", 1)
    screen.xdotool("key", "Escape", "sleep", 3)
    assert not screen.xdotool("search", "--onlyvisible", "--name", ".")
    assert opened.order("diary") is None


@both
def test_at_150_percent_the_window_grows_and_fits_the_screen(kind: str, tmp_path: Path) -> None:
    with (
        wine_desktop(tmp_path, "1920x1080", dpi=144) as screen,
        windows_puppet(kind, tmp_path, screen.environment) as host,
    ):
        host.open(scale=1.5)
        until("picture", screen.shows_editor)
        # 1240 by 640 points, at the zoom of 75% that leaves room for the host.
        until("size", lambda: screen.place(until("editor", screen.editor))[2:] == (1395, 720))
        screen.click(*PATH_FIELD)
        screen.enter(spelt(MAIN_BANK))
        wait_until_opened(MAIN_BANK)
