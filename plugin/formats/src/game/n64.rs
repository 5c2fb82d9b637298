//! Games on the N64's own audio library: their ROMs, and loose control files with their samples.

use std::sync::Arc;

use super::n64_bank::SampleData;
use super::{FoundN64Bank, FoundSong, Role, Search};
use crate::n64::rom::{self, Contents, RomWatch};
use crate::n64::{ControlFile, Mixer, Playback};
use crate::song::Family;
use crate::tree::{ByteOrder, Packing};
use crate::{Error, Result, foreign};

const OTHER_ENGINE: &str = "this Nintendo 64 ROM holds no banks or songs of the console's own \
    audio library or of MusyX; its game uses another sound engine, as Super Mario 64 and Zelda do, \
    or packs its files in a way of its own";
const CONTROL: &str = "ctl";
const SAMPLES: &str = "tbl";

pub(super) fn find(search: &mut Search<'_>) {
    search.each(search.files(|file, _| search.is_users(file)), |search, file| {
        let head = search.head(file);
        if let Some(order) = ByteOrder::of_rom(&head) {
            list_rom(search, file, order)
        } else if ControlFile::has_signature(&head) {
            list_control_file(search, file)
        } else {
            list_by_sample_data(search, file)
        }
    });
}

/// The file whose name has `to` in place of the last `from`: `music.tbl`, or `music_tbl.bin`.
fn partner(search: &Search<'_>, file: usize, from: &str, to: &str) -> Option<usize> {
    let name = search.file(file).name().to_lowercase();
    let (before, after) = name.rsplit_once(from)?;
    search.beside(file, &format!("{before}{to}{after}"))
}

/// Sample data has no structure, so whoever names it means the control file beside it.
fn list_by_sample_data(search: &mut Search<'_>, file: usize) -> Result<()> {
    let control = partner(search, file, SAMPLES, CONTROL).filter(|&it| !search.is_claimed(it));
    match control {
        Some(control) if ControlFile::has_signature(&search.head(control)) => {
            search.each(vec![control], list_control_file);
        }
        _ if search.file(file).has_ending(SAMPLES) => {
            let name = format!("{}.{CONTROL}", search.file(file).stem());
            let cause =
                format!("if this is N64 sample data, it is missing its control file {name}");
            search.excuse(file, Error::Unsupported(cause), false);
        }
        _ => {}
    }
    Ok(())
}

fn list_control_file(search: &mut Search<'_>, file: usize) -> Result<()> {
    let samples = partner(search, file, CONTROL, SAMPLES).or_else(|| search.sibling(file, SAMPLES));
    let samples = samples.filter(|&samples| samples != file);
    let is_promised = samples.is_some() || search.file(file).has_ending(CONTROL);
    let control = search.read(&search.span(file)).and_then(|bytes| ControlFile::read(&bytes));
    // Two bytes are too weak a signature to call a file of another name damaged.
    if control.is_err() && !is_promised {
        return Ok(());
    }
    let control = control?;
    let stem = search.file(file).stem();
    let samples = samples.ok_or_else(|| {
        let cause = format!("this N64 control file is missing its sample data ({stem}.{SAMPLES})");
        Error::Unsupported(cause)
    })?;
    search.claim(samples);
    let data = SampleData { file: search.span(samples), start: 0, order: ByteOrder::Original };
    let mut banks = banks_of(search, file, control, &Ok(data));
    for bank in &mut banks {
        bank.is_given = [file, samples].iter().any(|&it| search.role(it) == Role::Given);
    }
    add_banks(search, file, banks)
}

fn list_rom(search: &mut Search<'_>, file: usize, order: ByteOrder) -> Result<()> {
    let whole = search.span(file);
    let bytes = search.read(&whole.clone().unpacked(Packing::Rom(order)))?;
    let Contents { control_files, songs, mixer, warnings } =
        rom::search(&bytes, &mut Watcher { search, file });
    if search.is_over() {
        return Ok(());
    }
    if control_files.is_empty() && songs.is_empty() {
        // Other files may begin with the first half of the usual signature by chance.
        if foreign::unrelated(&bytes).is_some() || has_rom_ending(search, file) {
            let cause = warnings.into_iter().next();
            search.explain(file, cause.unwrap_or(Error::Unsupported(OTHER_ENGINE.into())));
        }
        return Ok(());
    }
    warnings.into_iter().for_each(|warning| search.warn(&whole, warning));
    let mut banks = Vec::new();
    for found in control_files {
        let data = found.sample_data.map(|start| SampleData { file: whole.clone(), start, order });
        for mut bank in banks_of(search, file, found.file, &data) {
            bank.playback.mixer = mixer;
            bank.rom_position = Some(found.position);
            banks.push(bank);
        }
    }
    add_banks(search, file, banks)?;
    for (number, found) in songs.into_iter().enumerate() {
        let name = format!("{} {number:02}", whole.file().stem());
        let place = whole.rom_part(order, found.place.start as u64, found.place.len() as u64);
        search.push_song(FoundSong {
            family: Family::N64,
            number: Some(number),
            rom_position: Some(found.place.start),
            ..FoundSong::new(&name, place, found.song.map(Arc::new))
        })?;
    }
    Ok(())
}

fn has_rom_ending(search: &Search<'_>, file: usize) -> bool {
    ["z64", "v64", "n64"].iter().any(|ending| search.file(file).has_ending(ending))
}

/// They have neither names nor numbers yet.
fn banks_of(
    search: &Search<'_>,
    file: usize,
    control: ControlFile,
    sample_data: &Result<SampleData>,
) -> Vec<FoundN64Bank> {
    let banks = control.banks.into_iter().map(|outline| FoundN64Bank {
        name: String::new(),
        place: search.span(file),
        number: 0,
        is_given: false,
        playback: Playback::new(Mixer::default(), outline.rate_hz),
        outline,
        warnings: control.warnings.clone(),
        rom_position: None,
        sample_data: sample_data.clone(),
    });
    banks.collect()
}

fn add_banks(search: &mut Search<'_>, file: usize, banks: Vec<FoundN64Bank>) -> Result<()> {
    let stem = search.file(file).stem();
    let is_alone = matches!(&banks[..], [only] if only.rom_position.is_none());
    for (number, bank) in banks.into_iter().enumerate() {
        let mut bank = FoundN64Bank { name: stem.to_owned(), number, ..bank };
        if !is_alone {
            bank.name = format!("{stem} bank {number}");
            bank.place = bank.place.named(&format!("bank {number}"));
        }
        search.push_n64_bank(bank)?;
    }
    Ok(())
}

struct Watcher<'a, 'b> {
    search: &'a mut Search<'b>,
    file: usize,
}

impl RomWatch for Watcher<'_, '_> {
    fn step(&mut self, done: usize, total: usize) {
        self.search.report(self.file, done, total);
    }

    fn is_cancelled(&self) -> bool {
        self.search.is_over()
    }
}
