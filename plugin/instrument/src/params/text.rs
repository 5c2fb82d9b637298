//! Values as hosts show them, and as users type them.

use bankshot_engine::SILENT_DB;
use bankshot_formats::midi::key_name;

/// The number that a text starts with. A unit or a name may follow.
pub(crate) fn number(typed: &str) -> Option<f32> {
    let is_numeric = |letter: char| letter.is_ascii_digit() || "+-.,".contains(letter);
    let digits = typed.trim_start().split(|letter| !is_numeric(letter)).next()?;
    digits.replace(',', ".").parse().ok().filter(|number: &f32| number.is_finite())
}

/// Limited, because nice-plug subtracts the range's start before it clamps.
pub(super) fn whole(typed: &str) -> Option<i32> {
    Some(number(typed)?.round().clamp(-1e6, 1e6) as i32)
}

pub(super) fn level(level_db: f32) -> String {
    // Adding zero turns a negative zero into a plain one.
    let tenths = (10.0 * level_db).round() + 0.0;
    if tenths > 10.0 * SILENT_DB { format!("{:.1}", tenths / 10.0) } else { "-inf".to_owned() }
}

pub(super) fn parse_level(typed: &str) -> Option<f32> {
    if typed.to_lowercase().starts_with("-inf") { Some(SILENT_DB) } else { number(typed) }
}

pub(super) fn pan(pan: f32) -> String {
    match (100.0 * pan).round() as i32 {
        0 => "C".to_owned(),
        percent @ ..0 => format!("{}L", percent.unsigned_abs()),
        percent => format!("{percent}R"),
    }
}

/// Takes `C`, `30L`, `L30` or `-30`.
pub(super) fn parse_pan(typed: &str) -> Option<f32> {
    let typed = typed.to_uppercase();
    if typed.starts_with('C') {
        return Some(0.0);
    }
    let side = if typed.contains('L') { -1.0 } else { 1.0 };
    Some(side * number(typed.trim_start_matches(['L', 'R']))? / 100.0)
}

/// Takes `1500`, `1500 ms` or `1.5 s`.
pub(crate) fn parse_milliseconds(typed: &str) -> Option<f32> {
    let is_seconds = typed.ends_with('s') && !typed.ends_with("ms");
    Some(number(typed)? * if is_seconds { 1000.0 } else { 1.0 })
}

/// Takes `60`, `C4`, `c#4` or `Db4`.
pub(super) fn parse_key(typed: &str) -> Option<i32> {
    let typed = typed.trim();
    let (name, flats) = match typed.split_at_checked(1) {
        Some((letter, rest)) if rest.starts_with('b') => (format!("{letter}{}", &rest[1..]), 1),
        _ => (typed.to_owned(), 0),
    };
    let named = (0..128).find(|&key| key_name(key).eq_ignore_ascii_case(&name));
    named.map(|key| i32::from(key) - flats).or_else(|| whole(typed))
}
