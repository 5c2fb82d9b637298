//! The rows that list a full-size disc, scan an unknown one and export a soundtrack.

use std::fs::{self, File};
use std::io::{self, BufReader};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use anyhow::{Result, ensure};
use bankshot_library::catalogue::{Catalogue, Progress};
use bankshot_library::inspect;

use super::Bench;
use super::discs::Disc;
use super::loading::peak_heap_of;
use super::players::seconds_to_run;
use super::report::{Goal, Report};

const SONGS: usize = 1606;
const BANKS: usize = 690;
const SOUNDTRACK: usize = 100;

fn image(bench: &Bench, name: &str, disc: &Disc) -> Result<PathBuf> {
    let path = bench.folder.join(name);
    disc.write(&path).map(|()| path)
}

fn seconds_to_inspect(bench: &Bench, image: &Path) -> Result<f64> {
    seconds_to_run(Command::new(bench.command()?).arg("inspect").arg(image))
}

/// The peer of whatever looks at a disc.
fn seconds_to_read(image: &Path) -> Result<f64> {
    let start = Instant::now();
    io::copy(&mut BufReader::with_capacity(1 << 20, File::open(image)?), &mut io::sink())?;
    Ok(start.elapsed().as_secs_f64())
}

/// In MB, of all that `inspect` does.
fn peak_heap(image: &Path, banks: usize, songs: usize) -> Result<f64> {
    let found = Catalogue::scan(&[image]).complete()?;
    let paired = found.songs.iter().filter(|song| song.pairing().is_some()).count();
    ensure!((found.banks.len(), paired) == (banks, songs), "the disc lists wrongly");
    let (listing, bytes) = peak_heap_of(|| inspect::Report::new(image, false));
    Ok(listing.map(|_| bytes as f64 / 1e6)?)
}

pub(super) fn listing(bench: &Bench) -> Result<Report> {
    let songs = image(bench, "songs.iso", &Disc::of_songs(SONGS))?;
    let more = image(bench, "ten-times.iso", &Disc::of_songs(10 * SONGS))?;
    let banks = image(bench, "banks.iso", &Disc::of_banks(BANKS))?;
    let seconds =
        bench.best_times(&mut [&songs, &banks, &more], |it| seconds_to_inspect(bench, it))?;
    let [reading] = bench.best_times(&mut [&songs], |it| seconds_to_read(it))?;
    let heap = [peak_heap(&songs, 1, SONGS)?, peak_heap(&banks, BANKS, 0)?];
    let mut report = Report::new("`inspect` of a 1.46 GB disc of a known game");
    let names = [format!("{SONGS} songs"), format!("{BANKS} banks")];
    for ((name, seconds), megabytes) in names.iter().zip(seconds).zip(heap) {
        report.add(name, seconds, "s", Some(Goal::AtMost(2.0)));
        report.add("  against reading the image", seconds / reading, "times", None);
        report.add("  peak heap", megabytes, "MB", Some(Goal::AtMost(200.0)));
    }
    let goal = Some(Goal::AtMost(10.0));
    let more_heap = peak_heap(&more, 1, 10 * SONGS)?;
    report.add("Time of ten times the songs", seconds[2] / seconds[0], "times", goal);
    report.add("Heap of ten times the songs", more_heap / heap[0], "times", goal);
    Ok(report)
}

pub(super) fn scan(bench: &Bench) -> Result<Report> {
    let image = image(bench, "unknown.iso", &Disc::unknown(SOUNDTRACK))?;
    let [scanning, reading] = bench.best_times(&mut [true, false], |&mut is_scan| {
        if is_scan { seconds_to_inspect(bench, &image) } else { seconds_to_read(&image) }
    })?;
    let mut report = Report::new("`inspect` of a full 1.46 GB disc of no known game");
    report.add("Time", scanning, "s", None);
    report.add("  against reading the image", scanning / reading, "times", None);
    report.add("Peak heap", peak_heap(&image, 1, SOUNDTRACK)?, "MB", Some(Goal::AtMost(200.0)));
    report.add(
        "From cancelling to the end",
        1e3 * seconds_to_cancel(&image, scanning)?,
        "ms",
        None,
    );
    Ok(report)
}

/// When it is cancelled half way.
fn seconds_to_cancel(image: &Path, whole_seconds: f64) -> Result<f64> {
    let start = Instant::now();
    let cancel = AtomicBool::new(false);
    let mut cancelled_at = None;
    let watch = |_: Progress<'_>| {
        if start.elapsed().as_secs_f64() > whole_seconds / 2.0 {
            cancelled_at.get_or_insert_with(Instant::now);
            cancel.store(true, Ordering::Relaxed);
        }
    };
    ensure!(Catalogue::scan_with(&[image], watch, &cancel).is_none(), "it was not cancelled");
    Ok(cancelled_at.unwrap_or(start).elapsed().as_secs_f64())
}

pub(super) fn soundtrack(bench: &Bench) -> Result<Report> {
    let image = image(bench, "soundtrack.iso", &Disc::of_songs(SOUNDTRACK))?;
    let folder = bench.folder.join("clips");
    let mut report = Report::new(format!("`export` of {SOUNDTRACK} songs that share a 5 MB bank"));
    for (name, flag) in [("Whole presets", None), ("Small presets", Some("--small-presets"))] {
        let [exporting, copying] = bench.best_times(&mut [true, false], |&mut is_export| {
            if !is_export {
                return seconds_to_copy(&folder, &bench.folder.join("copies"));
            }
            _ = fs::remove_dir_all(&folder);
            let mut command = Command::new(bench.command()?);
            seconds_to_run(command.arg("export").arg(&image).args(flag).arg("-o").arg(&folder))
        })?;
        let sizes = folder.read_dir()?.map(|entry| Ok(entry?.metadata()?.len()));
        let sizes = sizes.collect::<Result<Vec<u64>>>()?;
        ensure!(sizes.len() == 2 * SOUNDTRACK, "{} files were written", sizes.len());
        report.add(name, exporting, "s", Some(Goal::AtMost(5.0)));
        report.add("  against copying the files", exporting / copying, "times", None);
        report.add("  written", sizes.iter().sum::<u64>() as f64 / 1e6, "MB", None);
    }
    Ok(report)
}

fn seconds_to_copy(from: &Path, to: &Path) -> Result<f64> {
    fs::create_dir_all(to)?;
    let start = Instant::now();
    for entry in from.read_dir()? {
        let entry = entry?;
        fs::write(to.join(entry.file_name()), fs::read(entry.path())?)?;
    }
    let seconds = start.elapsed().as_secs_f64();
    fs::remove_dir_all(to)?;
    Ok(seconds)
}
