"""A song's clip and preset, played in a host, against `render` of the song itself."""

import pytest

from support import midi
from support.audio import assert_sounds_like, loudness_error_db, pitch_error_cents
from support.juce import SMALL_BLOCK, DawDreamer
from support.product import DATA, MAIN_BANK, export, public_data, render

SONGS = [
    *sorted(DATA.glob("musyx/songs/*.csng")),
    *sorted(DATA.glob("scc/*.SNG")),
    *public_data("scc", "*.SNG"),
]
# The console's clock moves by whole milliseconds, so after a change of tempo or a loop it can
# start a note one away from where exact MIDI time does. That shows where notes overlap or end.
A_MILLISECOND_OFF = ["sections", "tempo", "tempo_fraction"]


def prepare(song, folder):
    sound = ["--bank", MAIN_BANK] if song.suffix == ".csng" else []
    clip, preset = export(song, folder, *sound)
    seconds = round(midi.seconds(clip) + 0.5, 1)
    return (preset, clip, seconds), render(song, folder, seconds, "--loops", 1, *sound)


@pytest.mark.parametrize("song", SONGS, ids=lambda song: song.stem)
def test_in_dawdreamer(song, tmp_path):
    (preset, clip, seconds), expected = prepare(song, tmp_path)
    played = DawDreamer(preset, SMALL_BLOCK).play(clip, seconds)
    try:
        assert_sounds_like(played, expected)
    except AssertionError as miss:
        if song.stem not in A_MILLISECOND_OFF:
            raise
        sound = ["--bank", MAIN_BANK, "--setup", 64]
        assert_sounds_like(played, render(clip, tmp_path, seconds, *sound))
        pytest.xfail(f"the host plays the clip faithfully, but the clip is {miss}")


@pytest.mark.parametrize(
    "name, ramps",
    [
        ("scc/SHORT.SNG", True),
        # MusyX clips guard only CC 85 and 86 against ramps, and these move other controllers too.
        ("musyx/songs/regions.csng", False),
        ("musyx/songs/controllers.csng", False),
    ],
)
def test_in_ardour_with_a_program_change_in_the_middle(name, ramps, ardour, tmp_path):
    (preset, clip, seconds), expected = prepare(DATA / name, tmp_path)
    assert any(tick > 0 and it.type == "program_change" for tick, it in midi.by_tick(clip)[1])
    assert_sounds_like(ardour.play(preset, clip, seconds, ramps=ramps), expected)


def test_the_comparison_notices_silence_and_a_tenth_of_a_semitone(tmp_path):
    _, expected = prepare(SONGS[0], tmp_path)
    assert loudness_error_db(0 * expected, expected) > 1
    assert pitch_error_cents(0 * expected, expected) > 5
    length = expected.shape[1]
    sharp = expected[:, [min(round(at * 2 ** (10 / 1200)), length - 1) for at in range(length)]]
    assert pitch_error_cents(sharp, expected) > 5
