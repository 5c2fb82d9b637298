//! The rows that time whole processes on the same MIDI file.

use anyhow::Result;

use super::pieces::Piece;
use super::players::{Player, Render};
use super::report::{Goal, Race, Report};
use super::{Bench, RATE_HZ};

/// `goal` is for the speed against FluidSynth. Clean quality meets FluidSynth's best.
pub(super) fn run(bench: &Bench, ours: Player, piece: Piece, goal: Option<Goal>) -> Result<Report> {
    let order = if matches!(ours, Player::Clean | Player::N64Clean) { 7 } else { 4 };
    let players = [ours, Player::FluidSynth(order), Player::RustySynth];
    let [first, second, third] = players.map(|player| Render::prepare(bench, player, piece));
    let seconds = bench.best_times(&mut [first?, second?, third?], |render| render.time(bench))?;
    let (title, per_second, unit) = match piece {
        Piece::Held(voices) | Piece::HeldLower(voices) => {
            let voice_frames = f64::from(voices) * f64::from(bench.options.seconds * RATE_HZ);
            (format!("{voices} voices"), 1e9 / voice_frames, "ns per voice and frame")
        }
        Piece::Busy => {
            ("Short notes".to_owned(), 100.0 / f64::from(bench.options.seconds), "% of a core")
        }
    };
    let mut report = Report::new(format!("{title}, whole process"));
    for (player, seconds) in players.iter().zip(seconds) {
        report.add(&player.name(), seconds * per_second, unit, None);
    }
    for (peer, goal) in [(1, goal), (2, None)] {
        let label = format!("Speed against {}", players[peer].name());
        report.add(&label, seconds[peer] / seconds[0], "times", goal);
    }
    report.race = Some(Race { title, players, seconds });
    Ok(report)
}

pub(super) fn ten_times_the_voices(bench: &Bench) -> Result<Report> {
    let mut report = Report::new("the cost of 250 voices against 25, whole process");
    for player in [Player::Console, Player::Clean] {
        let [few, many] =
            [25, 250].map(|voices| Render::prepare(bench, player, Piece::Held(voices)));
        let [few, many] = bench.best_times(&mut [few?, many?], |render| render.time(bench))?;
        report.add(&player.name(), many / few, "times", Some(Goal::About(10.0)));
    }
    Ok(report)
}
