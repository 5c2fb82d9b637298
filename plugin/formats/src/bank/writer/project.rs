//! Writes the project chunk.

use std::collections::BTreeMap;

use super::{BankWriter, END_MARK, point_at_end};
use crate::bank::{Effect, GroupContent, Page, Setup};

const GROUP_HEADER_SIZE: usize = 0x28;

pub(super) fn write<'a>(
    bank: &BankWriter,
    sample_ids: impl IntoIterator<Item = &'a u16>,
) -> Vec<u8> {
    // Every group makes the whole bank available.
    let id_lists = [
        id_list(bank.pool.macros.keys()),
        id_list(sample_ids),
        id_list(bank.pool.tables.keys()),
        id_list(bank.pool.keymaps.keys()),
        id_list(bank.pool.layers.keys()),
    ];
    let mut chunk = Vec::new();
    for group in &bank.groups {
        let (kind, tables) = match &group.content {
            GroupContent::Song(song) => {
                (0, vec![pages(&song.pages), pages(&song.drum_pages), setups(&song.setups)])
            }
            GroupContent::Effects(effects) => (1, vec![effect_table(effects)]),
        };
        let start = chunk.len();
        chunk.extend([[0, 0], [0, 0], group.id.to_be_bytes(), [0, kind]].concat());
        chunk.resize(start + GROUP_HEADER_SIZE, 0);
        for (index, table) in id_lists.iter().chain(&tables).enumerate() {
            point_at_end(&mut chunk, start + 8 + 4 * index);
            chunk.extend(table);
            chunk.resize(chunk.len().next_multiple_of(4), 0);
        }
        point_at_end(&mut chunk, start);
    }
    chunk.extend(END_MARK);
    chunk
}

/// Keymaps and layers are listed without their kind bits.
fn id_list<'a>(ids: impl IntoIterator<Item = &'a u16>) -> Vec<u8> {
    ids.into_iter().map(|id| id & 0x3FFF).chain([0xFFFF]).flat_map(u16::to_be_bytes).collect()
}

fn pages(pages: &BTreeMap<u8, Page>) -> Vec<u8> {
    let entry = |(&program, page): (&u8, &Page)| {
        [page.object.0.to_be_bytes(), [page.priority, page.voice_limit], [program, 0]].concat()
    };
    pages.iter().flat_map(entry).chain([0xFF; 6]).collect()
}

fn setups(setups: &[Setup]) -> Vec<u8> {
    let mut table = Vec::new();
    for setup in setups {
        table.extend([setup.id.to_be_bytes(), [0, 0]].concat());
        for part in setup.channels {
            table.extend([part.program, part.volume, part.pan, part.reverb, part.chorus]);
        }
    }
    table.extend(END_MARK);
    table
}

fn effect_table(effects: &[Effect]) -> Vec<u8> {
    let mut table = [(effects.len() as u16).to_be_bytes(), [0, 0]].concat();
    for &Effect { id, page, velocity, pan, key } in effects {
        table.extend([id.to_be_bytes(), page.object.0.to_be_bytes()].concat());
        table.extend([page.voice_limit, page.priority, velocity, pan, key, 0]);
    }
    table
}
