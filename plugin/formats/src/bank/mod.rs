//! MusyX banks: the AGSC containers and the four chunks inside them.
//!
//! Offsets are checked here, once. What a reader returns can be played without further checks.

mod adpcm;
mod agsc;
mod command;
pub mod listing;
mod outline;
mod pool;
mod project;
mod reach;
mod sample;
pub(crate) mod structure;
mod table;
mod totals;
mod trim;
mod vadpcm;
mod variant;
pub mod writer;

pub use agsc::{Chunks, is_agsc};
pub use command::{Command, Opcode};
pub use outline::{Instruments, SampleOutline};
pub(crate) use outline::{Outline, read_groups};
pub use pool::{KeymapEntry, LayerEntry, ObjectId, ObjectKind, Pool};
pub use project::{ChannelSetup, Effect, Group, GroupContent, Page, Setup, SongGroup};
pub use reach::Started;
pub use sample::{Sample, SampleFormat};
pub use table::{DlsAdsr, LinearAdsr, Table};
pub use totals::Totals;
pub use trim::trimmed_agsc;
pub(crate) use variant::Variant;

use crate::{Error, Result};

/// The version of the console's sound library that a bank was made for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Runtime {
    /// MusyX 2.0.0. Raw sets get this too.
    #[default]
    Prime1,
    /// MusyX 2.0.3: a low-pass per voice, and voice limits counted per program.
    Prime2,
}

/// One bank, with its samples decoded.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bank {
    pub name: String,
    pub runtime: Runtime,
    pub pool: Pool,
    pub groups: Vec<Group>,
    pub samples: Vec<Sample>,
    /// One line for each object that was left out because it is damaged.
    pub warnings: Vec<String>,
}

impl Bank {
    /// Reads an AGSC file of either game.
    pub fn from_agsc(bytes: &[u8]) -> Result<Self> {
        Self::from_chunks(&Chunks::from_agsc(bytes)?)
    }

    pub fn from_chunks(chunks: &Chunks<'_>) -> Result<Self> {
        let mut damage = Damage::default();
        let groups = project::read(chunks.project, project::ProjectLayout::GameCube, &mut damage)?;
        let pool = pool::read(chunks.pool, &mut damage)?;
        let samples = sample::read(chunks.directory, chunks.samples.rest(), &mut damage)?;
        let name = chunks.name.clone();
        let runtime = chunks.runtime;
        Ok(Self { name, runtime, pool, groups, samples, warnings: damage.into_warnings() })
    }
}

/// The damaged objects met while reading a bank.
#[derive(Default)]
struct Damage {
    warnings: Vec<String>,
    unlisted: usize,
}

impl Damage {
    /// Nobody reads more warnings than this, and a wrecked bank has thousands.
    const MOST_LISTED: usize = 32;

    fn skip(&mut self, object: std::fmt::Arguments<'_>, error: &Error) {
        if self.warnings.len() < Self::MOST_LISTED {
            self.warnings.push(format!("skipped {object}: {error}"));
        } else {
            self.unlisted += 1;
        }
    }

    fn into_warnings(mut self) -> Vec<String> {
        if self.unlisted > 0 {
            self.warnings.push(format!("skipped {} more damaged objects", self.unlisted));
        }
        self.warnings
    }
}
