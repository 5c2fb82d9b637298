//! The commands' flags. Their doc comments are the help text.

use std::path::PathBuf;

use bankshot_formats::song::musixx::TickRate;
use bankshot_library::export;
use bankshot_library::selection::Request;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, value_parser};

#[derive(Args, Debug)]
#[command(after_help = "Examples:
  bankshot inspect prime.iso
  bankshot inspect music.agsc --macros
  bankshot inspect TUNE.SNG --json")]
pub struct Inspect {
    /// A bank, song, MIDI file, pak, folder or GameCube image
    pub(crate) file: PathBuf,
    /// Print JSON, with every table in full
    #[arg(long)]
    pub(crate) json: bool,
    /// List the commands of every macro
    #[arg(long)]
    pub(crate) macros: bool,
}

#[derive(Args, Debug)]
#[command(after_help = "Examples:
  bankshot export TUNE.SNG -o tune.mid --loops 2
  bankshot export theme.song -o theme.mid --bank music.proj --setup 12
  bankshot export prime.iso n64-songs -o clips --split")]
pub struct Export {
    /// Songs of any family, or paks, folders and GameCube images that hold them
    #[arg(required = true, value_name = "INPUT")]
    pub(crate) inputs: Vec<PathBuf>,
    /// A folder, or for one song a file that ends in .mid
    #[arg(short, long, value_name = "PATH")]
    pub(crate) output: PathBuf,
    /// Export only this song; may be repeated
    #[arg(long = "song", value_name = "NAME|ID")]
    pub(crate) songs: Vec<String>,
    /// Write one clip for each channel and instrument
    #[arg(long)]
    split: bool,
    #[command(flatten)]
    timing: Timing,
    #[command(flatten)]
    pub(crate) sound: Sound,
}

impl Export {
    pub(crate) fn options(&self) -> export::Options {
        let Timing { loops, tick_rate } = self.timing;
        export::Options { loops, tick_rate, split: self.split }
    }
}

#[derive(Args, Debug)]
#[command(after_help = "Examples:
  bankshot extract prime.iso -o prime
  bankshot extract AudioGrp.pak -o sounds --samples")]
pub struct Extract {
    /// Paks, folders, GameCube images, banks or songs
    #[arg(required = true, value_name = "INPUT")]
    pub(crate) inputs: Vec<PathBuf>,
    /// Where to write; it is made if need be
    #[arg(short, long, value_name = "FOLDER")]
    pub(crate) output: PathBuf,
    /// Also write every sample as a WAV file with its root key and loop
    #[arg(long)]
    pub(crate) samples: bool,
}

#[derive(Args, Clone, Copy, Debug)]
pub(crate) struct Timing {
    /// How many times a song's loop plays
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = value_parser!(u32).range(1..))]
    pub(crate) loops: u32,
    /// The video rate in Hz that drives an SCC-Musixx song
    #[arg(long, value_name = "HZ", default_value = "50", value_parser = tick_rates())]
    pub(crate) tick_rate: TickRate,
}

#[derive(Args, Debug)]
#[command(next_help_heading = "Sound")]
pub(crate) struct Sound {
    /// An AGSC, a file of a raw set, an SCC-Musixx song, or a pak, folder or image; may be
    /// repeated [default: the song's own bank if it is found, else the built-in one]
    #[arg(long = "bank", value_name = "FILE")]
    banks: Vec<PathBuf>,
    /// Use only this bank of a pak, folder or image; may be repeated
    #[arg(long = "bank-name", value_name = "NAME|ID")]
    bank_names: Vec<String>,
    /// The song or effect group [default: the song's own, else the first]
    #[arg(long, value_name = "N", value_parser = id)]
    group: Option<u16>,
    /// The MIDI setup [default: the song's own, else the first]
    #[arg(long, value_name = "N", value_parser = id)]
    setup: Option<u16>,
}

impl Sound {
    pub(crate) fn request(&self) -> Request {
        let (paths, bank_names) = (self.banks.clone(), self.bank_names.clone());
        Request { paths, bank_names, group: self.group, setup: self.setup }
    }
}

fn tick_rates() -> impl TypedValueParser<Value = TickRate> {
    let rate = |hertz: String| if hertz == "60" { TickRate::Hz60 } else { TickRate::Hz50 };
    PossibleValuesParser::new(["50", "60"]).map(rate)
}

/// Other MusyX tools show IDs in hexadecimal.
fn id(text: &str) -> Result<u16, &'static str> {
    let id = text.strip_prefix("0x").map_or_else(|| text.parse(), |it| u16::from_str_radix(it, 16));
    id.map_err(|_| "expected a number from 0 to 65535, or from 0x0 to 0xFFFF")
}
