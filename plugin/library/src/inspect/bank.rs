//! The facts of a bank.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::sync::Arc;

use bankshot_engine::{Banks, EffectProbe};
use bankshot_formats::bank::listing::Line;
use bankshot_formats::bank::{
    Bank, Command, Group, GroupContent, Page, Runtime, Sample, SampleFormat, Setup,
};
use serde::Serialize;

use crate::catalogue::{BankEntry, LoadedBank};
use crate::names::printable;
use crate::patch::Nameable;
use crate::wording::{count, runs};

#[derive(Debug, Serialize)]
pub(super) struct BankFacts {
    /// The name in the AGSC itself, which need not be the file's or the pak's.
    own_name: String,
    /// The one whose version of MusyX plays it.
    game: &'static str,
    size_bytes: usize,
    groups: Vec<GroupFacts>,
    macros: Vec<MacroFacts>,
    tables: Vec<u16>,
    keymaps: Vec<u16>,
    layers: Vec<u16>,
    samples: Vec<SampleFacts>,
}

#[derive(Debug, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
enum GroupFacts {
    Song {
        id: u16,
        programs: Vec<ProgramFacts>,
        drum_programs: Vec<ProgramFacts>,
        setups: Vec<SetupFacts>,
    },
    Effects {
        id: u16,
        effects: Vec<EffectFacts>,
    },
}

#[derive(Debug, Serialize)]
struct ProgramFacts {
    program: u8,
    object: u16,
    priority: u8,
    voice_limit: u8,
}

/// Each array is by channel.
#[derive(Debug, Serialize)]
struct SetupFacts {
    id: u16,
    programs: [u8; 16],
    volumes: [u8; 16],
    pans: [u8; 16],
    reverbs: [u8; 16],
    choruses: [u8; 16],
}

#[derive(Debug, Serialize)]
struct EffectFacts {
    id: u16,
    name: Option<String>,
    object: u16,
    key: u8,
    velocity: u8,
    silent: bool,
}

#[derive(Debug, Serialize)]
struct MacroFacts {
    id: u16,
    steps: usize,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    listing: Vec<String>,
}

#[derive(Debug, Serialize)]
struct SampleFacts {
    id: u16,
    format: &'static str,
    rate_hz: u32,
    root_key: u8,
    length: usize,
    loop_start: Option<usize>,
    loop_length: Option<usize>,
}

impl BankFacts {
    /// `probe` is made when the first effect needs it.
    pub(super) fn new(
        entry: &BankEntry,
        LoadedBank { agsc, bank }: LoadedBank,
        with_listing: bool,
        probe: &mut Option<EffectProbe>,
    ) -> Self {
        let silent = silent_effects(entry, &bank, probe);
        let describe = |(&id, commands): (&u16, &Vec<Command>)| {
            let lines = commands.iter().filter(|_| with_listing);
            let listing = lines.map(|&command| Line::new(command).to_string()).collect();
            MacroFacts { id, steps: commands.len(), listing }
        };
        Self {
            own_name: printable(&bank.name),
            game: match bank.runtime {
                Runtime::Prime1 => "Prime 1",
                Runtime::Prime2 => "Prime 2",
            },
            size_bytes: agsc.len(),
            groups: bank
                .groups
                .iter()
                .map(|group| GroupFacts::new(group, entry, &silent))
                .collect(),
            macros: bank.pool.macros.iter().map(describe).collect(),
            tables: bank.pool.tables.keys().copied().collect(),
            keymaps: bank.pool.keymaps.keys().copied().collect(),
            layers: bank.pool.layers.keys().copied().collect(),
            samples: bank.samples.iter().map(SampleFacts::new).collect(),
        }
    }

    pub(super) fn write(&self, text: &mut fmt::Formatter<'_>, in_full: bool) -> fmt::Result {
        let counts = [
            count(self.samples.len(), "sample"),
            count(self.macros.len(), "macro"),
            count(self.tables.len(), "table"),
            count(self.keymaps.len(), "keymap"),
            count(self.layers.len(), "layer"),
        ];
        let Self { own_name, game, size_bytes, .. } = self;
        writeln!(
            text,
            "  \"{own_name}\", plays as {game}, {size_bytes} bytes: {}",
            counts.join(", ")
        )?;
        self.groups.iter().try_for_each(|group| group.write(text))?;
        if in_full && !self.samples.is_empty() {
            writeln!(text, "\n  Sample  Format          Rate  Root    Length  Loop")?;
            self.samples.iter().try_for_each(|sample| sample.write(text))?;
        }
        for MacroFacts { id, listing, .. } in self.macros.iter().filter(|it| !it.listing.is_empty())
        {
            writeln!(text, "\n  Macro {id}")?;
            listing
                .iter()
                .enumerate()
                .try_for_each(|(step, line)| writeln!(text, "  {step:5}  {line}"))?;
        }
        Ok(())
    }
}

/// An effect may play the samples of a bank that its game loads first.
fn silent_effects(
    entry: &BankEntry,
    bank: &Bank,
    probe: &mut Option<EffectProbe>,
) -> BTreeSet<u16> {
    if bank.groups.iter().all(|group| group.effects().is_empty()) {
        return BTreeSet::new();
    }
    let mut needs = entry.with_needs();
    needs.pop();
    let needs = needs.iter().filter_map(|need| Some(need.load().ok()?.bank));
    // Only its own effects have to be tried.
    let needs = needs.map(|need| Bank { groups: Vec::new(), ..need });
    let banks = Banks::new(needs.chain([bank.clone()]).collect());
    probe.get_or_insert_default().silent_effects(&Arc::new(banks))
}

impl GroupFacts {
    fn new(Group { id, content }: &Group, entry: &BankEntry, silent: &BTreeSet<u16>) -> Self {
        match content {
            GroupContent::Song(song) => Self::Song {
                id: *id,
                programs: programs(&song.pages),
                drum_programs: programs(&song.drum_pages),
                setups: song.setups.iter().map(SetupFacts::new).collect(),
            },
            GroupContent::Effects(effects) => {
                let effects = effects.iter().map(|it| EffectFacts {
                    id: it.id,
                    name: entry.name_of(Nameable::Effect(it.id)).map(printable),
                    silent: silent.contains(&it.id),
                    object: it.page.object.0,
                    key: it.key,
                    velocity: it.velocity,
                });
                Self::Effects { id: *id, effects: effects.collect() }
            }
        }
    }

    fn write(&self, text: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Song { id, programs, drum_programs, setups } => {
                let numbers =
                    |programs: &[ProgramFacts]| runs(programs.iter().map(|it| it.program));
                writeln!(text, "  Song group {id}")?;
                writeln!(text, "    Programs: {}", numbers(programs))?;
                writeln!(text, "    Drum programs: {}", numbers(drum_programs))?;
                writeln!(text, "    MIDI setups: {}", runs(setups.iter().map(|setup| setup.id)))
            }
            Self::Effects { id, effects } => {
                writeln!(text, "  Effect group {id}")?;
                writeln!(text, "    Effects: {}", runs(effects.iter().map(|effect| effect.id)))?;
                let silent = Vec::from_iter(effects.iter().filter(|it| it.silent).map(|it| it.id));
                if !silent.is_empty() {
                    writeln!(text, "    Silent: {}", runs(silent))?;
                }
                let mut named = effects.iter().filter_map(|it| Some((it.id, it.name.as_ref()?)));
                named.try_for_each(|(id, name)| writeln!(text, "    {id:5}  {name}"))
            }
        }
    }
}

fn programs(pages: &BTreeMap<u8, Page>) -> Vec<ProgramFacts> {
    let describe = |(&program, &Page { object, priority, voice_limit }): (&u8, &Page)| {
        ProgramFacts { program, object: object.0, priority, voice_limit }
    };
    pages.iter().map(describe).collect()
}

impl SetupFacts {
    fn new(Setup { id, channels }: &Setup) -> Self {
        Self {
            id: *id,
            programs: channels.map(|channel| channel.program),
            volumes: channels.map(|channel| channel.volume),
            pans: channels.map(|channel| channel.pan),
            reverbs: channels.map(|channel| channel.reverb),
            choruses: channels.map(|channel| channel.chorus),
        }
    }
}

impl SampleFacts {
    fn new(sample: &Sample) -> Self {
        Self {
            id: sample.id,
            format: match sample.format {
                SampleFormat::Adpcm => "ADPCM",
                SampleFormat::SeekableAdpcm => "seekable ADPCM",
                SampleFormat::Pcm16 => "PCM16",
                SampleFormat::Pcm8 => "PCM8",
                SampleFormat::Streamed => "streamed",
            },
            rate_hz: sample.rate_hz,
            root_key: sample.root_key,
            length: sample.pcm().len(),
            loop_start: sample.loop_range().map(|range| range.start),
            loop_length: sample.loop_range().map(|range| range.len()),
        }
    }

    fn write(&self, text: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { id, format, rate_hz, root_key, length, .. } = self;
        write!(text, "  {id:6}  {format:14} {rate_hz:5}  {root_key:4}  {length:8}")?;
        match self.loop_start.zip(self.loop_length) {
            Some((start, length)) => writeln!(text, "  {start} to {}", start + length),
            None => writeln!(text),
        }
    }
}
