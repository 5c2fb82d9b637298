"""The Windows archive, unpacked on Wine's drive C, and a display for it."""

import os
import shutil
import subprocess
import zipfile
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

from support.desktop import Desktop, desktop
from support.product import ROOT, Argument, run
from support.puppet import Puppet, started

ARCHIVE = ROOT / "bundles" / "Bankshot-windows-x86_64.zip"
DRIVE_C = Path(os.environ["WINEPREFIX"]).resolve() / "drive_c"
UNPACKED = DRIVE_C / "Música 氷" / "Bankshot"
PRACTICE = UNPACKED / "practice"
LIBRARIES = {
    "vst3": UNPACKED / "Bankshot.vst3" / "Contents" / "x86_64-win" / "Bankshot.vst3",
    "clap": UNPACKED / "Bankshot.clap",
}
USUAL_DPI = 96


def unpack() -> None:
    shutil.rmtree(UNPACKED, ignore_errors=True)
    with zipfile.ZipFile(ARCHIVE) as archive:
        archive.extractall(UNPACKED)


def spelt(path: Path) -> str:
    """As Windows spells it. Drive Z is the whole of this machine."""
    drive, root = ("C", DRIVE_C) if path.is_relative_to(DRIVE_C) else ("Z", Path("/"))
    return f"{drive}:\\" + "\\".join(path.relative_to(root).parts)


def bankshot_exe(*arguments: Argument) -> str:
    words = [spelt(it) if isinstance(it, Path) else it for it in arguments]
    return run("wine", UNPACKED / "bankshot.exe", *words)


def windows_puppet(
    kind: str, folder: Path, environment: dict[str, str]
) -> AbstractContextManager[Puppet]:
    host = spelt(Path(os.environ["BANKSHOT_WINDOWS_PUPPET"]))
    # Wine kills a program that is slow to unload its graphics. The shell still learns its status.
    command = ["wine", "cmd", "/c", host, kind, spelt(LIBRARIES[kind]), "0"]
    return started(command, folder, environment)


def user_folder() -> Path:
    r"""%APPDATA%\bankshot."""
    return next(DRIVE_C.glob("users/*/AppData/Roaming")) / "bankshot"


def shut_down() -> None:
    """Ends the programs in this prefix alone. Wine reads its display and scale as it starts."""
    subprocess.run(["wineserver", "--kill"], check=False)
    subprocess.run(["wineserver", "--wait"], check=True)


class WineDesktop(Desktop):
    def editor(self) -> str | None:
        """The host has made it a window of its own, which may be the active one."""
        windows = self.xdotool("search", "--onlyvisible", "--name", "^Bankshot$").split()
        return windows[0] if windows else None


@contextmanager
def wine_desktop(home: Path, pixels: str, dpi: int = USUAL_DPI) -> Iterator[Desktop]:
    """For a user who has never opened the editor."""
    key = r"HKCU\Control Panel\Desktop"
    # Without the second, Wine 8 does not let a program say how it scales.
    for name, value in [("LogPixels", dpi), ("DpiScalingVer", int(dpi != USUAL_DPI))]:
        run("wine", "reg", "add", key, "/v", name, "/t", "REG_DWORD", "/d", value, "/f")
    shut_down()
    shutil.rmtree(user_folder(), ignore_errors=True)
    with desktop(home, pixels) as screen:
        try:
            yield WineDesktop(screen.environment, home)
        finally:
            shut_down()
