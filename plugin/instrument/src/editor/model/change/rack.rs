//! Changes to the rack's own banks and setup. Parts that play from other sets keep their sounds,
//! unless a song needs them.

use bankshot_engine::{PARTS, RackControls, Source as PartSource};
use bankshot_formats::midi::DRUM_CHANNEL;
use bankshot_formats::song::musixx::CHANNELS;
use bankshot_library::Result;
use bankshot_library::patch::{Nameable, Patch};

use super::{Change, Choice, bank_list};
use crate::editor::model::fit::{Fit, fit_of, holds};
use crate::editor::model::item::Thing;
use crate::editor::model::kits::KitPlan;
use crate::editor::work::source::{BankSet, Source};

impl Change {
    /// A bank, a song group or a setup.
    pub(super) fn take_for_rack(
        &mut self,
        source: &Source,
        own: &Patch,
        thing: Thing,
        is_alone: bool,
    ) -> Result<()> {
        self.bring_banks(source, own, is_alone)?;
        match thing {
            Thing::Named(Nameable::Setup { group, setup }) => self.choose_setup(group, Some(setup)),
            Thing::Named(Nameable::Group(id)) => self.choose_setup(id, None),
            _ => {}
        }
        Ok(())
    }

    /// Makes the rack what the song's clip expects. An SCC song needs only five parts.
    pub(super) fn take_song(&mut self, source: &Source, own: &Patch) -> Result<()> {
        self.result.is_for_a_song = true;
        self.all.controls.keyboard_part = None;
        let Some(song) = source.song.as_ref().filter(|_| source.banks.is_some()) else {
            let parts = Vec::from_iter(0..CHANNELS);
            self.put_waves(own, &parts);
            parts.iter().for_each(|&part| self.free_for_song(part, PartSource::Wave));
            self.all.settings.chip_limits = true;
            return Ok(());
        };
        self.bring_banks(source, own, false)?;
        self.patch.gather_parts();
        self.patch.group = own.group;
        self.patch.setup = own.setup;
        self.patch.follows_setup = true;
        self.patch.mix = own.mix;
        self.patch.knobs = Default::default();
        (0..PARTS).for_each(|part| self.free_for_song(part, PartSource::Program));
        self.all.settings = song.entry.game_settings(&self.all.settings);
        Ok(())
    }

    fn free_for_song(&mut self, part: usize, source: PartSource) {
        self.all.controls.parts[part] = RackControls::default().parts[part];
        self.reset_part(part, source);
    }

    fn bring_banks(&mut self, source: &Source, own: &Patch, is_alone: bool) -> Result<()> {
        let is_whole = self.patch.bank_names().count() == own.bank_names().count();
        if holds(&self.patch, source) && (is_whole || !is_alone) {
            return Ok(());
        }
        match &source.banks {
            Some(set) if !is_alone && fit_of(set, &self.patch) == Fit::Beside => {
                self.add_banks(set)?
            }
            _ => self.replace_banks(own),
        }
        Ok(())
    }

    fn add_banks(&mut self, set: &BankSet) -> Result<()> {
        let sound = self.patch.sound();
        let group = sound.song_group().and(sound.group().map(|it| it.id));
        let mut names = Vec::new();
        for (entry, loaded) in &set.members {
            if Fit::of(&loaded.bank, sound.banks()) != Fit::Held {
                self.patch = self.patch.with_added_bank(loaded)?;
                entry.lend_names(&mut self.patch);
                names.extend(self.patch.bank_names().last().map(str::to_owned));
            }
        }
        self.patch.find_silent_effects();
        self.patch.group = group.or(self.patch.group);
        self.result.news = Some(format!("Added {} to the project", names.join(", ")));
        Ok(())
    }

    /// Programs and effects of the old banks mean nothing in the new, but wave parts carry on.
    fn replace_banks(&mut self, own: &Patch) {
        let news = format!("Loaded {} in place of {}", bank_list(own), bank_list(&self.patch));
        self.result.news = Some(news);
        let mut patch = own.banks_alone();
        patch.group = own.group;
        patch.setup = own.setup;
        let earlier = std::mem::replace(&mut self.patch, patch);
        self.patch.succeed(earlier);
        self.reset_parts(|source| source != PartSource::Wave);
    }

    pub(in crate::editor::model) fn remove_bank(&mut self, index: usize) -> Result<()> {
        if self.patch.bank_names().count() > 1 {
            let name = self.patch.bank_names().nth(index).unwrap_or_default();
            self.result.news = Some(format!("Removed {name} from the project"));
            self.patch = self.patch.without_bank(index)?;
            self.patch.find_silent_effects();
        } else {
            self.replace_banks(&Patch::default());
        }
        Ok(())
    }

    /// A part's program and sends outrank the setup, so they have to let go for it to be heard.
    pub(in crate::editor::model) fn choose_setup(&mut self, group: u16, setup: Option<u16>) {
        self.patch.group = Some(group);
        self.patch.setup = setup;
        self.reset_parts(|source| source == PartSource::Program);
    }

    fn reset_parts(&mut self, is_reset: impl Fn(PartSource) -> bool) {
        for part in 0..PARTS {
            if self.patch.set_of_part(part) == 0 && is_reset(self.all.settings.parts[part].source) {
                self.reset_part(part, PartSource::Program);
            }
        }
    }

    fn reset_part(&mut self, part: usize, source: PartSource) {
        self.set_choice(
            part,
            Choice { source, has_drums: part == DRUM_CHANNEL, ..Choice::default() },
        );
        self.all.settings.parts[part].sends = [None; 2];
        self.kits[part] = KitPlan::Afresh;
    }
}
