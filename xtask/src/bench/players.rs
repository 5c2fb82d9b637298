//! The programs that are timed from start to exit, each rendering a MIDI file to a float WAV.

use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};

use super::pieces::{self, Piece};
use super::{Bench, RATE_HZ, VOICES, check};
use crate::wav;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Player {
    Console,
    Clean,
    Scc,
    N64Console,
    N64Clean,
    /// With this order of interpolation. The default is 4.
    FluidSynth(u8),
    RustySynth,
}

impl Player {
    pub(super) fn name(self) -> String {
        match self {
            Self::Console => "Bankshot Console".to_owned(),
            Self::Clean => "Bankshot Clean".to_owned(),
            Self::Scc => "Bankshot SCC".to_owned(),
            Self::N64Console => "Bankshot N64 Console".to_owned(),
            Self::N64Clean => "Bankshot N64 Clean".to_owned(),
            Self::FluidSynth(order) => format!("FluidSynth, order {order}"),
            Self::RustySynth => "rustysynth".to_owned(),
        }
    }
}

/// One player with one piece, ready to run.
pub(super) struct Render {
    player: Player,
    piece: Piece,
    command: Command,
    output: PathBuf,
}

impl Render {
    pub(super) fn prepare(bench: &Bench, player: Player, piece: Piece) -> Result<Self> {
        let midi = piece.score(bench.options.seconds).to_midi_file()?;
        let midi = bench.file(&format!("{}.mid", piece.name()), midi)?;
        let output = bench.folder.join("render.wav");
        let has_reverb = matches!(piece, Piece::Busy);
        let mut command = match player {
            Player::Console => bankshot(bench, "console", bench.agsc()?, has_reverb)?,
            Player::Clean => bankshot(bench, "clean", bench.agsc()?, has_reverb)?,
            Player::Scc => bankshot(
                bench,
                "console",
                bench.file("tones.sng", pieces::scc_song())?,
                has_reverb,
            )?,
            Player::N64Console => bankshot(bench, "console", bench.n64_bank()?, has_reverb)?,
            Player::N64Clean => bankshot(bench, "clean", bench.n64_bank()?, has_reverb)?,
            Player::FluidSynth(order) => fluidsynth(bench, order, has_reverb)?,
            Player::RustySynth => rustysynth(bench, has_reverb)?,
        };
        command.arg(&output);
        if matches!(player, Player::FluidSynth(_) | Player::RustySynth) {
            command.arg(bench.file("tone.sf2", pieces::soundfont())?);
        }
        command.arg(midi);
        if bench.options.keep.is_some() {
            eprintln!("{command:?}");
        }
        Ok(Self { player, piece, command, output })
    }

    /// The seconds that one run took. What it wrote is checked afterwards.
    pub(super) fn time(&mut self, bench: &Bench) -> Result<f64> {
        let seconds = seconds_to_run(&mut self.command)?;
        let left = wav::read_left(&self.output)?;
        std::fs::remove_file(&self.output)?;
        check::sounds_fully(self.piece, bench.options.seconds, &left)
            .context(self.player.name())?;
        Ok(seconds)
    }
}

pub(super) fn seconds_to_run(command: &mut Command) -> Result<f64> {
    let name = command.get_program().display().to_string();
    let start = Instant::now();
    let run = command.output().with_context(|| format!("cannot run {name}"))?;
    let seconds = start.elapsed().as_secs_f64();
    ensure!(run.status.success(), "{name} failed: {}", String::from_utf8_lossy(&run.stderr));
    Ok(seconds)
}

/// Like the others, this command ends with the flag that takes the output file.
fn bankshot(bench: &Bench, quality: &str, bank: PathBuf, has_reverb: bool) -> Result<Command> {
    let mut command = Command::new(bench.command()?);
    command.args(["render", "--quality", quality, "--bank"]).arg(bank);
    command.args(["--voices", &VOICES.to_string(), "--rate", &RATE_HZ.to_string()]);
    command.args(["--seconds", &bench.options.seconds.to_string()]);
    command.args((!has_reverb).then_some("--dry")).arg("-o");
    Ok(command)
}

fn fluidsynth(bench: &Bench, order: u8, has_reverb: bool) -> Result<Command> {
    let settings = bench.file(&format!("interp-{order}.txt"), format!("interp {order}\n"))?;
    let mut command = Command::new("fluidsynth");
    command.args(["-n", "-i", "-q", "-C", "0", "-R", if has_reverb { "1" } else { "0" }]);
    command.args(["-r", &RATE_HZ.to_string(), "-o", &format!("synth.polyphony={VOICES}")]);
    // The player's reset would put the interpolation back to its default.
    command.args(["-o", "player.reset-synth=0", "-o", "synth.cpu-cores=1", "-f"]).arg(settings);
    command.args(["-O", "float", "-T", "wav", "-F"]);
    Ok(command)
}

fn rustysynth(bench: &Bench, has_reverb: bool) -> Result<Command> {
    let mut command = Command::new(std::env::current_exe()?);
    command.args(["rustysynth", "--seconds", &bench.options.seconds.to_string()]);
    command.args(has_reverb.then_some("--reverb")).arg("-o");
    Ok(command)
}
