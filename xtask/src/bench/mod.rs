//! Measures Bankshot against FluidSynth and rustysynth in one run, on one thread.

mod chart;
mod check;
mod conversion;
mod discs;
mod export;
mod games;
mod hosted;
mod loading;
mod pieces;
mod players;
mod race;
mod report;
mod rom_listing;
mod roms;
mod rusty;
mod soundfont;

use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::value_parser;

use crate::bundle::Bundles;
use crate::workspace;
use pieces::Piece::{Busy, Held, HeldLower};
use players::Player::{Clean, Console, N64Clean, N64Console, Scc};
use report::{Goal, Report};
pub(crate) use rusty::RustySynth;

const RATE_HZ: u32 = 48_000;
/// Every player may use this many voices.
const VOICES: u16 = 256;

type Row = (&'static str, fn(&Bench) -> Result<Report>);

const ROWS: &[Row] = &[
    ("console-16", |bench| race::run(bench, Console, Held(16), None)),
    ("console-64", |bench| race::run(bench, Console, Held(64), None)),
    ("console-256", |bench| race::run(bench, Console, Held(256), Some(Goal::AtLeast(8.0)))),
    ("clean-16", |bench| race::run(bench, Clean, Held(16), None)),
    ("clean-64", |bench| race::run(bench, Clean, Held(64), None)),
    ("clean-256", |bench| race::run(bench, Clean, Held(256), Some(Goal::AtLeast(4.0)))),
    ("console-busy", |bench| race::run(bench, Console, Busy, None)),
    ("clean-busy", |bench| race::run(bench, Clean, Busy, Some(Goal::AtLeast(3.0)))),
    ("scc-64", |bench| race::run(bench, Scc, Held(64), Some(Goal::AtLeast(4.0)))),
    ("n64-console-256", |bench| {
        race::run(bench, N64Console, HeldLower(256), Some(Goal::AtLeast(6.0)))
    }),
    ("n64-clean-256", |bench| race::run(bench, N64Clean, Held(256), None)),
    ("n64-console-busy", |bench| race::run(bench, N64Console, Busy, None)),
    ("multi", hosted::multi),
    ("blocks", hosted::small_blocks),
    ("silence", hosted::silence),
    ("loading", loading::real_size),
    ("export", export::long_song),
    ("soundfont", conversion::real_size),
    ("disc-listing", games::listing),
    ("disc-scan", games::scan),
    ("disc-export", games::soundtrack),
    ("rom-listing", rom_listing::run),
    ("scaling-voices", race::ten_times_the_voices),
    ("scaling-bank", loading::ten_times_the_bank),
];

#[derive(clap::Args)]
#[command(after_help = format!("Rows: {}", row_names()))]
pub(crate) struct Options {
    /// Run only the rows whose names contain this
    filter: Option<String>,
    /// Times to run each measurement; the best counts
    #[arg(long, default_value_t = 3, value_parser = value_parser!(u32).range(1..))]
    runs: u32,
    /// Length of each piece
    #[arg(long, default_value_t = 30, value_parser = value_parser!(u32).range(i64::from(check::FEWEST_SECONDS)..=600))]
    seconds: u32,
    /// Keep the input files here and print each command, for profiling
    #[arg(long, value_name = "FOLDER")]
    keep: Option<PathBuf>,
    /// Where to draw the chart [default: bundles/benchmark.svg]
    #[arg(long, value_name = "SVG")]
    chart: Option<PathBuf>,
}

fn row_names() -> String {
    ROWS.iter().map(|row| row.0).collect::<Vec<&str>>().join(", ")
}

pub(crate) fn run(options: Options) -> Result<()> {
    let filter = options.filter.as_deref().unwrap_or_default();
    let rows: Vec<&Row> = ROWS.iter().filter(|row| row.0.contains(filter)).collect();
    ensure!(!rows.is_empty(), "no row matches \"{filter}\"; there are {}", row_names());
    let scratch = tempfile::tempdir()?;
    let folder = options.keep.clone().unwrap_or_else(|| scratch.path().to_owned());
    workspace::create_folder(&folder)?;
    let bench = Bench { options, folder, command: OnceCell::new(), plugin: OnceCell::new() };
    let mut races = Vec::new();
    for (name, measure) in rows {
        let report = measure(&bench).with_context(|| format!("cannot measure {name}"))?;
        println!("{name}: {report}");
        races.extend(report.race);
    }
    if !races.is_empty() {
        let path =
            bench.options.chart.unwrap_or(workspace::bundles_folder()?.join("benchmark.svg"));
        workspace::write(&path, chart::svg(&races))?;
        println!("Chart: {}", path.display());
    }
    Ok(())
}

/// What the rows share. Programs are built when a row first needs them.
struct Bench {
    options: Options,
    folder: PathBuf,
    command: OnceCell<PathBuf>,
    plugin: OnceCell<PathBuf>,
}

impl Bench {
    fn file(&self, name: &str, contents: impl AsRef<[u8]>) -> Result<PathBuf> {
        let path = self.folder.join(name);
        workspace::write(&path, contents).map(|()| path)
    }

    fn agsc(&self) -> Result<PathBuf> {
        self.file("tone.agsc", pieces::agsc())
    }

    fn n64_bank(&self) -> Result<PathBuf> {
        let [control, samples] = pieces::n64_bank();
        self.file("tone.tbl", samples)?;
        self.file("tone.ctl", control)
    }

    fn command(&self) -> Result<&Path> {
        built_once(&self.command, || crate::compile::command(&Default::default()))
    }

    fn plugin(&self) -> Result<&Path> {
        built_once(&self.plugin, || Ok(Bundles::build()?.clap))
    }

    /// The least that each contender took. They take turns, so that all meet the same conditions.
    fn best_times<T, const N: usize>(
        &self,
        contenders: &mut [T; N],
        mut time: impl FnMut(&mut T) -> Result<f64>,
    ) -> Result<[f64; N]> {
        let mut best = [f64::INFINITY; N];
        for _ in 0..self.options.runs {
            for (best, contender) in best.iter_mut().zip(contenders.iter_mut()) {
                *best = best.min(time(contender)?);
            }
        }
        Ok(best)
    }
}

fn built_once(cell: &OnceCell<PathBuf>, build: fn() -> Result<PathBuf>) -> Result<&Path> {
    match cell.get() {
        Some(path) => Ok(path),
        None => build().map(|path| cell.get_or_init(|| path).as_path()),
    }
}
