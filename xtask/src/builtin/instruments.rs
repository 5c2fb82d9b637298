//! The programs of the built-in bank.

use bankshot_formats::bank::{Command, LayerEntry, ObjectId, Opcode};
use bankshot_library::builtin::PROGRAM_NAMES;

use super::macros::{
    SIXTEENTH_TICKS, add_voice, detune, hold_ms, interval, keyboard_pan, lfo, lfo_pan, lfo_tremolo,
    pan, release, repeat_from, ring_out, wait_ticks,
};
use super::studio::Studio;
use super::tones::{Strike, formant, listed, low_pass};

pub(super) const ALL: [fn(&mut Studio) -> ObjectId; PROGRAM_NAMES.len()] = [
    electric_piano,
    finger_bass,
    strings,
    flute,
    harp,
    drawbar_organ,
    brass,
    marimba,
    vibraphone,
    choir,
    bells,
    sweep_pad,
    glide_lead,
    echo_pluck,
    chip_arpeggio,
    knob_synth,
];

fn electric_piano(studio: &mut Studio) -> ObjectId {
    let tine = studio.struck(&Strike {
        attack: |harmonic, _| {
            listed(harmonic, &[0.1, 0.55, 0.4, 0.22, 0.1, 0.08, 0.2, 0.04, 0.03, 0.02, 0.0, 0.05])
        },
        body: |harmonic, hz| {
            listed(harmonic, &[1.0, 0.36, 0.14, 0.06, 0.02]) * low_pass(hz, 2500.0)
        },
        seconds: 0.4,
        follows_velocity: true,
    });
    let envelope = studio.ring(11_000, 0x780, 450);
    studio.held(&[envelope, tine])
}

fn finger_bass(studio: &mut Studio) -> ObjectId {
    let envelope = studio.ring(9000, 0x900, 200);
    let less_reverb = Command::new(Opcode::ScaleReverb).with_byte(1, 50);
    studio.held(&[envelope, less_reverb, studio.string])
}

fn strings(studio: &mut Studio) -> ObjectId {
    let bow = studio.steady(|harmonic, hz| {
        (low_pass(hz, 2800.0) + 0.4 * formant(hz, 2600.0, 700.0)) / harmonic
    });
    let envelope = studio.swell(140, 380);
    ensemble(studio, &[envelope, bow])
}

fn choir(studio: &mut Studio) -> ObjectId {
    let vowel = studio.steady(|harmonic, hz| {
        let mouth = formant(hz, 680.0, 170.0) + 0.7 * formant(hz, 1100.0, 170.0);
        (0.5 * low_pass(hz, 400.0) + mouth + 0.25 * formant(hz, 2800.0, 250.0)) / harmonic.sqrt()
    });
    let envelope = studio.swell(220, 450);
    ensemble(studio, &[envelope, vowel])
}

/// A leader between two quieter players, each a little off in tuning and vibrato.
fn ensemble(studio: &mut Studio, sound: &[Command]) -> ObjectId {
    let players = [(0, 187, 108, 64), (-7, 163, 74, 14), (7, 211, 74, 114)];
    let entries = players.map(|(cents, vibrato_ms, volume, pan)| {
        let player =
            studio.held(&[&[detune(cents), Command::vibrato(6, vibrato_ms)], sound].concat());
        LayerEntry { volume, pan, ..LayerEntry::new(player) }
    });
    studio.bank.add_layer(entries)
}

/// A puff of breath, and vibrato once the note has settled.
fn flute(studio: &mut Studio) -> ObjectId {
    let pipe = studio.steady(|harmonic, _| listed(harmonic, &[1.0, 0.32, 0.16, 0.05, 0.025, 0.01]));
    let puff = studio.fall(12, 450);
    let envelope = studio.swell(45, 110);
    let puff_pitch = Command::new(Opcode::SetNote).with_byte(1, 50);
    let breath = [puff, puff_pitch, Command::scale_volume(40), studio.noise];
    let breath = studio.voice(&[&breath, &ring_out()]);
    studio.held(&[add_voice(breath, 0), envelope, pipe, hold_ms(280), Command::vibrato(13, 195)])
}

fn harp(studio: &mut Studio) -> ObjectId {
    let envelope = studio.ring(5000, 0, 2600);
    studio.held(&[envelope, keyboard_pan(), studio.string])
}

/// A rotating speaker, and a short percussive twelfth.
fn drawbar_organ(studio: &mut Studio) -> ObjectId {
    let drawbars =
        studio.steady(|harmonic, _| listed(harmonic, &[1.0, 0.8, 0.6, 0.4, 0.0, 0.22, 0.0, 0.2]));
    let opening = [studio.swell(5, 35), drawbars, Command::vibrato(4, 160), lfo(160)];
    let rotor = studio.held(&[&opening[..], &lfo_tremolo(90), &lfo_pan(22)].concat());
    let percussion = partial(studio, 19, 62, 900);
    studio.bank.add_layer([LayerEntry { volume: 118, ..LayerEntry::new(rotor) }, percussion])
}

/// Each note scoops up to its pitch. Loud ones are brighter and speak sooner.
fn brass(studio: &mut Studio) -> ObjectId {
    let blare = studio.steady(|harmonic, hz| {
        (0.6 * low_pass(hz, 3500.0) + formant(hz, 1300.0, 800.0)) / harmonic
    });
    let scoop = studio.settle(0, -70, 350);
    let late = hold_ms(400);
    let vibrato = Command::vibrato(9, 185);
    let quick = studio.swell(22, 110);
    let slow = studio.swell(55, 140);
    let loud = studio.held(&[quick, scoop, blare, late, vibrato]);
    let split = Command::new(Opcode::SplitVelocity).with_byte(1, 88).with_target(loud);
    studio.held(&[split, slow, scoop, studio.mellow_saw, late, vibrato])
}

fn marimba(studio: &mut Studio) -> ObjectId {
    let partials = [(0, 127, 2200), (24, 88, 500), (40, 62, 130)];
    let entries = partials.map(|(interval, volume, ms)| partial(studio, interval, volume, ms));
    studio.bank.add_layer(entries)
}

fn vibraphone(studio: &mut Studio) -> ObjectId {
    let opening = [studio.ring(10_000, 0, 1500), keyboard_pan(), studio.sine, lfo(210)];
    let bar = LayerEntry::new(studio.held(&[&opening[..], &lfo_tremolo(72)].concat()));
    let entries = [bar, partial(studio, 24, 66, 2000), partial(studio, 40, 42, 350)];
    studio.bank.add_layer(entries)
}

fn bells(studio: &mut Studio) -> ObjectId {
    let partials = [(0, 104, 7000), (12, 80, 5000), (19, 62, 3200), (29, 56, 1800), (34, 48, 900)];
    let entries = partials.map(|(interval, volume, ms)| partial(studio, interval, volume, ms));
    studio.bank.add_layer(entries)
}

/// A sine above the played key that rings out by itself. It drops out where it would be too high.
fn partial(studio: &mut Studio, semitones: u8, volume: u8, decay_ms: u16) -> LayerEntry {
    let envelope = studio.ring(decay_ms, 0, decay_ms);
    let object = studio.voice(&[&[envelope, studio.sine], &ring_out()]);
    let highest_key = 127 - semitones;
    let transpose = semitones as i8;
    LayerEntry { highest_key, transpose, volume, ..LayerEntry::new(object) }
}

/// A bright voice drifts in and out over a mellow one, as if a filter opened and closed.
fn sweep_pad(studio: &mut Studio) -> ObjectId {
    let quick = studio.swell(250, 700);
    let slow = studio.swell(1400, 700);
    let mellow = studio.held(&[quick, detune(-3), studio.mellow_saw]);
    let drift = [&[slow, detune(5), studio.saw, lfo(4200)][..], &lfo_tremolo(45), &lfo_pan(60)];
    let bright = studio.held(&drift.concat());
    let entry = |(object, volume)| LayerEntry { volume, ..LayerEntry::new(object) };
    studio.bank.add_layer([(mellow, 104), (bright, 88)].map(entry))
}

/// Every note slides in from the one before.
fn glide_lead(studio: &mut Studio) -> ObjectId {
    let glide = Command::new(Opcode::Portamento).with_byte(1, 1).with_byte(2, 1).with_ms(70);
    // Gliding turns CC 65 on, which would leave the channel's next program monophonic.
    let legato_off = Command::new(Opcode::SetVariable).with_byte(1, 1).with_byte(2, 65);
    let envelope = studio.swell(6, 90);
    let vibrato = Command::vibrato(16, 170);
    studio.held(&[glide, legato_off, envelope, studio.saw, hold_ms(320), vibrato])
}

/// A silent voice plays the note again every dotted eighth, softer and from alternate sides.
fn echo_pluck(studio: &mut Studio) -> ObjectId {
    let envelope = studio.ring(1700, 0, 1700);
    let pluck = studio.voice(&[&[envelope, studio.string], &ring_out()]);
    let echo = |side| {
        let wait = wait_ticks(3 * SIXTEENTH_TICKS);
        [wait, Command::scale_volume(88), pan(side, 0, 1), add_voice(pluck, 0)]
    };
    let echoes = studio.voice(&[&echo(20), &echo(108), &[repeat_from(0, 1)], &ring_out()]);
    studio.bank.add_layer([pluck, echoes].map(LayerEntry::new))
}

/// Root, fifth and octave fit any chord. The steps follow the tempo.
fn chip_arpeggio(studio: &mut Studio) -> ObjectId {
    let stop = studio.voice(&[&release()]);
    let on_key_off = Command::new(Opcode::Trap).with_target(stop);
    let opening = [
        studio.swell(2, 60),
        Command::scale_volume(116),
        interval(12, 0),
        studio.square,
        on_key_off,
    ];
    let step = |semitones| [interval(semitones, 0), wait_ticks(SIXTEENTH_TICKS / 2)];
    let while_held = repeat_from(opening.len(), Command::FOR_EVER).with_byte(1, 1);
    studio.voice(&[&opening, &[0, 7, 12, 7].map(step).concat(), &[while_held], &release()])
}

/// Like most of a game's instruments, it takes its envelope from controllers.
fn knob_synth(studio: &mut Studio) -> ObjectId {
    studio.held(&[Command::controller_adsr(), studio.saw])
}
