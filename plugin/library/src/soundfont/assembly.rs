//! Putting the programs' zones together as the tables of one SoundFont.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::Arc;

use bankshot_engine::{Quality, Source, Tuning};
use bankshot_formats::soundfont::{Generator, Instrument, Preset, Sample, SoundFont, Zone};

use super::description::{Description, RegionSound};
use super::generators;
use super::layer::Layer;
use super::layout::{Layout, PlannedZone, ZoneContent};
use super::recording::RATE_HZ;
use super::samples;
use super::stage::{Stage, Subject};
use super::take::db;

/// A program with its recordings made.
pub(super) struct FinishedProgram<'a> {
    subject: Subject<'a>,
    description: &'a Description,
    zones: Vec<FinishedZone<'a>>,
}

struct FinishedZone<'a> {
    sound: &'a RegionSound,
    keys: RangeInclusive<u8>,
    layer: Layer,
    tail_points: Option<usize>,
}

impl<'a> FinishedProgram<'a> {
    pub(super) fn new(
        subject: Subject<'a>,
        description: &'a Description,
        layout: &Layout<'a>,
    ) -> Self {
        let mut stage = None;
        let mut zones = Vec::new();
        for PlannedZone { sound, keys, content } in &layout.zones {
            let zone =
                |layer, tail_points| FinishedZone { sound, keys: keys.clone(), layer, tail_points };
            match *content {
                ZoneContent::Layer { layer, tail_points } => {
                    zones.push(zone(layer.clone(), tail_points))
                }
                ZoneContent::Recording { plan, key, longest_ms } => {
                    let stage =
                        stage.get_or_insert_with(|| Stage::new(subject, Quality::Clean, RATE_HZ));
                    zones.extend(
                        plan.record(stage, key, longest_ms).into_iter().map(|it| zone(it, None)),
                    );
                }
            }
        }
        Self { subject, description, zones }
    }

    pub(super) fn is_silent(&self) -> bool {
        self.zones.is_empty()
    }

    /// What makes up for the CC 7 that a player will have.
    fn gain_db(&self) -> f32 {
        let volume = f32::from(self.subject.program.playing.players_volume) / 127.0;
        -self.description.volume_exponent * db(volume)
    }

    /// A tuning goes into the preset, where it needs no zone for each key of each layer.
    fn preset_zones(&self, instrument: usize, tuning: Option<&Tuning>) -> Vec<Zone> {
        let is_melodic = match self.subject.source() {
            Source::Program => !self.subject.program.playing.has_drums,
            source => source != Source::Kit,
        };
        let Some(tuning) = tuning.filter(|it| is_melodic && it.iter().any(Option::is_some)) else {
            return vec![Zone::playing(instrument)];
        };
        let tuned = |(key, pitch): (u8, &Option<f64>)| {
            let mut zone = Zone { keys: key..=key, ..Zone::playing(instrument) };
            generators::tune(&mut zone, (100.0 * ((*pitch)? - f64::from(key))) as f32);
            Some(zone)
        };
        (0..128).zip(tuning).filter_map(tuned).collect()
    }
}

/// A zone cannot be louder than its sample, so the loudest sets one gain for all. A silent program
/// is kept only for a song, in which a player would put another in its place.
pub(super) fn assemble(programs: &[FinishedProgram<'_>], tuning: Option<&Tuning>) -> SoundFont {
    let levels_db = programs.iter().flat_map(|program| {
        program.zones.iter().map(|zone| generators::loudest(&zone.layer).0 + program.gain_db())
    });
    let gain_db = -levels_db.fold(0.0, f32::max);
    let mut tables = Tables::default();
    for program in
        programs.iter().filter(|it| !it.is_silent() || !it.subject.program.keys.is_empty())
    {
        let mut zones = Vec::from_iter(
            program.zones.iter().map(|it| tables.zone(it, gain_db + program.gain_db())),
        );
        if zones.is_empty() {
            let silence =
                Sample { name: "Silence".into(), rate_hz: RATE_HZ, ..samples::looped(&[], &[]) };
            zones.push(Zone::playing(tables.add(silence)));
        }
        let font = &mut tables.font;
        let own = program.subject.program;
        let preset_zones = program.preset_zones(font.instruments.len(), tuning);
        let modulators = generators::of_program(program.description);
        font.instruments.push(Instrument { name: own.name.clone(), modulators, zones });
        font.presets.push(Preset {
            name: own.name.clone(),
            bank: own.bank,
            program: own.number,
            zones: preset_zones,
        });
    }
    tables.font
}

#[derive(Default)]
struct Tables {
    font: SoundFont,
    /// Each sample's place, by its address and the length of its tail.
    places: BTreeMap<(*const Sample, Option<usize>), usize>,
}

impl Tables {
    fn add(&mut self, sample: Sample) -> usize {
        self.font.samples.push(sample);
        self.font.samples.len() - 1
    }

    fn zone(&mut self, finished: &FinishedZone<'_>, gain_db: f32) -> Zone {
        let FinishedZone { sound, keys, layer, tail_points } = finished;
        let identity = (Arc::as_ptr(&layer.sample), *tail_points);
        let place = self.places.get(&identity).copied().unwrap_or_else(|| {
            let faded = tail_points.map(|points| samples::with_faded_tail(&layer.sample, points));
            self.add(faded.unwrap_or_else(|| Sample::clone(&layer.sample)))
        });
        self.places.insert(identity, place);
        let velocities = sound.region.velocities.clone();
        let mut zone = Zone { keys: keys.clone(), velocities, ..Zone::playing(place) };
        generators::fill(&mut zone, layer, tail_points.is_some(), gain_db);
        zone.generators.extend(sound.key_group.map(|it| (Generator::ExclusiveClass, it.into())));
        zone
    }
}
