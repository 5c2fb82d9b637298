//! The sound that plays a song: what the user has asked for, completed by what its game says.

mod game;
mod n64;
mod offer;
mod preset;

use std::path::PathBuf;

use bankshot_engine::{Banks, PARTS, Settings, Source};
use bankshot_formats::bank::{Group, Totals};
use bankshot_formats::game::Usage;
use bankshot_formats::song::Song;

use crate::catalogue::{BankEntry, Catalogue, Location, SongEntry, describe_doubt};
use crate::patch::{Fit, Patch};
use crate::wording::list;
use crate::{Error, Result};
pub use n64::N64Choices;
use offer::{Cue, Offer, Sources};

/// What the user has asked for. The default leaves everything to the song.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// Banks, SCC songs, or archives and folders of them.
    pub paths: Vec<PathBuf>,
    /// Names or asset IDs that narrow down `paths`, or else the song's own archive.
    pub bank_names: Vec<String>,
    pub group: Option<u16>,
    pub setup: Option<u16>,
    /// SCC waves overrule the parts' sources, and an SCC song turns the chip's limits on.
    /// Voices and aux effects that are left at their defaults give way to those of a song's game.
    pub settings: Settings,
}

/// The rest of a [`Request`].
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Extras {
    /// Whether the request's voices were asked for, even if they are the default.
    pub insists_on_voices: bool,
    /// From 0 to 127, in place of a song's own.
    pub volume: Option<u8>,
    /// Whether a MusyX song's sound is cut down to the instruments that it plays.
    pub is_small: bool,
    /// Whether a kit leaves out the effects that make no sound.
    pub skips_silent: bool,
    /// Whether effects play on when their keys come up.
    pub is_one_shot: bool,
    pub n64: N64Choices,
}

/// All that a rack or a preset needs.
#[derive(Clone, Debug)]
pub struct Selection {
    pub patch: Patch,
    pub settings: Settings,
}

/// A song, and the catalogue in which its bank may be.
pub type SongInCatalogue<'a> = (&'a SongEntry, &'a Catalogue);

/// Answers one request for any number of songs. Not for the interface thread.
#[derive(Debug, Default)]
pub struct Selector {
    request: Request,
    extras: Extras,
    offer: Offer,
    /// The banks that were loaded last. A game's songs mostly share theirs.
    latest: Option<(Vec<Location>, Patch)>,
    warnings: Vec<String>,
}

impl Selector {
    /// Lists the request's paths. Fails if one of them offers neither a bank nor waves.
    pub fn new(request: Request) -> Result<Self> {
        let offer = Offer::new(&request.paths)?;
        Ok(Self { warnings: offer.warnings().to_vec(), offer, request, ..Self::default() })
    }

    #[must_use]
    pub fn with_extras(self, extras: Extras) -> Self {
        Self { extras, ..self }
    }

    /// The files behind the request, which no output may replace.
    pub fn files(&self) -> &[PathBuf] {
        self.offer.files()
    }

    /// The asset ID of the bank that holds `group`, among those of the latest selection.
    pub fn asset_id_of(&self, group: u16) -> Option<u32> {
        let (locations, _) = self.latest.as_ref()?;
        let is_it = |bank: &&BankEntry| locations.contains(&bank.location) && bank.has_group(group);
        self.offer.all_banks().find(is_it)?.asset_id
    }

    /// What has been skipped, guessed or replaced since the last call.
    pub fn take_warnings(&mut self) -> Vec<String> {
        std::mem::take(&mut self.warnings)
    }

    /// The sound of a song's clip, if it is known. A bank that nobody asked for cannot fail it.
    pub fn select_for_export(&mut self, song: SongInCatalogue<'_>) -> Result<Option<Selection>> {
        let sources = self.offer.sources(&self.request, Some(song))?;
        let (song, _) = song;
        if sources.is_empty() {
            let lack = song.describe_lack().map(|lack| song.error(lack));
            self.warnings.extend(lack.map(|lack| format!("{lack}, so its clip gets no preset")));
            return Ok(None);
        }
        let Request { paths, bank_names, group, setup, .. } = &self.request;
        // One bank that is given for a file of many songs need not suit them all.
        let is_bank_unasked =
            song.number().is_some() || (paths.is_empty() && bank_names.is_empty());
        let is_unasked = is_bank_unasked && group.or(*setup).is_none();
        match self.select(&sources, Some(song)) {
            Err(error) if is_unasked => {
                self.warnings.push(format!("{} gets no preset: {error}", song.name));
                Ok(None)
            }
            selected => selected.map(Some),
        }
    }

    /// The sound to play on, which is the built-in bank if nothing else is at hand.
    pub fn select_or_built_in(&mut self, song: Option<SongInCatalogue<'_>>) -> Result<Selection> {
        let sources = self.offer.sources(&self.request, song)?;
        let song = song.map(|(song, _)| song);
        if let Some(song) = song.filter(|_| sources.is_empty()) {
            let lack = song.describe_lack().map(|lack| song.error(lack));
            self.warnings.extend(lack.map(|lack| format!("{lack}; the built-in bank plays")));
        }
        self.select(&sources, song)
    }

    fn select(&mut self, sources: &Sources, song: Option<&SongEntry>) -> Result<Selection> {
        let mut patch = self.load(sources)?;
        self.warnings.extend(sources.warning.clone());
        self.extras.n64.apply_to(&mut patch);
        let mut settings = self.request.settings;
        let is_scc_song = song.is_some_and(|song| song.waves().is_some());
        // In a batch, the group and setup that were asked for are meant for the other songs.
        let request = if is_scc_song { &Request::default() } else { &self.request };
        (patch.group, patch.setup) = group_and_setup(patch.banks(), request, sources.cue)
            .map_err(|cause| cause.within(sources.describe_banks()))?;
        if let Some(Song::Musixx(waves)) = sources.waves.as_deref() {
            patch.set_waves_from(waves);
            settings.parts.iter_mut().for_each(|part| part.source = Source::Wave);
        }
        settings.chip_limits |= is_scc_song;
        self.lay_out_kits(sources, &mut patch);
        let mut selection = Selection { patch, settings };
        // What a song's game says means nothing in the built-in bank.
        if let Some(song) = song.filter(|_| !sources.banks.is_empty()) {
            self.follow_game(song, &mut selection);
            self.check(song, &mut selection.patch)?;
        }
        selection.patch.mix.volume = self.extras.volume.unwrap_or(selection.patch.mix.volume);
        Ok(selection)
    }

    fn follow_game(&self, song: &SongEntry, Selection { patch, settings }: &mut Selection) {
        let default = Settings::default();
        let games = song.game_settings(settings);
        patch.mix = song.game_mix();
        if self.extras.insists_on_voices || settings.voices != default.voices {
            patch.mix.spare_slots = 0;
        } else {
            settings.voices = games.voices;
        }
        if settings.aux == default.aux {
            settings.aux = games.aux;
        }
    }

    /// Warns of a guess and of what will not sound, and cuts the patch down if that is wanted.
    fn check(&mut self, song: &SongEntry, patch: &mut Patch) -> Result<()> {
        let Request { paths, bank_names, setup, .. } = &self.request;
        let is_own = paths.is_empty() && bank_names.is_empty() && setup.is_none();
        let guess = song.pairing().filter(|_| is_own).and_then(|it| it.describe_guess());
        self.warnings.extend(guess.map(|guess| song.error(guess).to_string()));
        let sound = patch.sound();
        let usage = song.musyx().filter(|_| patch.n64_bank().is_none()).and_then(Usage::of);
        let (Some(usage), Some(group), Some(setup)) = (usage, sound.song_group(), sound.setup())
        else {
            return Ok(());
        };
        let doubt = usage.doubt(group, setup, &**patch.banks());
        self.warnings.extend(doubt.map(|doubt| song.error(describe_doubt(&doubt)).to_string()));
        if self.extras.is_small {
            *patch = patch.cut_down_to(usage.cut_down(group, setup))?;
        }
        Ok(())
    }

    /// Banks that are given one by one keep that order on the keys, so that one more moves none.
    fn lay_out_kits(&self, sources: &Sources, patch: &mut Patch) {
        patch.one_shots = [self.extras.is_one_shot; PARTS];
        let sound = patch.sound();
        if sound.song_group().is_some() {
            return;
        }
        let mut kit = sound.kit(0);
        if sound.group().is_none() && sources.banks.iter().all(BankEntry::is_given) {
            kit.sort_by_cached_key(|&id| {
                let has_it = |group: &Group| group.effects().iter().any(|effect| effect.id == id);
                sources.banks.iter().position(|bank| bank.groups().iter().any(has_it))
            });
        }
        if self.extras.skips_silent {
            patch.find_silent_effects();
            kit.retain(|&id| !patch.is_silent(id));
        }
        if kit != sound.kit(0) {
            patch.kits.fill(kit);
        }
    }

    fn load(&mut self, sources: &Sources) -> Result<Patch> {
        let entries = &sources.banks;
        let places: Vec<Location> = entries.iter().map(|entry| entry.location.clone()).collect();
        if let Some((_, patch)) = self.latest.as_ref().filter(|(latest, _)| *latest == places) {
            return Ok(patch.clone());
        }
        let mut banks = Vec::new();
        let mut totals = Totals::default();
        for entry in entries {
            let loaded = entry.load()?;
            totals.add(&loaded.bank, loaded.agsc.len()).map_err(|cause| {
                entry.location.error(format_args!("{cause}; choose fewer banks"))
            })?;
            banks.push(loaded);
        }
        let mut patch = Patch::with_banks(&banks)?;
        entries.iter().for_each(|entry| entry.lend_names(&mut patch));
        self.warnings.extend_from_slice(patch.warnings());
        // Banks that their game loads together are meant to be.
        if entries.last().is_some_and(|last| last.with_needs().len() < entries.len()) {
            let fits = entries
                .iter()
                .zip(&banks)
                .map(|(it, loaded)| (it, Fit::of(&loaded.bank, patch.banks())));
            let clashing =
                fits.filter(|&(_, fit)| fit == Fit::Instead).map(|(entry, _)| &entry.name);
            self.warnings.extend(describe_clash(clashing.collect()));
        }
        self.latest = Some((places, patch.clone()));
        Ok(patch)
    }
}

fn describe_clash(banks: Vec<&String>) -> Option<String> {
    let outcome = "the earlier one wins, so some sounds come out wrong; choose with --bank-name";
    (!banks.is_empty())
        .then(|| format!("{}: IDs clash with an earlier bank's, and {outcome}", list(banks)))
}

/// From the request, or else from the song, or else the first ones.
fn group_and_setup(
    banks: &Banks,
    request: &Request,
    song: Cue,
) -> Result<(Option<u16>, Option<u16>)> {
    let has_setup = |group: &&Group, id: u16| {
        group.song().is_some_and(|song| song.setups.iter().any(|it| it.id == id))
    };
    let songs_setup =
        song.setup.filter(|_| request.group.is_none_or(|id| song.group.is_none_or(|it| it == id)));
    let setup = request.setup.or(songs_setup);
    // A project numbers its setups across its groups, so a setup mostly names its group.
    let holders = banks.groups().filter(|group| setup.is_some_and(|id| has_setup(group, id)));
    let holder = holders.min_by_key(|group| Some(group.id) != song.group).map(|group| group.id);
    let inferred =
        if request.setup.is_some() { holder.or(song.group) } else { song.group.or(holder) };
    let group = match request.group.or(inferred) {
        Some(id) => Some(banks.groups().find(|group| group.id == id).ok_or_else(|| {
            let known = list(banks.groups().map(describe));
            Error::new(format_args!("there is no group {id}; the groups are: {known}"))
        })?),
        None => banks.groups().find(|group| group.song().is_some()),
    };
    let setups = group.and_then(Group::song).map_or(&[][..], |song| &song.setups);
    let mut setup_ids = setups.iter().map(|setup| setup.id);
    match setup {
        Some(id) if !group.is_some_and(|group| has_setup(&group, id)) => {
            let known = list(setup_ids);
            Err(Error::new(format_args!("there is no MIDI setup {id}; the setups are: {known}")))
        }
        wanted => Ok((group.map(|group| group.id), wanted.or(setup_ids.next()))),
    }
}

fn describe(group: &Group) -> String {
    format!("{} ({})", group.id, if group.song().is_some() { "songs" } else { "effects" })
}
