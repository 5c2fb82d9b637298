//! The row that lists N64 ROMs of 64 MB.

use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};
use bankshot_library::catalogue::Catalogue;
use bankshot_library::inspect;

use super::Bench;
use super::loading::peak_heap_of;
use super::players::seconds_to_run;
use super::report::{Goal, Report};
use super::roms::{self, BANKS, FALSE_SIGNATURES, SONGS};

pub(super) fn run(bench: &Bench) -> Result<Report> {
    let game = bench.file("game.z64", roms::game())?;
    let found = Catalogue::scan(&[&game]).complete()?;
    let whole = found.banks.iter().filter(|bank| bank.damage().is_none()).count();
    let paired = found.songs.iter().filter(|song| song.pairing().is_some()).count();
    ensure!((whole, paired) == (BANKS, SONGS), "the ROM lists {whole} banks and {paired} songs");
    let mut listing = Command::new(bench.command()?);
    let mut hashing = Command::new("sha256sum");
    let mut commands = [listing.arg("inspect").arg(&game), hashing.arg(&game)];
    let [seconds, peer] = bench.best_times(&mut commands, |command| seconds_to_run(command))?;
    let mut report = Report::new(format!("`inspect` of a 64 MB ROM: {BANKS} banks, {SONGS} songs"));
    report.add("Time", seconds, "s", Some(Goal::AtMost(2.0)));
    report.add("  against sha256sum of the ROM", seconds / peer, "times", None);
    report.add("Peak heap", peak_heap_mb(&game), "MB", Some(Goal::AtMost(200.0)));

    let mut slowest: f64 = 0.0;
    let mut largest: f64 = 0.0;
    for signatures in FALSE_SIGNATURES.chunks(1).chain([&FALSE_SIGNATURES[..]]) {
        let rom = bench.file("false.z64", roms::hostile(signatures))?;
        largest = largest.max(peak_heap_mb(&rom));
        let mut listing = Command::new(bench.command()?);
        slowest = slowest.max(seconds_to_run(listing.arg("inspect").arg(&rom))?);
    }
    report.add("Worst time with false signatures", slowest, "s", Some(Goal::AtMost(20.0)));
    report.add("  against sha256sum of the ROM", slowest / peer, "times", None);
    report.add("Worst peak heap with them", largest, "MB", Some(Goal::AtMost(2000.0)));
    Ok(report)
}

/// Of all that `inspect` does.
fn peak_heap_mb(rom: &Path) -> f64 {
    peak_heap_of(|| inspect::Report::new(rom, false)).1 as f64 / 1e6
}
