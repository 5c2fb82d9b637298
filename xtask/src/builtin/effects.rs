//! The sound effects of the built-in bank. Each follows its key, and ends by itself.
//!
//! A sample is chosen by the key at its start. So a sound that moves goes to its highest note
//! first, where it would otherwise alias.

use bankshot_formats::bank::{Command, ObjectId, Opcode};
use bankshot_library::builtin::EFFECT_NAMES;

use super::macros::{add_voice, interval, pan, release, repeat_from, ring_out, sweep};
use super::studio::Studio;

pub(super) const ALL: [fn(&mut Studio) -> ObjectId; EFFECT_NAMES.len()] =
    [coin, laser, jump, power_up, explosion, alarm, computer, wind, warp, heartbeat];

fn coin(studio: &mut Studio) -> ObjectId {
    let opening = [studio.fall(1, 1500), interval(31, 0), studio.square];
    studio.voice(&[&opening, &[interval(24, 45), interval(28, 45), interval(31, 0)], &ring_out()])
}

fn laser(studio: &mut Studio) -> ObjectId {
    let opening = [studio.fall(1, 1100), interval(36, 0), studio.saw, interval(-5, 0)];
    let dive = studio.settle(44, 0, 1300);
    studio.voice(&[&opening, &[dive], &ring_out()])
}

fn jump(studio: &mut Studio) -> ObjectId {
    let opening = [studio.swell(2, 90), interval(12, 0), studio.square, interval(0, 0)];
    studio.voice(&[&opening, &[sweep(1800, 24), Command::wait_ms(130)], &release()])
}

/// A major chord that climbs by whole tones.
fn power_up(studio: &mut Studio) -> ObjectId {
    let opening = [studio.swell(2, 220), interval(24, 0), studio.square, interval(0, 0)];
    let step = |semitones| Command::new(Opcode::AddNote).with_signed_byte(1, semitones).with_ms(35);
    let climb = [&[-3, 4, 3, 5, -7].map(step)[..], &[repeat_from(opening.len(), 3)]].concat();
    studio.voice(&[&opening, &climb, &[interval(24, 60)], &release()])
}

fn explosion(studio: &mut Studio) -> ObjectId {
    let thump = studio.voice(&[&[studio.kick], &ring_out()]);
    let envelope = studio.fall(2, 3800);
    let dive = studio.settle(30, 0, 3000);
    let rumble = [add_voice(thump, -7), envelope, interval(-38, 0), dive, studio.noise];
    studio.voice(&[&rumble, &ring_out()])
}

fn alarm(studio: &mut Studio) -> ObjectId {
    let opening = [studio.swell(8, 60), interval(12, 0), studio.mellow_saw, sweep(900, 25)];
    studio.voice(&[&opening, &[Command::wait_ms(1150)], &release()])
}

fn computer(studio: &mut Studio) -> ObjectId {
    let envelope = studio.fall(2, 420);
    let any_note = Command::new(Opcode::RandomNote).with_byte(3, 19).with_byte(5, 1);
    let blip = studio.voice(&[&[envelope, any_note, studio.sine], &ring_out()]);
    studio.voice(&[&[add_voice(blip, 17), Command::wait_ms(65), repeat_from(0, 13)], &ring_out()])
}

fn wind(studio: &mut Studio) -> ObjectId {
    let gusts = Command::vibrato(0, 2900).with_byte(1, 7);
    let opening = [studio.swell(900, 1300), interval(-30, 0), Command::scale_volume(100), gusts];
    let blow = [pan(24, 80, 2600), studio.noise, Command::wait_ms(1400)];
    studio.voice(&[&opening, &blow, &release()])
}

fn warp(studio: &mut Studio) -> ObjectId {
    let wobble = Command::vibrato(0, 90).with_byte(1, 3);
    let opening =
        [studio.swell(60, 500), interval(24, 0), studio.sine, wobble, pan(110, -92, 1000)];
    let rise = studio.settle(-30, 0, 4500);
    studio.voice(&[&opening, &[rise, Command::wait_ms(650)], &release()])
}

fn heartbeat(studio: &mut Studio) -> ObjectId {
    let envelope = studio.fall(25, 1300);
    let beat = studio.voice(&[&[envelope, studio.kick], &ring_out()]);
    let beats = [add_voice(beat, -2), Command::wait_ms(230), add_voice(beat, -5)];
    studio.voice(&[&beats, &[Command::wait_ms(570), repeat_from(0, 1)], &ring_out()])
}
