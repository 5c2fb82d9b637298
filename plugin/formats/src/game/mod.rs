//! Games: each recognises a tree by its content, and names the banks, songs and pairings in it.
//!
//! A game is one file here and one line in [`GAMES`]. It knows no file system and no other game.

mod bank;
mod camelot;
mod colosseum;
mod definitions;
mod factor_5;
mod findings;
mod loose;
mod mario_party;
mod mixing;
mod n64;
mod n64_bank;
mod n64_pairer;
mod pairer;
mod pairing;
mod paper_mario;
mod prime;
mod problem;
mod raw_set;
mod resident_evil;
mod resident_evil_0;
mod rogue;
mod scan;
mod search;
mod star_fox;
mod symphonia;
mod usage;
mod warioware;
mod watch;

use std::sync::Arc;

pub use bank::FoundBank;
pub use findings::{Findings, FoundSong};
pub use mixing::{AuxSetup, Mixing};
pub use n64_bank::FoundN64Bank;
pub use pairing::{Candidate, Pairing, PairingRule};
pub use problem::Problem;
pub use search::Role;
pub use usage::{Doubt, Usage};
pub use watch::Watch;

use crate::tree::Tree;
use search::Search;

/// In the order in which they may claim files. The last ones take what no known game has.
const GAMES: &[fn(&mut Search<'_>)] = &[
    star_fox::find,
    mario_party::find,
    resident_evil::find,
    resident_evil_0::find,
    rogue::find,
    paper_mario::find,
    symphonia::find,
    colosseum::find,
    camelot::find,
    warioware::find,
    factor_5::find,
    n64::find,
    prime::find,
    raw_set::find,
    loose::find,
    prime::find_nearby_banks,
    scan::find,
    definitions::find,
];

impl Findings {
    /// Adds what a tree holds. `roles` has one for each of its files.
    pub fn search(&mut self, tree: &Arc<dyn Tree>, roles: &[Role], watch: &mut dyn Watch) {
        let mut search = Search::new(tree, roles, self, watch);
        for find in GAMES {
            if !search.is_over() {
                find(&mut search);
            }
        }
        search.finish();
    }

    /// Pairs each MusyX and N64 song with its sound, once every tree has been searched.
    pub fn pair(&mut self, watch: &dyn Watch) {
        pairer::pair_all(self, watch);
        n64_pairer::pair_all(self, watch);
    }
}
