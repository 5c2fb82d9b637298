//! An active instance, and what it should sound like.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::PathBuf;

use bankshot_clips::{Playback, TimedEvent, TimedKind};
use bankshot_engine::{Outputs, Settings};
use bankshot_host::{Audio, Instance, Message, ProcessStatus, Processor, Timed, clap_stream};
use bankshot_library::patch::Patch;
use bankshot_library::performance::{Input, Options, Performance};
use bankshot_library::{preset, render};
use bankshot_tests::measure::peak;

pub(crate) const RATE_HZ: u32 = 48_000;
pub(crate) const SECOND: usize = RATE_HZ as usize;

pub(crate) type Stereo = [Vec<f32>; 2];

/// Cargo builds the plugin's library beside these tests.
pub(crate) fn library() -> PathBuf {
    std::env::current_exe().unwrap().with_file_name(format!("{DLL_PREFIX}bankshot{DLL_SUFFIX}"))
}

pub(crate) fn instance(outputs: Outputs) -> Instance {
    Instance::load(&library(), preset::clap_id(outputs)).unwrap()
}

pub(crate) fn stream(patch: &Patch, settings: &Settings) -> Vec<u8> {
    clap_stream(&preset::state(patch, settings))
}

pub(crate) struct Rig {
    pub(crate) processor: Processor,
    pub(crate) instance: Instance,
}

impl Rig {
    pub(crate) fn new(outputs: Outputs, rate_hz: u32) -> Self {
        let mut instance = instance(outputs);
        Self { processor: instance.activate(rate_hz).unwrap(), instance }
    }

    pub(crate) fn from_stream(stream: &[u8]) -> Self {
        let mut rig = Self::new(Outputs::Stereo, RATE_HZ);
        rig.instance.load_state(stream).unwrap();
        rig
    }

    pub(crate) fn playing(patch: &Patch, settings: &Settings) -> Self {
        Self::from_stream(&stream(patch, settings))
    }

    pub(crate) fn reactivated(self, rate_hz: u32) -> Self {
        let Self { processor, mut instance } = self;
        instance.deactivate(processor);
        Self { processor: instance.activate(rate_hz).unwrap(), instance }
    }

    /// The main output as it comes, latency and all.
    pub(crate) fn play(&mut self, events: &[Timed], length: usize) -> Stereo {
        self.processor.render(events, length, &[512]).unwrap().swap_remove(0)
    }

    /// Every output with the latency taken out, as a DAW exports it.
    pub(crate) fn bounce_all(
        &mut self,
        events: &[Timed],
        length: usize,
        blocks: &[usize],
    ) -> Audio {
        let latency = self.instance.latency().unwrap();
        let audio = self.processor.render(events, latency + length, blocks).unwrap();
        audio.into_iter().map(|sides| sides.map(|mut side| side.split_off(latency))).collect()
    }

    pub(crate) fn bounce(&mut self, events: &[Timed], length: usize) -> Stereo {
        self.bounce_all(events, length, &[512]).swap_remove(0)
    }

    pub(crate) fn may_sleep(&self) -> bool {
        self.processor.status() != ProcessStatus::Continue
    }
}

/// What `bankshot render` makes of the same MIDI.
pub(crate) fn rendered(
    (patch, settings): (&Patch, &Settings),
    events: &[Timed],
    length: usize,
    rate_hz: u32,
) -> Stereo {
    let seconds = |samples: usize| samples as f64 / f64::from(rate_hz);
    let convert = |timed: &Timed| {
        let kind = match timed.message {
            Message::Midi(bytes) => Some(TimedKind::Midi(bytes)),
            Message::Tempo(bpm) => Some(TimedKind::Tempo { bpm }),
            _ => None,
        };
        TimedEvent { seconds: seconds(timed.sample), kind: kind.unwrap() }
    };
    let playback =
        Playback { events: events.iter().map(convert).collect(), end_seconds: seconds(length) };
    let options = Options { rate_hz, seconds: Some(seconds(length)), ..Options::default() };
    let performance = Performance::new(Input::Midi(&playback), &options).unwrap();
    render::render(performance, patch.sound(), settings)
}

#[track_caller]
pub(crate) fn assert_sounds(audio: &Stereo) {
    assert!(audio.iter().flatten().all(|sample| sample.is_finite()), "a sample is not finite");
    assert!(audio.iter().any(|side| peak(side) > 0.01), "it is silent");
}

/// Bit for bit, and not silent.
#[track_caller]
pub(crate) fn assert_same(audio: &Stereo, expected: &Stereo) {
    assert_sounds(expected);
    for (side, expected) in audio.iter().zip(expected) {
        assert_eq!(side.len(), expected.len());
        let differs = |(own, other): (&f32, &f32)| own.to_bits() != other.to_bits();
        assert_eq!(side.iter().zip(expected).position(differs), None, "the first difference");
    }
}
