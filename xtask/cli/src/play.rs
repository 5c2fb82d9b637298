//! `render`, `trace` and `preset`: the commands that put a sound together.

use std::path::{self, Path};

use bankshot_engine::{Outputs, Source};
use bankshot_formats::limits;
use bankshot_formats::song::Song;
use bankshot_library::names::path_text;
use bankshot_library::output::{Folder, Output, Written};
use bankshot_library::performance::{Input, Performance, holds_for};
use bankshot_library::render::{Rendered, check_wav_path, write_wav};
use bankshot_library::selection::Selection;
use bankshot_library::wording::count;
use bankshot_library::{Result, preset, trace};

use crate::arguments::{Music, Preset, Render, Sound, Timing, Trace};
use crate::batch::BatchTally;
use crate::console::{self, Outcome};
use crate::flag::Flag;
use crate::idle::{self, FlagContext, IdleFlags, Purpose};
use crate::pieces::{Piece, Repertoire, UnreadPiece, choice_needed};
use crate::sounds::{ChosenSound, Sounds};

pub(crate) fn render(arguments: &Render) -> Result<Outcome> {
    let Render { music, output: path, .. } = arguments;
    let repertoire = Repertoire::read(&music.input)?;
    let entries = repertoire.entries(music)?;
    let mut performer =
        Performer::new(&arguments.sound, Some(&arguments.timing), music, &repertoire)?;
    performer.idle = performer.idle.with(Flag::Clock, arguments.clock.is_some());
    let inputs = repertoire.files().iter().chain(performer.sounds.files()).chain([&music.input]);
    let output = Output::sparing(inputs);
    if !path.is_dir() {
        check_wav_path(path, &output)?;
    }
    if is_meant_as_folder(path, entries.len()) {
        let folder = Folder::create(path, &output)?;
        return render_all(
            arguments,
            &entries,
            performer,
            folder,
            BatchTally::of_listing(repertoire.catalogue()),
        );
    }
    let entry = only_entry(music, &repertoire, &entries)?;
    let rendered = performer.render(entry, arguments, path, &output)?;
    console::warn(&rendered.warnings);
    performer.idle.report();
    console::announce(&format!("{:.1} s", rendered.seconds), path).map(|()| Outcome::Done)
}

/// A new name is a folder's if it ends in a slash, or if several songs cannot be one WAV file.
fn is_meant_as_folder(path: &Path, song_count: usize) -> bool {
    let is_wav = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("wav"));
    path.is_dir()
        || path_text(path).ends_with(path::is_separator)
        || song_count > 1 && !is_wav && !path.exists()
}

fn render_all(
    arguments: &Render,
    entries: &[UnreadPiece<'_>],
    mut performer: Performer<'_>,
    mut folder: Folder<'_>,
    mut tally: BatchTally,
) -> Result<Outcome> {
    let bar = console::progress_bar("Rendering", entries.len());
    for &entry in entries {
        let name = entry.name();
        tally.run(&bar, &name, || {
            let path = folder.claim(&name, ".wav");
            let stepped_round = folder.take_warnings();
            let rendered = performer.render(entry, arguments, &path, folder.output())?;
            Ok(Written { files: vec![path], warnings: [stepped_round, rendered.warnings].concat() })
        });
    }
    bar.finish_and_clear();
    tally.warnings += performer.idle.report();
    tally.sum_up(&format!("Rendered {}", count(tally.done, "song")), &arguments.output)
}

/// What else in its archive or folder is wrong does not fail the one piece.
fn only_entry<'a>(
    music: &Music,
    repertoire: &Repertoire,
    entries: &[UnreadPiece<'a>],
) -> Result<UnreadPiece<'a>> {
    let &[only] = entries else { return Err(choice_needed(music, entries)) };
    if let Some(catalogue) = repertoire.catalogue() {
        console::warn(&catalogue.failures);
        console::warn(&catalogue.warnings);
    }
    Ok(only)
}

pub(crate) fn trace(arguments: &Trace) -> Result<()> {
    let music = &arguments.music;
    let repertoire = Repertoire::read(&music.input)?;
    let piece = only_entry(music, &repertoire, &repertoire.entries(music)?)?.read()?;
    let mut performer = Performer::new(&arguments.sound, None, music, &repertoire)?;
    let (ChosenSound { selection, controls, .. }, warnings) =
        performer.prepare(&piece, Purpose::Trace)?;
    console::warn(warnings);
    performer.idle.report();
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
            let trace = trace.with_controls(controls);
            console::warn(unplayable(&piece, trace.performance(), &selection));
            let Selection { patch, settings } = selection;
            console::print_with(|mut csv| trace.write(patch.sound(), &settings, &mut csv))
        }
        _ => Err(piece.error("is no SCC-Musixx song, so it is traced with --ms")),
    }
}

pub(crate) fn preset(arguments: &Preset) -> Result<()> {
    let mut sounds = Sounds::new(&arguments.sound, arguments.sound.extras())?;
    let chosen = sounds.for_playing(None)?;
    console::warn(sounds.take_warnings());
    idle::report_for(&arguments.sound, &chosen, Purpose::Preset);
    let ChosenSound { selection, controls, .. } = chosen;
    let (outputs, plugin) = if arguments.multi {
        (Outputs::Multi, "Bankshot Multi")
    } else {
        (Outputs::Stereo, "Bankshot")
    };
    let bytes = preset::vstpreset_with(&selection.patch, &selection.settings, &controls, outputs);
    Output::sparing(sounds.files()).write_preset(&arguments.output, &bytes)?;
    console::announce(&format!("a preset for {plugin}"), &arguments.output)
}

/// Gives pieces their sounds, and keeps track of the flags that none of them heeds.
struct Performer<'a> {
    sounds: Sounds<'a>,
    idle: IdleFlags,
}

impl<'a> Performer<'a> {
    fn new(
        sound: &'a Sound,
        timing: Option<&Timing>,
        music: &Music,
        repertoire: &Repertoire,
    ) -> Result<Self> {
        let has_no_choice = music.song.is_some() && repertoire.catalogue().is_none();
        let idle = IdleFlags::new(sound, timing).with(Flag::Song, has_no_choice);
        Ok(Self { sounds: Sounds::new(sound, sound.extras())?, idle })
    }

    /// The piece's sound, and the warnings about the two.
    fn prepare(
        &mut self,
        piece: &Piece<'_>,
        purpose: Purpose,
    ) -> Result<(ChosenSound, Vec<String>)> {
        let chosen = match piece {
            Piece::Song(_, song) => self.sounds.for_playing(Some(*song))?,
            Piece::File(file) if matches!(file.input(), Input::Midi(_)) => {
                self.sounds.for_clip(file.path())?
            }
            Piece::File(_) => self.sounds.for_playing(None)?,
        };
        self.idle.note(&FlagContext {
            purpose,
            song: piece.song(),
            selection: Some(&chosen.selection),
            is_from_preset: chosen.is_from_preset,
        });
        let sound = chosen.selection.patch.sound();
        let own = piece.warnings().iter().filter(|warning| holds_for(warning, &sound)).cloned();
        let warnings = own.chain(self.sounds.take_warnings()).collect();
        Ok((chosen, warnings))
    }

    fn render(
        &mut self,
        entry: UnreadPiece<'_>,
        arguments: &Render,
        path: &Path,
        output: &Output,
    ) -> Result<Rendered> {
        let piece = entry.read()?;
        let (ChosenSound { selection, controls, .. }, mut warnings) =
            self.prepare(&piece, Purpose::Audio)?;
        let options = arguments.options();
        let clock = arguments.clock.unwrap_or(options.default_clock());
        let mut performance = Performance::with_clock(piece.input(), &options, clock)
            .map_err(|it| piece.error(it))?;
        performance.controls = controls;
        warnings.extend(unplayable(&piece, &performance, &selection));
        let Selection { patch, settings } = selection;
        let mut rendered = write_wav(performance, patch.sound(), &settings, path, output)?;
        rendered.warnings.splice(..0, warnings);
        Ok(rendered)
    }
}

fn unplayable(piece: &Piece<'_>, performance: &Performance, selection: &Selection) -> Vec<String> {
    let Selection { patch, settings } = selection;
    // Choosing a MusyX song's bank has already told what that bank lacks.
    let is_on_waves = settings.parts.iter().all(|part| part.source == Source::Wave);
    if matches!(piece.song(), Some(Song::Musyx(_))) && !is_on_waves {
        return Vec::new();
    }
    let warnings = performance.unplayable(&patch.sound(), settings);
    warnings.iter().map(|warning| piece.error(warning).to_string()).collect()
}
