//! Saving a song as MIDI clips, with the preset that plays them.

use std::path::{Path, PathBuf};

use bankshot_engine::Outputs;
use bankshot_formats::song::musixx::TickRate;

use crate::Result;
use crate::catalogue::SongEntry;
use crate::output::{Folder, Output, Written, folder_of};
use crate::preset::vstpreset;
use crate::selection::Selection;

/// Leaves room in a file's name for the channel and the instrument.
const LONGEST_NAME_BEFORE_PART: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Options {
    /// How often an endless loop plays; at least once.
    pub loops: u32,
    /// One clip for each channel and instrument.
    pub split: bool,
    /// For DAWs that draw ramps between a controller's points.
    pub guard_steps: bool,
    /// For SCC-Musixx songs.
    pub tick_rate: TickRate,
}

impl Default for Options {
    fn default() -> Self {
        Self { loops: 1, split: false, guard_steps: false, tick_rate: TickRate::default() }
    }
}

#[derive(Debug)]
pub enum Destination<'a, 'o> {
    /// The whole clip goes to this file, and anything else beside it.
    File(&'a Path, &'o Output),
    /// Files are named after the song. Split clips take the place of the whole one.
    Folder(&'a mut Folder<'o>),
}

/// Writes a song's clips and, if its `sound` is known, one `.vstpreset` that plays them.
/// Nothing is written unless all of it can be made. Not for the interface thread.
pub fn export(
    song: &SongEntry,
    sound: Option<&Selection>,
    options: &Options,
    destination: Destination<'_, '_>,
) -> Result<Written> {
    let setup = sound.and_then(|sound| Some(sound.patch.sound().setup()?.channels));
    let Options { loops, tick_rate, split, guard_steps } = *options;
    let mut clip = song.clip(&bankshot_clips::Options { loops, tick_rate, setup })?;
    clip.guards_every_step = guard_steps;
    let name_the_song = |cause| song.error(cause);
    let parts = if split { clip.split().map_err(name_the_song)? } else { Vec::new() };
    let keeps_whole = parts.is_empty() || matches!(destination, Destination::File(..));

    let mut beside;
    let (path, folder) = match destination {
        Destination::Folder(folder) => (folder.claim(&song.name, ".mid"), folder),
        Destination::File(path, output) => {
            beside = Folder::existing(folder_of(path), output);
            (path.to_owned(), &mut beside)
        }
    };
    let mut files: Vec<(PathBuf, Vec<u8>)> = Vec::new();
    if keeps_whole {
        files.push((path.clone(), clip.to_midi().map_err(name_the_song)?));
    }
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let stem = &stem[..stem.floor_char_boundary(LONGEST_NAME_BEFORE_PART)];
    for part in &parts {
        let midi = part.clip.to_midi().map_err(name_the_song)?;
        files.push((folder.claim(&format!("{stem} - {}", part.name), ".mid"), midi));
    }
    if let Some(Selection { patch, settings }) = sound {
        files.push((path.with_extension("vstpreset"), vstpreset(patch, settings, Outputs::Stereo)));
    }
    write_all(files, folder.output(), clip.warnings)
}

fn write_all(
    files: Vec<(PathBuf, Vec<u8>)>,
    output: &Output,
    warnings: Vec<String>,
) -> Result<Written> {
    files.iter().try_for_each(|(path, _)| output.check(path))?;
    let mut written = Written { files: Vec::new(), warnings };
    files.into_iter().try_for_each(|(path, bytes)| written.write(output, path, &bytes))?;
    Ok(written)
}
