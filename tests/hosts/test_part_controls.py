"""Each part's channel, keys, tuning, drums, lock and envelope, in a VST3 host."""

import numpy as np
import pytest

from support import midi
from support.audio import RATE_HZ, level_db, strongest_hz
from support.juce import SMALL_BLOCK, DawDreamer
from support.product import DATA, preset

# The built-in wave 3 is a sine, and program 5 an organ, which holds its level.
SINE = {"source": 1, "program": 4 / 128}
ORGAN = {"program": 6 / 128}
SILENT_DB = -100


@pytest.fixture
def play(tmp_path):
    def play(values, key=69, channel=0, first=(), sound=None):
        """`values` are part 1's, as shares of their travel. The key is held for half a second."""
        host = DawDreamer(sound, SMALL_BLOCK)
        for name, share in {"solo": 1, "send A": 1 / 128, **values}.items():
            host.plugin.set_parameter(host.parameter(f"Part 1 {name}"), share)
        note = [(100, [0x90 | channel, key, 100]), (600, [0x80 | channel, key, 0])]
        return host.play(midi.write(tmp_path / "note.mid", [*first, *note]), 1.2)

    return play


def between(audio, start_ms, end_ms):
    return audio[:, start_ms * RATE_HZ // 1000 : end_ms * RATE_HZ // 1000]


def cents_off(audio, hz):
    assert level_db(audio) > -50
    return abs(1200 * np.log2(strongest_hz(between(audio, 150, 600)) / hz))


def test_the_channel(play):
    assert cents_off(play({**SINE, "channel": 5 / 16}, channel=4), 440) < 1
    assert cents_off(play({**SINE, "channel": 0}, channel=11), 440) < 1
    assert level_db(play({**SINE, "channel": 5 / 16})) < SILENT_DB


def test_the_key_range(play):
    narrow = {**SINE, "low key": 69 / 127, "high key": 69 / 127}
    assert cents_off(play(narrow), 440) < 1
    assert max(level_db(play(narrow, key)) for key in (68, 70)) < SILENT_DB


def test_transpose_and_tune(play):
    assert cents_off(play({**SINE, "transpose": 36 / 96}), 220) < 1
    assert cents_off(play({**SINE, "tune": 150 / 200}), 440 * 2 ** (50 / 1200)) < 1


def test_drums(play):
    """The kick is low and soon over, where the piano's key is not."""
    kick, piano = play({"drums": 1}, key=36), play({}, key=36)
    assert level_db(kick) > -50 and level_db(kick - piano) > level_db(piano) - 6
    assert level_db(play({"drums": 1}, key=100)) < SILENT_DB < level_db(play({}, key=100))


def test_the_lock(play):
    change = [(0, [0xB0, 85, 5])]
    assert np.array_equal(play({"lock": 1}, first=change), play({}))
    assert level_db(play({}, first=change) - play({})) > -50


def test_attack_and_release(play):
    share_of_400_ms = (400 / 20_000) ** (1 / 3)
    own = play(ORGAN)
    shaped = play({**ORGAN, "sample attack": share_of_400_ms, "sample release": share_of_400_ms})
    held_db = level_db(between(own, 520, 590))
    assert held_db > -50 and abs(level_db(between(shaped, 520, 590)) - held_db) < 0.5
    assert abs(level_db(between(shaped, 280, 320)) - level_db(between(own, 280, 320)) + 6) < 0.7
    assert abs(level_db(between(shaped, 785, 825)) - held_db + 30) < 3
    assert level_db(between(own, 785, 825)) < held_db - 40


def test_a_tuning_from_a_preset(play, tmp_path):
    scala = DATA / "scala"
    sound = preset(tmp_path, "--tuning", scala / "just-major.scl", "--keyboard-map", scala / "white-keys.kbm")
    assert cents_off(play(SINE, key=64, sound=sound), 432 * 3 / 4) < 1
