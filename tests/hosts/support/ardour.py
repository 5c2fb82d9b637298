"""Ardour 7 without a display: make a project, close it, reopen it and export it."""

import os
import re
import shutil
import signal
import time
import warnings
from pathlib import Path
from xml.etree import ElementTree

import mido

from support import midi
from support.audio import RATE_HZ, Audio, read_wav
from support.product import VST3, ProgramFailed, run

LIBRARIES = Path("/usr/lib/ardour7")
TICKS_PER_BEAT = 1920
NAME = "project"
HEAP_COMPLAINT = re.compile(r"double free|corrupted (size|double)|\w\(\): (invalid|unaligned)")

NEW_TRACKS = """
local session = create_session([[{folder}]], "{name}", {rate_hz})
local plugin = ARDOUR.LuaAPI.new_plugin_info("{plugin}", ARDOUR.PluginType.VST3)
local function channels(kind, count) return ARDOUR.ChanCount(ARDOUR.DataType(kind), count) end
local tracks = session:new_midi_track(channels("midi", 1), channels("audio", 2), true, plugin,
    nil, nil, {count}, "Track", ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal, true)
"""

SAVE_WITH_PRESET = """
local instrument = tracks:front():the_instrument():to_insert():plugin(0)
assert(instrument:load_preset(instrument:preset_by_label("sound")))
-- Ardour connects a new track on another thread. Saved before that, the project is silent.
local outputs = tracks:front():output()
repeat sleep(0.05) until outputs:audio(0):connected() and outputs:audio(1):connected()
session:save_state("", false, false, false, false, false)
close_session()
"""

# Prints, before each removal and after the last, whether nice-plug's shared thread is running.
REMOVE_WHILE_AUTOMATED = """
local function report()
    print("worker", os.execute("grep -qs bg-worker /proc/$PPID/task/*/comm") == true)
end
tracks = tracks:table()
math.randomseed(1)
while #tracks > 0 do
    report()
    for _ = 1, 5 do
        sleep(0.01)
        for _, track in ipairs(tracks) do
            assert(ARDOUR.LuaAPI.set_processor_param(track:the_instrument(), 0, math.random()))
        end
    end
    local track = table.remove(tracks, math.random(#tracks))
    assert(track:remove_processor(track:the_instrument(), nil, true) == 0)
    collectgarbage()
end
close_session()
report()
"""


class Ardour:
    """An installation with a home folder of its own, in which the plugin has been scanned."""

    def __init__(self, home: Path) -> None:
        self._home = home
        self._environment = {"HOME": str(home), "PATH": os.environ["PATH"]}
        bundle = shutil.copytree(VST3, home / ".vst3" / VST3.name)
        # A scan counts only if it is clearly newer than the library.
        for library in bundle.rglob("*.so"):
            os.utime(library, (time.time() - 60,) * 2)
        environment = self._environment | {"LD_LIBRARY_PATH": str(LIBRARIES)}
        run(LIBRARIES / "ardour-vst3-scanner", "-f", bundle, environment=environment)

    def play(
        self, preset: Path, clip: Path, seconds: float, plugin: str = "Bankshot", ramps: bool = True
    ) -> Audio:
        """At the clip's first tempo. Without `ramps`, its controller lanes are made discrete."""
        folder, wav = clip.parent / NAME, clip.parent / "ardour.wav"
        self._new_project(folder, preset, plugin)
        _write_source(clip, folder / "interchange" / NAME / "midifiles" / "clip.mid")
        discrete = set() if ramps else _lanes(clip)
        _place_clip(folder / f"{NAME}.ardour", midi.tempos(clip)[0][1], seconds + 0.1, discrete)
        self._export(folder, wav)
        played, frames = read_wav(wav), round(seconds * RATE_HZ)
        if played.shape[1] < frames:
            raise RuntimeError(f"Ardour exported {played.shape[1]} frames of {frames}")
        return played[:, :frames]

    def automated_project(self, preset: Path) -> None:
        """Makes one in the home folder, whose master level goes up and down for an hour."""
        folder = self._home / NAME
        self._new_project(folder, preset, "Bankshot")
        tree = ElementTree.parse(folder / f"{NAME}.ardour")
        (lane,) = tree.findall(".//Processor[@type='vst3']//*[@automation-id='parameter-0']")
        lane.set("state", "Play")
        points = (f"b{beat * TICKS_PER_BEAT} {-30 * (beat % 2)}" for beat in range(7200))
        ElementTree.SubElement(lane, "events").text = "\n".join(points)
        tree.write(folder / f"{NAME}.ardour")

    def remove_while_automated(self, folder: Path, count: int) -> list[bool]:
        """Whether the instances' shared thread ran before each removal, and after the last."""
        output = self._run_script(REMOVE_WHILE_AUTOMATED, folder / NAME, "Bankshot", count)
        return [word == "true" for word in re.findall(r"^worker\s+(\w+)", output, re.MULTILINE)]

    def _export(self, folder: Path, wav: Path, tries: int = 5) -> None:
        """Ardour 7.3's export sometimes damages its own heap, with or without a plugin, and may
        then write garbage. Only an export that ends in that abort is done again."""
        command: list[str | Path] = ["ardour7-export", "-b", "float", "-o", wav, folder, NAME]
        try:
            run(*command, environment=self._environment)
        except ProgramFailed as failure:
            is_known = failure.status == -signal.SIGABRT and HEAP_COMPLAINT.search(failure.output)
            if tries == 1 or not is_known:
                raise
            warnings.warn("ardour7-export aborted, and is run again", stacklevel=1)
            wav.unlink(missing_ok=True)
            self._export(folder, wav, tries - 1)

    def _new_project(self, folder: Path, preset: Path, plugin: str) -> None:
        presets = self._home / ".vst3" / "presets" / "Bankshot" / plugin
        presets.mkdir(parents=True, exist_ok=True)
        installed = shutil.copy(preset, presets / "sound.vstpreset")
        self._run_script(SAVE_WITH_PRESET, folder, plugin, count=1)
        # From here on the sound is in the project alone.
        os.remove(installed)

    def _run_script(self, body: str, folder: Path, plugin: str, count: int) -> str:
        """In a new project with that many tracks, each with the plugin."""
        fields = dict(folder=folder, name=NAME, rate_hz=RATE_HZ, plugin=plugin, count=count)
        script = folder.with_suffix(".lua")
        script.write_text(NEW_TRACKS.format(**fields) + body)
        return run("ardour7-lua", script, environment=self._environment)


def _write_source(clip: Path, path: Path) -> None:
    """The clip as Ardour would have imported it."""
    ticks_per_beat, messages = midi.by_tick(clip)
    track, now = mido.MidiTrack(), 0
    for tick, message in messages:
        if not message.is_meta:
            due = round(tick * TICKS_PER_BEAT / ticks_per_beat)
            track.append(message.copy(time=due - now))
            now = due
    path.parent.mkdir(parents=True, exist_ok=True)
    mido.MidiFile(type=0, ticks_per_beat=TICKS_PER_BEAT, tracks=[track]).save(path)


def _lanes(clip: Path) -> set[str]:
    """Ardour's names for the controllers, bends and pressures in a clip."""
    names = {
        "control_change": "midicc-{channel}-{control}",
        "pitchwheel": "midi-pitch-bender-{channel}",
        "aftertouch": "midi-channel-pressure-{channel}",
    }
    messages = (message for _, message in midi.by_tick(clip)[1] if message.type in names)
    return {names[message.type].format(**message.dict()) for message in messages}


def _place_clip(project: Path, bpm: float, seconds: float, discrete_lanes: set[str]) -> None:
    tree = ElementTree.parse(project)

    def add(parent: str, tag: str, attributes: dict[str, str]) -> None:
        ElementTree.SubElement(tree.findall(parent)[0], tag, attributes)

    for tempo in tree.iter("Tempo"):
        tempo.attrib |= {"npm": str(bpm), "enpm": str(bpm)}
    end = f"b{round(seconds * bpm / 60 * TICKS_PER_BEAT)}"
    source = {"id": "9001", "name": "clip.mid", "type": "midi", "flags": "", "origin": ""}
    region = {"id": "9002", "name": "clip", "type": "midi", "start": "b0", "length": f"{end}@b0"}
    extent = {"id": "9003", "name": "session", "start": "b0", "end": end}
    add("Sources", "Source", source)
    for lane in discrete_lanes:
        style = {"parameter": lane, "style": "Discrete"}
        add("Sources/Source[@id='9001']", "InterpolationStyle", style)
    add("Playlists/Playlist", "Region", region | {"source-0": "9001", "master-source-0": "9001"})
    add("Locations", "Location", extent | {"flags": "IsSessionRange", "locked": "0"})
    tree.getroot().set("id-counter", "9004")
    tree.write(project)
