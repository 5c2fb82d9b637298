//! Listing the songs of a file or a resource, which reads them.

use std::sync::Arc;

use bankshot_formats::limits::LISTED_SONGS;
use bankshot_formats::song::{self, Family, SongFile};

use super::scan::{Identity, Scan};
use super::{Location, SongEntry};
use crate::Result;

/// A pak can hold thousands of songs that each take long to fail, so a failure is charged too.
const CHARGE_FOR_DAMAGE: usize = 4 << 20;
const CHARGE_FOR_EXCESS: usize = 32 << 20;

impl Scan<'_> {
    /// A damaged song is listed with its error. This fails only once the catalogue is full.
    pub(super) fn add_songs(
        &mut self,
        (name, asset_id): Identity,
        family: Family,
        location: &Location,
        bytes: bankshot_formats::Result<Vec<u8>>,
    ) -> Result<()> {
        LISTED_SONGS.check(self.song_memory).map_err(|cause| location.error(cause))?;
        let entry = |name, warnings, song| SongEntry {
            name,
            asset_id,
            family,
            location: location.clone(),
            warnings,
            number: None,
            title: None,
            song,
        };
        let file = match bytes.and_then(|bytes| self.read_songs(&bytes, location)) {
            Ok(file) => file,
            Err(cause) => {
                self.catalogue.songs.push(entry(name, Vec::new(), Err(location.error(cause))));
                return Ok(());
            }
        };
        let mut warnings = file.warnings.iter().map(|warning| location.error(warning).to_string());
        let is_alone = matches!(&file.songs[..], [only] if only.number == 0);
        for member in file.songs {
            let name = match &member.name {
                _ if is_alone => name.clone(),
                Some(title) => format!("{name} {:02} {title}", member.number),
                None => format!("{name} {:02}", member.number),
            };
            let song = Ok(Arc::new(member.song));
            let entry = entry(name, warnings.by_ref().collect(), song);
            let number = Some(member.number).filter(|_| !is_alone);
            self.catalogue.songs.push(SongEntry { number, title: member.name, ..entry });
        }
        Ok(())
    }

    fn read_songs(&mut self, bytes: &[u8], at: &Location) -> bankshot_formats::Result<SongFile> {
        let file = song::read(bytes);
        self.song_memory += match &file {
            Ok(file) => file.songs.iter().map(|member| member.song.footprint()).sum(),
            Err(_) if at.resource.is_none() => 0,
            Err(bankshot_formats::Error::OverLimit(_)) => CHARGE_FOR_EXCESS,
            Err(_) => CHARGE_FOR_DAMAGE,
        };
        file
    }
}
