"""SoundFonts in FluidSynth, against the Clean render of the same notes."""

import json
import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest
from numpy.typing import NDArray

from support import midi
from support.audio import RATE_HZ, WINDOW, Audio, level_db, read_wav
from support.product import DATA, MAIN_BANK, Argument, bankshot, export, render, run

CLEAN = ("--quality", "clean", "--dry")
N64_BANK = DATA / "n64" / "main.ctl"
DRUM_CHANNEL = 9
HELD_MS = 1000
HEARD_MS = 2000
# After this long, what still rings is cut off before the next note.
SLOT_MS = 2200
# A window counts if either side of the comparison is within this of the note's loudest.
COUNTED_DB = 40


@dataclass(frozen=True)
class Note:
    channel: int
    program: int | None
    key: int
    velocity: int


def fluidsynth(font: Path, clip: Path, seconds: float) -> Audio:
    wav = font.with_suffix(".wav")
    dry = ("-R", 0, "-C", 0, "-g", 1)
    run("fluidsynth", "-niq", *dry, "-r", RATE_HZ, "-O", "float", "-F", wav, font, clip)
    audio = read_wav(wav)[:, : round(seconds * RATE_HZ)]
    return np.pad(audio, ((0, 0), (0, round(seconds * RATE_HZ) - audio.shape[1])))


def one_by_one(path: Path, notes: Sequence[Note]) -> Path:
    messages: list[tuple[int, Sequence[int]]] = []
    for place, note in enumerate(notes):
        start = place * SLOT_MS
        control = 0xB0 | note.channel
        if note.program is not None:
            messages.append((start, [0xC0 | note.channel, note.program]))
        messages += [(start, [control, *it]) for it in [(7, 100), (10, 64), (91, 0), (93, 0)]]
        messages.append((start, [0x90 | note.channel, note.key, note.velocity]))
        messages.append((start + HELD_MS, [0x80 | note.channel, note.key, 0]))
        messages.append((start + HEARD_MS + 50, [control, 120, 0]))
    return midi.write(path, messages)


def levels_db(audio: Audio) -> NDArray[np.float64]:
    starts = range(0, audio.shape[1] - WINDOW + 1, WINDOW)
    return np.array([level_db(audio[:, at : at + WINDOW]) for at in starts])


def share_within_3_db(played: Audio, expected: Audio, gain_db: float) -> float:
    own, other = levels_db(played) + gain_db, levels_db(expected)
    assert other.max() > -70, "there is nothing to hear"
    floor = other.max() - COUNTED_DB
    errors = np.abs(np.maximum(own, floor) - np.maximum(other, floor))
    return float(np.mean(errors[np.maximum(own, other) > floor] <= 3))


def pitch_error_cents(played: Audio, expected: Audio) -> float:
    """The shift that lays the one spectrum best on the other, which suits drums and chords too."""
    size = 1 << max(18, expected.shape[1].bit_length())
    cents = np.arange(0, 1200 * np.log2(12_000 / 25), 0.5)
    bins = 25 * 2 ** (cents / 1200) * size / RATE_HZ

    def spectrum(audio: Audio) -> NDArray[np.float64]:
        fade = np.minimum(np.linspace(4, 0, audio.shape[1]), 1)
        power = (np.abs(np.fft.rfft(audio * fade, size)) ** 2).sum(axis=0)
        return np.asarray(np.interp(bins, np.arange(len(power)), np.sqrt(power)))

    own, other = (np.fft.rfft(spectrum(it), 1 << 16) for it in (played, expected))
    shift = int(np.fft.irfft(own * other.conj()).argmax())
    return 0.5 * min(shift, (1 << 16) - shift)


def failures(notes: Sequence[Note], folder: Path, *sound: Argument) -> dict[Note, str]:
    font = folder / "sound.sf2"
    bankshot("soundfont", "-o", font, *sound)
    clip = one_by_one(folder / "notes.mid", notes)
    seconds = len(notes) * SLOT_MS / 1000
    both = fluidsynth(font, clip, seconds), render(clip, folder, seconds, *CLEAN, *sound)
    starts = [place * SLOT_MS * RATE_HZ // 1000 for place in range(len(notes))]
    pairs = [[it[:, at : at + HEARD_MS * RATE_HZ // 1000] for it in both] for at in starts]
    gain_db = float(np.median([level_db(other) - level_db(own) for own, other in pairs]))
    assert abs(gain_db) < 12
    failed = {}
    for note, (played, expected) in zip(notes, pairs):
        share = share_within_3_db(played, expected, gain_db)
        held = HELD_MS * RATE_HZ // 1000
        cents = pitch_error_cents(played[:, :held], expected[:, :held])
        if share < 0.9 or cents > 5:
            failed[note] = f"{share:.0%} of windows, {cents} cents"
    print(f"{len(notes) - len(failed)} of {len(notes)} notes pass", *failed.items(), sep="\n")
    return failed


def test_the_built_in_programs(tmp_path: Path) -> None:
    notes = [Note(0, it, key, vel) for it in range(16) for key in (48, 67) for vel in (56, 112)]
    assert len({note.program for note in failures(notes, tmp_path)}) <= 0.1 * 16


def test_the_built_in_drums(tmp_path: Path) -> None:
    notes = [Note(DRUM_CHANNEL, 0, key, vel) for key in range(35, 82) for vel in (56, 112)]
    assert len({note.key for note in failures(notes, tmp_path)}) <= 0.1 * 47


def test_an_n64_bank(tmp_path: Path) -> None:
    report = json.loads(run(os.environ["BANKSHOT_COMMAND"], "inspect", N64_BANK, "--json"))
    programs = [it["program"] for it in report["banks"][0]["programs"]]
    notes = [Note(0, it, key, vel) for it in programs for key in (58, 64) for vel in (56, 112)]
    failed = failures(notes, tmp_path, "--bank", N64_BANK)
    assert len({note.program for note in failed}) <= 0.1 * len(programs)


def test_scc_waves(tmp_path: Path) -> None:
    notes = [Note(0, 0, key, vel) for key in (30, 55, 76, 96) for vel in (30, 112)]
    assert not failures(notes, tmp_path, "--bank", DATA / "scc" / "SCALE.SNG")


def test_a_tuning(tmp_path: Path) -> None:
    notes = [Note(0, 15, key, 100) for key in (50, 61, 75)]
    assert not failures(notes, tmp_path, "--tuning", DATA / "scala" / "19-edo.scl")


@pytest.mark.parametrize(
    ("song", "choice"),
    [
        (DATA / "musyx" / "songs" / "plain.csng", ("--bank", MAIN_BANK)),
        (DATA / "n64" / "roms" / "plain.z64", ("--song", 0)),
        (DATA / "scc" / "SCALE.SNG", ()),
    ],
)
def test_a_whole_song(song: Path, choice: tuple[Argument, ...], tmp_path: Path) -> None:
    clip, _ = export(song, tmp_path, "--soundfont", *choice)
    seconds = round(midi.seconds(clip) + 0.5, 1)
    played = fluidsynth(clip.with_suffix(".sf2"), clip, seconds)
    expected = render(clip, tmp_path, seconds, *CLEAN)
    gain_db = level_db(expected) - level_db(played)
    share = share_within_3_db(played, expected, gain_db)
    print(f"{share:.0%} of windows after {gain_db:.1f} dB")
    assert abs(gain_db) < 12 and share >= 0.9
    assert pitch_error_cents(played, expected) <= 5
