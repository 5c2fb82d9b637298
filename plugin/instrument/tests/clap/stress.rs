//! Long and rough use, always with a bank loaded and notes sounding.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::thread;

use bankshot_engine::{Outputs, Settings, Source};
use bankshot_host::{Message, Parameter, Processor, Timed};
use bankshot_library::patch::Patch;
use bankshot_tests::measure::peak;
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::music::{band, full_patch, midi, tones, tune};
use crate::rig::{RATE_HZ, Rig, SECOND, assert_same, assert_sounds, rendered, stream};

pub(crate) fn random(seed: u8) -> TestRng {
    TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32])
}

/// Any channel message, half of them notes.
pub(crate) fn any_midi(random: &mut TestRng) -> Message {
    let kind = [0x90, 0x90, 0x90, 0x80, 0xA0, 0xB0, 0xC0, 0xD0, 0xE0][random.random_range(0..9)];
    let [channel, first, second] = [16, 128, 128].map(|end| random.random_range(0..end));
    Message::Midi([kind | channel, first, second])
}

pub(crate) fn any_automation(random: &mut TestRng, parameters: &[Parameter]) -> Message {
    let parameter = &parameters[random.random_range(0..parameters.len())];
    let values =
        [0.0, 1.0, -3.0, 1e30, f64::NAN, random.random(), random.random(), random.random()];
    Message::Parameter(parameter.id, parameter.most * values[random.random_range(0..values.len())])
}

/// Plays one block, and returns its peak.
pub(crate) fn block(
    processor: &mut Processor,
    events: impl IntoIterator<Item = Timed>,
    length: usize,
) -> f64 {
    let sides = processor.process(events, length).unwrap().iter().flatten();
    assert!(sides.clone().flatten().all(|sample| sample.is_finite()));
    sides.map(|side| peak(side)).fold(0.0, f64::max)
}

/// Plays short notes until told to stop, counting the blocks that sound.
pub(crate) fn play_until(processor: &mut Processor, stop: &AtomicBool, heard: &AtomicUsize) {
    let notes = [[0x80, 60, 0], [0x90, 60, 127], [0x82, 64, 0], [0x92, 64, 127]];
    while !stop.load(Ordering::Relaxed) {
        if block(processor, notes.map(|bytes| midi(0, bytes)), 700) > 0.01 {
            heard.fetch_add(1, Ordering::Relaxed);
        }
    }
}

fn assert_still_true(rig: &mut Rig) {
    rig.instance.load_state(&stream(&full_patch(), &band())).unwrap();
    rig.processor.reset();
    let expected = rendered((&full_patch(), &band()), &tune(RATE_HZ), SECOND, RATE_HZ);
    assert_same(&rig.bounce(&tune(RATE_HZ), SECOND), &expected);
}

#[test]
fn random_automation_and_midi_leave_no_trace() {
    let (mut rig, mut random) = (Rig::playing(&full_patch(), &band()), random(2));
    let (parameters, mut heard) = (rig.instance.parameters().unwrap(), 0);
    for count in 0..3000 {
        // Mutes and solos pile up until little is heard.
        if count % 150 == 0 {
            rig.instance.load_state(&stream(&full_patch(), &band())).unwrap();
        }
        let length = random.random_range(1..600);
        let event = |index: usize| Timed {
            sample: index * length / 12,
            message: match random.random_bool(0.5) {
                true => any_automation(&mut random, &parameters),
                false => any_midi(&mut random),
            },
        };
        heard += usize::from(block(&mut rig.processor, (0..12).map(event), length) > 1e-3);
        rig.instance.idle();
    }
    assert!(heard > 1500, "only {heard} blocks sounded");
    let saved = rig.instance.save_state().unwrap();
    assert!(Rig::from_stream(&saved).instance.save_state().unwrap() == saved);
    assert_still_true(&mut rig);
}

#[test]
fn a_thousand_banks_are_loaded_during_playback() {
    let states = [tones(), full_patch(), tones()].map(|patch| stream(&patch, &band()));
    let mut rig = Rig::from_stream(&states[0]);
    let (stop, heard) = (AtomicBool::new(false), AtomicUsize::new(0));
    thread::scope(|scope| {
        let audio = scope.spawn(|| play_until(&mut rig.processor, &stop, &heard));
        for (count, state) in states.iter().cycle().take(1000).enumerate() {
            rig.instance.load_state(state).unwrap();
            // Some loads come in a burst, and the others wait to be heard.
            let before = heard.load(Ordering::Relaxed);
            while count % 4 == 0 && heard.load(Ordering::Relaxed) < before + 2 {
                assert!(!audio.is_finished());
                thread::yield_now();
            }
        }
        stop.store(true, Ordering::Relaxed);
    });
    assert_still_true(&mut rig);
}

#[test]
fn instances_come_and_go_in_any_order() {
    let (state, mut random) = (stream(&full_patch(), &band()), random(3));
    let (mut rigs, mut made) = (Vec::new(), 0);
    while made < 64 || !rigs.is_empty() {
        if made < 32 || (made < 64 && random.random_bool(0.5)) {
            let mut rig = Rig::new([Outputs::Stereo, Outputs::Multi][made % 2], RATE_HZ);
            rig.instance.load_state(&state).unwrap();
            assert_sounds(&rig.play(&tune(RATE_HZ), 2400));
            rigs.push(rig);
            made += 1;
            continue;
        }
        let mut leaving = rigs.swap_remove(random.random_range(0..rigs.len()));
        // It goes with a bank that is still on its way, or one that is still fading out.
        leaving.instance.load_state(&state).unwrap();
        leaving.play(&[], random.random_range(0..2) * 16);
        if random.random_bool(0.5) {
            leaving.instance.deactivate(leaving.processor);
        } else {
            drop(leaving);
        }
        if let Some(staying) = rigs.last_mut() {
            assert_sounds(&staying.play(&[midi(0, [0x92, 60, 127])], 1024));
        }
    }
}

/// Plays sixteen channels, with 40 notes and as many other messages a second, for an hour.
/// `after_first_block` wraps the rest, so that a caller can watch it.
pub(crate) fn play_for_an_hour(after_first_block: impl FnOnce(&mut dyn FnMut())) {
    const BLOCK: usize = 2205;
    let mut settings = Settings::default();
    settings.parts[15].source = Source::Wave;
    let mut rig = Rig::playing(&Patch::default(), &settings).reactivated(22_050);
    let (mut random, mut held, mut heard) = (random(4), [[0x80, 0, 0]; 16], 0);
    block(&mut rig.processor, [], BLOCK);
    after_first_block(&mut || {
        for _ in 0..36_000 {
            let events = std::array::from_fn::<_, 4, _>(|index| {
                let [channel, key, value] =
                    [0..16, 36..84, 1..128].map(|it| random.random_range(it));
                let off = [0x80 | channel, key, 0];
                let others =
                    [[0xB0, 64, value], [0xB0, 1, value], [0xE0, 0, value], [0xC0, key % 16, 0]];
                let [status, first, second] = others[index];
                let ending = std::mem::replace(&mut held[random.random_range(0..16)], off);
                [ending, [0x90 | channel, key, value], [status | channel, first, second]]
                    .map(|bytes| midi(index * BLOCK / 4, bytes))
            });
            heard +=
                usize::from(block(&mut rig.processor, events.into_iter().flatten(), BLOCK) > 0.01);
        }
    });
    assert!(heard > 35_900, "only {heard} blocks sounded");
    let pedals_up = (0..16).map(|channel| [0xB0 | channel, 64, 0]);
    let ending = Vec::from_iter(held.into_iter().chain(pedals_up).map(|bytes| midi(0, bytes)));
    rig.play(&ending, 30 * 22_050);
    assert!(rig.may_sleep(), "a voice is stuck");
}

/// With glibc the same hour runs with the heap watched.
#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
#[test]
fn an_hour_of_dense_midi_leaves_no_stuck_voice() {
    play_for_an_hour(|hour| hour());
}
