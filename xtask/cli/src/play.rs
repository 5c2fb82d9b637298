//! `render`, `trace` and `preset`: the commands that put a sound together.

use std::io::IsTerminal;
use std::path::Path;
use std::sync::Arc;

use bankshot_clips::Playback;
use bankshot_engine::Outputs;
use bankshot_formats::detect::Kind;
use bankshot_formats::limits;
use bankshot_formats::song::Song;
use bankshot_library::catalogue::{Catalogue, SongEntry, identify};
use bankshot_library::event_list::EventList;
use bankshot_library::names::printable;
use bankshot_library::output::Output;
use bankshot_library::performance::{Input, Performance};
use bankshot_library::render::render_to_wav;
use bankshot_library::selection::{Selection, Selector, SongInCatalogue};
use bankshot_library::wording::list;
use bankshot_library::{Error, Result, preset, trace};

use crate::arguments::{Music, Preset, Render, Sound, Trace};
use crate::console;

pub(crate) fn render(arguments: &Render) -> Result<()> {
    let piece = Piece::read(&arguments.music)?;
    let (Selection { patch, settings }, output) = select(&arguments.sound, Some(&piece))?;
    let path = arguments.output.as_path();
    output.check(path)?;
    let performance = Performance::new(piece.input(), &arguments.options());
    let performance = performance.map_err(|cause| piece.error(cause))?;
    let seconds = render_to_wav(performance, (patch.sound(), &settings), (path, &output))?;
    announce(&format!("{seconds:.1} s"), path)
}

pub(crate) fn trace(arguments: &Trace) -> Result<()> {
    let piece = Piece::read(&arguments.music)?;
    let (Selection { patch, settings }, _) = select(&arguments.sound, Some(&piece))?;
    match (piece.input(), arguments.length.ticks, arguments.length.ms) {
        (Input::Song(Song::Musixx(song)), Some(ticks), _) => {
            limits::REPLAYER_TICKS.check(ticks as usize).map_err(|cause| piece.error(cause))?;
            console::print_with(|mut csv| song.write_trace(ticks, &mut csv))
        }
        (Input::Song(Song::Musixx(_)), ..) => {
            Err(piece.error("is an SCC-Musixx song, which is traced with --ticks"))
        }
        (input, _, Some(ms)) => {
            let trace = trace::Trace::new(input, ms.into()).map_err(|cause| piece.error(cause))?;
            console::print_with(|mut csv| trace.write(patch.sound(), &settings, &mut csv))
        }
        _ => Err(piece.error("is no SCC-Musixx song, so it is traced with --ms")),
    }
}

pub(crate) fn preset(arguments: &Preset) -> Result<()> {
    let (Selection { patch, settings }, output) = select(&arguments.sound, None)?;
    let (outputs, plugin) = if arguments.multi {
        (Outputs::Multi, "Bankshot Multi")
    } else {
        (Outputs::Stereo, "Bankshot")
    };
    output.write_preset(&arguments.output, &preset::vstpreset(&patch, &settings, outputs))?;
    announce(&format!("a preset for {plugin}"), &arguments.output)
}

/// Only to a person: a script may have made standard output the file itself.
fn announce(what: &str, path: &Path) -> Result<()> {
    if !std::io::stdout().is_terminal() {
        return Ok(());
    }
    console::print(format_args!("Wrote {what} to {}.\n", printable(&path.to_string_lossy())))
}

/// The sound to play on, and an output that spares all that was read.
fn select(sound: &Sound, piece: Option<&Piece<'_>>) -> Result<(Selection, Output)> {
    let mut selector = Selector::new(sound.request())?.with_extras(sound.extras());
    let song = piece.and_then(Piece::song);
    let selection = selector.select_or_built_in(song)?;
    console::warn(selector.take_warnings());
    let files =
        song.map_or(&[][..], |(_, catalogue)| catalogue.files()).iter().chain(selector.files());
    let inputs = files.map(AsRef::as_ref).chain(piece.map(|piece| piece.path));
    Ok((selection, Output::sparing(inputs)))
}

/// The one piece of music that a command plays.
struct Piece<'a> {
    path: &'a Path,
    content: Content,
}

enum Content {
    Song { song: Arc<Song>, entry: Box<SongEntry>, catalogue: Catalogue },
    Midi(Playback),
    Events(EventList),
}

impl<'a> Piece<'a> {
    fn read(Music { input: path, song }: &'a Music) -> Result<Self> {
        let in_file = |cause| Error::in_file(path, cause);
        let identified = if path.is_dir() { None } else { Some(identify(path)?) };
        let content = match identified {
            Some((Ok(Kind::Midi), bytes)) => {
                Content::Midi(Playback::read(&bytes).map_err(|cause| in_file(cause.into()))?)
            }
            Some((Ok(Kind::EventList), bytes)) => {
                Content::Events(EventList::read(&bytes).map_err(in_file)?)
            }
            _ => {
                let catalogue = console::scan(&[path]);
                let entry = Box::new(choose(&catalogue, song.as_deref(), path)?.clone());
                console::warn(&catalogue.failures);
                console::warn(&catalogue.warnings);
                console::warn(&entry.warnings);
                Content::Song { song: entry.load()?, entry, catalogue }
            }
        };
        Ok(Self { path, content })
    }

    fn input(&self) -> Input<'_> {
        match &self.content {
            Content::Song { song, .. } => Input::Song(song),
            Content::Midi(playback) => Input::Midi(playback),
            Content::Events(list) => Input::Events(list),
        }
    }

    fn song(&self) -> Option<SongInCatalogue<'_>> {
        match &self.content {
            Content::Song { entry, catalogue, .. } => Some((entry, catalogue)),
            Content::Midi(_) | Content::Events(_) => None,
        }
    }

    fn error(&self, cause: impl std::fmt::Display) -> Error {
        match self.song() {
            Some((entry, _)) => entry.error(cause),
            None => Error::in_file(self.path, cause),
        }
    }
}

fn choose<'a>(catalogue: &'a Catalogue, name: Option<&str>, path: &Path) -> Result<&'a SongEntry> {
    match (&catalogue.songs[..], name) {
        ([], _) => Err(catalogue.failures.first().cloned().unwrap_or_else(|| {
            Error::in_file(path, "holds no song; to play MIDI on a bank, give it with --bank")
        })),
        (_, Some(name)) => catalogue.song_named(name).map_err(|cause| Error::in_file(path, cause)),
        ([only], None) => Ok(only),
        (several, None) => {
            let names = list(several.iter().map(|song| &song.name));
            Err(Error::in_file(path, format_args!("choose one of its songs with --song: {names}")))
        }
    }
}
