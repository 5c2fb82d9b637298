"""The VST3 in three hosts, and the ways in which they differ from plain MIDI."""

import numpy as np
import pytest

from support import midi
from support.audio import assert_sounds_like, level_error_db
from support.juce import DawDreamer, play_in_pedalboard
from support.product import DATA, MAIN_BANK, preset, render

SECONDS = 2
SOUND = ["--bank", MAIN_BANK, "--setup", 64]
HOSTS = ["dawdreamer", "pedalboard", "ardour"]


def note(start_ms, length_ms, key, channel=0):
    on, off = [0x90 | channel, key, 100], [0x80 | channel, key, 0]
    return [(start_ms, on), (start_ms + length_ms, off)]


def controller(ms, number, value):
    return [(ms, [0xB0, number, value])]


TUNE = note(100, 500, 60) + note(300, 900, 67, channel=1) + note(900, 400, 36, channel=9)


@pytest.fixture
def play(request):
    def play(host, preset, clip):
        if host == "ardour":
            return request.getfixturevalue("ardour").play(preset, clip, SECONDS)
        if host == "pedalboard":
            return play_in_pedalboard(preset, clip, SECONDS)
        return DawDreamer(preset).play(clip, SECONDS)

    return play


@pytest.fixture
def tune(tmp_path):
    return midi.write(tmp_path / "tune.mid", TUNE)


@pytest.mark.parametrize("host", HOSTS)
def test_a_preset_plays_at_the_level_of_render(host, play, tune, tmp_path):
    """Also shows that pedalboard's missing aux buffers and Ardour's flood do no harm."""
    played = play(host, preset(tmp_path, *SOUND), tune)
    expected = render(tune, tmp_path, SECONDS, *SOUND)
    print(f"within {level_error_db(played, expected):.3f} dB")
    assert level_error_db(played, expected) <= 0.5
    assert_sounds_like(played, expected)
    assert level_error_db(played, render(tune, tmp_path, SECONDS)) > 0.5, "it is the built-in bank"


@pytest.mark.parametrize("host", HOSTS)
def test_cc_85_and_86_stand_in_for_program_change_and_rpn(host, play, tmp_path):
    """Ardour would ramp from program 0 to 5 under the first note, but for the repeated value."""
    notes = note(400, 300, 60) + note(1100, 600, 60)
    bend = [(0, [0xE0, 0, 64]), (997, [0xE0, 0, 64]), (1000, [0xE0, 0, 0])]
    selections = controller(0, 85, 0) + controller(997, 85, 0) + controller(1000, 85, 5)
    rpn = controller(10, 101, 0) + controller(10, 100, 0) + controller(10, 6, 7)
    standard = midi.write(tmp_path / "standard.mid", [(1000, [0xC0, 5]), *rpn, *bend, *notes])
    clip = midi.write(tmp_path / "clip.mid", selections + controller(10, 86, 7) + bend + notes)
    played, expected = play(host, preset(tmp_path), clip), render(standard, tmp_path, SECONDS)
    assert_sounds_like(played, expected)


@pytest.mark.parametrize("host", HOSTS)
def test_an_rpn_on_one_tick_sets_the_bend_range(host, play, tmp_path):
    rpn = controller(10, 101, 0) + controller(10, 100, 0) + controller(10, 6, 12)
    clip = midi.write(tmp_path / "clip.mid", rpn + [(50, [0xE0, 127, 127])] + note(200, 900, 60))
    assert_sounds_like(play(host, preset(tmp_path), clip), render(clip, tmp_path, SECONDS))


def test_notes_alone_are_sample_exact_in_dawdreamer(tune, tmp_path):
    sound = [*SOUND, "--quality", "clean", "--voices", 20, "--dry"]
    played = DawDreamer(preset(tmp_path, *sound)).play(tune, SECONDS)
    expected = render(tune, tmp_path, SECONDS, *sound)
    assert level_error_db(played, expected) < 0.01
    assert np.abs(played - expected).max() < 1e-6


def test_the_program_parameter_selects_where_the_host_drops_program_changes(tmp_path):
    clip = midi.write(tmp_path / "clip.mid", [(0, [0xC0, 3])] + note(100, 900, 72))
    host = DawDreamer()
    program = host.parameter("Part 1 program")
    host.plugin.set_parameter(program, 4 / 128)
    assert_sounds_like(host.play(clip, SECONDS), render(clip, tmp_path, SECONDS))
    assert host.plugin.get_parameter_text(program) == "3 Flute"


def test_a_program_change_leaves_other_channels_alone_in_ardour(ardour, tmp_path):
    last_channel = [(200, [0x9F, 72, 100]), (900, [0x8F, 72, 0])]
    clip = midi.write(tmp_path / "clip.mid", [(50, [0xC4, 3]), *last_channel])
    played = ardour.play(preset(tmp_path), clip, SECONDS)
    assert_sounds_like(played, render(clip, tmp_path, SECONDS))


def test_a_preset_s_parameters_can_be_made_to_hold_in_pedalboard(tune, tmp_path):
    sound = ["--bank", DATA / "scc" / "SCALE.SNG"]
    played = play_in_pedalboard(preset(tmp_path, *sound), tune, SECONDS)
    assert_sounds_like(played, render(tune, tmp_path, SECONDS, *sound))


def test_the_first_release_s_preset_opens(tune):
    host = DawDreamer(DATA / "compatibility" / "0.1.0.vstpreset")
    program = host.parameter("Part 1 program")
    host.plugin.set_parameter(program, 2 / 128)
    assert np.abs(host.play(tune, SECONDS)).max() > 0.01
    assert host.plugin.get_parameter_text(program) == "1 Säge 鋸"


def test_multi_plays_part_1_on_its_main_output_in_ardour(ardour, tmp_path):
    clip = midi.write(tmp_path / "clip.mid", note(100, 900, 60))
    sound = preset(tmp_path, *SOUND, "--dry", "--multi")
    played = ardour.play(sound, clip, SECONDS, plugin="Bankshot Multi")
    assert level_error_db(played, render(clip, tmp_path, SECONDS, *SOUND, "--dry")) <= 0.5


def test_a_damaged_preset_leaves_the_sound_and_says_so(tune, tmp_path, capfd):
    sound = preset(tmp_path, *SOUND)
    host = DawDreamer(sound)
    sound.write_bytes(preset(tmp_path).read_bytes().replace(b"agsc", b"ahsc"))
    host.plugin.load_vst3_preset(str(sound))
    assert "The saved sound is damaged" in capfd.readouterr().err
    assert_sounds_like(host.play(tune, SECONDS), render(tune, tmp_path, SECONDS, *SOUND))


def test_32_automated_instances_can_be_removed_in_any_order(ardour, tmp_path):
    """If their shared thread ends early, the last removal aborts the host."""
    assert ardour.remove_while_automated(tmp_path, 32) == [True] * 32 + [False]
