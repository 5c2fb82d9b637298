//! `export` and `extract`, which go on after a bad file and sum up at the end.

use std::path::{Path, PathBuf};

use bankshot_library::catalogue::{Catalogue, SongEntry};
use bankshot_library::export::{self, Destination};
use bankshot_library::extract::{extract_bank, extract_song};
use bankshot_library::names::printable;
use bankshot_library::output::{Folder, Output, Written};
use bankshot_library::wording::{count, size};
use bankshot_library::{Error, Result};
use indicatif::ProgressBar;

use crate::arguments::{Export, Extract};
use crate::console::{self, Outcome};
use crate::flag::Flag;
use crate::idle::{FlagContext, IdleFlags, Purpose};
use crate::sounds::Sounds;

pub(crate) fn export(arguments: &Export) -> Result<Outcome> {
    let mut extras = arguments.sound.extras();
    extras.is_small = arguments.small_presets;
    let mut sounds = Sounds::new(&arguments.sound, extras)?;
    let (catalogue, mut tally) = scan(&arguments.inputs);
    let songs: Vec<&SongEntry> = match &arguments.songs[..] {
        [] => catalogue.songs.iter().collect(),
        names => names.iter().map(|name| catalogue.song_named(name)).collect::<Result<_>>()?,
    };
    if songs.is_empty() {
        let remark = catalogue.remark().map(|remark| format!(". {remark}")).unwrap_or_default();
        let cause = format!("holds banks, but no songs to export{remark}");
        return tally.nothing_found(&arguments.inputs, &cause);
    }
    let inputs = arguments.inputs.iter().chain(catalogue.files()).chain(sounds.files());
    let output = Output::sparing(inputs);
    let path = &arguments.output;
    let is_one_file = songs.len() == 1 && tally.failed == 0 && ends_in_mid(path);
    let mut folder = if is_one_file { None } else { Some(Folder::create(path, &output)?) };
    let carried = catalogue.warnings_carried_for(&songs);
    tally.warnings += carried.len();
    console::warn(carried);
    let mut idle = IdleFlags::new(&arguments.sound, Some(&arguments.timing))
        .with(Flag::SmallPresets, arguments.small_presets)
        .with(Flag::SoundFont, arguments.soundfont);
    let mut options = arguments.options();
    let bar = console::progress_bar("Exporting", songs.len());
    for song in songs {
        let destination =
            folder.as_mut().map_or(Destination::File(path, &output), Destination::Folder);
        tally.run(&bar, &song.name, || {
            let chosen = sounds.for_export((song, &catalogue))?;
            let selection = chosen.as_ref().map(|chosen| &chosen.selection);
            options.controls = chosen.as_ref().map(|chosen| chosen.controls).unwrap_or_default();
            let mut written = export::export_with(song, selection, &options, destination)?;
            written.warnings.extend(sounds.take_warnings());
            let is_from_preset = chosen.as_ref().is_some_and(|chosen| chosen.is_from_preset);
            let song = song.load()?;
            idle.note(&FlagContext {
                purpose: Purpose::Preset,
                song: Some(&song),
                selection,
                is_from_preset,
            });
            Ok(written)
        });
    }
    bar.finish_and_clear();
    tally.warnings += idle.report();
    let outcome = tally.sum_up(&format!("Exported {}", count(tally.done, "song")), path)?;
    describe_presets(&tally, arguments.small_presets).map_or(Ok(()), console::print)?;
    Ok(outcome)
}

/// Says what the presets hold, if that was asked about or if they take much room.
fn describe_presets(tally: &BatchTally, are_small: bool) -> Option<String> {
    const WORTH_A_WORD_BYTES: u64 = 10_000_000;
    let presets = format!("{} ({})", count(tally.presets, "preset"), size(tally.preset_bytes));
    match are_small {
        true => Some(format!("Wrote {presets}, each with only the instruments that its song plays.\n")),
        false => (tally.presets > 1 && tally.preset_bytes > WORTH_A_WORD_BYTES).then(|| {
            format!("Wrote {presets}, each with its whole bank. --small-presets keeps only what each song plays.\n")
        }),
    }
}

pub(crate) fn extract(arguments: &Extract) -> Result<Outcome> {
    let (catalogue, mut tally) = scan(&arguments.inputs);
    let banks = &catalogue.banks;
    let mut songs = Vec::from_iter(&catalogue.songs);
    // The songs of an N64 bank or a Korg file come out together, as that file.
    songs.dedup_by_key(|song| &song.location);
    let output = Output::sparing(arguments.inputs.iter().chain(catalogue.files()));
    let mut folder = Folder::create(&arguments.output, &output)?;
    let bar = console::progress_bar("Extracting", banks.len() + songs.len());
    for bank in banks {
        tally.run(&bar, &bank.name, || extract_bank(bank, &mut folder, arguments.samples));
    }
    let banks_done = tally.done;
    for song in songs {
        tally.run(&bar, &song.name, || extract_song(song, &mut folder, arguments.samples));
    }
    bar.finish_and_clear();
    if arguments.samples && tally.done > 0 && tally.files == tally.done {
        tally.warnings += 1;
        console::warn([Flag::Samples.warning("there are no samples or SCC waves")]);
    }
    let banks = count(banks_done, "bank");
    let songs = count(tally.done - banks_done, "song");
    tally.sum_up(&format!("Extracted {banks} and {songs}"), &arguments.output)
}

fn ends_in_mid(path: &Path) -> bool {
    path.extension()
        .is_some_and(|it| ["mid", "midi"].iter().any(|mid| it.eq_ignore_ascii_case(mid)))
}

/// Lists the inputs, and reports those that cannot be listed.
fn scan(inputs: &[PathBuf]) -> (Catalogue, BatchTally) {
    let catalogue = console::scan(inputs);
    let tally = BatchTally::of_listing(Some(&catalogue));
    (catalogue, tally)
}

#[derive(Default)]
pub(crate) struct BatchTally {
    pub(crate) done: usize,
    failed: usize,
    files: usize,
    presets: usize,
    preset_bytes: u64,
    pub(crate) warnings: usize,
}

impl BatchTally {
    /// Reports what listing has met.
    pub(crate) fn of_listing(catalogue: Option<&Catalogue>) -> Self {
        let Some(Catalogue { failures, warnings, .. }) = catalogue else { return Self::default() };
        failures.iter().for_each(console::report);
        console::warn(warnings);
        Self { failed: failures.len(), warnings: warnings.len(), ..Self::default() }
    }

    pub(crate) fn run(
        &mut self,
        bar: &ProgressBar,
        name: &str,
        work: impl FnOnce() -> Result<Written>,
    ) {
        bar.set_message(name.to_owned());
        match work() {
            Ok(Written { files, warnings }) => {
                self.done += 1;
                self.files += files.len();
                for preset in files.iter().filter(|it| it.extension() == Some("vstpreset".as_ref()))
                {
                    self.presets += 1;
                    self.preset_bytes += preset.metadata().map_or(0, |it| it.len());
                }
                self.warnings += warnings.len();
                bar.suspend(|| console::warn(warnings));
            }
            Err(error) => {
                self.failed += 1;
                bar.suspend(|| console::report(error));
            }
        }
        bar.inc(1);
    }

    /// Fails with `cause`, unless the reason has been reported already.
    fn nothing_found(&self, inputs: &[PathBuf], cause: &str) -> Result<Outcome> {
        match inputs.first() {
            Some(input) if self.failed == 0 => Err(Error::in_file(input, cause)),
            _ => Ok(Outcome::PartlyFailed),
        }
    }

    pub(crate) fn sum_up(&self, what: &str, path: &Path) -> Result<Outcome> {
        let files = count(self.files, "file");
        let path = printable(&path.to_string_lossy());
        let mut summary = format!("{what} to {path} ({files})");
        if self.warnings > 0 {
            summary += &format!(", with {}", count(self.warnings, "warning"));
        }
        if self.failed > 0 {
            summary += &format!("; {} failed", self.failed);
        }
        console::print(format_args!("{summary}.\n"))?;
        Ok(if self.failed == 0 { Outcome::Done } else { Outcome::PartlyFailed })
    }
}
