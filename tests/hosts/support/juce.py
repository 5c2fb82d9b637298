"""DawDreamer and pedalboard, which both host plugins through JUCE."""

import re
from pathlib import Path
from typing import Any

import dawdreamer
import mido
import numpy as np

from support import midi
from support.audio import RATE_HZ, Audio
from support.product import VST3

# JUCE moves a controller to the start of its block, and keeps only its last value there.
SMALL_BLOCK = 16
USUAL_BLOCK = 512
TEMPO_STEPS_PER_BEAT = 960


class DawDreamer:
    """One instance of the stereo plugin. `plugin` is DawDreamer's own object."""

    def __init__(self, preset: Path | None = None, block: int = USUAL_BLOCK) -> None:
        self.engine: Any = dawdreamer.RenderEngine(RATE_HZ, block)
        self.plugin: Any = self.engine.make_plugin_processor("Bankshot", str(VST3))
        if preset is not None:
            self.plugin.load_vst3_preset(str(preset))

    def parameter(self, name: str) -> int:
        names = (self.plugin.get_parameter_name(index) for index in range(1000))
        return next(index for index, other in enumerate(names) if other == name)

    def play(self, clip: Path, seconds: float) -> Audio:
        """At the clip's tempo, and with the reported latency taken out."""
        self.plugin.load_midi(str(clip), all_events=True)
        self.engine.set_bpm(_tempo_curve(clip), ppqn=TEMPO_STEPS_PER_BEAT)
        self.engine.load_graph([(self.plugin, [])])
        self.engine.render(seconds + 0.1)
        return _trimmed(self.engine.get_audio(), self.plugin.get_latency_samples(), seconds)


def play_in_pedalboard(preset: Path, clip: Path, seconds: float) -> Audio:
    """pedalboard has no tempo."""
    # It brings a JUCE of its own, so it is loaded only where it is used.
    import pedalboard

    # Listing the 2,080 parameters that stand for MIDI controllers would take it minutes.
    pedalboard._pedalboard.PARAMETER_NAME_REGEXES_TO_IGNORE.add(re.compile("MIDI Ch"))
    plugin = pedalboard.load_plugin(str(VST3), plugin_name="Bankshot")
    plugin.preset_data = preset.read_bytes()
    # Without this it puts the parameter values that it remembers back over the preset's.
    plugin.raw_state = plugin.raw_state
    messages, now = [], 0.0
    for message in mido.MidiFile(clip):
        now += message.time
        if not message.is_meta:
            messages.append((message.bytes(), now))
    audio = plugin(messages, seconds + 0.1, RATE_HZ, buffer_size=SMALL_BLOCK)
    return _trimmed(audio, plugin.reported_latency_samples, seconds)


def _tempo_curve(clip: Path) -> Any:
    changes = midi.tempos(clip)
    curve = np.zeros(round(changes[-1][0] * TEMPO_STEPS_PER_BEAT) + 1, dtype=np.float32)
    for beat, bpm in changes:
        curve[round(beat * TEMPO_STEPS_PER_BEAT) :] = bpm
    return curve


def _trimmed(audio: Any, latency: int, seconds: float) -> Audio:
    return np.asarray(audio, dtype=np.float64)[:, latency : latency + round(seconds * RATE_HZ)]
