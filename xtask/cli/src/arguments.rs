//! The commands' flags. Their doc comments are the help text.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use bankshot_engine::{AuxEffect, MOST_VOICES, Quality, SAMPLE_RATES_HZ, Settings};
use bankshot_formats::n64::{self, Effect, Mixer};
use bankshot_formats::song::musixx::TickRate;
use bankshot_library::performance::Clock;
use bankshot_library::selection::{Extras, Request};
use bankshot_library::{export, import, performance};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, value_parser};

use crate::flag::Flag;

#[derive(Args, Debug)]
#[command(after_help = "Examples:
  bankshot inspect star-fox.iso
  bankshot inspect music.agsc --macros
  bankshot inspect TUNE.SNG --json")]
pub struct Inspect {
    /// A GameCube image, a ROM, a folder, a game's file, a bank, a song or a MIDI file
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
  bankshot render tune.mid -o tune.wav --bank music.agsc --setup 24
  bankshot render star-fox.iso --song 12 -o song.wav --loops 2 --quality clean
  bankshot render star-fox.iso -o soundtrack
  bankshot render TUNE.SNG -o tune.wav --seconds 30 --rate 44100")]
pub struct Render {
    #[command(flatten)]
    pub(crate) music: Music,
    /// The WAV file to write, in 32-bit float stereo, or a folder for a file of each song
    #[arg(short, long, value_name = "OUT.wav|FOLDER")]
    pub(crate) output: PathBuf,
    /// The sample rate
    #[arg(long, value_name = "HZ", default_value_t = 48_000, value_parser = rates(SAMPLE_RATES_HZ))]
    rate: u32,
    /// The exact length [default: until the sound has died away]
    #[arg(long, value_name = "S", value_parser = seconds)]
    seconds: Option<f64>,
    /// What times a MusyX song: the console, with its slips, or the tempo map of the song's clip
    /// [default: console for --seconds without --loops, else clip]
    #[arg(long, value_parser = clocks())]
    pub(crate) clock: Option<Clock>,
    #[command(flatten)]
    pub(crate) timing: Timing,
    #[command(flatten)]
    pub(crate) sound: Sound,
}

impl Render {
    pub(crate) fn options(&self) -> performance::Options {
        let loops = self.timing.loops;
        let tick_rate = self.timing.tick_rate.unwrap_or_default();
        performance::Options { rate_hz: self.rate, seconds: self.seconds, loops, tick_rate }
    }
}

#[derive(Args, Debug)]
#[command(after_help = "Examples:
  bankshot trace song.csng --bank music.agsc --ms 2000
  bankshot trace TUNE.SNG --ticks 500")]
pub struct Trace {
    #[command(flatten)]
    pub(crate) music: Music,
    #[command(flatten)]
    pub(crate) length: TraceLength,
    #[command(flatten)]
    pub(crate) sound: Sound,
}

#[derive(Args, Debug)]
#[group(required = true, multiple = false)]
pub(crate) struct TraceLength {
    /// Trace the MusyX or N64 voices for this many milliseconds
    #[arg(long, value_name = "N")]
    pub(crate) ms: Option<u32>,
    /// Trace an SCC-Musixx song's registers for this many ticks
    #[arg(long, value_name = "N")]
    pub(crate) ticks: Option<u32>,
}

#[derive(Args, Debug)]
#[command(after_help = "Examples:
  bankshot preset -o music.vstpreset --bank music.agsc --group 3 --setup 24
  bankshot preset -o effects.vstpreset --bank prime.iso --bank-name SfxOnly --multi
  bankshot preset -o chip.vstpreset --bank TUNE.SNG --chip-limits")]
pub struct Preset {
    /// The VST3 preset to write; it holds the banks themselves
    #[arg(short, long, value_name = "OUT.vstpreset")]
    pub(crate) output: PathBuf,
    /// For Bankshot Multi, which has an output for each part
    #[arg(long)]
    pub(crate) multi: bool,
    #[command(flatten)]
    pub(crate) sound: Sound,
}

#[derive(Args, Debug)]
#[command(after_help = "Examples:
  bankshot export TUNE.SNG -o tune.mid --loops 2
  bankshot export theme.song -o theme.mid --bank music.proj --setup 12
  bankshot export star-fox.iso -o clips --small-presets
  bankshot export paper-mario n64-songs -o clips --split")]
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
    /// Write one clip for each channel, with its program changes
    #[arg(long, conflicts_with = "split")]
    split_channels: bool,
    /// Write MIDI files of type 0, which a DAW puts on one track
    #[arg(long)]
    one_track: bool,
    /// Repeat each controller's and bend's old value before it changes, so Ardour draws no ramps
    #[arg(long)]
    guard_steps: bool,
    /// Give each preset only the instruments that its song plays, and not the whole bank
    #[arg(long)]
    pub(crate) small_presets: bool,
    /// Also write a SoundFont of the instruments that each song plays, for any other sampler
    #[arg(long)]
    pub(crate) soundfont: bool,
    #[command(flatten)]
    pub(crate) timing: Timing,
    #[command(flatten)]
    pub(crate) sound: Sound,
}

impl Export {
    pub(crate) fn options(&self) -> export::AllOptions {
        let mut options = export::AllOptions::from(export::Options {
            loops: self.timing.loops.unwrap_or(1),
            tick_rate: self.timing.tick_rate.unwrap_or_default(),
            split: self.split,
            guard_steps: self.guard_steps,
        });
        options.split_by_channel = self.split_channels;
        options.one_track = self.one_track;
        options.soundfont = self.soundfont;
        options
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

#[derive(Args, Debug)]
#[command(after_help = "Examples:
  bankshot import tune.mid -o tune.csng
  bankshot import remix.mid -o remix.csng --bank prime.iso --bank-name Music --setup 24
  bankshot import remix.mid -o remix.song --bank music.proj --setup 12 --bare")]
pub struct Import {
    /// A standard MIDI file. Markers, or CC 102 and 103, give its loop
    #[arg(value_name = "TUNE.mid")]
    pub(crate) input: PathBuf,
    /// The song to write
    #[arg(short, long, value_name = "OUT")]
    pub(crate) output: PathBuf,
    /// Write the song without the CSNG wrapper, for games other than Metroid Prime
    #[arg(long)]
    pub(crate) bare: bool,
    /// The asset ID by which a CSNG names its bank, in hexadecimal [default: the bank's, else 0]
    #[arg(long, value_name = "ID", value_parser = asset_id, conflicts_with = "bare")]
    bank_id: Option<u32>,
    /// Keep fractions of a BPM, which the console plays and amuse misreads
    #[arg(long)]
    exact_tempo: bool,
    /// Keep CC 104 to 106, 121 and 123, with the meanings that they have on the console
    #[arg(long)]
    console_controllers: bool,
    #[command(flatten)]
    pub(crate) sound: Sound,
}

impl Import {
    pub(crate) fn options(&self) -> import::Options {
        let mut options = import::Options::default();
        options.is_bare = self.bare;
        options.bank_id = self.bank_id;
        options.keeps_exact_tempo = self.exact_tempo;
        options.keeps_console_controllers = self.console_controllers;
        options
    }
}

#[derive(Args, Debug)]
#[command(after_help = "Examples:
  bankshot soundfont -o built-in.sf2
  bankshot soundfont -o music.sf2 --bank star-fox.iso --group 3
  bankshot soundfont -o chip.sf2 --bank TUNE.SNG")]
pub struct SoundFont {
    /// The SoundFont to write. Programs keep their numbers, and drum programs are in bank 128
    #[arg(short, long, value_name = "OUT.sf2")]
    pub(crate) output: PathBuf,
    #[command(flatten)]
    pub(crate) sound: Sound,
}

#[derive(Args, Debug)]
pub(crate) struct Music {
    /// A MIDI file, a song of any family, an event list, or a pak, folder or image with songs
    pub(crate) input: PathBuf,
    /// The song to play, if the input holds several
    #[arg(long, value_name = "NAME|ID")]
    pub(crate) song: Option<String>,
}

#[derive(Args, Clone, Copy, Debug)]
pub(crate) struct Timing {
    /// How many times a song's loop plays [default: 1]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    pub(crate) loops: Option<u32>,
    /// The video rate in Hz that drives an SCC-Musixx song [default: 50]
    #[arg(long, value_name = "HZ", value_parser = tick_rates())]
    pub(crate) tick_rate: Option<TickRate>,
}

#[derive(Args, Debug)]
#[command(next_help_heading = "Sound")]
pub(crate) struct Sound {
    /// An AGSC, a file of a raw set, an N64 .ctl, an SCC-Musixx song, a preset, or a pak, folder, image or ROM; may
    /// be repeated [default: the song's own bank or the preset beside a clip, else the built-in bank]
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
    /// The console's own sound, or band-limited voices at the output's rate [default: console]
    #[arg(long, value_parser = qualities())]
    quality: Option<Quality>,
    /// How many voices can sound at once [default: the song's game's, else 48]
    #[arg(long, value_name = "N")]
    #[arg(value_parser = value_parser!(u16).range(1..=MOST_VOICES as i64))]
    voices: Option<u16>,
    /// The volume of the programs, from 0 to 127 [default: the song's own, else 127]
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(0..=127))]
    volume: Option<u8>,
    /// Turn the aux effects off, and an N64 bank's
    #[arg(long)]
    dry: bool,
    /// Play SCC waves with the chip's five voices, period steps and 16 volumes
    #[arg(long)]
    chip_limits: bool,
    /// Let sound effects play on when their keys come up
    #[arg(long)]
    one_shot: bool,
    /// Leave the effects that make no sound out of the kit
    #[arg(long)]
    skip_silent: bool,
    /// A Scala scale for every melodic part. It starts on key 60, which keeps its pitch
    #[arg(long, value_name = "SCALE.scl")]
    pub(crate) tuning: Option<PathBuf>,
    /// A Scala keyboard map, which lays the scale on the keys and gives its pitch
    #[arg(long, value_name = "MAP.kbm")]
    pub(crate) keyboard_map: Option<PathBuf>,
    /// The volume law and the ramps of an N64 bank [default: its ROM's, else curved]
    #[arg(long, value_name = "MIXER", value_parser = one_of(Mixer::ALL, Mixer::name))]
    n64_mixer: Option<Mixer>,
    /// The rate at which an N64 bank is mixed, which also sets its pitch [default: the bank's]
    #[arg(long, value_name = "HZ", value_parser = rates(n64::RATES_HZ))]
    n64_rate: Option<u32>,
    /// The effect of an N64 bank [default: small-room, or none with --dry]
    #[arg(long, value_name = "EFFECT", value_parser = one_of(Effect::ALL, Effect::name))]
    n64_effect: Option<Effect>,
}

impl Sound {
    pub(crate) fn request(&self) -> Request {
        Request {
            paths: self.banks.clone(),
            bank_names: self.bank_names.clone(),
            group: self.group,
            setup: self.setup,
            settings: self.applied_to(Settings::default()),
        }
    }

    /// `settings` with what the flags say.
    pub(crate) fn applied_to(&self, mut settings: Settings) -> Settings {
        settings.quality = self.quality.unwrap_or(settings.quality);
        settings.voices = self.voices.map_or(settings.voices, usize::from);
        settings.chip_limits |= self.chip_limits;
        if self.dry {
            settings.aux.iter_mut().for_each(|aux| aux.effect = AuxEffect::Off);
        }
        settings
    }

    /// The flags that were given.
    pub(crate) fn flags(&self) -> impl Iterator<Item = Flag> {
        let flags = [
            (Flag::Bank, !self.banks.is_empty()),
            (Flag::BankName, !self.bank_names.is_empty()),
            (Flag::Group, self.group.is_some()),
            (Flag::Setup, self.setup.is_some()),
            (Flag::Quality, self.quality.is_some()),
            (Flag::Voices, self.voices.is_some()),
            (Flag::Volume, self.volume.is_some()),
            (Flag::Dry, self.dry),
            (Flag::ChipLimits, self.chip_limits),
            (Flag::OneShot, self.one_shot),
            (Flag::SkipSilent, self.skip_silent),
            (Flag::N64Mixer, self.n64_mixer.is_some()),
            (Flag::N64Rate, self.n64_rate.is_some()),
            (Flag::N64Effect, self.n64_effect.is_some()),
            (Flag::Tuning, self.tuning.is_some()),
            (Flag::KeyboardMap, self.keyboard_map.is_some()),
        ];
        flags.into_iter().filter_map(|(flag, is_given)| is_given.then_some(flag))
    }

    pub(crate) fn extras(&self) -> Extras {
        let mut extras = Extras::default();
        extras.insists_on_voices = self.voices.is_some();
        extras.volume = self.volume;
        extras.skips_silent = self.skip_silent;
        extras.is_one_shot = self.one_shot;
        extras.n64.mixer = self.n64_mixer;
        extras.n64.rate_hz = self.n64_rate;
        extras.n64.effect = self.n64_effect.or(self.dry.then_some(Effect::None));
        extras
    }
}

fn tick_rates() -> impl TypedValueParser<Value = TickRate> {
    let rate = |hertz: String| if hertz == "60" { TickRate::Hz60 } else { TickRate::Hz50 };
    PossibleValuesParser::new(["50", "60"]).map(rate)
}

fn clocks() -> impl TypedValueParser<Value = Clock> {
    let clock = |name: String| if name == "clip" { Clock::Clip } else { Clock::Console };
    PossibleValuesParser::new(["console", "clip"]).map(clock)
}

fn qualities() -> impl TypedValueParser<Value = Quality> {
    let quality = |name: String| if name == "clean" { Quality::Clean } else { Quality::Console };
    PossibleValuesParser::new(["console", "clean"]).map(quality)
}

/// The names have hyphens for their spaces, and clap needs them for as long as the program runs.
fn one_of<T: Copy + Send + Sync + 'static>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let spelling = move |choice: &T| name(*choice).replace(' ', "-");
    let choice = move |text: String| all.iter().find(|it| spelling(it) == text).copied();
    let names = all.iter().map(|choice| &*spelling(choice).leak());
    PossibleValuesParser::new(names).try_map(move |text| choice(text).ok_or("no such choice"))
}

fn rates(range_hz: RangeInclusive<u32>) -> impl TypedValueParser<Value = u32> {
    let (lowest, highest) = range_hz.into_inner();
    value_parser!(u32).range(i64::from(lowest)..=i64::from(highest))
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    let seconds = text.parse().ok().filter(|seconds: &f64| seconds.is_finite() && *seconds > 0.0);
    seconds.ok_or("expected a number of seconds above 0")
}

fn asset_id(text: &str) -> Result<u32, &'static str> {
    let digits = text.strip_prefix("0x").unwrap_or(text);
    u32::from_str_radix(digits, 16).map_err(|_| "expected up to eight hexadecimal digits")
}

/// Other MusyX tools show IDs in hexadecimal.
fn id(text: &str) -> Result<u16, &'static str> {
    let id = text.strip_prefix("0x").map_or_else(|| text.parse(), |it| u16::from_str_radix(it, 16));
    id.map_err(|_| "expected a number from 0 to 65535, or from 0x0 to 0xFFFF")
}
