//! Numbers and lists as messages and reports put them.

/// A message lists no more choices than this.
const MOST_LISTED: usize = 100;

/// "1 bank" or "2 banks".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// "12 kB" or "5.3 MB".
pub fn size(bytes: u64) -> String {
    match bytes as f64 / 1e3 {
        kilobytes if kilobytes < 1e3 => format!("{kilobytes:.0} kB"),
        kilobytes => format!("{:.1} MB", kilobytes / 1e3),
    }
}

/// An asset ID as pak tools write it.
pub fn asset_name(id: u32) -> String {
    format!("{id:08X}")
}

/// Choices as an error offers them.
pub fn list(choices: impl IntoIterator<Item = impl ToString>) -> String {
    let mut choices = choices.into_iter();
    let listed: Vec<String> = choices.by_ref().take(MOST_LISTED).map(|it| it.to_string()).collect();
    match choices.count() {
        0 if listed.is_empty() => "none".to_owned(),
        0 => listed.join(", "),
        more => format!("{} and {more} more", listed.join(", ")),
    }
}

/// Ascending numbers with their runs joined: "0-3, 7".
pub(crate) fn runs(numbers: impl IntoIterator<Item = impl Into<u32>>) -> String {
    let mut numbers: Vec<u32> = numbers.into_iter().map(Into::into).collect();
    numbers.sort_unstable();
    numbers.dedup();
    let runs = numbers.chunk_by(|earlier, later| earlier + 1 == *later).map(|run| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    });
    list(runs)
}
