//! The developer's tasks, and every command of `bankshot`.

mod bench;
mod builtin;
mod bundle;
mod compile;
mod demo;
mod dist;
mod install;
mod licences;
mod practice;
mod score;
mod target;
mod toolchain;
mod tunes;
mod wav;
mod workspace;

use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

use bundle::Bundles;
use target::Target;
use toolchain::CargoTask;

/// Builds, installs and measures Bankshot
#[derive(Parser)]
#[command(name = "xtask", bin_name = "cargo xtask", version)]
enum Task {
    /// Build the plugins, and play a tune through the CLAP into a WAV file
    Demo,
    /// Build bundles/Bankshot.vst3 and bundles/Bankshot.clap
    Bundle(Target),
    /// Build the plugins, and copy them to your VST3 and CLAP folders
    Install,
    /// Write a zip to bundles/ with the plugins, the command, the manual and practice files
    Dist(Target),
    /// Write the bank and the songs that the guide uses to bundles/practice
    Practice,
    /// Run `cargo check`, which for another system needs no C compiler
    Check(CargoTask),
    /// Run `cargo test`. Another system's tests need a runner, such as Wine
    Test(CargoTask),
    /// Measure speed and memory, beside FluidSynth (which must be installed) and rustysynth
    Bench(bench::Options),
    /// Synthesise the built-in bank and waves again
    Builtin,
    #[command(flatten)]
    Command(bankshot_cli::AnyCommand),
    #[command(hide = true)]
    Rustysynth(bench::RustySynth),
}

impl Task {
    fn run(self) -> Result<ExitCode> {
        match self {
            Self::Demo => demo::run()?,
            Self::Bundle(target) => Bundles::build_for(&target)?.announce(),
            Self::Install => Bundles::build()?.install()?.announce(),
            Self::Dist(target) => println!("Wrote {}", dist::write_zip(&target)?.display()),
            Self::Practice => {
                println!("Wrote {}", practice::write_in(&workspace::bundles_folder()?)?.display());
            }
            Self::Check(task) => task.run("check")?,
            Self::Test(task) => task.run("test")?,
            Self::Bench(options) => bench::run(options)?,
            Self::Builtin => builtin::write_assets()?,
            Self::Command(command) => return Ok(bankshot_cli::run_any(command)),
            Self::Rustysynth(player) => player.run()?,
        }
        Ok(ExitCode::SUCCESS)
    }
}

fn main() -> ExitCode {
    Task::parse().run().unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::FAILURE
    })
}
