//! Presets of the built-in sounds, which show layers, splits and chip leads.

use bankshot_engine::{
    AuxEffect, PartControls, PartSettings, Quality, RackControls, Settings, Source, VoiceMode,
    WaveSettings,
};
use bankshot_formats::midi::MIDDLE_C;

use crate::builtin::{PROGRAM_NAMES, WAVE_NAMES};
use crate::patch::Patch;
use crate::preset_reader::Preset;

type Recipe = fn(&mut Layers);

const RECIPES: [(&str, Recipe); 12] = [
    ("Piano and Strings", |layers| {
        layers.program("Electric Piano");
        layers.program("Strings").level(-9.0).swell(250.0, 900.0).reverb(70);
    }),
    ("Harp and Choir", |layers| {
        layers.program("Harp").reverb(60);
        layers.program("Choir").level(-10.0).swell(600.0, 1800.0).reverb(90);
    }),
    ("Wide Brass", |layers| {
        layers.program("Brass").level(-5.0).beside(-0.6, -7);
        layers.program("Brass").level(-5.0).beside(0.6, 7);
        layers.program("Brass").level(-11.0).transpose(-12);
    }),
    ("Bell Pad", |layers| {
        layers.program("Sweep Pad").level(-4.0).swell(400.0, 2500.0).reverb(90);
        layers.program("Bells").level(-10.0).transpose(12).reverb(100);
    }),
    ("Bass and Piano Split", |layers| {
        layers.program("Electric Piano").upper().reverb(40);
        layers.program("Finger Bass").lower().transpose(-12).reverb(0);
    }),
    ("Organ and Flute Split", |layers| {
        layers.program("Flute").upper().reverb(70);
        layers.program("Drawbar Organ").lower().level(-8.0).transpose(12);
    }),
    ("Drums and Marimba Split", |layers| {
        layers.program("Marimba").upper().reverb(50);
        layers.drums().lower().reverb(20);
    }),
    ("Drum Kit", |layers| _ = layers.drums().reverb(25)),
    ("Chip Lead", |layers| {
        layers.wave("Pulse 25%").shape(180.0, 0.6, 60.0).solo_voice(40.0).echo(60);
    }),
    ("Chip Saw Stack", |layers| {
        layers.wave("Saw").level(-3.0).beside(-0.5, -9).shape(400.0, 0.8, 250.0).reverb(50);
        layers.wave("Saw").level(-3.0).beside(0.5, 9).shape(400.0, 0.8, 250.0).reverb(50);
        layers.wave("Square").level(-9.0).transpose(-12).shape(400.0, 0.8, 250.0);
    }),
    ("Chip Bass and Lead Split", |layers| {
        layers.wave("Sync Low").upper().shape(300.0, 0.7, 120.0).solo_voice(60.0).echo(50);
        layers.wave("FM Bass").lower().transpose(-12).shape(500.0, 0.4, 40.0).solo_voice(0.0);
    }),
    ("Chip Bells", |layers| {
        layers.wave("Glass").shape(1800.0, 0.0, 1200.0).echo(70).reverb(60);
        layers.wave("Sine").level(-8.0).transpose(19).shape(500.0, 0.0, 500.0).reverb(80);
    }),
];

/// In the order in which the window steps through them.
pub fn names() -> impl Iterator<Item = &'static str> {
    RECIPES.iter().map(|(name, _)| *name)
}

/// Its sounds are on the first parts, and play from whichever channel a keyboard sends on.
pub fn preset(name: &str) -> Option<Preset> {
    let (_, recipe) = RECIPES.iter().find(|(own, _)| *own == name)?;
    let mut settings = Settings { quality: Quality::Clean, ..Settings::default() };
    settings.aux[1].effect = AuxEffect::Delay;
    let mut layers = Layers { settings, controls: RackControls::default(), count: 0 };
    layers.controls.keyboard_part = Some(0);
    recipe(&mut layers);
    let Layers { settings, controls, .. } = layers;
    Some(Preset { patch: Patch::default(), settings, controls, warnings: Vec::new() })
}

/// A rack whose parts are moved to the first channel one by one.
struct Layers {
    settings: Settings,
    controls: RackControls,
    count: usize,
}

struct Layer<'a> {
    settings: &'a mut PartSettings,
    controls: &'a mut PartControls,
}

impl Layers {
    fn add(&mut self, source: Source, program: Option<usize>) -> Layer<'_> {
        let settings = &mut self.settings.parts[self.count];
        let controls = &mut self.controls.parts[self.count];
        self.count += 1;
        settings.source = source;
        settings.program = program.map(|program| program as u8);
        settings.sends[1] = Some(0);
        controls.channel = Some(0);
        Layer { settings, controls }
    }

    fn program(&mut self, name: &str) -> Layer<'_> {
        self.add(Source::Program, PROGRAM_NAMES.iter().position(|own| *own == name))
    }

    fn wave(&mut self, name: &str) -> Layer<'_> {
        self.add(Source::Wave, WAVE_NAMES.iter().position(|own| *own == name))
    }

    fn drums(&mut self) -> Layer<'_> {
        let layer = self.add(Source::Program, Some(0));
        layer.controls.has_drums = true;
        layer
    }
}

impl Layer<'_> {
    fn level(self, level_db: f32) -> Self {
        self.settings.level_db = level_db;
        self
    }

    fn transpose(self, semitones: i8) -> Self {
        self.controls.transpose_semitones = semitones;
        self
    }

    fn beside(self, pan: f32, tune_cents: i8) -> Self {
        self.settings.pan = pan;
        self.controls.tune_cents = tune_cents;
        self
    }

    fn lower(self) -> Self {
        self.controls.high_key = MIDDLE_C - 1;
        self
    }

    fn upper(self) -> Self {
        self.controls.low_key = MIDDLE_C;
        self
    }

    fn swell(self, attack_ms: f32, release_ms: f32) -> Self {
        self.controls.attack_ms = attack_ms;
        self.controls.release_ms = release_ms;
        self
    }

    fn shape(self, decay_ms: f32, sustain: f32, release_ms: f32) -> Self {
        self.settings.wave = WaveSettings { decay_ms, sustain, release_ms, ..self.settings.wave };
        self
    }

    fn solo_voice(self, glide_ms: f32) -> Self {
        self.settings.wave.mode = VoiceMode::Legato;
        self.settings.wave.glide_ms = glide_ms;
        self
    }

    fn reverb(self, send: u8) -> Self {
        self.settings.sends[0] = Some(send);
        self
    }

    fn echo(self, send: u8) -> Self {
        self.settings.sends[1] = Some(send);
        self
    }
}
