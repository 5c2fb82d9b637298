//! The names and stars that a user has given to sounds. All instances and projects share them.
//!
//! Each is a small file of its own, so no write, failed or concurrent, can lose another.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use bankshot_engine::Wave;
use bankshot_formats::bank::{Group, Page};
use bankshot_formats::n64::{Outline, Zone};
use bankshot_library::catalogue::read_file;
use bankshot_library::names::printable;
use bankshot_library::output::Output;
use bankshot_library::patch::{Nameable, Patch};
use bankshot_library::{Error, Result};

const NAMES_FOLDER: &str = "names";
const FAVOURITES_FOLDER: &str = "favourites";

/// Knows a sound by its group's tables, which are the same whichever file or disc a bank is read
/// from, and can be had without its samples. It is the name of a file, and must not change.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct SoundKey(String);

/// Makes the keys of one group's things.
pub(crate) struct GroupKeys(u32);

impl GroupKeys {
    /// The tables of N64 banks are much alike, so `n64` adds what their zones are.
    pub(crate) fn new(group: &Group, n64: Option<&Outline>) -> Self {
        let mut digest = crc32fast::Hasher::new();
        let mut add = |number: u16, page: &Page| {
            digest.update([number, page.object.0].map(u16::to_be_bytes).as_flattened());
            digest.update(&[page.priority, page.voice_limit]);
        };
        let pages =
            group.song().into_iter().flat_map(|song| song.pages.iter().chain(&song.drum_pages));
        pages.for_each(|(&program, page)| add(program.into(), page));
        group.effects().iter().for_each(|effect| add(effect.id, &effect.page));
        for setup in group.song().into_iter().flat_map(|song| &song.setups) {
            digest.update(&setup.id.to_be_bytes());
            digest.update(setup.channels.map(|it| [it.program, it.volume, it.pan]).as_flattened());
        }
        if let Some(bank) = n64 {
            for Zone { key_map, wave, .. } in bank.zones() {
                digest.update(&[*key_map.keys.start(), *key_map.keys.end(), key_map.root_key]);
                digest.update(&(bank.waves[*wave].length as u32).to_be_bytes());
            }
        }
        digest.update(&group.id.to_be_bytes());
        Self(digest.finalize())
    }

    pub(crate) fn of(&self, thing: Nameable) -> SoundKey {
        SoundKey(format!("{:08x} {thing}", self.0))
    }
}

impl SoundKey {
    pub(crate) fn of_wave(wave: &Wave) -> Self {
        Self(format!("{:08x} wave", crc32fast::hash(&wave.map(i8::cast_unsigned))))
    }
}

/// Everything in a group that can have a name, itself included.
pub(crate) fn nameables(group: &Group) -> impl Iterator<Item = Nameable> {
    let id = group.id;
    let of_song = group.song().into_iter().flat_map(move |song| {
        let programs =
            song.pages.keys().map(move |&program| Nameable::Program { group: id, program });
        let drums = song
            .drum_pages
            .keys()
            .map(move |&program| Nameable::DrumProgram { group: id, program });
        programs
            .chain(drums)
            .chain(song.setups.iter().map(move |it| Nameable::Setup { group: id, setup: it.id }))
    });
    of_song
        .chain(group.effects().iter().map(|effect| Nameable::Effect(effect.id)))
        .chain([Nameable::Group(id)])
}

#[derive(Default)]
pub(crate) struct UsersMarks {
    pub(crate) names: BTreeMap<SoundKey, String>,
    pub(crate) favourites: BTreeSet<SoundKey>,
}

impl UsersMarks {
    /// A file that cannot be read costs its one name.
    pub(crate) fn read(config_folder: &Path) -> Self {
        let names_folder = config_folder.join(NAMES_FOLDER);
        let named = |key: SoundKey| {
            let bytes = read_file(&names_folder.join(&key.0)).ok()?;
            let name = printable(String::from_utf8(bytes).ok()?.trim());
            (!name.is_empty()).then_some((key, name))
        };
        let names = keys_in(&names_folder).filter_map(named).collect();
        Self { names, favourites: keys_in(&config_folder.join(FAVOURITES_FOLDER)).collect() }
    }

    /// Gives a patch and its sets the user's names, in place of their own.
    pub(crate) fn lend_names(&self, patch: &mut Patch) {
        for set in (0..patch.sets().count()).filter(|_| !self.names.is_empty()) {
            let set = patch.set_mut(set);
            for group in std::sync::Arc::clone(set.banks()).groups() {
                let keys = GroupKeys::new(group, set.n64_outline());
                for thing in nameables(group) {
                    self.names.get(&keys.of(thing)).inspect(|name| set.rename(thing, name));
                }
            }
            for wave in &mut set.waves {
                self.names
                    .get(&SoundKey::of_wave(&wave.samples))
                    .inspect(|name| wave.name.clone_from(name));
            }
        }
    }
}

fn keys_in(folder: &Path) -> impl Iterator<Item = SoundKey> + use<> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    entries.filter_map(|entry| entry.file_name().into_string().ok()).map(SoundKey)
}

/// An empty name takes the old one away.
pub(crate) fn write_name(config_folder: &Path, key: &SoundKey, name: &str) -> Result<()> {
    write(&config_folder.join(NAMES_FOLDER), key, Some(name).filter(|name| !name.is_empty()))
}

pub(crate) fn write_favourite(
    config_folder: &Path,
    key: &SoundKey,
    is_favourite: bool,
) -> Result<()> {
    write(&config_folder.join(FAVOURITES_FOLDER), key, is_favourite.then_some(""))
}

fn write(folder: &Path, key: &SoundKey, text: Option<&str>) -> Result<()> {
    let path = folder.join(&key.0);
    let failure = |cause| Error::in_file(&path, format_args!("cannot be written: {cause}"));
    match text {
        Some(text) => {
            std::fs::create_dir_all(folder).map_err(failure)?;
            Output::default().write(&path, text.as_bytes())
        }
        None => std::fs::remove_file(&path)
            .or_else(|cause| if path.exists() { Err(failure(cause)) } else { Ok(()) }),
    }
}
