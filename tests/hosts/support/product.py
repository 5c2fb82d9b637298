"""The built plugin, the command and the test data."""

import os
import subprocess
from pathlib import Path

from support.audio import RATE_HZ, Audio, read_wav

ROOT = Path(__file__).resolve().parents[3]
VST3 = ROOT / "bundles" / "Bankshot.vst3"
CLAP = ROOT / "bundles" / "Bankshot.clap"
DATA = ROOT / "tests" / "data"
MAIN_BANK = DATA / "musyx" / "banks" / "main.prime1.agsc"

Argument = str | int | float | Path


def public_data(folder: str, pattern: str) -> list[Path]:
    """Files of other people's, or none if BANKSHOT_PUBLIC_DATA is not set."""
    root = os.environ.get("BANKSHOT_PUBLIC_DATA")
    if root is None:
        return []
    files = sorted((Path(root) / folder).glob(pattern))
    if not files:
        raise FileNotFoundError(f"{root} has no {folder}/{pattern}")
    return files


class ProgramFailed(RuntimeError):
    def __init__(self, words: list[str], status: int, output: str) -> None:
        super().__init__(f"{words} ended with {status}:\n{output}")
        self.status, self.output = status, output


def run(*command: Argument, environment: dict[str, str] | None = None) -> str:
    """Returns the program's standard output, or fails with all that it printed."""
    words = [str(word) for word in command]
    done = subprocess.run(
        words, env=environment, capture_output=True, text=True, errors="replace", timeout=240
    )
    if done.returncode != 0:
        raise ProgramFailed(words, done.returncode, done.stdout + done.stderr)
    return done.stdout


def bankshot(*arguments: Argument) -> None:
    run(os.environ["BANKSHOT_COMMAND"], *arguments)


def render(source: Path, folder: Path, seconds: float, *sound: Argument) -> Audio:
    wav = folder / "rendered.wav"
    bankshot("render", source, "-o", wav, "--rate", RATE_HZ, "--seconds", seconds, *sound)
    return read_wav(wav)


def preset(folder: Path, *sound: Argument) -> Path:
    path = folder / "sound.vstpreset"
    bankshot("preset", "-o", path, *sound)
    return path


def export(song: Path, folder: Path, *sound: Argument) -> tuple[Path, Path]:
    """The clip, and where its preset is if its sound is known."""
    clip = folder / "clip.mid"
    bankshot("export", song, "-o", clip, *sound)
    return clip, clip.with_suffix(".vstpreset")
