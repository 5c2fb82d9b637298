//! The rows that load a bank, by the code that the plugin's editor and its saved state go through.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Result, ensure};
use bankshot_formats::bank::writer::{BankWriter, real_size_bank};
use bankshot_library::catalogue::{BankEntry, Catalogue, LoadedBank};
use bankshot_library::patch::Patch;
use peak_alloc::PeakAlloc;

use super::Bench;
use super::players::seconds_to_run;
use super::report::{Goal, Report};

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

/// Gives the most bytes that `work` added to the heap, too.
pub(super) fn peak_heap_of<T>(work: impl FnOnce() -> T) -> (T, usize) {
    HEAP.reset_peak_usage();
    let before = HEAP.current_usage();
    (work(), HEAP.peak_usage() - before)
}

pub(super) fn real_size(bench: &Bench) -> Result<Report> {
    let bank = real_size_bank();
    let mut loads = BankLoad::both_ways(bench, &bank, "real-size.agsc")?;
    let seconds = bench.best_times(&mut loads, BankLoad::time)?;
    let megabytes = loads[0].file_size as f64 / 1e6;
    let mut report = Report::new(format!("{megabytes:.1} MB, {} samples", bank.samples.len()));
    for (load, seconds) in loads.iter().zip(seconds) {
        let origin = load.origin.name();
        let memory = load.peak_bytes as f64 / load.file_size as f64;
        report.add(&format!("Time {origin}"), 1e3 * seconds, "ms", Some(Goal::AtMost(300.0)));
        report.add(
            &format!("Peak heap {origin}"),
            memory,
            "times the file",
            Some(Goal::AtMost(20.0)),
        );
    }
    Ok(report)
}

pub(super) fn ten_times_the_bank(bench: &Bench) -> Result<Report> {
    let small = real_size_bank();
    let mut large = small.clone();
    for sample in small.samples.values().cycle().take(9 * small.samples.len()) {
        large.add_sample(sample.clone());
    }
    let smalls = BankLoad::both_ways(bench, &small, "real-size.agsc")?;
    let larges = BankLoad::both_ways(bench, &large, "ten-times.agsc")?;
    let mut report = Report::new("the cost of ten times the samples of a real-size bank");
    for mut pair in smalls.into_iter().zip(larges).map(<[BankLoad; 2]>::from) {
        let [less, more] = bench.best_times(&mut pair, BankLoad::time)?;
        let origin = pair[0].origin.name();
        let goal = Some(Goal::AtMost(12.0));
        let memory = pair[1].peak_bytes as f64 / pair[0].peak_bytes as f64;
        report.add(&format!("Time {origin}"), more / less, "times", goal);
        report.add(&format!("Peak heap {origin}"), memory, "times", goal);
    }
    // Above, only the small bank fits into memory that the allocator has kept from the last run.
    let [less, more] = bench.best_times(&mut ["real-size.agsc", "ten-times.agsc"], |name| {
        seconds_to_run(Command::new(bench.command()?).arg("inspect").arg(bench.folder.join(name)))
    })?;
    report.add("Time from a file, in a new process", more / less, "times", Some(Goal::About(10.0)));
    Ok(report)
}

pub(super) fn patch_from(path: &Path) -> Result<Patch> {
    let entries = Catalogue::scan(&[path]).complete()?.banks;
    let banks: Result<Vec<LoadedBank>, _> = entries.iter().map(BankEntry::load).collect();
    Ok(Patch::with_banks(&banks?)?)
}

enum Origin {
    File(PathBuf),
    State(String),
}

impl Origin {
    fn name(&self) -> &'static str {
        match self {
            Self::File(_) => "from a file",
            Self::State(_) => "from saved state",
        }
    }

    fn load(&self) -> Result<Patch> {
        match self {
            Self::File(path) => patch_from(path),
            Self::State(text) => Ok(Patch::from_saved(text)?),
        }
    }
}

struct BankLoad {
    origin: Origin,
    file_size: usize,
    samples: u16,
    /// The most that the last run added to the heap.
    peak_bytes: usize,
}

impl BankLoad {
    fn both_ways(bench: &Bench, bank: &BankWriter, name: &str) -> Result<[Self; 2]> {
        let agsc = bank.to_agsc();
        let file_size = agsc.len();
        let samples = bank.samples.len() as u16;
        let file = Origin::File(bench.file(name, agsc)?);
        let state = Origin::State(file.load()?.to_saved());
        Ok([file, state].map(|origin| Self { origin, file_size, samples, peak_bytes: 0 }))
    }

    fn time(&mut self) -> Result<f64> {
        let start = Instant::now();
        let (sound, peak_bytes) = peak_heap_of(|| {
            self.origin.load().map(|patch| patch.sound()).inspect(|sound| sound.prepare())
        });
        let sound = sound?;
        let seconds = start.elapsed().as_secs_f64();
        self.peak_bytes = peak_bytes;
        let is_whole = (0..self.samples).all(|id| sound.banks().sample(id).is_some());
        ensure!(is_whole, "samples are missing {}", self.origin.name());
        Ok(seconds)
    }
}
