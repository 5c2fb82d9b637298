//! From the text of an event list to its rows, none of which may be lost or shifted.

use bankshot_formats::limits;
use csv::{ReaderBuilder, StringRecord};

use super::{COLUMNS, KINDS, Row};
use crate::text::decode;
use crate::{Error, Result};

const SEPARATORS: [char; 4] = [',', ';', '\t', '|'];
/// A title may well name the columns, but not this often.
const MOST_HEADERS_TRIED: usize = 100;

/// Hands each row that is not empty to `visit`, with the number of its line.
pub(super) fn read_rows(
    bytes: &[u8],
    mut visit: impl FnMut(usize, Row<'_>) -> Result<()>,
) -> Result<()> {
    let text = decode(bytes).replace("\r\n", "\n").replace('\r', "\n");
    // Empty lines count too, as they take as long to read.
    limits::EVENTS.check(text.split('\n').take(limits::EVENTS.most + 1).count())?;
    let (start, layout) = find_header(&text)
        .ok_or_else(|| Error::new(format_args!("has no header line {}", COLUMNS.join(","))))?;
    let (title, table) = text.split_at(start);
    if let Some(index) = title.lines().position(looks_like_a_row) {
        return Err(in_line(index + 1, Error::new("an event stands above the header")));
    }
    let mut line = title.lines().count() + 1;
    if let Some(column) = layout.doubled {
        return Err(in_line(line, Error::new(format_args!("two columns are named {column}"))));
    }
    let mut counted = 0;
    for record in records(table, layout.separator).skip(1) {
        // The reader's own count misses the empty lines before a record.
        let after_last = record.position().map_or(counted, |it| it.byte() as usize);
        let start = table.len() - table[after_last..].trim_start_matches('\n').len();
        line += table[counted..start].matches('\n').count();
        counted = start;
        let outcome =
            layout.row(&record).and_then(|row| row.map_or(Ok(()), |row| visit(line, row)));
        outcome.map_err(|error| in_line(line, error))?;
    }
    Ok(())
}

fn in_line(line: usize, error: Error) -> Error {
    error.within(format_args!("line {line}"))
}

/// Valid text in memory, with rows of any length, cannot fail to be read.
fn records(text: &str, separator: char) -> impl Iterator<Item = StringRecord> {
    let mut builder = ReaderBuilder::new();
    builder.has_headers(false).flexible(true).delimiter(separator as u8);
    builder.from_reader(text.as_bytes()).into_records().map_while(csv::Result::ok)
}

/// Quotes that come after a space are still there.
fn trimmed(field: &str) -> &str {
    field.trim().trim_matches('"').trim()
}

/// Where the header's line begins, and what it says.
fn find_header(text: &str) -> Option<(usize, ColumnLayout)> {
    let lines = text.split_inclusive('\n').scan(0, |end, line| {
        *end += line.len();
        Some((*end - line.len(), line))
    });
    let candidates = lines.filter(|(_, line)| line.to_ascii_lowercase().contains(COLUMNS[0]));
    candidates
        .take(MOST_HEADERS_TRIED)
        .find_map(|(start, _)| Some((start, ColumnLayout::of(&text[start..])?)))
}

fn is_number(field: &str) -> bool {
    field.starts_with(|letter: char| letter.is_ascii_digit()) && field.parse::<f64>().is_ok()
}

/// Whether a line has a kind of event as one field, and numbers as two more.
fn looks_like_a_row(line: &str) -> bool {
    let fields = || line.split(SEPARATORS).map(trimmed);
    fields().filter(|field| is_number(field)).count() >= 2
        && fields().any(|field| KINDS.iter().any(|kind| field.eq_ignore_ascii_case(kind)))
}

/// How a file's lines are split, and where each of [`COLUMNS`] is in them.
struct ColumnLayout {
    separator: char,
    places: [usize; 5],
    width: usize,
    /// A column that the header names twice.
    doubled: Option<&'static str>,
}

impl ColumnLayout {
    fn of(table: &str) -> Option<Self> {
        SEPARATORS.into_iter().find_map(|separator| {
            let header = records(table, separator).next()?;
            let places_of = |column: &'static str| {
                let names = header.iter().map(trimmed).enumerate();
                names.filter(move |(_, name)| name.eq_ignore_ascii_case(column)).map(|it| it.0)
            };
            let places: Vec<usize> =
                COLUMNS.into_iter().map_while(|it| places_of(it).next()).collect();
            let doubled = COLUMNS.into_iter().find(|column| places_of(column).count() > 1);
            Some(Self { separator, places: places.try_into().ok()?, width: header.len(), doubled })
        })
    }

    /// `None` for a row that is empty, or holds only remarks.
    fn row<'a>(&self, record: &'a StringRecord) -> Result<Option<Row<'a>>> {
        if record.iter().flat_map(str::lines).any(looks_like_a_row) {
            let cause = "one field holds a whole event; look for a quote that is not closed, or \
                         for a separator other than the header's";
            return Err(Error::new(cause));
        }
        let field = |place: usize| trimmed(record.get(place).unwrap_or_default());
        let after_columns = self.places.into_iter().max().unwrap_or(0) + 1;
        if record.len() > self.width && is_number(field(after_columns)) {
            let found = record.len();
            let named = self.width;
            return Err(Error::new(format_args!(
                "there are {found} fields under a header of {named}; write numbers in plain \
                 digits, without a thousands mark"
            )));
        }
        let row = self.places.map(field);
        Ok(row.iter().any(|field| !field.is_empty()).then_some(Row(row)))
    }
}
