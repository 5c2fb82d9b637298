//! The `.h` file that the authoring tool writes beside a bank, with names for its IDs.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use super::Search;

const LARGEST_FILE: u64 = 4 << 20;

/// The `#define` lines of one folder.
#[derive(Default)]
struct Definitions {
    /// Setups by the song's name in lower case.
    setups: HashMap<String, u16>,
    groups: BTreeMap<u16, String>,
    effects: BTreeMap<u16, String>,
}

/// Known games have tables of their own. Star Fox's header is even of an earlier build.
pub(super) fn find(search: &mut Search<'_>) {
    let mut by_folder: HashMap<&str, Definitions> = HashMap::new();
    let banks: Vec<usize> =
        search.banks().filter(|&it| search.bank(it).mixing.game.is_none()).collect();
    let songs = search.findings.songs[search.first_song..].iter().map(|song| &song.place);
    for place in banks.iter().map(|&bank| &search.bank(bank).place).chain(songs) {
        by_folder.entry(search.file(place.index()).folder()).or_default();
    }
    let headers = search.files(|_, file| {
        file.has_ending("h") && file.size <= LARGEST_FILE && by_folder.contains_key(file.folder())
    });
    search.each(headers, |search, file| {
        let text = search.read(&search.span(file))?;
        let definitions = by_folder.entry(search.file(file).folder()).or_default();
        String::from_utf8_lossy(&text)
            .split(['\n', '\r'])
            .for_each(|line| _ = definitions.add(line));
        Ok(())
    });
    for song in &mut search.findings.songs[search.first_song..] {
        let definitions = by_folder.get(song.place.file().folder());
        song.defined_setup =
            definitions.and_then(|it| it.setups.get(&song.name.to_lowercase()).copied());
    }
    for (folder, Definitions { groups, effects, .. }) in by_folder {
        let groups = Arc::new(groups);
        let effects = Arc::new(effects);
        for &bank in &banks {
            let bank = search.bank_mut(bank);
            if bank.place.file().folder() == folder {
                bank.group_names = Arc::clone(&groups);
                bank.effect_names = Arc::clone(&effects);
            }
        }
    }
}

impl Definitions {
    /// `None` for any other kind of line.
    fn add(&mut self, line: &str) -> Option<()> {
        let mut words = line.trim_start_matches('\u{FEFF}').split_whitespace();
        words.next().filter(|&word| word == "#define")?;
        let (kind, name) = words.next()?.split_at_checked(3)?;
        let number = words.next()?.trim_matches(['(', ')']).to_lowercase();
        let id = match number.strip_prefix("0x") {
            Some(digits) => u16::from_str_radix(digits, 16).ok()?,
            None => number.parse().ok()?,
        };
        let shown = name.trim_start_matches('_').to_owned();
        match kind {
            "SNG" => {
                self.setups.entry(name.to_lowercase()).or_insert(id);
                self.setups.entry(shown.to_lowercase()).or_insert(id);
            }
            "GRP" => _ = self.groups.entry(id).or_insert(shown),
            "SFX" => _ = self.effects.entry(id).or_insert(shown),
            _ => return None,
        }
        Some(())
    }
}
