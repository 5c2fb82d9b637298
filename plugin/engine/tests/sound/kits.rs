//! Kits of sound effects: silent ones, keys that stay put, and one-shots.

use bankshot_engine::{EffectProbe, Quality, Settings, Source};
use bankshot_formats::bank::{Command, Effect, Opcode};
use bankshot_library::patch::Patch;
use bankshot_tests::data;
use bankshot_tests::measure::peak;

use crate::rig::{Rig, dry, sine_bank};

fn patch(banks: &[&str]) -> Patch {
    data::patch_of(banks.iter().map(|name| data::read(&format!("mismatches/banks/{name}.agsc"))))
}

fn kit_rig(patch: &Patch) -> Rig {
    let mut settings: Settings = dry(Quality::Console);
    settings.parts[0].source = Source::Kit;
    Rig::new(patch.sound(), &settings)
}

/// Effect n runs the nth macro.
fn effects<const N: usize>(macros: [Vec<Command>; N]) -> Patch {
    let mut bank = sine_bank();
    let effects = (0..).zip(macros).map(|(id, it)| Effect::new(id, bank.add_macro(it)));
    let effects: Vec<Effect> = effects.collect();
    bank.add_effect_group(effects);
    data::patch_of([bank.to_agsc()])
}

fn silent(patch: &Patch) -> Vec<u16> {
    Vec::from_iter(EffectProbe::default().silent_effects(patch.banks()))
}

#[test]
fn a_sample_never_starts_if_its_macro_ends_in_the_same_step() {
    assert_eq!(kit_rig(&patch(&["stub-loop"])).on(36).trace(200), []);
    let [start, end] = [Command::start_sample(0), Command::new(Opcode::End)];
    let patch = effects([vec![start, end], vec![start, Command::wait_ms(1), end]]);
    assert_eq!(peak(&kit_rig(&patch).on(36).left(100)), 0.0);
    assert!(peak(&kit_rig(&patch).on(37).left(100)) > 0.1);
}

#[test]
fn every_cause_of_silence_is_found() {
    assert_eq!(silent(&patch(&["silent-effects"])), [60, 62, 63, 64]);
    assert!(silent(&Patch::default()).is_empty());
}

#[test]
fn an_effect_that_sounds_late_on_release_or_by_chance_is_not_silent() {
    let after = |first: Command| [vec![first], Command::one_shot(0)].concat();
    let end = Command::new(Opcode::End);
    let by_chance = Command::new(Opcode::SplitRandom).with_byte(1, 255).with_word(2, 0);
    let patch = effects([
        after(Command::wait_ms(2000)),
        after(Command::wait_for_key_off()),
        after(Command::wait_ms(60_000)),
        vec![by_chance, end],
        vec![Command::wait_ms(2000), end],
    ]);
    assert_eq!(silent(&patch), [4]);
}

#[test]
fn a_parts_own_kit_keeps_its_keys_when_a_bank_joins() {
    let macro_on_36 = |patch: &Patch| kit_rig(patch).on(36).trace(10)[0].macro_id;
    let alone = patch(&["high"]);
    let mut joined = patch(&["high", "low"]);
    assert_ne!(macro_on_36(&joined), macro_on_36(&alone), "older projects count all effects");
    joined.kits[0] = alone.sound().kit(0);
    assert_eq!(joined.kits[0][0], 2681);
    assert_eq!(macro_on_36(&joined), macro_on_36(&alone));
}

#[test]
fn a_one_shot_outlasts_its_key_until_15_s_have_passed_or_the_notes_are_stopped() {
    let mut patch = effects([Command::held_note(0)]);
    let hit = |patch: &Patch| {
        let mut rig = kit_rig(patch);
        rig.on(36).wait(20).off(36).wait(100);
        rig
    };
    assert_eq!(peak(&hit(&patch).left(50)), 0.0);
    patch.one_shots[0] = true;
    let mut rig = hit(&patch);
    assert!(peak(&rig.wait(14_800).left(50)) > 0.1);
    assert_eq!(peak(&rig.wait(100).left(50)), 0.0);
    assert_eq!(peak(&hit(&patch).cc(123, 0).wait(100).left(50)), 0.0);
}
