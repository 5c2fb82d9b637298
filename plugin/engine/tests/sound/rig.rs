//! A rack to play by hand, and small banks to put in it.

use std::sync::Arc;

use bankshot_engine::{
    AuxEffect, Event, MidiEvent, Outputs, Quality, Rack, Settings, Sound, VoiceStep,
};
use bankshot_formats::bank::writer::{BankWriter, Recording};
use bankshot_formats::bank::{Command, SongGroup};
use bankshot_tests::data;
use bankshot_tests::measure::{Spectrum, sine};

pub(crate) const QUALITIES: [Quality; 2] = [Quality::Console, Quality::Clean];
/// What key 60 of [`sine_bank`] plays.
pub(crate) const SINE_HZ: f64 = 500.0;

pub(crate) fn dry(quality: Quality) -> Settings {
    let mut settings = Settings { quality, ..Settings::default() };
    settings.aux[0].effect = AuxEffect::Off;
    settings
}

/// Sample 0 is a looped sine at half of full scale. Add macros, then call [`sound_of`].
pub(crate) fn sine_bank() -> BankWriter {
    let mut bank = BankWriter::new("Sine");
    bank.add_sample(Recording::new(sine(10, 640, 0.5)).looped_from(0));
    bank
}

/// Unless the bank has groups, its macros become its programs.
pub(crate) fn sound_of(mut bank: BankWriter) -> Arc<Sound> {
    if bank.groups.is_empty() {
        let macros = bank.pool.macros.keys().map(|&id| bankshot_formats::bank::ObjectId(id));
        bank.add_song_group(SongGroup::with_programs(Vec::from_iter(macros)));
    }
    data::patch_of([bank.to_agsc()]).sound()
}

/// Program 0 runs `commands`, and then holds sample 0 while its key is down.
pub(crate) fn instrument(mut bank: BankWriter, commands: &[Command]) -> Arc<Sound> {
    bank.add_macro(commands.iter().copied().chain(Command::held_note(0)));
    sound_of(bank)
}

pub(crate) fn looped(pcm: Vec<i16>) -> BankWriter {
    let mut bank = BankWriter::new("Loop");
    bank.add_sample(Recording::new(pcm).looped_from(0));
    bank
}

pub(crate) struct Rig {
    pub(crate) rack: Rack,
    outputs: Outputs,
}

impl Rig {
    pub(crate) fn new(sound: Arc<Sound>, settings: &Settings) -> Self {
        Self::at(48_000, Outputs::Stereo, sound, settings)
    }

    pub(crate) fn at(
        rate_hz: u32,
        outputs: Outputs,
        sound: Arc<Sound>,
        settings: &Settings,
    ) -> Self {
        Self { rack: Rack::new(rate_hz, outputs, sound, settings), outputs }
    }

    pub(crate) fn sine(quality: Quality) -> Self {
        Self::new(instrument(sine_bank(), &[]), &dry(quality))
    }

    pub(crate) fn send(&mut self, event: MidiEvent) -> &mut Self {
        self.rack.send(Event::Midi(event));
        self
    }

    pub(crate) fn midi(&mut self, bytes: [u8; 3]) -> &mut Self {
        self.send(MidiEvent::from_bytes(bytes).unwrap())
    }

    pub(crate) fn on(&mut self, key: u8) -> &mut Self {
        self.midi([0x90, key, 127])
    }

    pub(crate) fn off(&mut self, key: u8) -> &mut Self {
        self.midi([0x80, key, 0])
    }

    pub(crate) fn cc(&mut self, number: u8, value: u8) -> &mut Self {
        self.midi([0xB0, number, value])
    }

    pub(crate) fn bend(&mut self, value: u16) -> &mut Self {
        self.send(MidiEvent::Bend { channel: 0, value })
    }

    /// Left and right of each output in turn.
    pub(crate) fn samples(&mut self, length: usize) -> Vec<Vec<f32>> {
        let mut sides = vec![vec![0.0; length]; 2 * self.outputs.count()];
        self.rack.render(length, |output, place, piece| {
            (0..2).for_each(|side| {
                sides[2 * output + side][place.clone()].copy_from_slice(piece[side])
            });
        });
        sides
    }

    pub(crate) fn sides(&mut self, ms: usize) -> Vec<Vec<f32>> {
        self.samples(ms * self.rack.rate_hz() as usize / 1000)
    }

    pub(crate) fn left(&mut self, ms: usize) -> Vec<f32> {
        self.sides(ms).swap_remove(0)
    }

    pub(crate) fn wait(&mut self, ms: usize) -> &mut Self {
        self.sides(ms);
        self
    }

    /// The left side once a change has settled.
    pub(crate) fn settled(&mut self) -> Vec<f32> {
        self.wait(60).left(200)
    }

    pub(crate) fn spectrum(&mut self) -> Spectrum {
        Spectrum::of(&self.wait(300).left(1000), self.rack.rate_hz())
    }

    pub(crate) fn pitch_hz(&mut self) -> f64 {
        let signal = self.settled();
        assert!(bankshot_tests::measure::peak(&signal) > 0.001, "there is no sound to measure");
        Spectrum::of(&signal, self.rack.rate_hz()).strongest_hz()
    }

    pub(crate) fn trace(&mut self, ms: usize) -> Vec<VoiceStep> {
        self.rack.take_trace();
        self.wait(ms).rack.take_trace()
    }
}

#[track_caller]
pub(crate) fn assert_near(value: f64, expected: f64, tolerance: f64) {
    assert!(
        (value - expected).abs() <= tolerance,
        "{value} is not within {tolerance} of {expected}"
    );
}

/// The frequency that is a number of semitones from [`SINE_HZ`].
pub(crate) fn moved_hz(semitones: f64) -> f64 {
    SINE_HZ * (semitones / 12.0).exp2()
}

#[track_caller]
pub(crate) fn assert_pitch(hz: f64, expected_hz: f64, tolerance_cents: f64) {
    let off = bankshot_tests::measure::cents(hz, expected_hz);
    assert!(off.abs() <= tolerance_cents, "{hz} Hz is {off} cents from {expected_hz} Hz");
}
