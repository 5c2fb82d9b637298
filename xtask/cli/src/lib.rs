//! The `bankshot` command, as a library so that `cargo xtask` can offer it too.

#![forbid(unsafe_code)]

mod arguments;
mod batch;
mod console;
mod convert;
mod flag;
mod idle;
mod pieces;
mod play;
mod released;
mod sounds;

use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

use bankshot_library::Result;
use bankshot_library::inspect::Report;
use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;

use arguments::{Export, Extract, Import, Inspect, Preset, Render, SoundFont, Trace};
use console::Outcome;
use flag::Flag;
#[expect(deprecated, reason = "this is its released path")]
pub use released::Cli;

/// Plays MusyX and N64 banks and Konami SCC waves, and turns game songs into MIDI clips
#[derive(Debug, Parser)]
#[command(name = "bankshot", version, after_help = EXAMPLES)]
#[non_exhaustive]
pub struct CommandLine {
    #[command(subcommand)]
    pub command: AnyCommand,
}

const EXAMPLES: &str = "Examples:
  bankshot game.iso                               See what a disc holds, as inspect does
  bankshot export game.iso -o clips               Every song as a clip with its preset
  bankshot render tune.mid -o tune.wav            Play MIDI on the built-in bank
  bankshot preset --bank music.agsc -o music.vstpreset
  bankshot extract prime.iso -o prime --samples
  bankshot soundfont --bank music.agsc -o music.sf2
  bankshot import remix.mid -o remix.csng --bank music.agsc

Files are recognised by their content, whatever their names.
Exit status: 0 done, 1 an input or output failed, 2 wrong usage.";

// `Command`, with those that have come since. A doc comment would replace the help's first line.
#[derive(Debug, Subcommand)]
#[non_exhaustive]
pub enum AnyCommand {
    #[command(flatten)]
    Basic(Command),
    /// Turn a MIDI file into a MusyX song for a game
    Import(Import),
    /// Write a sound as a SoundFont, for any other sampler
    #[command(name = "soundfont")]
    SoundFont(SoundFont),
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Show the banks and songs in a file, folder or disc image
    Inspect(Inspect),
    /// Play a MIDI file, a song or an event list into a WAV file
    Render(Render),
    /// Print what the voices or the SCC's registers do, as CSV
    Trace(Trace),
    /// Write a VST3 preset for the plugin
    Preset(Preset),
    /// Turn songs into MIDI clips, each with a preset if its sound is known
    Export(Export),
    /// Copy banks and songs out of paks and disc images
    Extract(Extract),
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  bankshot completions fish > bankshot.fish")]
    #[command(display_order = 99)]
    Completions { shell: Shell },
}

/// The program's arguments, with `inspect` put in if a file stands where the command would.
/// A word that could be a mistyped command stays one, unless there is such a file.
pub fn with_implied_command(arguments: impl IntoIterator<Item = OsString>) -> Vec<OsString> {
    let mut arguments = Vec::from_iter(arguments);
    let first_word = arguments.iter().skip(1).find(|it| !it.as_encoded_bytes().starts_with(b"-"));
    let is_a_file = |word: &OsString| {
        let is_command = word == "help" || CommandLine::command().find_subcommand(word).is_some();
        let is_a_word = word.as_encoded_bytes().iter().all(u8::is_ascii_alphabetic);
        !is_command && (!is_a_word || Path::new(word).exists())
    };
    if first_word.is_some_and(is_a_file) {
        arguments.insert(1, "inspect".into());
    }
    arguments
}

/// Carries out a command, reports any failure, and gives the exit status.
pub fn run_any(command: AnyCommand) -> ExitCode {
    let outcome = match command {
        AnyCommand::Basic(command) => return run(command),
        AnyCommand::Import(arguments) => convert::import(&arguments),
        AnyCommand::SoundFont(arguments) => convert::soundfont(&arguments),
    };
    exit_status(outcome.map(|()| Outcome::Done))
}

/// As [`run_any`], for the basic commands.
pub fn run(command: Command) -> ExitCode {
    exit_status(match command {
        Command::Inspect(arguments) => inspect(&arguments),
        Command::Render(arguments) => play::render(&arguments),
        Command::Trace(arguments) => play::trace(&arguments).map(|()| Outcome::Done),
        Command::Preset(arguments) => play::preset(&arguments).map(|()| Outcome::Done),
        Command::Export(arguments) => batch::export(&arguments),
        Command::Extract(arguments) => batch::extract(&arguments),
        Command::Completions { shell } => completions(shell),
    })
}

fn exit_status(outcome: Result<Outcome>) -> ExitCode {
    match outcome.map_err(console::report) {
        Ok(Outcome::Done) => ExitCode::SUCCESS,
        Ok(Outcome::PartlyFailed) | Err(()) => ExitCode::FAILURE,
    }
}

fn inspect(arguments: &Inspect) -> Result<Outcome> {
    let report =
        Report::listing_with(&arguments.file, arguments.macros, |path| console::scan(&[path]))?;
    console::print(if arguments.json { report.to_json()? + "\n" } else { report.to_string() })?;
    console::warn(&report.warnings);
    if arguments.macros && !report.has_banks() {
        console::warn([Flag::Macros.warning("there is no bank")]);
    }
    report.errors.iter().for_each(console::report);
    Ok(if report.errors.is_empty() { Outcome::Done } else { Outcome::PartlyFailed })
}

fn completions(shell: Shell) -> Result<Outcome> {
    // The generator panics if a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut CommandLine::command(), "bankshot", &mut script);
    console::print_with(|output| output.write_all(&script))?;
    Ok(Outcome::Done)
}
