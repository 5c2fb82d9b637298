//! Commands that wait, jump, or reach other voices.

use super::variables::{operand, variable};
use super::words::{amount, choice, from_start, key, only_if, percent, time};
use crate::bank::{Command, Opcode};

pub(super) fn flow(opcode: Opcode, command: Command) -> Option<String> {
    let level = command.byte(1);
    let target = target(command);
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

pub(super) fn other_voices(opcode: Opcode, command: Command) -> Option<String> {
    let [_, first, second, _, handle, value, priority, limit] = command.0;
    let id = command.word(2);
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

fn wait(command: Command, time: String) -> String {
    let events = ending_events(command);
    let from_start = from_start(command);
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
    let left = operand(command, 1);
    let right = operand(command, 3);
    format!("if {left} {relation} {right}, go to step {}", command.word(6))
}

fn target(command: Command) -> String {
    let step = only_if(command.word(4) != 0, format!(" step {}", command.word(4)));
    format!("macro {}{step}", command.word(2))
}

fn trap(number: u8) -> &'static str {
    choice(number, &["key-off", "the sample's end", "a message"])
}
