//! Phrases that commands of several kinds share.

use crate::bank::Command;
use crate::midi::key_name;

pub(super) fn then_wait(command: Command) -> String {
    let wait = format!(", then wait {}{}", time(command), from_start(command));
    only_if(command.word(6) != 0, wait)
}

pub(super) fn from_start(command: Command) -> &'static str {
    if command.low_bit(4) { " from the start" } else { "" }
}

pub(super) fn time(command: Command) -> String {
    format!("{} {}", command.word(6), if command.low_bit(5) { "ms" } else { "ticks" })
}

pub(super) fn key(key: u8) -> String {
    format!("{key} ({})", key_name(key))
}

pub(super) fn amount(count: i32, unit: &str) -> String {
    format!("{count:+} {unit}{}", if count.abs() == 1 { "" } else { "s" })
}

pub(super) fn percent(value: impl Into<u32>, unity: u32) -> u32 {
    (100 * value.into() + unity / 2) / unity
}

pub(super) fn choice(index: u8, names: &[&'static str]) -> &'static str {
    names.get(usize::from(index)).unwrap_or(&"(undefined)")
}

pub(super) fn only_if(condition: bool, text: String) -> String {
    if condition { text } else { String::new() }
}
