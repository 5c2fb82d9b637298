//! From findings to a catalogue's entries: in order, with unique names, and with their pairings.

use std::collections::HashMap;
use std::sync::Arc;

use bankshot_formats::game::{Candidate, Findings, FoundBank, FoundN64Bank};

use super::{BankEntry, Catalogue, N64BankEntry, N64SongSound, Pairing, SongEntry, SongSound};
use crate::names::{UniqueNames, printable};

/// Each finding's place in the catalogue's order. What has none lies nearby, and is not listed.
#[derive(Default)]
pub(super) struct Ranks {
    pub(super) banks: Vec<Option<usize>>,
    pub(super) n64_banks: Vec<Option<usize>>,
    pub(super) songs: Vec<Option<usize>>,
}

pub(super) fn fill(catalogue: &mut Catalogue, findings: Findings, ranks: &Ranks) {
    let Ranks { banks: bank_ranks, songs: song_ranks, .. } = ranks;
    let mut bank_names = UniqueNames::default();
    let banks = bank_entries(findings.banks, bank_ranks, &mut bank_names);
    let n64_banks = n64_bank_entries(findings.n64_banks, &mut bank_names);
    let listed = in_order(&ranks.n64_banks).into_iter().filter(|&it| ranks.n64_banks[it].is_some());
    catalogue.n64_banks = listed.map(|index| n64_banks[index].clone()).collect();
    for index in in_order(bank_ranks) {
        let listed = if bank_ranks[index].is_some() {
            &mut catalogue.banks
        } else {
            &mut catalogue.nearby_banks
        };
        listed.push(banks[index].clone());
    }
    let mut sets: HashMap<usize, Arc<[BankEntry]>> = HashMap::new();
    let mut sound = |Candidate { bank, group, setup, .. }: Candidate| {
        let banks = sets.entry(bank).or_insert_with(|| banks[bank].with_needs().into());
        SongSound { banks: Arc::clone(banks), group, setup }
    };
    let mut songs =
        Vec::from_iter(song_ranks.iter().zip(findings.songs).filter(|(rank, _)| rank.is_some()));
    songs.sort_by_key(|&(rank, _)| rank);
    let mut names = UniqueNames::default();
    for (_, mut found) in songs {
        let pairing = found.pairing.take().map(|it| Pairing {
            rule: it.rule,
            sounds: [it.chosen].into_iter().chain(it.others).map(&mut sound).collect(),
            doubt: it.doubt,
        });
        let name = names.claim(&printable(&found.name));
        let n64_sound = found.n64_pairing.map(|it| N64SongSound::new(it, &n64_banks));
        catalogue.songs.push(SongEntry::new(name, found, pairing, n64_sound));
    }
}

fn in_order(ranks: &[Option<usize>]) -> Vec<usize> {
    let mut order = Vec::from_iter(0..ranks.len());
    order.sort_by_key(|&index| ranks[index].unwrap_or(usize::MAX));
    order
}

/// In the order of the findings.
fn bank_entries(
    found: Vec<FoundBank>,
    ranks: &[Option<usize>],
    names: &mut UniqueNames,
) -> Vec<BankEntry> {
    let mut entries: Vec<BankEntry> = found.into_iter().map(BankEntry::new).collect();
    for index in in_order(ranks) {
        entries[index].name = names.claim(&printable(&entries[index].name));
    }
    let alone = entries.clone();
    for entry in &mut entries {
        entry.needs = entry.found.needs.iter().map(|&index| alone[index].clone()).collect();
    }
    entries
}

fn n64_bank_entries(found: Vec<FoundN64Bank>, names: &mut UniqueNames) -> Vec<N64BankEntry> {
    let entry =
        |found: FoundN64Bank| N64BankEntry::new(names.claim(&printable(&found.name)), found);
    found.into_iter().map(entry).collect()
}
