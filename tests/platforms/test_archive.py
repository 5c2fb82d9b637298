"""The Windows archive under Wine, beside the Linux build."""

import re
from pathlib import Path

import numpy as np
import pytest

from support.audio import RATE_HZ, level_db, read_wav
from support.product import DATA, MAIN_BANK, Argument, bankshot, run
from support.puppet import FORMATS, Puppet, puppet
from wine import LIBRARIES, PRACTICE, UNPACKED, bankshot_exe, windows_puppet, wine_desktop

NOTE = [0x90, 60, 100]
# Every Windows 10 has these.
SYSTEM_LIBRARY = re.compile(
    r"(api-ms-win-.*|advapi32|bcryptprimitives|combase|comctl32|gdi32|kernel32|msvcrt|ntdll|ole32"
    r"|oleaut32|opengl32|rpcrt4|shell32|user32|userenv|windowscodecs|ws2_32)\.dll"
)


def test_the_archive_holds_what_its_guide_names() -> None:
    guide = (UNPACKED / "INSTALL.txt").read_text()
    for name in ["Bankshot.vst3", "Bankshot.clap", "bankshot.exe", "practice", r"docs\guide.md"]:
        assert name in guide and (UNPACKED / name.replace("\\", "/")).exists()
    assert "MIT" in (UNPACKED / "LICENSE").read_text()
    crates = (UNPACKED / "THIRD-PARTY-LICENSES.txt").read_text()
    assert "\nwindows-sys " in crates and "\nx11rb " not in crates


@pytest.mark.parametrize("program", [*LIBRARIES.values(), UNPACKED / "bankshot.exe"])
def test_nothing_else_has_to_be_installed(program: Path) -> None:
    needed = re.findall(r"DLL Name: (.*)", run("x86_64-w64-mingw32-objdump", "-p", program))
    assert needed and [it for it in needed if not SYSTEM_LIBRARY.fullmatch(it.lower())] == []


def difference_of_renders(folder: Path, *song: Argument) -> float:
    bankshot("render", *song, "--rate", RATE_HZ, "-o", folder / "linux.wav")
    bankshot_exe("render", *song, "--rate", RATE_HZ, "-o", folder / "windows.wav")
    expected = read_wav(folder / "linux.wav")
    assert level_db(expected) > -50
    return float(np.abs(read_wav(folder / "windows.wav") - expected).max())


@pytest.mark.parametrize(
    "song",
    [[PRACTICE, "--song", "Chase"], [PRACTICE, "--song", "Harbour"], [DATA / "scc" / "SCALE.SNG"]],
    ids=["chase", "harbour", "scc"],
)
def test_the_command_renders_the_same_samples(song: list[Argument], tmp_path: Path) -> None:
    assert difference_of_renders(tmp_path, *song) == 0


def test_an_n64_song_differs_by_less_than_400_db_under_full_scale(tmp_path: Path) -> None:
    """Two of its samples, both all but zero, are rounded differently."""
    assert difference_of_renders(tmp_path, DATA / "n64" / "roms" / "rare.z64", "--song", 0) < 1e-20


def test_the_command_exports_the_same_clips(tmp_path: Path) -> None:
    bankshot("export", PRACTICE, "-o", tmp_path / "linux")
    bankshot_exe("export", PRACTICE, "-o", tmp_path / "windows")
    for name in ["Chase.mid", "Harbour.mid"]:
        expected = (tmp_path / "linux" / name).read_bytes()
        assert (tmp_path / "windows" / name).read_bytes() == expected


def load_preset(host: Puppet, preset: Path) -> None:
    """The state lies between a preset's header and its list of chunks."""
    content = preset.read_bytes()
    state = preset.with_suffix(".json")
    state.write_bytes(content[48 : int.from_bytes(content[40:48], "little")])
    host.order("load", state)


@pytest.mark.parametrize("kind", FORMATS)
@pytest.mark.parametrize("origin", ["linux", "windows"])
def test_a_state_from_either_system_plays_on_the_other(
    kind: str, origin: str, tmp_path: Path
) -> None:
    preset = tmp_path / "sound.vstpreset"
    # On Windows the VST3 has a hidden window, for which Wine needs a display.
    with (
        wine_desktop(tmp_path, "640x480") as screen,
        puppet(kind, tmp_path) as linux,
        windows_puppet(kind, tmp_path, screen.environment) as windows,
    ):
        saver, opener = (linux, windows) if origin == "linux" else (windows, linux)
        command = bankshot if origin == "linux" else bankshot_exe
        command("preset", "--bank", MAIN_BANK, "-o", preset)
        load_preset(saver, preset)
        state = saver.save()
        assert state != opener.save()
        opener.load(state)
        assert opener.save() == state
        expected = saver.play([NOTE], 0.5)
        assert level_db(expected) > -50
        assert np.array_equal(opener.play([NOTE], 0.5), expected)
