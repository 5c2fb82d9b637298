//! Released items that the product no longer uses.

#![expect(deprecated, reason = "the derived parser names its own type")]

use clap::Parser;

use crate::Command;

/// Plays MusyX and N64 banks and Konami SCC waves, and turns game songs into MIDI clips
#[deprecated(note = "use `CommandLine`, which has every command")]
#[derive(Debug, Parser)]
#[command(name = "bankshot", version)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}
