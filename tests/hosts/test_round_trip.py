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


def prepare(song, folder, *options):
    sound = ["--bank", MAIN_BANK] if song.suffix == ".csng" else []
    clip, preset = export(song, folder, *sound, *options)
    seconds = round(midi.seconds(clip) + 0.5, 1)
    return (preset, clip, seconds), render(song, folder, seconds, "--loops", 1, *sound)


@pytest.mark.parametrize("song", SONGS, ids=lambda song: song.stem)
def test_in_dawdreamer(song, tmp_path):
    (preset, clip, seconds), expected = prepare(song, tmp_path)
    assert_sounds_like(DawDreamer(preset, SMALL_BLOCK).play(clip, seconds), expected)


@pytest.mark.parametrize(
    "name, options, ramps",
    [
        ("scc/SHORT.SNG", [], True),
        ("musyx/songs/regions.csng", ["--guard-steps"], True),
        # Ardour still ramps within a guard's two ticks, and a pitch update in this song falls
        # into such a ramp. Only discrete lanes keep the phase of its long note.
        ("musyx/songs/controllers.csng", [], False),
    ],
)
def test_in_ardour_with_a_program_change_in_the_middle(name, options, ramps, ardour, tmp_path):
    (preset, clip, seconds), expected = prepare(DATA / name, tmp_path, *options)
    assert any(tick > 0 and it.type == "program_change" for tick, it in midi.by_tick(clip)[1])
    assert_sounds_like(ardour.play(preset, clip, seconds, ramps=ramps), expected)


def test_the_comparison_notices_silence_and_a_tenth_of_a_semitone(tmp_path):
    _, expected = prepare(SONGS[0], tmp_path)
    assert loudness_error_db(0 * expected, expected) > 1
    assert pitch_error_cents(0 * expected, expected) > 5
    length = expected.shape[1]
    sharp = expected[:, [min(round(at * 2 ** (10 / 1200)), length - 1) for at in range(length)]]
    assert pitch_error_cents(sharp, expected) > 5
