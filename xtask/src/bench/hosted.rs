//! The rows that time the built CLAP plugin block by block, as a DAW would call it.

use std::time::Instant;

use anyhow::{Result, ensure};
use bankshot_engine::{AuxSettings, Outputs, Quality, Settings};
use bankshot_host::{Instance, ProcessStatus, Processor, Timed, clap_stream};
use bankshot_library::preset;

use super::pieces::Piece;
use super::report::{Goal, Report};
use super::{Bench, RATE_HZ, VOICES, check, loading};

pub(super) fn small_blocks(bench: &Bench) -> Result<Report> {
    const BLOCK: usize = 64;
    let percent_of_deadline = 100.0 * f64::from(RATE_HZ) / BLOCK as f64;
    let mut report = Report::new("48 voices with reverb in blocks of 64 frames, in a CLAP host");
    for quality in [Quality::Console, Quality::Clean] {
        let mut settings = [Settings { quality, ..Settings::default() }];
        let [seconds] = bench.best_times(&mut settings, |settings| {
            let mut blocks = Session::open(bench, Outputs::Stereo, settings)?.hold(48, BLOCK)?;
            blocks.sort_by(f64::total_cmp);
            Ok(blocks[blocks.len() * 999 / 1000])
        })?;
        let label = format!("{quality:?}, 99.9% of blocks");
        let share = seconds * percent_of_deadline;
        report.add(&label, share, "% of the deadline", Some(Goal::AtMost(10.0)));
    }
    Ok(report)
}

pub(super) fn multi(bench: &Bench) -> Result<Report> {
    let mut report = Report::new("64 voices on 16 parts in blocks of 256 frames, in a CLAP host");
    for quality in [Quality::Console, Quality::Clean] {
        let voices = VOICES.into();
        let aux = [AuxSettings::default(); 2];
        let settings = Settings { quality, voices, aux, ..Settings::default() };
        let [stereo, multi] = bench
            .best_times(&mut [Outputs::Stereo, Outputs::Multi], |outputs| {
                Ok(Session::open(bench, *outputs, &settings)?.hold(64, 256)?.iter().sum())
            })?;
        let load = 100.0 * multi / f64::from(bench.options.seconds);
        report.add(&format!("Bankshot Multi, {quality:?}"), load, "% of a core", None);
        let goal = (quality == Quality::Console).then_some(Goal::AtMost(2.0));
        report.add("Its cost against the stereo plugin", multi / stereo, "times", goal);
    }
    Ok(report)
}

pub(super) fn silence(bench: &Bench) -> Result<Report> {
    let mut report = Report::new("an instance whose last note has died away, in a CLAP host");
    for (outputs, block) in [(Outputs::Stereo, 64), (Outputs::Stereo, 512), (Outputs::Multi, 512)] {
        let mut session = Session::open(bench, outputs, &Settings::default())?;
        let notes = Piece::Held(16).score(1).to_host_events(RATE_HZ);
        let opening = session.play(&notes, 15, block)?;
        ensure!(opening.left.iter().any(|level| level.abs() > 0.01), "the notes were not heard");
        let [seconds] = bench.best_times(&mut [&mut session], |session| {
            let rest = session.play(&[], bench.options.seconds, block)?;
            ensure!(rest.left.iter().all(|&level| level == 0.0), "the instance is not silent");
            Ok(rest.block_seconds.iter().sum())
        })?;
        let label = format!("{outputs:?}, blocks of {block} frames");
        let load = 100.0 * seconds / f64::from(bench.options.seconds);
        report.add(&label, load, "% of a core", Some(Goal::AtMost(0.1)));
        let may_sleep = session.processor.status() != ProcessStatus::Continue;
        report.confirm("The host is told that it may sleep", may_sleep);
    }
    Ok(report)
}

/// The plugin with the benchmark's bank. The processor comes first, so that it is dropped first.
struct Session {
    processor: Processor,
    _instance: Instance,
    piece_seconds: u32,
}

struct TimedTake {
    /// The sum of every output's left side.
    left: Vec<f32>,
    block_seconds: Vec<f64>,
}

impl Session {
    fn open(bench: &Bench, outputs: Outputs, settings: &Settings) -> Result<Self> {
        let state = preset::state(&loading::patch_from(&bench.agsc()?)?, settings);
        let mut instance = Instance::load(bench.plugin()?, preset::clap_id(outputs))?;
        instance.load_state(&clap_stream(&state))?;
        let processor = instance.activate(RATE_HZ)?;
        Ok(Self { processor, _instance: instance, piece_seconds: bench.options.seconds })
    }

    /// The time that each block took with that many voices held.
    fn hold(&mut self, voices: u16, block: usize) -> Result<Vec<f64>> {
        let piece = Piece::Held(voices);
        let seconds = self.piece_seconds;
        let take = self.play(&piece.score(seconds).to_host_events(RATE_HZ), seconds, block)?;
        check::sounds_fully(piece, seconds, &take.left)?;
        Ok(take.block_seconds)
    }

    fn play(&mut self, mut events: &[Timed], seconds: u32, block: usize) -> Result<TimedTake> {
        let mut take = TimedTake { left: Vec::new(), block_seconds: Vec::new() };
        for first in (0..(seconds * RATE_HZ) as usize).step_by(block) {
            let due;
            (due, events) = events.split_at(events.partition_point(|it| it.sample < first + block));
            let due = due.iter().map(|timed| Timed { sample: timed.sample - first, ..*timed });
            let start = Instant::now();
            let outputs = self.processor.process(due, block)?;
            take.block_seconds.push(start.elapsed().as_secs_f64());
            let level = |frame: usize| outputs.iter().map(|[left, _]| left[frame]).sum::<f32>();
            take.left.extend((0..block).map(level));
        }
        Ok(take)
    }
}
