//! Metroid Prime 1 and 2: paks of AGSC banks and CSNG songs. Both games stream their music.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use super::{Mixing, Role, Search, loose};
use crate::Result;
use crate::archive::{PakTables, Resource, ResourceKind, Window, is_pak};
use crate::tree::{Span, decode_name};

const MIXING: Mixing =
    Mixing { game: Some("Metroid Prime 1 or 2"), streams_music: true, ..Mixing::CSNG };

/// Resources of one kind, ID and size are copies of each other.
type SeenResources = HashSet<(ResourceKind, u32, usize)>;

pub(super) fn find(search: &mut Search<'_>) {
    let mut seen = SeenResources::new();
    let mut name_tables = Vec::new();
    let mut list = |search: &mut Search<'_>, file| {
        let Some(tables) = tables(search, file)? else { return Ok(()) };
        name_tables.extend(tables.effect_names.map(|it| it.span(&search.span(file))));
        let is_new = |it: &&Resource| seen.insert((it.kind, it.id, it.stored_size));
        if !tables.resources.is_empty() {
            search.claim(file);
        }
        tables.resources.iter().filter(is_new).try_for_each(|it| add(search, file, it))
    };
    let mut paks = search.suspects(|file| file.has_ending("pak"));
    paks.retain(|&file| search.role(file) != Role::Nearby);
    search.each(paks, &mut list);
    // Each look at a file of a disc unpacks megabytes, so the rest are tried only if need be.
    if !search.has_game() {
        let others =
            search.files(|file, it| search.role(file) == Role::OnDisc && !it.has_ending("pak"));
        search.each(others, &mut list);
    }
    name_effects(search, &name_tables);
}

/// A song's bank is usually in another pak, or in another file that `extract` wrote. So are the
/// names of a bank's effects.
pub(super) fn find_nearby_banks(search: &mut Search<'_>) {
    let songs = search.findings.songs[search.first_song..].iter();
    let mut wanted: HashSet<u32> =
        songs.filter_map(|it| Some(it.musyx()?.sound?.bank_id)).collect();
    for bank in search.findings.banks.iter().filter_map(|bank| bank.asset_id) {
        wanted.remove(&bank);
    }
    if wanted.is_empty() && nameless_banks(search).is_empty() {
        return;
    }
    let mut name_tables = Vec::new();
    search.each(search.neighbours(), |search, file| {
        let asset_id = loose::name_and_asset_id(search.file(file).stem()).1;
        let Some(tables) = tables(search, file)? else {
            let is_wanted = asset_id.is_some_and(|id| wanted.contains(&id));
            return if is_wanted { loose::add_agsc(search, file) } else { Ok(()) };
        };
        name_tables.extend(tables.effect_names.map(|it| it.span(&search.span(file))));
        let is_wanted = |it: &&Resource| it.kind == ResourceKind::Bank && wanted.remove(&it.id);
        tables.resources.iter().filter(is_wanted).try_for_each(|it| add(search, file, it))
    });
    name_effects(search, &name_tables);
}

fn tables(search: &mut Search<'_>, file: usize) -> Result<Option<PakTables>> {
    let is_promised = search.role(file) == Role::OnDisc && search.file(file).has_ending("pak");
    let span = search.span(file);
    let head = if is_promised { span.read_head(8)?.into() } else { search.head(file) };
    if !is_pak(&head) {
        return Ok(None);
    }
    PakTables::read(&mut Window::new(&mut span.stream(), 0..span.stored_size())).map(Some)
}

fn add(search: &mut Search<'_>, pak: usize, resource: &Resource) -> Result<()> {
    let id = format!("{:08X}", resource.id);
    let name = resource.name.as_deref();
    let span = resource.stored().span(&search.span(pak)).named(name.unwrap_or(&id));
    if span.is_packed() || resource.kind == ResourceKind::Song {
        search.charge_unpacking(resource.cost)?;
    }
    if resource.kind == ResourceKind::Song {
        search.add_song(name.unwrap_or(&id), span, MIXING)?.asset_id = Some(resource.id);
    } else {
        let bank = search.add_agsc(name, &id, span, MIXING)?;
        search.bank_mut(bank).asset_id = Some(resource.id);
    }
    Ok(())
}

fn nameless_banks(search: &Search<'_>) -> Vec<usize> {
    let is_nameless = |&bank: &usize| {
        let bank = search.bank(bank);
        bank.is_of_prime_2() && bank.mixing.game.is_some() && bank.effect_names.is_empty()
    };
    search.banks().filter(is_nameless).collect()
}

/// One table serves all of Prime 2's banks. Prime 1 numbers its effects alike, and has none.
fn name_effects(search: &mut Search<'_>, tables: &[Span]) {
    const MOST_TABLES: usize = 8;
    let read = |table: &'_ Span| {
        search.findings.tables.push(table.clone());
        let bytes = search.read(table).map_err(|cause| search.warn(table, cause)).ok()?;
        Some((table.clone(), Arc::new(effect_names(&bytes))))
    };
    let tables: Vec<_> = tables.iter().take(MOST_TABLES).filter_map(read).collect();
    for bank in nameless_banks(search) {
        let bank = search.bank_mut(bank);
        let nearest = tables.iter().max_by_key(|(table, _)| table.shared_depth(&bank.place));
        bank.effect_names = nearest.map(|(_, names)| Arc::clone(names)).unwrap_or_default();
    }
}

/// A count, and then name n for the effect with ID n.
fn effect_names(table: &[u8]) -> BTreeMap<u16, String> {
    const LONGEST: usize = 127;
    let Some((count, names)) = table.split_first_chunk() else { return BTreeMap::new() };
    let names = names.split(|&byte| byte == 0).take(u32::from_be_bytes(*count) as usize);
    let named = (0..=u16::MAX).zip(names).map(|(id, name)| {
        let name = name.strip_prefix(b"SFX").unwrap_or(name);
        (id, decode_name(&name[..name.len().min(LONGEST)]).trim_start_matches('_').to_owned())
    });
    named.filter(|(_, name)| !name.is_empty()).collect()
}
