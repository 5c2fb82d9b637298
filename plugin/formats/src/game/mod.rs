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
mod pairing;
mod paper_mario;
mod prime;
mod raw_set;
mod resident_evil;
mod resident_evil_0;
mod rogue;
mod scan;
mod search;
mod star_fox;
mod symphonia;
mod warioware;

pub use bank::FoundBank;
pub use findings::{Findings, FoundSong, Problem, Role, Watch};
pub use mixing::{AuxSetup, Mixing};
pub use pairing::{Candidate, Doubt, Pairing, PairingRule, Usage};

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
    prime::find,
    raw_set::find,
    loose::find,
    prime::find_nearby_banks,
    scan::find,
    definitions::find,
];
