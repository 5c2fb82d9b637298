//! Names from inside files, made harmless for terminals and file systems.

use std::collections::HashMap;
use std::path::Path;

use bankshot_formats::tree::decode_name;

/// File systems allow 255 bytes. This leaves room for a number, an instrument and an ending.
const LONGEST_STEM_BYTES: usize = 120;

/// The text with every character that could steer a terminal replaced.
pub fn printable(text: &str) -> String {
    text.replace(steers_text, "\u{FFFD}")
}

/// A path as text. Unpacking a Japanese archive on Linux leaves names in Shift-JIS.
pub fn path_text(path: &Path) -> String {
    let steps = path.as_os_str().as_encoded_bytes().split(|&byte| byte == b'/');
    Vec::from_iter(steps.map(decode_name)).join("/")
}

/// Control characters, line separators and the marks that reverse the writing direction.
fn steers_text(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{200E}' | '\u{200F}')
        || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// A file name without its ending that is valid, visible and no path on every system.
pub fn safe_stem(name: &str) -> String {
    let is_forbidden =
        |character: char| steers_text(character) || "/\\:*?\"<>|\u{FFFD}".contains(character);
    let stem = name.replace(is_forbidden, "_").replace("..", "_");
    // A leading dash would read as an option in a shell.
    let stem = stem.trim_start_matches(['.', ' ', '-']);
    let stem = stem[..stem.floor_char_boundary(LONGEST_STEM_BYTES)].trim_end_matches(['.', ' ']);
    match stem {
        "" => "unnamed".to_owned(),
        _ if is_windows_device(stem) => format!("_{stem}"),
        _ => stem.to_owned(),
    }
}

fn is_windows_device(stem: &str) -> bool {
    let word = stem.split('.').next().unwrap_or_default().trim_end().to_uppercase();
    let port = word.strip_prefix("COM").or_else(|| word.strip_prefix("LPT"));
    matches!(word.as_str(), "CON" | "PRN" | "AUX" | "NUL" | "CONIN$" | "CONOUT$")
        || port.is_some_and(|port| port.chars().count() == 1 && port.chars().all(char::is_numeric))
}

/// Sorts names whatever their case, and `data_2` before `data_10`.
pub fn sort_key(name: &str) -> String {
    let name = name.to_lowercase();
    let runs = name.as_bytes().chunk_by(|one, next| one.is_ascii_digit() == next.is_ascii_digit());
    let padded = runs.map(|run| match String::from_utf8_lossy(run) {
        digits if run[0].is_ascii_digit() => format!("{digits:0>10}"),
        letters => letters.into_owned(),
    });
    padded.collect()
}

/// Hands out names that differ from each other even where case does not count.
#[derive(Debug, Default)]
pub(crate) struct UniqueNames {
    /// For each name in use, the last number that was put after it.
    taken: HashMap<String, usize>,
}

impl UniqueNames {
    /// `name` itself if it is free, or else `name (2)`, `name (3)` and so on.
    pub(crate) fn claim(&mut self, name: &str) -> String {
        let fold = |name: &str| name.to_uppercase().to_lowercase();
        let mut candidate = name.to_owned();
        while self.taken.contains_key(&fold(&candidate)) {
            let number = self.taken.entry(fold(name)).or_insert(1);
            *number += 1;
            candidate = format!("{name} ({number})");
        }
        self.taken.insert(fold(&candidate), 1);
        candidate
    }
}

#[cfg(test)]
mod tests {
    use super::{UniqueNames, printable, safe_stem};

    #[test]
    fn stems_are_never_paths_devices_or_hidden() {
        for (name, stem) in [
            ("../../etc/passwd", "____etc_passwd"),
            ("C:\\tune", "C__tune"),
            (".hidden. ", "hidden"),
            ("", "unnamed"),
            ("-rf", "rf"),
            ("nul", "_nul"),
            ("Com1.old", "_Com1.old"),
            ("Combat", "Combat"),
            ("a\u{1b}[2Jb\n", "a_[2Jb_"),
            ("氷の谷 2", "氷の谷 2"),
        ] {
            assert_eq!(safe_stem(name), stem);
        }
        assert_eq!(safe_stem(&"谷".repeat(500)), "谷".repeat(40));
    }

    #[test]
    fn names_differ_whatever_their_case() {
        let mut names = UniqueNames::default();
        let claimed = ["Boss", "boss (2)", "BOSS", "Boss"].map(|name| names.claim(name));
        assert_eq!(claimed, ["Boss", "boss (2)", "BOSS (3)", "Boss (4)"]);
    }

    #[test]
    fn escapes_and_direction_marks_are_replaced() {
        assert_eq!(printable("a\u{1b}\u{9b}\u{202e}é"), "a\u{FFFD}\u{FFFD}\u{FFFD}é");
    }
}
