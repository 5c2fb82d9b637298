//! Rules of macros and voices that the traces leave open.

use bankshot_engine::{
    ConsoleEvent, Event, MidiEvent, Quality, Settings, VoiceStep, controller_time_ms,
};
use bankshot_formats::bank::writer::{BankWriter, Recording};
use bankshot_formats::bank::{
    Command, LayerEntry, ObjectId, Opcode, Runtime, SampleFormat, SongGroup, Table,
};
use bankshot_tests::data;
use bankshot_tests::measure::peak;

use crate::rig::{Rig, assert_near, assert_pitch, dry, instrument, moved_hz, sine_bank, sound_of};

fn rig(bank: BankWriter, commands: &[Command]) -> Rig {
    Rig::new(instrument(bank, commands), &dry(Quality::Console))
}

fn speeds(steps: &[VoiceStep]) -> Vec<u32> {
    steps.iter().step_by(15).map(|step| step.pitch / 16).collect()
}

fn bank_at(rate_hz: u32) -> BankWriter {
    let mut bank = sine_bank();
    bank.samples.values_mut().for_each(|sample| sample.rate_hz = rate_hz);
    bank
}

#[test]
fn gains_equal_the_runtimes() {
    let gains = |commands: &[Command], velocity, (number, value)| {
        rig(sine_bank(), commands).cc(number, value).midi([0x90, 60, velocity]).trace(5)[0]
            .target_gains
    };
    let close = |ours: i16, theirs: i16| assert_near(ours.into(), theirs.into(), 1.0);
    [(127, 22_352), (100, 12_859), (64, 4802)]
        .into_iter()
        .for_each(|(velocity, gain)| close(gains(&[], velocity, (1, 0))[0], gain));
    close(gains(&[Command::new(Opcode::SelectMode).with_byte(1, 1)], 64, (1, 0))[1], 5709);
    for (pan, left, right) in [(0, 31_575, 0), (32, 27_037, 10_998), (127, 0, 31_575)] {
        close(gains(&[], 127, (10, pan))[0], left);
        close(gains(&[], 127, (10, pan))[1], right);
    }
    close(gains(&[], 127, (91, 64))[2], 4803);
}

#[test]
fn speeds_equal_the_runtimes() {
    for (key, speed) in [(36, 705), (60, 2822), (61, 2990), (72, 5644), (96, 16_383)] {
        assert_eq!(speeds(&rig(bank_at(22_050), &[]).on(key).trace(5)), [speed]);
    }
    let sweep = Command::new(Opcode::PitchSweep1).with_byte(1, 4).with_word(2, 1000);
    assert_eq!(
        speeds(&rig(sine_bank(), &[sweep]).on(60).trace(95)),
        [4096, 4216, 4336, 4456, 4576, 4096, 4216]
    );
    let vibrato = Command::vibrato(0, 120).with_byte(1, 1);
    assert_eq!(
        speeds(&rig(sine_bank(), &[vibrato]).on(60).trace(95)),
        [4096, 4267, 4338, 4267, 4096, 3933, 3866]
    );
}

#[test]
fn a_fixed_rate_has_the_consoles_mistuning_downward() {
    for (rate_hz, key, cents) in
        [(32_000, 66, 44), (16_000, 55, -3), (44_100, 72, 0), (11_025, 48, 0)]
    {
        let fixed = Command::new(Opcode::SetPitch).with_word(1, rate_hz);
        let note = Command::new(Opcode::SetNote).with_byte(1, key).with_signed_byte(2, cents);
        let [fixed, note] =
            [fixed, note].map(|command| speeds(&rig(bank_at(22_050), &[command]).on(30).trace(5)));
        assert_eq!((fixed.len(), &fixed), (1, &note));
    }
}

#[test]
fn envelopes_equal_the_runtimes() {
    let linear = (Table::from_linear_adsr(10, 90, 0x800, 100), Command::linear_adsr(0));
    let dls = (Table::from_dls_adsr(10, 1000, 0x800, 200), Command::dls_adsr(0));
    for ((table, command), levels, last) in [
        (linear, [(5, 16_383), (10, 32_767), (50, 25_485), (100, 16_384), (350, 8192)], 399),
        (dls, [(50, 20_674), (100, 12_315), (299, 8230), (350, 519), (400, 30)], 474),
    ] {
        let mut bank = sine_bank();
        bank.add_table(table);
        let mut rig = rig(bank, &[command]);
        let steps = [rig.on(60).trace(300), rig.off(60).trace(300)].concat();
        assert_eq!(
            (levels.map(|(ms, _)| (ms, steps[ms].envelope)), steps.len() - 1),
            (levels, last)
        );
    }
}

#[test]
fn envelope_controllers_have_the_consoles_times() {
    let times = [0, 10, 11, 20, 50, 99, 100, 103, 104, 127].map(controller_time_ms);
    assert_eq!(times, [0, 100, 110, 200, 1600, 49_000, 50_000, 65_000, 4464, 0]);
}

#[test]
fn tick_waits_follow_the_hosts_tempo() {
    for (bpm, ms) in [(None, 500), (Some(60.0), 1000), (Some(149.9999), 400), (Some(f64::NAN), 500)]
    {
        let mut rig = rig(sine_bank(), &[Command::new(Opcode::WaitTicks).with_word(6, 384)]);
        bpm.map(|bpm| rig.send(MidiEvent::Tempo { bpm }));
        assert_eq!(rig.on(60).trace(1100)[0].ms, ms);
    }
}

#[test]
fn a_sample_outlives_its_macro() {
    let mut bank = sine_bank();
    bank.add_macro([Command::start_sample(0), Command::wait_ms(1)]);
    let mut rig = Rig::new(sound_of(bank), &dry(Quality::Console));
    assert_pitch(rig.on(60).wait(10).off(60).bend(0).pitch_hz(), moved_hz(-2.0), 1.0);
}

#[test]
fn missing_targets_end_a_jump_but_not_a_split() {
    let plays = |command: Command| peak(&rig(sine_bank(), &[command]).on(60).left(50)) > 0.3;
    let nowhere = |opcode| Command::new(opcode).with_target(ObjectId(99));
    assert!(!plays(nowhere(Opcode::Goto)) && !plays(nowhere(Opcode::Gosub)));
    assert!(
        [Opcode::SplitKey, Opcode::Trap, Opcode::PlayMacro].map(nowhere).into_iter().all(plays)
    );
    assert!(
        plays(Command::linear_adsr(99))
            && plays(Command::start_sample(99))
            && plays(Command([0x7F; 8]))
    );
}

#[test]
fn a_streamed_sample_ends_its_voice() {
    let mut bank = sine_bank();
    let streamed =
        bank.add_sample(Recording::new(vec![9000; 500]).stored_as(SampleFormat::Streamed));
    assert!(peak(&rig(bank.clone(), &[]).on(60).left(50)) > 0.3);
    assert_eq!(peak(&rig(bank, &[Command::start_sample(streamed)]).on(60).left(50)), 0.0);
}

#[test]
fn the_later_runtime_counts_voice_limits_per_program() {
    for (runtime, voices) in [(Runtime::Prime1, 1), (Runtime::Prime2, 2)] {
        let mut bank = BankWriter { runtime, ..sine_bank() };
        let mut group = SongGroup::with_programs([bank.add_macro(Command::held_note(0)); 2]);
        group.pages.values_mut().for_each(|page| page.voice_limit = 1);
        bank.add_song_group(group);
        let mut rig = Rig::new(sound_of(bank), &dry(Quality::Console));
        rig.on(60).wait(10).cc(85, 1).on(64).wait(10);
        assert_eq!(rig.rack.status().voices, voices);
    }
}

#[test]
fn only_the_later_runtime_lifts_the_pedal_when_a_song_ends() {
    for (runtime, is_held) in [(Runtime::Prime1, true), (Runtime::Prime2, false)] {
        let mut rig = rig(BankWriter { runtime, ..sine_bank() }, &[]);
        rig.cc(64, 127).on(60).wait(10).off(60).rack.send(Event::Console(ConsoleEvent::SongEnd));
        assert_eq!(peak(&rig.settled()) > 0.3, is_held);
    }
}

#[test]
fn a_priority_override_lasts_until_the_next_program() {
    let mut rig =
        Rig::new(instrument(sine_bank(), &[]), &Settings { voices: 1, ..dry(Quality::Console) });
    assert_pitch(rig.cc(106, 0).on(60).wait(10).cc(105, 127).on(72).pitch_hz(), moved_hz(0.0), 1.0);
    assert_pitch(rig.cc(106, 1).on(67).pitch_hz(), moved_hz(7.0), 1.0);
    assert_pitch(rig.cc(106, 9).midi([0xC0, 0, 0]).on(48).pitch_hz(), moved_hz(7.0), 1.0);
}

#[test]
fn banks_share_ids_and_the_first_definition_wins() {
    let mut programs = BankWriter::new("No samples");
    let borrowing = programs.add_macro(Command::held_note(0));
    programs.add_song_group(SongGroup::with_programs([borrowing]));
    let patch =
        data::patch_of([programs.to_agsc(), bank_at(16_000).to_agsc(), bank_at(32_000).to_agsc()]);
    assert_pitch(
        Rig::new(patch.sound(), &dry(Quality::Console)).on(60).pitch_hz(),
        moved_hz(-12.0),
        1.0,
    );
}

#[test]
fn runaway_macros_and_layers_leave_the_rack_playable() {
    let mut bank = sine_bank();
    let plain = bank.add_macro(Command::held_note(0));
    let own = |opcode, id| Command::new(opcode).with_target(ObjectId(id)).with_word(6, 0xFFFF);
    let spinning = bank.add_macro([own(Opcode::Goto, 1)]);
    let recursing = bank.add_macro([own(Opcode::Gosub, 2)]);
    let spawning =
        bank.add_macro([Command::start_sample(0), own(Opcode::PlayMacro, 3), own(Opcode::Goto, 3)]);
    let nested = bank.add_layer(
        [[LayerEntry::new(ObjectId(0x8000)); 50], [LayerEntry::new(plain); 50]].concat(),
    );
    bank.add_song_group(SongGroup::with_programs([plain, spinning, recursing, spawning, nested]));
    let mut rig = Rig::new(sound_of(bank), &Settings { voices: 256, ..dry(Quality::Console) });
    for (program, voices) in [(1, 1), (2, 1), (3, 256), (4, 256)] {
        assert!(rig.cc(85, program).on(60).left(100).iter().all(|sample| sample.is_finite()));
        assert_eq!(rig.rack.status().voices, voices);
        assert_pitch(rig.cc(120, 0).cc(85, 0).on(72).pitch_hz(), moved_hz(12.0), 1.0);
        rig.cc(120, 0);
    }
}
