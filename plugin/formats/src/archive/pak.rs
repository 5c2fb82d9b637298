//! A pak's tables, and the resources that they point to.

use std::collections::{HashMap, HashSet};
use std::io::{Read, Seek};

use super::{LONGEST_KEPT_NAME, Window};
use crate::compression;
use crate::reader::{Reader, text_in};
use crate::tree::{Packing, Span};
use crate::{Error, Result, limits};

const PAK_HEADER: [u8; 8] = [0, 3, 0, 5, 0, 0, 0, 0];
const ID_SIZE: usize = 4;
/// The Prime 3 prototype kept the header and widened the IDs.
const PROTOTYPE_ID_SIZE: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ResourceKind {
    /// An AGSC.
    Bank,
    /// A CSNG.
    Song,
}

/// A bank or a song, as a pak's tables list it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Resource {
    pub kind: ResourceKind,
    /// The asset ID, by which a song names its bank.
    pub id: u32,
    pub name: Option<String>,
    /// With compression and padding.
    pub stored_size: usize,
    /// The bytes that reading it takes. One that will be refused at once takes none.
    pub cost: usize,
    offset: usize,
    is_compressed: bool,
}

/// Where a resource lies in its pak.
#[derive(Clone, Copy)]
pub(crate) struct StoredResource {
    offset: usize,
    size: usize,
    is_compressed: bool,
}

/// All that a pak holds of sound.
#[derive(Default)]
pub(crate) struct PakTables {
    pub(crate) resources: Vec<Resource>,
    /// Prime 2's names of its effects.
    pub(crate) effect_names: Option<StoredResource>,
}

/// The types of resource that matter here.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum ResourceType {
    Sound(ResourceKind),
    Strings,
}

impl StoredResource {
    pub(crate) fn span(self, pak: &Span) -> Span {
        let stored = pak.part(self.offset as u64, self.size as u64);
        if self.is_compressed { stored.unpacked(Packing::Pak) } else { stored }
    }
}

pub fn is_pak(head: &[u8]) -> bool {
    head.starts_with(&PAK_HEADER)
}

/// Lists a pak's banks and songs, each once, reading only its tables and their stated sizes.
pub fn pak_resources<S: Read + Seek>(pak: &mut Window<'_, S>) -> Result<Vec<Resource>> {
    PakTables::read(pak).map(|tables| tables.resources)
}

impl PakTables {
    pub(crate) fn read<S: Read + Seek>(pak: &mut Window<'_, S>) -> Result<Self> {
        if !is_pak(&pak.read(0, PAK_HEADER.len(), "the pak's header")?) {
            return Err(Error::malformed("the header is not a pak's", 0));
        }
        // One pak of the Prime 2 demo is a header and nothing else.
        if pak.length() == PAK_HEADER.len() {
            return Ok(Self::default());
        }
        let mut tables = read_tables(pak, ID_SIZE).map_err(|error| {
            let prototype =
                "seems to be a pak of the Metroid Prime 3 prototype, without MusyX sound";
            read_tables(pak, PROTOTYPE_ID_SIZE)
                .map_or(error, |_| Error::Unsupported(prototype.into()))
        })?;
        let resources = &mut tables.resources;
        // Rows can share their bytes and compression multiplies them, so the pak's size is no bound.
        limits::PAK_RESOURCES.check(resources.len())?;
        resources.iter_mut().for_each(|resource| resource.cost = resource.measure_cost(pak));
        let costs = resources.iter().map(|resource| resource.cost);
        limits::PAK_CONTENT.check(costs.fold(0, usize::saturating_add))?;
        Ok(tables)
    }
}

impl Resource {
    pub(crate) fn stored(&self) -> StoredResource {
        StoredResource {
            offset: self.offset,
            size: self.stored_size,
            is_compressed: self.is_compressed,
        }
    }

    fn measure_cost<S: Read + Seek>(&self, pak: &mut Window<'_, S>) -> usize {
        let stated = self.is_compressed.then(|| pak.size(self.offset, "a size").ok()).flatten();
        let size = stated.filter(|&size| size <= limits::DECOMPRESSED_SIZE.most).unwrap_or(0);
        let is_readable = self.stored_size <= pak.length().min(limits::FILE_SIZE.most);
        if is_readable { size.max(self.stored_size) } else { 0 }
    }

    /// The resource's bytes. One that is not compressed keeps the pak's padding.
    pub fn read<S: Read + Seek>(&self, pak: &mut Window<'_, S>) -> Result<Vec<u8>> {
        if self.stored_size <= pak.length() {
            limits::FILE_SIZE.check(self.stored_size)?;
        }
        let stored = pak.read(self.offset, self.stored_size, "the resource")?;
        if !self.is_compressed {
            return Ok(stored);
        }
        compression::decompress(&stored).map_err(|error| match error {
            Error::Malformed { cause, offset } => {
                Error::malformed(cause, self.offset.saturating_add(offset))
            }
            other => other,
        })
    }
}

type ResourceNames = HashMap<(ResourceType, u32), String>;

fn read_tables<S: Read + Seek>(pak: &mut Window<'_, S>, id_size: usize) -> Result<PakTables> {
    let (mut names, table_start) = read_names(pak, id_size)?;
    let row_size = 16 + id_size;
    let count = read_count(pak, table_start, row_size, "the resource table")?;
    let table = pak.read(table_start + 4, count * row_size, "the resource table")?;
    let mut tables = PakTables::default();
    let mut seen = HashSet::new();
    for (index, row) in table.chunks_exact(row_size).enumerate() {
        let mut row = Reader::new(row, "a table row");
        let is_compressed = row.u32()? != 0;
        let (kind, id) = read_identity(&mut row, id_size, table_start + 8 + index * row_size)?;
        let stored_size = row.size()?;
        let offset = row.size()?;
        let Some(kind) = kind.filter(|&kind| seen.insert((kind, id))) else { continue };
        let name = names.remove(&(kind, id)).filter(|name| !name.is_empty());
        if let ResourceType::Sound(kind) = kind {
            let resource = Resource { kind, id, name, stored_size, cost: 0, offset, is_compressed };
            tables.resources.push(resource);
        } else if name.is_some_and(|name| name.starts_with("audio_name_lookup")) {
            tables.effect_names = Some(StoredResource { offset, size: stored_size, is_compressed });
        }
    }
    Ok(tables)
}

/// The names of banks and songs, and the offset at which the names end.
fn read_names<S: Read + Seek>(
    pak: &mut Window<'_, S>,
    id_size: usize,
) -> Result<(ResourceNames, usize)> {
    let mut names = ResourceNames::new();
    let fixed_size = 8 + id_size;
    let mut offset = PAK_HEADER.len() + 4;
    for _ in 0..read_count(pak, PAK_HEADER.len(), fixed_size, "the name table")? {
        let fixed = pak.read(offset, fixed_size, "the name table")?;
        let mut fields = Reader::new(&fixed, "a name");
        let (kind, id) = read_identity(&mut fields, id_size, offset)?;
        let length = fields.size()?;
        offset += fixed_size;
        if length > pak.length() - offset {
            return Err(Error::malformed("a name runs past the end of the pak", offset - 4));
        }
        if let Some(kind) = kind {
            let name = pak.read(offset, length.min(LONGEST_KEPT_NAME), "a name")?;
            names.entry((kind, id)).or_insert(text_in(&name));
        }
        offset += length;
    }
    Ok((names, offset))
}

fn read_count<S: Read + Seek>(
    pak: &mut Window<'_, S>,
    offset: usize,
    row_size: usize,
    table: &str,
) -> Result<usize> {
    let count = pak.size(offset, table)?;
    if count > (pak.length() - offset - 4) / row_size {
        let cause = format!("the pak is too short for the {count} entries of {table}");
        return Err(Error::malformed(cause, offset));
    }
    limits::ARCHIVE_ENTRIES.check(count)?;
    Ok(count)
}

/// A type, if it is one of ours, and an ID. `offset` is where the type lies in the pak.
fn read_identity(
    fields: &mut Reader<'_>,
    id_size: usize,
    offset: usize,
) -> Result<(Option<ResourceType>, u32)> {
    let kind = match &fields.array()? {
        b"AGSC" => Some(ResourceType::Sound(ResourceKind::Bank)),
        b"CSNG" => Some(ResourceType::Sound(ResourceKind::Song)),
        b"STLC" => Some(ResourceType::Strings),
        other if other.iter().all(|byte| matches!(byte, b' '..=b'~')) => None,
        _ => return Err(Error::malformed("a resource's type is not four letters", offset)),
    };
    fields.take(id_size - ID_SIZE)?;
    Ok((kind, fields.u32()?))
}
