//! Saving a song as MIDI clips, with the preset that plays them.

use std::path::{Path, PathBuf};

use bankshot_clips::Clip;
use bankshot_engine::{Outputs, RackControls};
use bankshot_formats::song::musixx::TickRate;

use crate::catalogue::SongEntry;
use crate::file_type::FileType;
use crate::names::safe_stem;
use crate::output::{Folder, Output, PlannedFile, Written, folder_of};
use crate::preset::vstpreset_with;
use crate::selection::Selection;
use crate::{Result, seal, soundfont};

/// Leaves room in a file's name for the channel and the instrument.
const LONGEST_NAME_BEFORE_PART: usize = 64;
const PRESET_ENDING: &str = ".vstpreset";
const SOUNDFONT_ENDING: &str = ".sf2";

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

/// [`Options`], with those that have come since.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct AllOptions {
    pub basic: Options,
    /// One clip for each channel, whatever its instruments. It wins over [`Options::split`].
    pub split_by_channel: bool,
    /// MIDI files of type 0, which a DAW puts on one track.
    pub one_track: bool,
    /// A SoundFont of the programs that the song plays, beside its preset.
    pub soundfont: bool,
    /// For the preset.
    pub controls: RackControls,
}

impl From<Options> for AllOptions {
    fn from(basic: Options) -> Self {
        Self { basic, ..Self::default() }
    }
}

#[derive(Debug)]
pub enum Destination<'a, 'o> {
    /// The whole clip goes to this file, and anything else beside it.
    File(&'a Path, &'o Output),
    /// Files are named after the song. Split clips take the place of the whole one.
    Folder(&'a mut Folder<'o>),
}

/// [`export_with`] the first options only.
pub fn export(
    song: &SongEntry,
    sound: Option<&Selection>,
    options: &Options,
    destination: Destination<'_, '_>,
) -> Result<Written> {
    export_with(song, sound, &AllOptions::from(*options), destination)
}

/// A song as a clip for its `sound`, if that is known.
pub fn clip(song: &SongEntry, sound: Option<&Selection>, options: &Options) -> Result<Clip> {
    let setup = sound.and_then(|sound| Some(sound.patch.sound().setup()?.channels));
    let Options { loops, tick_rate, guard_steps, .. } = *options;
    let mut clip = song.clip(&bankshot_clips::Options { loops, tick_rate, setup })?;
    if let Some(bank) = sound.and_then(|sound| sound.patch.n64_outline()) {
        clip.restate_n64_levels(bank);
    }
    clip.guards_every_step = guard_steps;
    Ok(clip)
}

/// Writes a song's clips and, if its `sound` is known, one `.vstpreset` that plays them.
/// Nothing is written unless all of it can be made. Not for the interface thread.
pub fn export_with(
    song: &SongEntry,
    sound: Option<&Selection>,
    options: &AllOptions,
    destination: Destination<'_, '_>,
) -> Result<Written> {
    let clip = clip(song, sound, &options.basic)?;
    let keeps_whole = matches!(destination, Destination::File(..));
    let mut contents = SongFiles::of(&clip, options, keeps_whole).map_err(|it| song.error(it))?;
    let mut warnings = clip.warnings.clone();
    if let Some(sound @ Selection { patch, settings }) = sound {
        let preset = vstpreset_with(patch, settings, &options.controls, Outputs::Stereo);
        contents.sounds.push((PRESET_ENDING, seal::preset(preset)));
        let font = options.soundfont.then(|| soundfont::of_clip(sound, &clip));
        if let Some((font, remarks)) = font.transpose().map_err(|it| song.error(it))?.flatten() {
            contents.sounds.push((SOUNDFONT_ENDING, font));
            let warning =
                |remark| song.error(format_args!("in its SoundFont, {remark}")).to_string();
            warnings.extend(remarks.into_iter().map(warning));
        }
    }

    let mut beside;
    let (files, folder) = match destination {
        Destination::Folder(folder) => (contents.place_in(folder, &song.name), folder),
        Destination::File(path, output) => {
            output.check_for(path, FileType::Midi)?;
            beside = Folder::existing(folder_of(path), output);
            (contents.place_at(path, &mut beside)?, &mut beside)
        }
    };
    let mut written = Written { files: Vec::new(), warnings };
    written.warnings.extend(folder.take_warnings());
    let output = folder.output();
    files.iter().try_for_each(|(path, _)| output.check(path))?;
    files.into_iter().try_for_each(|(path, bytes)| written.write(output, path, bytes))?;
    Ok(written)
}

/// The files of one song, before they have names.
struct SongFiles {
    whole: Option<Vec<u8>>,
    /// Each with the part's name.
    parts: Vec<(String, Vec<u8>)>,
    /// The preset and the SoundFont, each with its ending.
    sounds: Vec<(&'static str, Vec<u8>)>,
}

type PlacedFiles<'a> = Vec<(PathBuf, &'a [u8])>;

impl SongFiles {
    fn of(clip: &Clip, options: &AllOptions, keeps_whole: bool) -> bankshot_formats::Result<Self> {
        let write = if options.one_track { Clip::to_one_track_midi } else { Clip::to_midi };
        let midi = |clip: &Clip| write(clip).map(seal::midi);
        let parts = match (options.split_by_channel, options.basic.split) {
            (true, _) => clip.split_by_channel()?,
            (false, true) => clip.split()?,
            (false, false) => Vec::new(),
        };
        let whole = (keeps_whole || parts.is_empty()).then(|| midi(clip)).transpose()?;
        let parts = parts.into_iter().map(|part| Ok((part.name, midi(&part.clip)?)));
        Ok(Self {
            whole,
            parts: parts.collect::<bankshot_formats::Result<_>>()?,
            sounds: Vec::new(),
        })
    }

    /// The clip and its preset get one name, by which `render` finds the one from the other.
    fn place_in(&self, folder: &mut Folder<'_>, name: &str) -> PlacedFiles<'_> {
        let whole = self.whole.iter().map(|bytes| (".mid", bytes));
        let named = whole.chain(self.sounds.iter().map(|(ending, bytes)| (*ending, bytes)));
        let planned =
            Vec::from_iter(named.map(|(ending, bytes)| PlannedFile { ending, bytes: Some(bytes) }));
        let paths = folder.claim_together(name, &planned);
        let stem = paths.first().map_or(safe_stem(name), |path| stem_of(path));
        let mut files =
            Vec::from_iter(paths.into_iter().zip(planned.iter().flat_map(|it| it.bytes)));
        self.place_parts(folder, &stem, &mut files);
        files
    }

    fn place_at(&self, path: &Path, beside: &mut Folder<'_>) -> Result<PlacedFiles<'_>> {
        let mut files = Vec::from_iter(self.whole.as_deref().map(|it| (path.to_owned(), it)));
        for (ending, bytes) in &self.sounds {
            let mut own = path.with_extension(&ending[1..]);
            beside.output().check(&own)?;
            if (PlannedFile { ending, bytes: Some(bytes) }).would_destroy(&own) {
                own = beside.claim_for(&stem_of(path), ending, bytes);
            }
            files.push((own, bytes));
        }
        self.place_parts(beside, &stem_of(path), &mut files);
        Ok(files)
    }

    /// They go after the whole clip, and before the preset.
    fn place_parts<'a>(&'a self, folder: &mut Folder<'_>, stem: &str, files: &mut PlacedFiles<'a>) {
        let stem = &stem[..stem.floor_char_boundary(LONGEST_NAME_BEFORE_PART)];
        let parts = self.parts.iter().map(|(name, midi)| {
            (folder.claim_for(&format!("{stem} - {name}"), ".mid", midi), &midi[..])
        });
        let place = usize::from(self.whole.is_some());
        files.splice(place..place, parts);
    }
}

fn stem_of(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// The preset that an export has put beside a clip: that of its name or, for a split clip, that of
/// its song's name.
pub fn preset_beside(clip: &Path) -> Option<PathBuf> {
    let stem = stem_of(clip);
    let song = stem.rsplit_once(" - Channel ").map(|(song, _)| song);
    let of_song = song.map(|song| clip.with_file_name(song.to_owned() + PRESET_ENDING));
    [clip.with_extension(&PRESET_ENDING[1..])].into_iter().chain(of_song).find(|it| it.is_file())
}
