"""MIDI files, through a library that the product does not use."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import mido

# At the default 120 BPM this makes a tick a millisecond.
TICKS_PER_BEAT = 500


def write(path: Path, messages: Iterable[tuple[int, Sequence[int]]]) -> Path:
    """Takes each message's millisecond and bytes."""
    track, now = mido.MidiTrack(), 0
    for ms, data in sorted(messages, key=lambda message: message[0]):
        track.append(mido.Message.from_bytes(data, time=ms - now))
        now = ms
    mido.MidiFile(type=0, ticks_per_beat=TICKS_PER_BEAT, tracks=[track]).save(path)
    return path


def by_tick(path: Path) -> tuple[int, list[tuple[int, Any]]]:
    """The ticks per beat, and all tracks' messages in order, each with its tick."""
    file, tick, messages = mido.MidiFile(path), 0, []
    for message in mido.merge_tracks(file.tracks):
        tick += message.time
        messages.append((tick, message))
    return file.ticks_per_beat, messages


def tempos(path: Path) -> list[tuple[float, float]]:
    """The beat of each change, and its BPM. The first is at beat 0."""
    ticks_per_beat, messages = by_tick(path)
    changes = {0.0: 120.0}
    for tick, message in messages:
        if message.type == "set_tempo":
            changes[tick / ticks_per_beat] = 60e6 / message.tempo
    return list(changes.items())


def seconds(path: Path) -> float:
    return float(mido.MidiFile(path).length)
