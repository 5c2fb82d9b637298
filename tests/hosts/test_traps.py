"""What real hosts do to a plugin, and validators do not. Each test has a process of its own."""

import numpy as np
import pytest

from support.audio import level_db
from support.desktop import until
from support.puppet import FORMATS, puppet

NOTE = [0x90, 72, 100]
NOTE_OFF = [0x80, 72, 0]
# The flute, to the left. CC 85 selects it in every release.
SETTINGS = [[0xB0, 85, 3], [0xB0, 10, 10]]
DRUMS = 9

both = pytest.mark.parametrize("kind", FORMATS)


@pytest.fixture
def host(kind, tmp_path):
    with puppet(kind, tmp_path) as host:
        yield host


@pytest.fixture
def fresh(kind, tmp_path):
    """Plays events on a new instance."""

    def play(events, seconds):
        with puppet(kind, tmp_path) as other:
            return other.play(events, seconds)

    return play


def assert_same(played, expected):
    assert np.abs(expected).max() > 0.01
    assert np.array_equal(played, expected)


def reactivate(host):
    host.order("activate", False)
    host.order("activate", True)


def restart(host):
    host.order("process", False)
    host.order("process", True)


@both
@pytest.mark.parametrize("buffers", ["null_channels", "null_arrays", "unlisted"])
def test_multi_plays_with_only_its_first_output(kind, buffers, tmp_path):
    with puppet(kind, tmp_path, is_multi=True) as host:
        expected = host.play([NOTE], 0.2)
        host.order("reset")
        assert_same(host.play([NOTE], 0.2, buffers), expected)


def test_every_output_of_multi_is_a_main_one(tmp_path):
    with puppet("vst3", tmp_path, is_multi=True) as host:
        assert host.order("describe")["main_outputs"] == 18


@both
@pytest.mark.parametrize("interrupt", [lambda host: host.order("reset"), restart, reactivate])
def test_a_reset_ends_the_sound_and_keeps_programs_and_controllers(host, fresh, interrupt):
    pedal_and_bend = [[0xB0, 64, 127], [0xE0, 0, 127]]
    assert level_db(host.play([*SETTINGS, *pedal_and_bend, NOTE], 0.2)) > -50
    interrupt(host)
    assert not host.play([], 0.2).any()
    played = host.play([NOTE], 0.2)
    assert_same(played, fresh([*SETTINGS, NOTE], 0.2))
    assert not np.array_equal(played, fresh([NOTE], 0.2))
    assert level_db(host.play([NOTE_OFF], 4)[:, -4800:]) < -70, "the pedal is still down"


@both
def test_loading_the_same_state_changes_nothing(host, fresh):
    before = host.play([*SETTINGS, NOTE], 0.2)
    host.load(host.save())
    assert_same(np.hstack([before, host.play([], 0.2)]), fresh([*SETTINGS, NOTE], 0.4))


@both
def test_another_state_returns_to_the_setup(host, fresh):
    state = host.save()
    state["params"]["level_16"] = {"f32": -6.0}
    host.play([*SETTINGS, NOTE], 0.2)
    host.load(state)
    host.order("reset")
    assert_same(host.play([NOTE], 0.2), fresh([NOTE], 0.2))


@both
@pytest.mark.parametrize("change", ["parameter", "wave"])
def test_a_state_with_the_same_banks_lets_a_held_note_go_on(host, change):
    state = host.save()
    if change == "parameter":
        state["params"]["level_16"] = {"f32": -6.0}
    else:
        state["fields"]["patch"] = state["fields"]["patch"].replace("Soft Saw", "Mild Saw")
    before = host.play([[0xB0, 85, 5], [0xB0, 91, 0], NOTE], 0.5)
    host.load(state)
    assert level_db(host.play([], 1)[:, -4800:]) > level_db(before) - 6


@pytest.mark.parametrize("kind", ["vst3"])
def test_pan_returns_to_the_centre_at_one_half(host, fresh):
    host.play([[0xB0, 10, 0]], 0.2)
    played = host.play([("MIDI Ch. 1 CC 10", 0.5), NOTE], 0.2)
    assert_same(played, fresh([[0xB0, 10, 64], NOTE], 0.2))


@pytest.mark.parametrize("kind", ["vst3"])
@pytest.mark.parametrize("value", ["its own", 0.5])
def test_a_flood_of_values_that_nobody_played_changes_nothing(host, fresh, value):
    settings = [*SETTINGS, [0xE0, 0, 100]]
    lanes = [it for it in host.order("describe")["parameters"] if it["name"].startswith("MIDI Ch")]
    flood = [(it["name"], it["value"] if value == "its own" else value) for it in lanes]
    assert len(flood) >= 2080
    host.play(settings, 0.2)
    # A host that writes its values while audio runs may deliver a few of them first.
    host.play(flood[:20] if value == "its own" else [], 0.2)
    assert_same(host.play([*flood, NOTE], 0.2), fresh([*settings, NOTE], 0.2))


@both
def test_events_in_a_block_of_no_length_are_played(host, fresh):
    host.play([*SETTINGS, NOTE], 0)
    assert_same(host.play([], 0.2), fresh([*SETTINGS, NOTE], 0.2))
    host.play([NOTE_OFF], 0)
    assert level_db(host.play([], 4)[:, -4800:]) < -70


@both
def test_no_note_hangs_after_very_many_blocks_of_no_length(host):
    assert level_db(host.play([*SETTINGS, NOTE], 0.2)) > -50
    host.play([NOTE_OFF], 0)
    for _ in range(5):
        host.play([[0x81, 60, 0]] * 1000, 0)
    assert level_db(host.play([], 4)[:, -4800:]) < -70


@pytest.mark.parametrize("kind", ["vst3"])
def test_an_rpn_works_in_whatever_order_vst3_delivers_it(host, fresh):
    bent = [[0xE0, 127, 127], NOTE]
    played = host.play([[0xB0, 6, 12], [0xB0, 100, 0], [0xB0, 101, 0], *bent], 0.2)
    assert_same(played, fresh([[0xB0, 86, 12], *bent], 0.2))
    assert not np.array_equal(played, fresh(bent, 0.2))


@both
@pytest.mark.parametrize("channel", [0, 15])
def test_a_program_change_selects_what_cc_85_does(host, fresh, channel):
    note = [0x90 | channel, 72, 100]
    played = host.play([[0xC0 | channel, 3, 0], note], 0.2)
    assert_same(played, fresh([[0xB0 | channel, 85, 3], note], 0.2))
    assert not np.array_equal(played, fresh([note], 0.2))


@both
def test_channel_1_reaches_the_drums_when_the_keyboard_plays_their_part(host, fresh, kind):
    def to_part(number):
        return ("Keyboard plays", number / 16 if kind == "vst3" else number)

    assert level_db(host.play([*SETTINGS, [0xB0, 64, 127], NOTE], 0.2)) > -50
    let_go = [to_part(10), [0x80, NOTE[1], 0], [0xB0, 64, 0]]
    assert level_db(host.play(let_go, 4)[:, -4800:]) < -70, "the earlier note hangs"
    host.order("reset")
    played = host.play([[0xB0, 10, 0], [0x90, 38, 100]], 0.2)
    assert_same(played, fresh([[0xB0 | DRUMS, 10, 0], [0x90 | DRUMS, 38, 100]], 0.2))


@pytest.mark.parametrize("kind", ["vst3"])
def test_each_channel_has_a_list_of_named_programs(host):
    described = host.order("describe")
    assert [len(programs) for programs in described["programs"]] == [128] * 16
    assert described["programs"][0][3] == "3 Flute"
    assert described["programs"][DRUMS][0] == "0 Drum Kit"
    ids = [it["id"] for it in described["parameters"]]
    assert len(set(ids)) == len(ids)


@both
def test_the_keys_of_drums_and_kits_have_names(host):
    def names(channel):
        return {key: name for on, key, name in host.order("describe")["keys"] if on == channel}

    assert (names(DRUMS)[36], names(DRUMS)[42], len(names(DRUMS))) == ("Kick", "Closed Hi-Hat", 47)
    assert names(0) == {}
    state = host.save()
    state["params"]["source_1"] = {"string": "kit"}
    host.forget()
    host.load(state)
    assert "names" in host.heard()
    assert (names(0)[36], names(0)[37], len(names(0))) == ("Coin", "Laser", 10)


@both
def test_the_parameter_that_marks_a_change_is_one_that_hosts_heed(host):
    marker = host.parameter("Project changed")
    assert marker["is_automatable"] and not marker["is_hidden"]


@pytest.mark.parametrize("kind", ["vst3"])
def test_a_host_s_own_slider_works_once_blocks_have_stopped(host):
    host.play([], 0.1)

    def is_moved():
        host.order("set", [host.ids["Master level"], 0.0])
        return host.save()["params"]["master_level"] == {"f32": -60.0}

    until("move", is_moved)


@both
def test_instances_can_be_removed_straight_after_automation(host):
    for _ in range(200):
        host.play([(f"Part {part} level", 0.5) for part in range(1, 17)], 0.001)
        host.order("replace")
        host.order("activate", True)
    assert level_db(host.play([NOTE], 0.2)) > -50
