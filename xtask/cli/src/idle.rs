//! Flags that change nothing for the input at hand, each of which gets one warning.

use std::collections::{BTreeMap, BTreeSet};

use bankshot_clips::{Clip, Options};
use bankshot_engine::{Quality, Source};
use bankshot_formats::song::Song;
use bankshot_library::selection::Selection;

use crate::arguments::{Sound, Timing};
use crate::console;
use crate::flag::Flag;
use crate::sounds::ChosenSound;

/// What becomes of a sound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    Audio,
    Trace,
    /// It keeps settings that nothing uses yet.
    Preset,
    /// Only its group and setup are written.
    Song,
    SoundFont,
}

/// One piece of music with its sound, as far as the flags are concerned.
pub(crate) struct FlagContext<'a> {
    pub(crate) purpose: Purpose,
    pub(crate) song: Option<&'a Song>,
    /// `None` for a clip that gets no preset.
    pub(crate) selection: Option<&'a Selection>,
    pub(crate) is_from_preset: bool,
}

/// In a batch, a flag has an effect if it has one on any song.
#[derive(Default)]
pub(crate) struct IdleFlags {
    given: BTreeSet<Flag>,
    reasons: BTreeMap<Flag, &'static str>,
}

impl IdleFlags {
    pub(crate) fn new(sound: &Sound, timing: Option<&Timing>) -> Self {
        let mut given = BTreeSet::from_iter(sound.flags());
        if let Some(Timing { loops, tick_rate }) = timing {
            given.extend(loops.filter(|&loops| loops > 1).map(|_| Flag::Loops));
            given.extend(tick_rate.map(|_| Flag::TickRate));
        }
        Self { given, reasons: BTreeMap::new() }
    }

    #[must_use]
    pub(crate) fn with(mut self, flag: Flag, is_given: bool) -> Self {
        self.given.extend(is_given.then_some(flag));
        self
    }

    pub(crate) fn note(&mut self, context: &FlagContext<'_>) {
        self.given.retain(|&flag| match context.reason_for_idling(flag) {
            Some(reason) => {
                self.reasons.insert(flag, reason);
                true
            }
            None => false,
        });
    }

    /// Warns, and says how often.
    pub(crate) fn report(&self) -> usize {
        let idle = self.reasons.iter().filter(|(flag, _)| self.given.contains(flag));
        let warnings = Vec::from_iter(idle.map(|(flag, reason)| flag.warning(reason)));
        console::warn(&warnings);
        warnings.len()
    }
}

/// For a command that takes one sound and no song.
pub(crate) fn report_for(flags: &Sound, chosen: &ChosenSound, purpose: Purpose) {
    let mut idle = IdleFlags::new(flags, None);
    idle.note(&FlagContext {
        purpose,
        song: None,
        selection: Some(&chosen.selection),
        is_from_preset: chosen.is_from_preset,
    });
    idle.report();
}

impl FlagContext<'_> {
    fn reason_for_idling(&self, flag: Flag) -> Option<&'static str> {
        let is_scc_song = matches!(self.song, Some(Song::Musixx(_)));
        match (flag, self.song, self.selection) {
            (Flag::Quality | Flag::Voices | Flag::Volume | Flag::Dry, ..)
                if self.purpose == Purpose::Song =>
            {
                Some("that is for the game to set, and no part of a song")
            }
            (Flag::Quality | Flag::Dry | Flag::N64Effect, ..)
                if self.purpose == Purpose::SoundFont =>
            {
                Some("a SoundFont is always clean and dry")
            }
            (Flag::SoundFont, _, None) => {
                Some("the song's sound is not known; give it with --bank")
            }
            (Flag::Song, song, _) => song.is_none().then_some("the file holds one piece of music"),
            (Flag::Loops, None, _) => {
                Some("a MIDI file or an event list plays once, whatever its markers")
            }
            (Flag::Loops, Some(song), _) => (!has_loop(song)).then_some("there is no endless loop"),
            (Flag::TickRate, ..) => (!is_scc_song).then_some("it is for SCC-Musixx songs"),
            (Flag::Clock, song, _) => {
                (!matches!(song, Some(Song::Musyx(_)))).then_some("it is for MusyX songs")
            }
            (_, _, None) => Some("no preset is written"),
            (Flag::SmallPresets, song, _) => (self.is_from_preset
                || !matches!(song, Some(Song::Musyx(_))))
            .then_some("it is for MusyX songs on their banks"),
            (Flag::BankName | Flag::SkipSilent, ..) if self.is_from_preset => {
                Some("the preset is taken whole")
            }
            (Flag::Bank | Flag::BankName | Flag::Group | Flag::Setup, ..)
                if is_scc_song && !self.is_from_preset =>
            {
                Some("an SCC-Musixx song plays on its own waves")
            }
            (Flag::Tuning | Flag::KeyboardMap, ..)
                if is_scc_song && self.purpose == Purpose::Audio =>
            {
                Some(
                    "an SCC-Musixx song sets the chip's periods itself; export it and render the clip",
                )
            }
            (_, _, Some(_)) if self.purpose == Purpose::Trace && is_scc_song => {
                Some("the chip's registers do not depend on the sound")
            }
            (_, _, Some(selection)) => self.reason_in(selection, flag),
        }
    }

    fn reason_in(
        &self,
        Selection { patch, settings }: &Selection,
        flag: Flag,
    ) -> Option<&'static str> {
        let has = |source: Source| settings.parts.iter().any(|part| part.source == source);
        let has_song_group = patch.sound().song_group().is_some();
        let has_programs = has(Source::Program) && has_song_group;
        let has_kits = has(Source::Kit) || has(Source::Program) && !has_song_group;
        let has_only_waves = !has_programs && !has_kits && !has(Source::Effect);
        let is_trace = self.purpose == Purpose::Trace;
        let (is_idle, reason) = match flag {
            Flag::SkipSilent => (!has_kits, "no part plays a kit of sound effects"),
            Flag::N64Mixer | Flag::N64Rate | Flag::N64Effect => {
                (patch.sets().all(|set| set.n64_bank().is_none()), "there is no N64 bank")
            }
            _ if self.purpose == Purpose::Preset => return None,
            Flag::Group | Flag::Setup => (has_only_waves, "every part plays SCC waves"),
            Flag::Voices => (has_only_waves && settings.chip_limits, "the chip has five voices"),
            Flag::Volume => (!has_programs, "no part plays a MusyX program"),
            Flag::Tuning | Flag::KeyboardMap => (
                !has_programs && !has(Source::Wave) && !has(Source::Effect),
                "every part plays a kit",
            ),
            Flag::ChipLimits => (!has(Source::Wave), "no part plays SCC waves"),
            Flag::OneShot => (!has_kits && !has(Source::Effect), "no part plays sound effects"),
            Flag::Quality => {
                (is_trace && settings.quality != Quality::Console, "a trace is the console's")
            }
            Flag::Dry => (is_trace, "a trace ends before the aux effects"),
            _ => return None,
        };
        is_idle.then_some(reason)
    }
}

/// A song that cannot be played fails for that, and needs no warning besides.
fn has_loop(song: &Song) -> bool {
    Clip::from_song(song, &Options::default()).map_or(true, |clip| clip.loop_ticks.is_some())
}
