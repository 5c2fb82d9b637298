//! A bank that has been found, and reading it from where it lies.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{FoundN64Bank, Mixing, Problem};
use crate::bank::{Bank, Chunks, Group, Outline, Runtime, Setup, Variant};
use crate::tree::Span;

/// Pool, project, sample directory and sample data.
pub(super) type ChunkSpans = [Span; 4];

#[derive(Clone, Debug)]
pub(super) enum BankStorage {
    Agsc,
    /// With the variant, if it is not a GameCube's.
    Chunks(Box<ChunkSpans>, Option<Variant>),
    N64(Arc<FoundN64Bank>),
}

/// Only its project has been read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FoundBank {
    pub name: String,
    pub asset_id: Option<u32>,
    /// What messages name.
    pub place: Span,
    /// Whether it is all that a file holds which was named by itself.
    pub is_given: bool,
    /// `None` if the project cannot be read.
    pub groups: Option<Arc<[Group]>>,
    /// The banks that its game loads before it, by their places among the findings.
    pub needs: Vec<usize>,
    /// What its game calls groups and effects, by ID. Other banks' may be among them.
    pub group_names: Arc<BTreeMap<u16, String>>,
    pub effect_names: Arc<BTreeMap<u16, String>>,
    pub mixing: Mixing,
    pub(super) content: BankStorage,
    /// Whether it was read only for the sake of other files.
    pub(super) is_nearby: bool,
    /// Each setup's ID, with its group's place and its own, in order. A bank can have thousands.
    setup_index: Arc<[(u16, usize, usize)]>,
}

impl FoundBank {
    pub(super) fn new(name: &str, place: Span, content: BankStorage, mixing: Mixing) -> Self {
        Self {
            name: name.to_owned(),
            asset_id: None,
            place,
            is_given: false,
            groups: None,
            needs: Vec::new(),
            group_names: Arc::default(),
            effect_names: Arc::default(),
            mixing,
            content,
            is_nearby: false,
            setup_index: Arc::default(),
        }
    }

    /// An N64 bank, listed as any other.
    pub fn of_n64(found: FoundN64Bank) -> Self {
        let found = Arc::new(found);
        let content = BankStorage::N64(Arc::clone(&found));
        let mut bank = Self::new(&found.name, found.place.clone(), content, Mixing::UNKNOWN);
        bank.is_given = found.is_given;
        bank.set_groups(found.outline.groups());
        bank
    }

    pub fn n64(&self) -> Option<&FoundN64Bank> {
        match &self.content {
            BankStorage::N64(found) => Some(found),
            _ => None,
        }
    }

    pub(super) fn set_groups(&mut self, groups: Vec<Group>) {
        let songs = groups.iter().enumerate().filter_map(|(place, it)| Some((place, it.song()?)));
        let mut index: Vec<_> = songs
            .flat_map(|(group, song)| {
                (0..).zip(&song.setups).map(move |(place, it)| (it.id, group, place))
            })
            .collect();
        index.sort_unstable();
        self.setup_index = index.into();
        self.groups = Some(groups.into());
    }

    /// `own` is its place among the findings. No bank is loaded twice.
    pub(super) fn set_needs(&mut self, own: usize, needs: impl IntoIterator<Item = usize>) {
        for bank in needs {
            if bank != own && !self.needs.contains(&bank) {
                self.needs.push(bank);
            }
        }
    }

    /// Every place that it is read from.
    pub fn spans(&self) -> &[Span] {
        match &self.content {
            BankStorage::Agsc | BankStorage::N64(_) => std::slice::from_ref(&self.place),
            BankStorage::Chunks(spans, _) => &spans[..],
        }
    }

    pub fn groups(&self) -> &[Group] {
        self.groups.as_deref().unwrap_or_default()
    }

    /// The setup with that ID, and the song group that has it. That must be `group`, if given.
    pub fn setup(&self, group: Option<u16>, id: u16) -> Option<(&Group, &Setup)> {
        let first = self.setup_index.partition_point(|entry| entry.0 < id);
        let entries = self.setup_index[first..].iter().take_while(|entry| entry.0 == id);
        let mut found = entries.map(|&(_, group, place)| (&self.groups()[group], place));
        let (group, place) = found.find(|(it, _)| group.is_none_or(|wanted| wanted == it.id))?;
        Some((group, &group.song()?.setups[place]))
    }

    pub(super) fn has_songs(&self) -> bool {
        self.groups().iter().any(|group| group.song().is_some())
    }

    /// The bank as an AGSC without padding, which may be damaged.
    pub fn agsc(&self) -> Result<Vec<u8>, Problem> {
        match &self.content {
            BankStorage::Agsc => read(&self.place).map(without_padding),
            BankStorage::Chunks(..) | BankStorage::N64(_) => self.load().map(|(agsc, _)| agsc),
        }
    }

    /// The bank as an AGSC, and decoded. An N64 bank gives its saved form and its directory.
    pub fn load(&self) -> Result<(Vec<u8>, Bank), Problem> {
        if let Some(n64) = self.n64() {
            return n64.load();
        }
        let here = |cause| Problem::new(&self.place, cause);
        let BankStorage::Chunks(spans, variant) = &self.content else {
            let agsc = self.agsc()?;
            return Bank::from_agsc(&agsc).map(|bank| (agsc, bank)).map_err(here);
        };
        let contents = spans.iter().map(read).collect::<Result<Vec<_>, _>>()?;
        let contents: [&[u8]; 4] = std::array::from_fn(|index| contents[index].as_slice());
        if let Some(variant) = variant {
            let (agsc, warnings) = variant.convert(&self.name, contents).map_err(here)?;
            let bank = Bank::from_agsc(&agsc).map_err(here)?;
            return Ok((agsc, Bank { warnings, ..bank }));
        }
        // Read from its own chunks, its errors give offsets within those.
        let chunks = Chunks::from_raw_set(&self.name, contents).for_runtime(self.mixing.runtime);
        match Bank::from_chunks(&chunks) {
            Ok(bank) => Ok((chunks.to_agsc(), bank)),
            Err(cause) => Err(Problem::new(&spans[chunk_at_fault(contents)], cause)),
        }
    }

    /// With the number of bytes that were read for it.
    pub(super) fn outline(&self) -> Option<(Outline, usize)> {
        if let BankStorage::Chunks(spans, None) = &self.content {
            let pool = spans[0].read().ok();
            let directory = spans[2].read().ok();
            let (pool, directory) = pool.zip(directory)?;
            let outline = Outline::read(&Chunks::from_raw_set("", [&pool, &[], &directory, &[]]));
            return Some((outline.ok()?, pool.len() + directory.len()));
        }
        let agsc = self.agsc().ok()?;
        Some((Outline::read(&Chunks::from_agsc(&agsc).ok()?).ok()?, agsc.len()))
    }

    pub(super) fn is_of_prime_2(&self) -> bool {
        matches!(self.content, BankStorage::Agsc) && self.mixing.runtime == Runtime::Prime2
    }
}

fn read(span: &Span) -> Result<Vec<u8>, Problem> {
    span.read().map_err(|cause| Problem::new(span, cause))
}

/// Pool and project can each be read alone. If both pass, the directory is to blame.
fn chunk_at_fault(contents: [&[u8]; 4]) -> usize {
    let fails_alone = |&index: &usize| {
        let alone = std::array::from_fn(|it| if it == index { contents[it] } else { &[] });
        Bank::from_chunks(&Chunks::from_raw_set("", alone)).is_err()
    };
    [1, 0].into_iter().find(fails_alone).unwrap_or(2)
}

fn without_padding(mut agsc: Vec<u8>) -> Vec<u8> {
    // Written afresh, a bank is as long as it was, unless its header is unusual.
    let length = Chunks::from_agsc(&agsc).map_or(agsc.len(), |chunks| chunks.to_agsc().len());
    if agsc.get(..length).is_some_and(|shorter| Chunks::from_agsc(shorter).is_ok()) {
        agsc.truncate(length);
        agsc.shrink_to_fit();
    }
    agsc
}
