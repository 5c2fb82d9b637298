//! From findings to a catalogue's entries: in order, with unique names, and with their pairings.

use std::collections::HashMap;
use std::sync::Arc;

use bankshot_formats::game::{Candidate, Findings, FoundBank};

use super::{BankEntry, Catalogue, Pairing, SongEntry, SongSound};
use crate::names::{UniqueNames, printable};

/// A rank is an entry's place in the order. What has none lies nearby, and is not listed.
pub(super) fn fill(
    catalogue: &mut Catalogue,
    findings: Findings,
    bank_ranks: &[Option<usize>],
    song_ranks: &[Option<usize>],
) {
    let banks = bank_entries(findings.banks, bank_ranks);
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
        catalogue.songs.push(SongEntry::new(name, found, pairing));
    }
}

fn in_order(ranks: &[Option<usize>]) -> Vec<usize> {
    let mut order = Vec::from_iter(0..ranks.len());
    order.sort_by_key(|&index| ranks[index].unwrap_or(usize::MAX));
    order
}

/// In the order of the findings.
fn bank_entries(found: Vec<FoundBank>, ranks: &[Option<usize>]) -> Vec<BankEntry> {
    let mut entries: Vec<BankEntry> = found.into_iter().map(BankEntry::new).collect();
    let mut names = UniqueNames::default();
    for index in in_order(ranks) {
        entries[index].name = names.claim(&printable(&entries[index].name));
    }
    let alone = entries.clone();
    for entry in &mut entries {
        entry.needs = entry.found.needs.iter().map(|&index| alone[index].clone()).collect();
    }
    entries
}
