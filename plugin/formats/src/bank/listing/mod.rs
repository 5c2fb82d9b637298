//! Macro commands as lines that a musician can read.

mod flow;
mod sound;
mod variables;
mod words;

use std::fmt;

use super::{Command, Opcode};
use flow::{flow, other_voices};
use sound::{modulation, note, placing, sample, volume};
use variables::{arithmetic, input};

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
