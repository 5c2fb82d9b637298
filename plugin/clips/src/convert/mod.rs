//! From each family's songs to a clip.

mod channels;
mod musixx;
mod musyx;
mod n64;
mod standard;

use bankshot_formats::Result;
use bankshot_formats::song::musixx::TickRate;
use bankshot_formats::song::{Song, korg};

use crate::{ChannelSetup, Clip};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    /// How often an endless loop plays; at least once.
    pub loops: u32,
    /// For SCC-Musixx songs.
    pub tick_rate: TickRate,
    /// For MusyX songs: the song's MIDI setup, if its bank is at hand.
    pub setup: Option<[ChannelSetup; 16]>,
}

impl Default for Options {
    fn default() -> Self {
        Self { loops: 1, tick_rate: TickRate::default(), setup: None }
    }
}

impl Clip {
    /// Plays a song into a clip. Fails if a loop takes no time or the clip passes a limit.
    pub fn from_song(song: &Song, options: &Options) -> Result<Self> {
        let clip = match song {
            Song::Musyx(song) => musyx::convert(song, options)?,
            Song::Musixx(song) => musixx::convert(song, options)?,
            Song::N64(song) => n64::convert(song, options.loops)?,
            Song::Korg(song) => from_korg(song.clone()),
            Song::Midi(bytes) => standard::convert(bytes)?,
        };
        clip.settle()
    }
}

fn from_korg(korg::Song { ticks_per_beat, tempos, meters, tracks, end_tick }: korg::Song) -> Clip {
    Clip {
        ticks_per_beat,
        tempos,
        meters,
        tracks,
        end_tick,
        has_sound_per_track: true,
        ..Clip::default()
    }
}

/// Too large a tick is caught by the limit on a clip's length.
fn narrow(tick: u64) -> u32 {
    tick.try_into().unwrap_or(u32::MAX)
}
