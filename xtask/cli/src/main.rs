//! The `bankshot` command.

use std::process::ExitCode;

use bankshot_cli::Cli;
use clap::Parser;

fn main() -> ExitCode {
    bankshot_cli::run(Cli::parse().command)
}
