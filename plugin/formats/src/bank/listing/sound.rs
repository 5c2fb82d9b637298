//! Commands that shape a voice's own sound.

use super::words::{amount, choice, key, only_if, percent, then_wait, time};
use crate::bank::{Command, Opcode};

pub(super) fn sample(opcode: Opcode, command: Command) -> Option<String> {
    Some(match opcode {
        Opcode::StartSample => {
            let start = match (command.long(4), command.byte(3)) {
                (0, _) | (_, 3..) => String::new(),
                (offset, 0) => format!(", skipping {offset} samples"),
                (offset, 1) => format!(", skipping up to {offset} samples when soft"),
                (offset, 2) => format!(", skipping up to {offset} samples when loud"),
            };
            format!("play sample {}{start}", command.word(1))
        }
        Opcode::StopSample => "cut the sample".into(),
        Opcode::KeyOff => "release the envelopes".into(),
        Opcode::SelectConverter => match command.byte(1) {
            0 => {
                let filter = choice(command.byte(2), &["dark", "standard", "bright"]);
                format!("four-tap interpolation, {filter} filter")
            }
            kind => format!("{} interpolation", choice(kind - 1, &["linear", "no"])),
        },
        Opcode::SelectMode => {
            let law = if command.flag(1) { "DLS" } else { "standard" };
            let delay = if command.flag(2) { "on" } else { "off" };
            format!("{law} volume law, delay between the ears {delay}")
        }
        _ => return None,
    })
}

pub(super) fn volume(opcode: Opcode, command: Command) -> Option<String> {
    let base = |at| if command.flag(at) { "the velocity" } else { "the volume" };
    let goal = |unity, base: &str| {
        let added = only_if(command.flag(2), format!(" + {}", command.byte(2)));
        let curve =
            only_if(command.word(3) != Command::NO_CURVE, format!(" on curve {}", command.word(3)));
        format!("{}% of {base}{added}{curve}", percent(command.byte(1), unity))
    };
    let [_, first, second, third, fourth, ..] = command.0;
    let scale = command.word(1);
    Some(match opcode {
        Opcode::ScaleVolume => format!("volume = {}", goal(127, base(5))),
        Opcode::ScaleVolumeDls => format!("volume = {}% of {}", percent(scale, 4096), base(3)),
        Opcode::Envelope => format!("ramp to {} in {}", goal(128, "the volume"), time(command)),
        Opcode::FadeIn => format!("fade in to {} in {}", goal(128, "the volume"), time(command)),
        Opcode::SetAdsr => {
            let kind = if command.flag(3) { "DLS" } else { "linear" };
            format!("{kind} envelope from table {}", command.word(1))
        }
        Opcode::SetAdsrFromControllers => {
            format!("attack CC {first}, decay CC {second}, sustain CC {third}, release CC {fourth}")
        }
        Opcode::SetupTremolo => {
            let floor = percent(scale, 4096);
            let wheel = percent(command.word(4), 4096);
            format!("tremolo dips to {floor}%, and to {wheel}% of that at full mod wheel")
        }
        Opcode::ScaleReverb => {
            format!("aux A send at {}%, plus {}%", percent(first, 127), percent(second, 127))
        }
        _ => return None,
    })
}

pub(super) fn note(opcode: Opcode, command: Command) -> Option<String> {
    let detune = only_if(command.flag(2), format!(", {:+} cents", command.signed_byte(2)));
    let step = amount(command.signed_byte(1).into(), "semitone");
    let wait = then_wait(command);
    let low = command.byte(1);
    let high = command.byte(3);
    Some(match opcode {
        Opcode::SetNote => format!("key {}{detune}{wait}", key(low % 128)),
        Opcode::AddNote if command.flag(3) => format!("{step} from the played key{detune}{wait}"),
        Opcode::AddNote => format!("{step}{detune}{wait}"),
        Opcode::LastNote => format!("{step} from the previous note{detune}{wait}"),
        Opcode::RandomNote => {
            let detune = if command.flag(4) { ", detuned at random".into() } else { detune };
            if command.flag(5) {
                format!("random key, from {low} below to {high} above{detune}")
            } else {
                format!("random key, from {} to {}{detune}", key(low), key(high))
            }
        }
        Opcode::SetPitch => {
            let rate_hz = command.long(1) & 0xFF_FFFF | u32::from(command.byte(4));
            format!("play at {rate_hz} Hz")
        }
        Opcode::Portamento if low == 0 => "glide off".into(),
        Opcode::Portamento => {
            let notes = if command.byte(2) == 1 { "all" } else { "legato" };
            let switch = only_if(low != 1, ", if CC 65 is on".into());
            format!("glide {} between {notes} notes{switch}", time(command))
        }
        Opcode::BendRange => format!("bend range {low} up, {} down, in semitones", command.byte(2)),
        Opcode::BendAfterKeyOff => "pitch bend goes on during the release".into(),
        _ => return None,
    })
}

pub(super) fn modulation(opcode: Opcode, command: Command) -> Option<String> {
    let cents = |at: usize| {
        let keys = command.signed_byte(at);
        let cents = i32::from(command.signed_byte(at + 1));
        100 * i32::from(keys) + if keys < 0 { -cents } else { cents }
    };
    let first = command.byte(1);
    let word = command.word(2);
    Some(match opcode {
        Opcode::Vibrato if command.word(6) == 0 => "vibrato off".into(),
        Opcode::Vibrato => {
            let depth = |at| i32::from(command.signed_byte(at)).abs();
            let wheel = only_if(command.byte(3) & 3 != 0, ", scaled by the mod wheel".into());
            format!("{} cents deep, period {}{wheel}", 100 * depth(1) + depth(2), time(command))
        }
        Opcode::WheelVibratoRange => format!("the mod wheel adds {} cents of vibrato", cents(1)),
        Opcode::PitchSweep1 | Opcode::PitchSweep2 if first == 0 => {
            format!("sweep off{}", then_wait(command))
        }
        Opcode::PitchSweep1 | Opcode::PitchSweep2 => {
            let step_hz = command.signed_word(2);
            let period_ms = 16 * u32::from(first);
            let wait = then_wait(command);
            format!("rate {step_hz:+} Hz every 16 ms, starting over after {period_ms} ms{wait}")
        }
        Opcode::SetPitchAdsr => {
            format!("pitch envelope of {:+} cents from table {}", cents(4), command.word(1))
        }
        Opcode::SetupLfo if word == 0 => format!("stop LFO {first}"),
        Opcode::SetupLfo => format!("LFO {first}: period {word} ms, phase {} ms", command.word(4)),
        _ => return None,
    })
}

/// Where a voice stands: between the speakers, and in the queue to be stolen.
pub(super) fn placing(opcode: Opcode, command: Command) -> Option<String> {
    let first = command.byte(1);
    let word = command.word(2);
    let added = command.signed_word(2);
    let movement = |what: &str| {
        let goal = i32::from(first) + i32::from(command.signed_byte(4));
        format!("{what} {first}{}", only_if(command.flag(4), format!(", to {goal} in {word} ms")))
    };
    Some(match opcode {
        Opcode::Panning => movement("pan"),
        Opcode::Spanning => movement("front-to-rear pan"),
        Opcode::PianoPan => {
            let per_octave = f32::from(command.signed_byte(1)) * 12.0 / 128.0;
            let centre = key(command.byte(2));
            let pan = command.byte(3);
            format!("pan {pan} at key {centre}, {per_octave:+.1} per octave")
        }
        Opcode::SetPriority => format!("priority {first}"),
        Opcode::AddPriority => format!("priority {added:+}"),
        Opcode::SetAge => format!("age counter {word}"),
        Opcode::AddAge => format!("age counter {added:+}"),
        Opcode::AgeFromVolume => {
            format!("age counter {word} + {}% of the volume", percent(command.word(4), 128))
        }
        Opcode::AgeSpeed if command.long(4) == 0 => "stop ageing".into(),
        Opcode::AgeSpeed => format!("age counter runs out in {} ms", command.long(4)),
        _ => return None,
    })
}
