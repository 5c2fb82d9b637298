//! Macro commands as lines that a musician can read.

use std::fmt;

use super::{Command, Opcode};
use crate::midi::key_name;

/// One command in words. Steps within a macro count from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    pub name: &'static str,
    /// What the command does with its arguments.
    pub description: String,
}

impl Line {
    pub fn new(command: Command) -> Self {
        match command.opcode() {
            Some(opcode) => Self { name: opcode.name(), description: describe(opcode, command) },
            None => {
                let description = format!("opcode {:#04x} does nothing", command.byte(0) & 0x7F);
                Self { name: "UNKNOWN", description }
            }
        }
    }
}

impl fmt::Display for Line {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}: {}", self.name, self.description)
    }
}

fn describe(opcode: Opcode, command: Command) -> String {
    let families =
        [flow, other_voices, sample, volume, note, modulation, placing, input, arithmetic];
    families.iter().find_map(|family| family(opcode, command)).unwrap_or_default()
}

fn flow(opcode: Opcode, command: Command) -> Option<String> {
    let (level, target) = (command.byte(1), target(command));
    Some(match opcode {
        Opcode::End | Opcode::Stop => "end the macro".into(),
        Opcode::SplitKey => format!("from key {} up, go to {target}", key(level)),
        Opcode::SplitVelocity => format!("from volume {level} up, go to {target}"),
        Opcode::SplitModulation => format!("from mod wheel {level} up, go to {target}"),
        Opcode::SplitRandom => {
            format!("{}% of the time, go to {target}", 100 - percent(level, 256))
        }
        Opcode::Goto => format!("go to {target}"),
        Opcode::Gosub => format!("call {target}"),
        Opcode::Return => "return from the call".into(),
        Opcode::WaitTicks => wait(command, time(command)),
        Opcode::WaitMs => wait(command, format!("{} ms", command.word(6))),
        Opcode::Loop => repeat(command),
        Opcode::IfEqual => condition(command, if command.flag(5) { "is not" } else { "is" }),
        Opcode::IfLess => condition(command, if command.flag(5) { ">=" } else { "<" }),
        Opcode::Trap => format!("on {}, go to {target}", trap(level)),
        Opcode::Untrap => format!("stop watching for {}", trap(level)),
        _ => return None,
    })
}

fn other_voices(opcode: Opcode, command: Command) -> Option<String> {
    let ([_, first, second, _, handle, value, priority, limit], id) = (command.0, command.word(2));
    let offset = amount(command.signed_byte(1).into(), "semitone");
    Some(match opcode {
        Opcode::PlayMacro => {
            let target = target(command);
            format!("add a voice: {target}, {offset}, priority {priority}, voice limit {limit}")
        }
        Opcode::SendKeyOff => format!("key-off to macro {id} at {offset}"),
        Opcode::SetKeyGroup if first == 0 => "leave the key group".into(),
        Opcode::SetKeyGroup => {
            let fate = if command.flag(2) { "cutting" } else { "releasing" };
            format!("join key group {first}, {fate} its other voices")
        }
        Opcode::SendMessage => {
            let receiver = match (command.flag(1), id) {
                (true, _) => format!("the voice in {}", variable(handle)),
                (false, 0xFFFF) => "the game".into(),
                (false, _) => format!("macro {id}"),
            };
            format!("send {} to {receiver}", variable(value))
        }
        Opcode::GetMessage => format!("{} = the next message", variable(first)),
        Opcode::GetHandle if command.flag(2) => format!("{} = the added voice", variable(first)),
        Opcode::GetHandle => format!("{} = this voice", variable(first)),
        Opcode::SendFlag => format!("global {first} = {second}"),
        _ => return None,
    })
}

fn sample(opcode: Opcode, command: Command) -> Option<String> {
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

fn volume(opcode: Opcode, command: Command) -> Option<String> {
    let base = |at| if command.flag(at) { "the velocity" } else { "the volume" };
    let goal = |unity, base: &str| {
        let added = only_if(command.flag(2), format!(" + {}", command.byte(2)));
        let curve =
            only_if(command.word(3) != Command::NO_CURVE, format!(" on curve {}", command.word(3)));
        format!("{}% of {base}{added}{curve}", percent(command.byte(1), unity))
    };
    let ([_, first, second, third, fourth, ..], scale) = (command.0, command.word(1));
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
            let (floor, wheel) = (percent(scale, 4096), percent(command.word(4), 4096));
            format!("tremolo dips to {floor}%, and to {wheel}% of that at full mod wheel")
        }
        Opcode::ScaleReverb => {
            format!("aux A send at {}%, plus {}%", percent(first, 127), percent(second, 127))
        }
        _ => return None,
    })
}

fn note(opcode: Opcode, command: Command) -> Option<String> {
    let detune = only_if(command.flag(2), format!(", {:+} cents", command.signed_byte(2)));
    let (step, wait) = (amount(command.signed_byte(1).into(), "semitone"), then_wait(command));
    let (low, high) = (command.byte(1), command.byte(3));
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

fn modulation(opcode: Opcode, command: Command) -> Option<String> {
    let cents = |at: usize| {
        let (keys, cents) = (command.signed_byte(at), i32::from(command.signed_byte(at + 1)));
        100 * i32::from(keys) + if keys < 0 { -cents } else { cents }
    };
    let (first, word) = (command.byte(1), command.word(2));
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
            let (step_hz, period_ms) = (command.signed_word(2), 16 * u32::from(first));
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
fn placing(opcode: Opcode, command: Command) -> Option<String> {
    let (first, word, added) = (command.byte(1), command.word(2), command.signed_word(2));
    let movement = |what: &str| {
        let goal = i32::from(first) + i32::from(command.signed_byte(4));
        format!("{what} {first}{}", only_if(command.flag(4), format!(", to {goal} in {word} ms")))
    };
    Some(match opcode {
        Opcode::Panning => movement("pan"),
        Opcode::Spanning => movement("front-to-rear pan"),
        Opcode::PianoPan => {
            let per_octave = f32::from(command.signed_byte(1)) * 12.0 / 128.0;
            let (centre, pan) = (key(command.byte(2)), command.byte(3));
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

fn input(opcode: Opcode, command: Command) -> Option<String> {
    let input = match opcode {
        Opcode::SelectVolume => "volume",
        Opcode::SelectPan => "pan",
        Opcode::SelectBend => "pitch bend",
        Opcode::SelectModulation => "modulation",
        Opcode::SelectPedal => "pedal",
        Opcode::SelectPortamento => "portamento",
        Opcode::SelectSpan => "front-to-rear pan",
        Opcode::SelectDoppler => "doppler",
        Opcode::SelectTremolo => "tremolo",
        Opcode::SelectPreA => "pre-fader aux A send",
        Opcode::SelectPostA => "aux A send",
        Opcode::SelectPreB => "pre-fader aux B send",
        Opcode::SelectPostB => "aux B send",
        Opcode::SelectAuxAParameter => &format!("aux A parameter {}", command.byte(7)),
        Opcode::SelectAuxBParameter => &format!("aux B parameter {}", command.byte(7)),
        Opcode::SelectCutoff => "low-pass cutoff",
        Opcode::SelectFilterSwitch => "low-pass switch",
        _ => return None,
    };
    let combine = choice(command.byte(4), &["follows", "adds", "is multiplied by", "subtracts"]);
    let source = if command.flag(5) { variable(command.byte(1)) } else { source(command.byte(1)) };
    Some(format!("{input} {combine} {source} at {}%", command.signed_word(2)))
}

fn arithmetic(opcode: Opcode, command: Command) -> Option<String> {
    let (left, right) = (operand(command, 3), operand(command, 5));
    let value = match opcode {
        Opcode::Add => format!("{left} + {right}"),
        Opcode::Subtract => format!("{left} - {right}"),
        Opcode::Multiply => format!("{left} × {right}"),
        Opcode::Divide => format!("{left} / {right}"),
        Opcode::AddValue => format!("{left} + {}", command.signed_word(5)),
        Opcode::SetVariable => command.signed_word(4).to_string(),
        _ => return None,
    };
    Some(format!("{} = {value}", operand(command, 1)))
}

fn wait(command: Command, time: String) -> String {
    let (events, from_start) = (ending_events(command), from_start(command));
    match (command.word(6), command.low_bit(2)) {
        (0, _) => "no wait".into(),
        (Command::FOR_EVER, false) if events.is_empty() => "wait for ever".into(),
        (Command::FOR_EVER, false) => format!("wait for {events}"),
        (_, is_random) => {
            let chance = if is_random { "a random time under " } else { "" };
            let events = only_if(!events.is_empty(), format!(", or until {events}"));
            format!("wait {chance}{time}{from_start}{events}")
        }
    }
}

fn repeat(command: Command) -> String {
    let times = match (command.word(6), command.low_bit(2)) {
        (Command::FOR_EVER, false) => "for ever".into(),
        (1, false) => "once".into(),
        (count, false) => format!("{count} times"),
        (count, true) => format!("a random number of times under {count}"),
    };
    let events = ending_events(command);
    let events = only_if(!events.is_empty(), format!(", or until {events}"));
    format!("go back to step {}, {times}{events}", command.word(4))
}

fn ending_events(command: Command) -> &'static str {
    match (command.low_bit(1), command.low_bit(3)) {
        (true, true) => "key-off or the sample's end",
        (true, false) => "key-off",
        (false, true) => "the sample's end",
        (false, false) => "",
    }
}

fn condition(command: Command, relation: &str) -> String {
    let (left, right) = (operand(command, 1), operand(command, 3));
    format!("if {left} {relation} {right}, go to step {}", command.word(6))
}

fn then_wait(command: Command) -> String {
    let wait = format!(", then wait {}{}", time(command), from_start(command));
    only_if(command.word(6) != 0, wait)
}

fn from_start(command: Command) -> &'static str {
    if command.low_bit(4) { " from the start" } else { "" }
}

fn time(command: Command) -> String {
    format!("{} {}", command.word(6), if command.low_bit(5) { "ms" } else { "ticks" })
}

fn target(command: Command) -> String {
    let step = only_if(command.word(4) != 0, format!(" step {}", command.word(4)));
    format!("macro {}{step}", command.word(2))
}

fn trap(number: u8) -> &'static str {
    choice(number, &["key-off", "the sample's end", "a message"])
}

fn variable(index: u8) -> String {
    format!("{} {}", if index % 32 < 16 { "variable" } else { "global" }, index % 16)
}

/// Arithmetic numbers its controllers differently from the inputs' sources.
fn operand(command: Command, at: usize) -> String {
    match command.byte(at + 1) {
        index if !command.flag(at) => variable(index),
        129 => source(128),
        132 => source(133),
        134.. => "nothing".into(),
        index => source(index),
    }
}

fn source(number: u8) -> String {
    let name = match number {
        0..128 => return format!("CC {number}"),
        128 => "pitch bend",
        129 => "pressure",
        130 | 160 => "LFO 0",
        131 | 161 => "LFO 1",
        132 => "front-to-rear pan",
        133 => "doppler",
        134 | 162 => "the key",
        135 | 163 => "the velocity",
        136 | 164 => "the time since the start",
        _ => "nothing",
    };
    name.into()
}

fn key(key: u8) -> String {
    format!("{key} ({})", key_name(key))
}

fn amount(count: i32, unit: &str) -> String {
    format!("{count:+} {unit}{}", if count.abs() == 1 { "" } else { "s" })
}

fn percent(value: impl Into<u32>, unity: u32) -> u32 {
    (100 * value.into() + unity / 2) / unity
}

fn choice(index: u8, names: &[&'static str]) -> &'static str {
    names.get(usize::from(index)).unwrap_or(&"(undefined)")
}

fn only_if(condition: bool, text: String) -> String {
    if condition { text } else { String::new() }
}
