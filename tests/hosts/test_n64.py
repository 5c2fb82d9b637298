"""From an N64 ROM to a clip and a preset that play in a VST3 host."""

from pathlib import Path

import pytest

from support import midi
from support.audio import loudness_error_db
from support.juce import SMALL_BLOCK, DawDreamer
from support.product import DATA, export, render


@pytest.mark.parametrize(("rom", "song"), [("plain.v64", 0), ("rare.z64", 0), ("packed.z64", 1)])
def test_a_roms_clip_and_preset_sound_as_its_song_does(rom: str, song: int, tmp_path: Path) -> None:
    path = DATA / "n64" / "roms" / rom
    clip, preset = export(path, tmp_path, "--song", song)
    seconds = round(midi.seconds(clip) + 1, 1)
    played = DawDreamer(preset, SMALL_BLOCK).play(clip, seconds)
    assert loudness_error_db(played, render(path, tmp_path, seconds, "--song", song)) <= 1
    other_mixer = "curved" if rom == "packed.z64" else "rare"
    other = render(path, tmp_path, seconds, "--song", song, "--n64-mixer", other_mixer)
    assert loudness_error_db(played, other) > 1
