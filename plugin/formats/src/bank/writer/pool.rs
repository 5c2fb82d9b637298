//! Writes the pool chunk.

use std::collections::BTreeMap;

use super::{END_MARK, point_at_end, size_field};
use crate::bank::{KeymapEntry, LayerEntry, Pool};

pub(super) fn write(pool: &Pool) -> Vec<u8> {
    let lists = [
        list(&pool.macros, |commands| commands.iter().flat_map(|step| step.to_file()).collect()),
        list(&pool.tables, |table| table.0.clone()),
        list(&pool.keymaps, |keys| keys.iter().flat_map(keymap_entry).collect()),
        list(&pool.layers, |entries| {
            let count = size_field(entries.len());
            count.into_iter().chain(entries.iter().flat_map(layer_entry)).collect()
        }),
    ];
    let mut chunk = vec![0; 4 * lists.len()];
    for (index, list) in lists.iter().enumerate() {
        point_at_end(&mut chunk, 4 * index);
        chunk.extend(list);
    }
    chunk
}

fn list<T>(objects: &BTreeMap<u16, T>, write_body: impl Fn(&T) -> Vec<u8>) -> Vec<u8> {
    let record = |(id, object): (&u16, &T)| {
        let body = write_body(object);
        [&size_field(8 + body.len())[..], &id.to_be_bytes(), &[0, 0], &body].concat()
    };
    objects.iter().flat_map(record).chain(END_MARK).collect()
}

fn keymap_entry(entry: &KeymapEntry) -> Vec<u8> {
    let object = entry.object.0.to_be_bytes();
    let priority = entry.priority_offset.to_be_bytes();
    [object, [entry.transpose as u8, entry.pan], priority, [0, 0]].concat()
}

fn layer_entry(entry: &LayerEntry) -> Vec<u8> {
    let object = entry.object.0.to_be_bytes();
    let priority = entry.priority_offset.to_be_bytes();
    let keys = [entry.lowest_key, entry.highest_key];
    [object, keys, [entry.transpose as u8, entry.volume], priority, [entry.pan, 0], [0, 0]].concat()
}
