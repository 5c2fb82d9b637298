//! The `bankshot` command.

use std::process::ExitCode;

use bankshot_cli::CommandLine;
use clap::Parser;

fn main() -> ExitCode {
    let arguments = bankshot_cli::with_implied_command(std::env::args_os());
    bankshot_cli::run_any(CommandLine::parse_from(arguments).command)
}
