//! What only the editor and VST3 hosts reach. The built library has tests of its own.

use std::sync::Arc;

use bankshot_engine::{
    Event, MidiEvent, Outputs, Player, Rack, Settings, Source, Status, TimedEvent,
};
use bankshot_library::patch::Patch;
use nice_plug::prelude::{NoteEvent, ProcessStatus};

use super::{Block, Processor, events};
use crate::shared::{PreviewKind, Shared};

const RATE_HZ: u32 = 48_000;
const NOTE: MidiEvent = MidiEvent::NoteOn { channel: 2, key: 69, velocity: 127, id: None };

fn started() -> (Arc<Shared>, Processor) {
    let shared = Arc::new(Shared::new(Outputs::Stereo));
    (Arc::clone(&shared), Processor::new(shared, RATE_HZ))
}

fn play(processor: &mut Processor, length: usize) -> (Vec<f32>, ProcessStatus) {
    let [mut left, mut right] = [vec![0.0; length], vec![0.0; length]];
    let mut block = Block {
        main: &mut [&mut left, &mut right],
        aux: &mut [],
        tempo_bpm: None,
        is_playing: false,
    };
    let status = processor.process(&mut block, std::iter::empty());
    (left, status)
}

fn peak(signal: &[f32]) -> f32 {
    signal.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
}

fn largest_step(signal: &[f32]) -> f32 {
    signal.windows(2).fold(0.0, |step, pair| (pair[1] - pair[0]).abs().max(step))
}

/// A second of a sine wave.
fn player(rate_hz: u32) -> Player {
    let mut settings = Settings::default();
    (settings.parts[2].source, settings.parts[2].program) = (Source::Wave, Some(3));
    let events = [(0, NOTE), (rate_hz.into(), MidiEvent::note_off(2, 69))]
        .map(|(sample, event)| TimedEvent { sample, event: Event::Midi(event) });
    let rack = Rack::new(rate_hz, Outputs::Stereo, Patch::default().sound(), &settings);
    Player::new(rack, events.into())
}

#[test]
fn the_meters_run_and_the_host_stays_awake_only_while_the_editor_is_open() {
    let (shared, mut processor) = started();
    assert_eq!(play(&mut processor, 64).1, ProcessStatus::Normal);
    shared.set_editor_open(true);
    assert_eq!(play(&mut processor, 64).1, ProcessStatus::KeepAlive);
    shared.send(NOTE);
    let heard = peak(&play(&mut processor, 9600).0);
    assert!(heard > 0.01);
    assert_eq!((shared.status(), shared.take_peaks()[0]), (processor.rack.status(), heard));
    assert_eq!(shared.status().parts[2].held_keys, 1 << 69);

    let (shared, mut processor) = started();
    shared.send(NOTE);
    assert!(peak(&play(&mut processor, 9600).0) > 0.01);
    assert_eq!((shared.status(), shared.take_peaks()), (Status::default(), [0.0; 2]));
}

#[test]
fn of_patches_set_while_the_host_is_idle_the_latest_plays() {
    let (shared, mut processor) = started();
    for volume in [127; 99].into_iter().chain([0]) {
        let mut patch = shared.patch();
        patch.knobs[2].insert(7, volume);
        shared.set_patch(patch);
    }
    shared.send(NOTE);
    assert_eq!((shared.revision(), peak(&play(&mut processor, 9600).0)), (100, 0.0));
    shared.set_patch(Patch::default());
    shared.send(MidiEvent::Controller { channel: 2, number: 7, value: 127 });
    assert!(peak(&play(&mut processor, 9600).0) > 0.01);
}

#[test]
fn a_preview_plays_to_its_end() {
    let (shared, mut processor) = started();
    let [mut left, mut right] = [vec![0.0; 1000], vec![0.0; 1000]];
    player(RATE_HZ).render(&mut left, &mut right);
    shared.preview(player(RATE_HZ), PreviewKind::Notes);
    assert_eq!(shared.preview_position(), Some(0));
    assert!(peak(&left) > 0.01);
    assert_eq!(play(&mut processor, 1000), (left, ProcessStatus::KeepAlive));
    assert_eq!(shared.preview_position(), Some(1000));
    assert_eq!(play(&mut processor, 3 * RATE_HZ as usize).1, ProcessStatus::Normal);
    assert_eq!(shared.preview_position(), None);
}

#[test]
fn a_stopped_preview_fades_out() {
    for length in [4800, 4827, 4855] {
        let (shared, mut processor) = started();
        shared.preview(player(RATE_HZ), PreviewKind::Notes);
        let steady = play(&mut processor, length).0.split_off(2400);
        shared.stop_preview();
        let fade = [play(&mut processor, 100).0, play(&mut processor, 400).0].concat();
        assert!(peak(&fade) > 0.01 && peak(&fade[240..]) == 0.0);
        assert!(largest_step(&[&steady[..], &fade].concat()) < 1.1 * largest_step(&steady));
    }
}

#[test]
fn a_preview_made_for_another_rate_is_dropped() {
    let (shared, mut processor) = started();
    shared.preview(player(44_100), PreviewKind::Notes);
    assert_eq!(peak(&play(&mut processor, 4800).0), 0.0);
    assert_eq!(shared.preview_position(), None);
}

#[test]
fn every_value_is_kept_and_one_half_is_the_centre() {
    let controller =
        |value| events::translate(NoteEvent::MidiCC { timing: 0, channel: 1, cc: 64, value });
    let bend = |value| events::translate(NoteEvent::MidiPitchBend { timing: 0, channel: 1, value });
    assert_eq!(controller(0.5), Some(MidiEvent::Controller { channel: 1, number: 64, value: 64 }));
    assert_eq!(bend(0.5), Some(MidiEvent::Bend { channel: 1, value: 8192 }));
    for value in 0..128 {
        let expected = MidiEvent::Controller { channel: 1, number: 64, value };
        assert_eq!(controller(f32::from(value) / 127.0), Some(expected));
    }
    for value in 0..16384 {
        assert_eq!(bend(f32::from(value) / 16383.0), Some(MidiEvent::Bend { channel: 1, value }));
    }
}

#[test]
fn a_panic_costs_the_sounding_notes_and_never_reaches_the_host() {
    let (shared, mut processor) = started();
    shared.send(NOTE);
    let before = play(&mut processor, 4800).0;
    let [mut left, mut right] = [[1.0; 64]; 2];
    let mut block = Block {
        main: &mut [&mut left, &mut right],
        aux: &mut [],
        tempo_bpm: None,
        is_playing: false,
    };
    processor.process(&mut block, std::iter::from_fn(|| panic!("a fault")));
    assert_eq!([left, right], [[0.0; 64]; 2]);
    shared.send(NOTE);
    assert!(peak(&before) > 0.01 && play(&mut processor, 4800).0 == before);
}

#[test]
fn the_editor_s_panic_returns_the_parts_to_their_setup() {
    let (shared, mut processor) = started();
    let setup = processor.rack.status().parts[2].program;
    shared.send(MidiEvent::Program { channel: 2, program: 7 });
    shared.send(MidiEvent::Controller { channel: 2, number: 7, value: 0 });
    shared.send(NOTE);
    assert_eq!(peak(&play(&mut processor, 4800).0), 0.0);
    assert_ne!(processor.rack.status().parts[2].program, setup);
    shared.send(MidiEvent::Panic);
    play(&mut processor, 4800);
    shared.send(NOTE);
    assert!(peak(&play(&mut processor, 4800).0) > 0.01);
    assert_eq!(processor.rack.status().parts[2].program, setup);
}
