//! The row that times `bankshot soundfont` on a bank of a game's size.

use std::process::Command;

use anyhow::{Result, ensure};
use bankshot_formats::bank::writer::real_size_bank;
use rustysynth::SoundFont;

use super::Bench;
use super::players::seconds_to_run;
use super::report::{Goal, Report};
use crate::workspace;

/// The bank's programs, and its drums.
const PRESETS: usize = 101;

pub(super) fn real_size(bench: &Bench) -> Result<Report> {
    let agsc = real_size_bank().to_agsc();
    let bank = bench.file("real-size.agsc", &agsc)?;
    let path = bench.folder.join("real-size.sf2");
    let [seconds] = bench.best_times(&mut [()], |()| {
        let mut command = Command::new(bench.command()?);
        seconds_to_run(command.arg("soundfont").arg("--bank").arg(&bank).arg("-o").arg(&path))
    })?;
    let font = workspace::read(&path)?;
    let presets = SoundFont::new(&mut &font[..])?.get_presets().len();
    ensure!(presets == PRESETS, "{presets} of {PRESETS} presets were written");
    let megabytes = agsc.len() as f64 / 1e6;
    let mut report = Report::new(format!("{megabytes:.1} MB to a SoundFont, on every core"));
    report.add("Whole process", seconds, "s", Some(Goal::AtMost(20.0)));
    let growth = font.len() as f64 / agsc.len() as f64;
    report.add("Size", growth, "times the bank", Some(Goal::AtMost(10.0)));
    Ok(report)
}
