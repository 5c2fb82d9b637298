//! Commands that route controllers, or calculate.

use super::words::choice;
use crate::bank::{Command, Opcode};

pub(super) fn input(opcode: Opcode, command: Command) -> Option<String> {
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

pub(super) fn arithmetic(opcode: Opcode, command: Command) -> Option<String> {
    let left = operand(command, 3);
    let right = operand(command, 5);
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

pub(super) fn variable(index: u8) -> String {
    format!("{} {}", if index % 32 < 16 { "variable" } else { "global" }, index % 16)
}

/// Arithmetic numbers its controllers differently from the inputs' sources.
pub(super) fn operand(command: Command, at: usize) -> String {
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
