"""Exported clips, read back with mido, against what the consoles' own sequencers issued."""

import csv
import gzip
import shutil
from collections import Counter

import pytest

from support import midi
from support.product import DATA, bankshot, export, public_data

MUSYX_LOGS = sorted(DATA.glob("musyx/*/*.sequencer.csv"))
N64_LISTS = public_data("n64", "**/*.csv*")


def read_rows(path):
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt") as file:
        rows = list(csv.DictReader(file))
    return [{key: it if key == "kind" else int(it or 0) for key, it in row.items()} for row in rows]


def read_clip(path):
    """The ticks per beat, the last tick, and a count of (tick, kind, channel, values...)."""
    ticks_per_beat, messages = midi.by_tick(path)
    events = Counter()
    for tick, message in messages:
        if message.type == "set_tempo":
            events[tick, "tempo", None, message.tempo] += 1
        elif message.type == "note_off" or (message.type == "note_on" and message.velocity == 0):
            events[tick, "off", message.channel, message.note] += 1
        elif message.type == "pitchwheel":
            events[tick, 0xE0, message.channel, message.pitch + 8192] += 1
        elif not message.is_meta:
            events[tick, message.bytes()[0] & 0xF0, message.channel, *message.bytes()[1:]] += 1
    return ticks_per_beat, messages[-1][0], events


def musyx_events(log):
    """Each row with its loops unrolled, as the messages that stand for it."""
    offsets, last_ticks, events = Counter(), Counter(), Counter()
    for row in read_rows(log):
        track, channel, kind, a, b = (row[key] for key in ["track", "channel", "kind", "a", "b"])
        tick = last_ticks[track] = row["tick"] + offsets[track]
        if kind == "loop":
            offsets[track] += row["tick"] - a
        elif kind == "tempo":
            events[tick, "tempo", None, round(60e6 * 1024 / a)] += 1
        elif kind == "note":
            events[tick, 0x90, channel, a, b] += 1
            events[tick + row["length"], "off", channel, a] += 1
        elif kind == "mod14":
            events.update([(tick, 0xB0, channel, 1, a >> 7), (tick, 0xB0, channel, 33, a & 127)])
        elif kind == "cc":
            events[tick, 0xB0, channel, a, b] += 1
        else:
            events[tick, {"program": 0xC0, "pressure": 0xD0, "bend": 0xE0}[kind], channel, a] += 1
    return events, min((last_ticks[track] for track in offsets), default=None)


def is_added_for_hosts(event):
    tick, kind, _, number, *_ = event
    return (kind == 0xB0 and number in (85, 86, 123)) or (kind == "tempo" and tick == 0)


@pytest.mark.parametrize("log", MUSYX_LOGS, ids=lambda log: log.name.split(".")[0])
def test_a_musyx_clip_equals_the_sequencer_log(log, tmp_path):
    (song,) = log.parent.glob(log.name.replace("sequencer.csv", "*sng"))
    # Beside its bank, the song would also get the setup, which the log lacks.
    song = shutil.copy(song, tmp_path)
    ticks_per_beat, _, clip = read_clip(export(song, tmp_path, "--loops", 16)[0])
    logged, cut_off = musyx_events(log)
    assert ticks_per_beat == 384 and any(event[1] == 0x90 for event in logged)
    assert not logged - clip
    # The log of a looping song is cut off, where the clip goes on.
    extra = [event for event in clip - logged if cut_off is None or event[0] < cut_off]
    assert [event for event in extra if not is_added_for_hosts(event)] == []


def n64_events(rows):
    events = Counter()
    for row in rows:
        tick, kind, channel = row["tick"], row["status"] & 0xF0, row["status"] & 15
        first, second = row["data1"], row["data2"]
        if row["kind"] == "tempo":
            events[tick, "tempo", None, first] += 1
        elif kind == 0xE0:
            events[tick, kind, channel, min(first + (second << 7), 16383)] += 1
        elif kind in (0xC0, 0xD0):
            events[tick, kind, channel, first] += 1
        elif row["kind"] == "midi":
            events[tick, kind, channel, first, min(second, 127)] += 1
            if kind == 0x90 and row["duration"] > 0:
                events[tick + row["duration"], "off", channel, first] += 1
    return events


def n64_clip(event_list, folder):
    name = event_list.name.split(".")[0]
    if event_list.parent.suffix == ".events":
        bankshot("export", event_list.parent.with_suffix(".sbk"), "-o", folder)
        return sorted(folder.glob("*.mid"))[int(name)]
    (song,) = [*event_list.parent.glob(f"{name}.mid"), *event_list.parent.glob(f"{name}.bin")]
    return export(song, folder)[0]


@pytest.mark.parametrize("event_list", N64_LISTS, ids=lambda path: path.name.split(".")[0])
def test_an_n64_clip_equals_the_event_list(event_list, tmp_path):
    rows = read_rows(event_list)
    listed, (_, _, clip) = n64_events(rows), read_clip(n64_clip(event_list, tmp_path))
    assert any(event[1] == 0x90 for event in listed)
    assert not listed - clip
    # The list stops a track at its endless loop, which the clip repeats to fill the song.
    cut_off = min((row["tick"] for row in rows if row["kind"] == "loop_forever"), default=1 << 32)
    unending = sum(row["status"] >> 4 == 9 and row["duration"] == 0 for row in rows)
    extra = [event for event in (clip - listed).elements() if event[0] < cut_off]
    assert [event for event in extra if event[1] != "off" and not is_added_for_hosts(event)] == []
    assert sum(event[1] == "off" for event in extra) <= unending
