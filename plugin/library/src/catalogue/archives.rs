//! Listing paks and discs.

use std::collections::HashSet;
use std::io::{Read, Seek};

use bankshot_formats::archive::{
    DiscFile, Resource, ResourceKind, Window, disc_files, is_pak, pak_resources,
};
use bankshot_formats::bank::Chunks;
use bankshot_formats::limits::{DISC_CONTENT, LISTED_SONGS, PAK_RESOURCES};
use bankshot_formats::song::Family;

use super::Location;
use super::disc::Disc;
use super::files::open_file;
use super::scan::Scan;
use crate::wording::asset_name;
use crate::{Error, Result};

/// What listing one pak or disc has taken so far.
#[derive(Default)]
pub(super) struct ArchiveCost {
    resources: usize,
    decompressed_bytes: usize,
}

impl ArchiveCost {
    fn check(&self) -> bankshot_formats::Result<()> {
        PAK_RESOURCES.check(self.resources).and(DISC_CONTENT.check(self.decompressed_bytes))
    }
}

impl Scan<'_> {
    /// Gives the reason if the pak holds no sound.
    pub(super) fn list_loose_pak(&mut self, location: Location) -> Result<Option<Error>> {
        let (mut file, extent) = open_file(location.path())?;
        let count = self.list_pak(&mut Window::new(&mut file, extent), &location)?;
        let hint = "this pak holds no banks or songs; try AudioGrp.pak or MidiData.pak";
        Ok((count == 0).then(|| location.error(hint)))
    }

    /// Gives the reason if the disc holds no sound.
    pub(super) fn list_disc(&mut self, location: Location) -> Result<Option<Error>> {
        let mut disc = Disc::open(location.path())?;
        let extent = disc.extent();
        let files = disc_files(&mut Window::new(&mut disc, extent));
        let files = files.map_err(|cause| location.error(cause))?;
        self.collection = location.path().to_owned();
        // Each look at a file unpacks megabytes, so the rest are tried only if the paks fail.
        let is_named_pak = |file: &DiscFile| file.name.to_ascii_lowercase().ends_with(".pak");
        let (paks, mut others): (Vec<_>, Vec<_>) = files.into_iter().partition(is_named_pak);
        others.sort_by_key(|file| file.extent.start);
        let failures = self.catalogue.failures.len();
        let has_sound = self.list_disc_files(&mut disc, paks, &location)?
            || self.list_disc_files(&mut disc, others, &location)?;
        let is_explained = has_sound || self.catalogue.failures.len() > failures;
        let cause = "this GameCube disc holds no paks with Metroid Prime banks or songs";
        Ok((!is_explained).then(|| location.error(cause)))
    }

    /// Whether any of the files holds sound. A damaged one is noted, but a limit ends the listing.
    fn list_disc_files(
        &mut self,
        disc: &mut Disc,
        files: Vec<DiscFile>,
        location: &Location,
    ) -> Result<bool> {
        let mut has_sound = false;
        for file in files {
            let listed = self.list_disc_file(disc, file, location);
            let spent = self.archive_cost.check().and(LISTED_SONGS.check(self.song_memory));
            disc.check_effort().and(spent).map_err(|cause| location.error(cause))?;
            match listed {
                Ok(count) => has_sound |= count > 0,
                Err(error) => self.catalogue.failures.push(error),
            }
        }
        Ok(has_sound)
    }

    fn list_disc_file(
        &mut self,
        disc: &mut Disc,
        file: DiscFile,
        location: &Location,
    ) -> Result<usize> {
        const HEADER_SIZE: usize = 8;
        if self.is_cancelled() || file.extent.end - file.extent.start < HEADER_SIZE as u64 {
            return Ok(0);
        }
        let mut pak = Window::new(disc, file.extent.clone());
        let location = Location { disc_file: Some(file), ..location.clone() };
        match pak.read(0, HEADER_SIZE, "the file") {
            Ok(head) if is_pak(&head) => self.list_pak(&mut pak, &location),
            Ok(_) => Ok(0),
            Err(cause) => Err(location.error(cause)),
        }
    }

    /// Adds a pak's banks and songs, and says how many it holds.
    fn list_pak<S: Read + Seek>(
        &mut self,
        pak: &mut Window<'_, S>,
        location: &Location,
    ) -> Result<usize> {
        let resources = pak_resources(pak).map_err(|cause| location.error(cause))?;
        for resource in &resources {
            if self.is_cancelled() || !self.wants(resource) {
                continue;
            }
            let is_read = resource.kind == ResourceKind::Song || resource.name.is_none();
            self.archive_cost.resources += 1;
            self.archive_cost.decompressed_bytes += if is_read { resource.cost } else { 0 };
            self.archive_cost.check().map_err(|cause| location.error(cause))?;
            self.list_resource(pak, resource, location)?;
        }
        Ok(resources.len())
    }

    fn list_resource<S: Read + Seek>(
        &mut self,
        pak: &mut Window<'_, S>,
        resource: &Resource,
        location: &Location,
    ) -> Result<()> {
        let location = Location { resource: Some(resource.clone()), ..location.clone() };
        let identity =
            |name: Option<String>| (name.unwrap_or(asset_name(resource.id)), Some(resource.id));
        let name = resource.name.clone();
        if resource.kind == ResourceKind::Song {
            return self.add_songs(identity(name), Family::Musyx, &location, resource.read(pak));
        }
        let own_name = || own_name(&resource.read(pak).ok()?);
        self.add_bank(identity(name.or_else(own_name)), location);
        Ok(())
    }

    fn wants(&mut self, resource: &Resource) -> bool {
        let Resource { kind, id, stored_size, .. } = *resource;
        let is_wanted = |ids: &HashSet<u32>| kind == ResourceKind::Bank && ids.contains(&id);
        self.wanted_banks.as_ref().is_none_or(is_wanted)
            && self.resources.insert((self.collection.clone(), kind, id, stored_size))
    }
}

fn own_name(agsc: &[u8]) -> Option<String> {
    Some(Chunks::from_agsc(agsc).ok()?.name().to_owned()).filter(|name| !name.is_empty())
}
