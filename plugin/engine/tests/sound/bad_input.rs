//! Random macros, MIDI, settings and saved state: no panic, no hang, finite output.

use std::sync::Arc;

use bankshot_engine::{AuxEffect, Outputs, Quality, Settings, Sound, Source, VoiceMode};
use bankshot_formats::bank::writer::{BankWriter, Recording};
use bankshot_formats::bank::{Command, LayerEntry, ObjectId, Runtime, SongGroup, Table};
use bankshot_library::event_list::EventList;
use bankshot_library::patch::{Patch, RestoreError};
use bankshot_tests::data;
use bankshot_tests::measure::peak;
use proptest::collection::vec;
use proptest::prelude::{Just, ProptestConfig, Strategy, any, prop_oneof, proptest};
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::rig::{QUALITIES, Rig, sine_bank, sound_of};

fn seeded(cases: u32) -> ProptestConfig {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |cases| cases.parse().unwrap());
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(2026),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Mostly small, so that IDs exist and waits end, and often extreme.
fn byte() -> impl Strategy<Value = u8> {
    prop_oneof![4 => Just(0), 2 => 0..4u8, 1 => select(&[127, 128, 255][..]), 2 => any::<u8>()]
}

fn command() -> impl Strategy<Value = Command> {
    let opcodes =
        Vec::from_iter((2..128).filter(|&opcode| Command([opcode; 8]).opcode().is_some()));
    (select(opcodes), proptest::array::uniform8(byte()))
        .prop_map(|(opcode, bytes)| Command(bytes).with_byte(0, opcode))
}

fn random_bank() -> impl Strategy<Value = Arc<Sound>> {
    let entry = (0..4u16, any::<bool>(), byte(), byte(), byte()).prop_map(
        |(id, is_layer, transpose, volume, pan)| {
            let object = ObjectId(if is_layer { 0x8000 } else { id });
            LayerEntry { transpose: transpose as i8, volume, pan, ..LayerEntry::new(object) }
        },
    );
    let sample =
        (vec(any::<i16>(), 1..40), select(&[0, 1, 22_050, 0xFF_FFFF][..]), byte(), any::<bool>());
    (
        vec(vec(command(), 1..24), 4),
        vec(vec(byte(), 128), 3),
        vec(entry, 0..5),
        sample,
        any::<bool>(),
    )
        .prop_map(|(macros, tables, layer, (pcm, rate_hz, root_key, loops), is_later)| {
            let mut bank = BankWriter {
                runtime: if is_later { Runtime::Prime2 } else { Runtime::Prime1 },
                ..sine_bank()
            };
            let loop_range = loops.then_some(pcm.len() / 2..pcm.len());
            bank.add_sample(Recording { rate_hz, root_key, loop_range, ..Recording::new(pcm) });
            tables.into_iter().for_each(|table| _ = bank.add_table(Table(table)));
            let script = |(index, commands): (u16, Vec<Command>)| {
                [&[Command::start_sample(index % 2)], &commands[..], &[Command::wait_ms(40)]]
                    .concat()
            };
            let mut objects =
                Vec::from_iter((0..).zip(macros).map(|it| bank.add_macro(script(it))));
            objects.push(bank.add_layer(layer));
            bank.add_song_group(SongGroup::with_programs(objects));
            sound_of(bank)
        })
}

fn random_settings() -> impl Strategy<Value = Settings> {
    let number = || prop_oneof![0.0..1.0f32, -100.0..1000.0f32, any::<f32>(), Just(f32::NAN)];
    let effects = [AuxEffect::Reverb, AuxEffect::HiReverb, AuxEffect::Chorus, AuxEffect::Delay];
    let sources = [Source::Program, Source::Kit, Source::Effect, Source::Wave];
    let choices = (
        select(effects.to_vec()),
        vec(select(sources.to_vec()), 16),
        select(QUALITIES.to_vec()),
        any::<bool>(),
    );
    (choices, vec(number(), 13), vec(prop_oneof![0..20u32, any::<u32>()], 7)).prop_map(
        |((effect, sources, quality, chip_limits), x, n)| {
            let mut it = Settings {
                quality,
                chip_limits,
                voices: n[0] as usize,
                level_db: x[0],
                ..Settings::default()
            };
            for (index, (part, source)) in it.parts.iter_mut().zip(sources).enumerate() {
                (part.source, part.level_db, part.pan, part.sends) =
                    (source, x[1], x[2], [Some(100); 2]);
                let wave = &mut part.wave;
                (wave.attack_ms, wave.decay_ms, wave.sustain, wave.release_ms, wave.glide_ms) =
                    (x[3], x[4], x[5], x[6], x[7]);
                wave.mode = [VoiceMode::Poly, VoiceMode::Mono, VoiceMode::Legato][index % 3];
            }
            let aux = &mut it.aux[0];
            (aux.effect, aux.reverb.coloration, aux.reverb.time_s, aux.reverb.damping) =
                (effect, x[8], x[9], x[10]);
            (aux.reverb.pre_delay_ms, aux.reverb.crosstalk) = (x[11], x[12]);
            (aux.chorus.delay_ms, aux.chorus.variation_ms, aux.chorus.period_ms) =
                (n[1], n[2], n[3]);
            (aux.delay.time_ms, aux.delay.feedback_percent) = ([n[4], n[5]], n[6]);
            it
        },
    )
}

/// Messages, each with the samples that follow it.
fn random_midi() -> impl Strategy<Value = Vec<([u8; 3], usize)>> {
    let status = (
        select(&[0x80, 0x90, 0x90, 0xB0, 0xB0, 0xC0, 0xD0, 0xE0][..]),
        prop_oneof![0..2u8, 0..16u8],
    );
    let first = prop_oneof![any::<u8>(), select(&[1, 6, 31, 64, 65, 79, 86, 96, 100, 101][..])];
    vec(
        ((status, first, byte()), 0..300usize).prop_map(
            |(((kind, channel), first, second), gap)| ([kind | channel, first, second], gap),
        ),
        0..80,
    )
}

fn play(rig: &mut Rig, midi: &[([u8; 3], usize)]) {
    for &(message, gap) in midi {
        assert!(rig.midi(message).samples(gap).concat().iter().all(|sample| sample.is_finite()));
    }
}

fn assert_comes_to_rest(rig: &mut Rig) {
    rig.send(bankshot_engine::MidiEvent::Panic)
        .wait(600)
        .send(bankshot_engine::MidiEvent::Panic)
        .wait(100);
    assert_eq!(rig.rack.status().voices, 0);
}

fn mutated(bytes: &[u8], edits: &[(Index, u8)]) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    edits.iter().for_each(|(place, byte)| *place.get_mut(&mut bytes) = *byte);
    bytes
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn random_macros_are_harmless(
        sound in random_bank(),
        midi in random_midi(),
        quality in select(QUALITIES.to_vec()),
    ) {
        let settings = Settings { quality, voices: 12, ..Settings::default() };
        let mut rig = Rig::at(22_050, Outputs::Stereo, sound, &settings);
        for program in 0..5 {
            play(rig.cc(85, program), &[([0x90, 30 * program, 127], 700)]);
        }
        play(&mut rig, &midi);
        assert_comes_to_rest(&mut rig);
    }

    #[test]
    fn random_midi_and_settings_are_harmless(
        turns in vec((random_settings(), random_midi()), 1..4),
    ) {
        let sound = Patch::default().sound();
        let mut rig = Rig::at(22_050, Outputs::Stereo, sound, &Settings::default());
        for (settings, midi) in &turns {
            rig.rack.set_settings(settings);
            play(&mut rig, midi);
        }
        assert_comes_to_rest(&mut rig);
        rig.rack.set_settings(&Settings { quality: Quality::Clean, ..Settings::default() });
        rig.rack.reset();
        assert!(peak(&rig.on(60).left(50)) > 0.01);
    }

    #[test]
    fn a_mutated_bank_plays_or_is_refused(
        edits in vec((any::<Index>(), byte()), 1..200),
        midi in random_midi(),
    ) {
        let agsc = mutated(&data::read("musyx/banks/main.prime2.agsc"), &edits);
        if bankshot_formats::bank::Bank::from_agsc(&agsc).is_ok() {
            let mut rig = Rig::new(data::patch_of([agsc]).sound(), &Settings::default());
            play(&mut rig, &midi);
            assert_comes_to_rest(&mut rig);
        }
    }

    #[test]
    fn a_mutated_state_is_restored_or_refused(
        edits in vec((any::<Index>(), 32..127u8), 1..3),
        midi in random_midi(),
    ) {
        let saved = data::patch("musyx/banks/sfxonly.prime1.agsc", 0).to_saved();
        match Patch::from_saved(&String::from_utf8(mutated(saved.as_bytes(), &edits)).unwrap()) {
            Ok(patch) => play(&mut Rig::new(patch.sound(), &Settings::default()), &midi),
            Err(RestoreError::Newer(format)) => assert!(format >= 2),
            Err(error) => assert!(error.to_string().contains("damaged: ")),
        }
    }

    #[test]
    fn a_mutated_event_list_is_read_or_refused_with_its_line(
        edits in vec((any::<Index>(), any::<u8>()), 1..4),
    ) {
        let list = mutated(&data::read("musyx/cases/bend_rpn.events.csv"), &edits);
        if let Err(error) = EventList::read(&list) {
            assert!(error.to_string().contains("line"), "{error}");
        }
    }
}
