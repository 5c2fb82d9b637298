//! Banks, groups, setups and kits, in figures and tables.

use bankshot_engine::{KIT_KEYS, PARTS};
use bankshot_formats::bank::{Bank, Group, Runtime};
use bankshot_formats::midi::{DRUM_CHANNEL, key_name};
use bankshot_formats::n64::Playback;
use bankshot_library::catalogue::LoadedBank;
use bankshot_library::patch::{Nameable, Patch};
use bankshot_library::wording::count;
use egui::{Align, Rect, Ui, vec2};

use super::knobs::show_knobs;
use super::n64::show_playback;
use super::page::section;
use crate::editor::model::item::{self, Item, Origin, Thing};
use crate::editor::model::script::Script;
use crate::editor::model::{Model, zones};
use crate::editor::theme::{BODY, CAPTION, FAINT, GAP, RADIUS, SMALL, TITLE, WARNING, WELL};
use crate::editor::widgets::table::Table;
use crate::editor::widgets::{Cut, text};

/// Large numbers side by side, each over its caption.
fn counts<'a>(ui: &Ui, room: &mut Rect, groups: impl Iterator<Item = &'a Group>) {
    let mut counts = [("Programs", 0), ("Drums", 0), ("Setups", 0), ("Effects", 0)];
    for group in groups {
        counts
            .iter_mut()
            .zip(item::contents(group))
            .for_each(|(count, things)| count.1 += things.len());
    }
    let mut row = room.cut_top(58.0);
    let width = ((row.width() + GAP) / counts.len() as f32).floor() - GAP;
    for (caption, count) in counts {
        let mut tile = row.cut_left(width);
        row.cut_left(GAP);
        ui.painter().rect_filled(tile, RADIUS, WELL);
        tile = tile.shrink2(vec2(2.0, 8.0));
        let style = if count == 0 { TITLE.coloured(FAINT) } else { TITLE };
        text::label(ui, tile.cut_top(26.0), &count.to_string(), style, Align::Center);
        text::label(ui, tile, &caption.to_uppercase(), CAPTION, Align::Center);
    }
    room.cut_top(10.0);
}

pub(super) fn bank(ui: &mut Ui, mut room: Rect, origin: Origin, model: &Model) {
    let Some(set) = model.library.ready(origin).and_then(|it| it.banks.as_ref()) else { return };
    let Some(LoadedBank { bank, agsc, .. }) = set.own() else { return };
    counts(ui, &mut room, bank.groups.iter());
    let size = match agsc.len() as f32 / 1e3 {
        kilobytes if kilobytes < 1e3 => format!("{kilobytes:.0} kB"),
        kilobytes => format!("{:.1} MB", kilobytes / 1e3),
    };
    let [contents, player] = n64_facts(&set.patch).unwrap_or_else(|| musyx_facts(bank));
    for (caption, fact) in [("Contents", &contents), ("Size", &size), ("Plays on", &player)] {
        let mut row = room.cut_top(24.0).shrink2(vec2(2.0, 0.0));
        text::label(ui, row.cut_left(80.0), caption, BODY.coloured(FAINT), Align::Min);
        text::label(ui, row, fact, BODY, Align::Min);
    }
    if !bank.warnings.is_empty() {
        room.cut_top(GAP);
        section(ui, &mut room, "Damaged, and left out");
        text::paragraph(
            ui,
            &mut room,
            &bank.warnings.join("\n"),
            SMALL.coloured(WARNING),
            Align::Min,
        );
    }
}

/// What it holds, and what it plays on.
fn musyx_facts(bank: &Bank) -> [String; 2] {
    let runtime = match bank.runtime {
        Runtime::Prime1 => "MusyX 2.0.0, as in Metroid Prime",
        Runtime::Prime2 => "MusyX 2.0.3, as in Metroid Prime 2",
    };
    let macros = count(bank.pool.macros.len(), "macro");
    [format!("{}, {macros}", count(bank.samples.len(), "sample")), runtime.to_owned()]
}

fn n64_facts(patch: &Patch) -> Option<[String; 2]> {
    let bank = patch.n64_outline()?;
    let Playback { mixer, rate_hz, .. } = patch.n64_playback()?;
    let zones = count(bank.zones().count(), "zone");
    Some([
        format!("{}, {zones}", count(bank.waves.len(), "sample")),
        format!("An N64 at {rate_hz} Hz, with the {} mixer", mixer.name()),
    ])
}

pub(super) fn group(ui: &Ui, mut room: Rect, id: u16, patch: &Patch) {
    counts(ui, &mut room, item::group(patch.banks(), id).into_iter());
    let explanation = match item::is_song_group(patch.banks(), id) {
        true => {
            "A song group holds the instruments of a game's music. Its MIDI setups \
             say which one each channel starts with."
        }
        false => {
            "A kit lays these effects out from C2 upwards, 64 to a page, without the silent \
             ones. To play one across all keys, put it on a part by itself."
        }
    };
    text::paragraph(ui, &mut room, explanation, SMALL, Align::Min);
}

pub(super) fn setup(ui: &mut Ui, room: Rect, group: u16, id: u16, patch: &Patch) {
    let setups = item::group(patch.banks(), group).and_then(Group::song).map(|song| &song.setups);
    let Some(setup) = setups.into_iter().flatten().find(|setup| setup.id == id) else { return };
    let columns = [
        ("Ch", 0.08),
        ("Plays", 0.36),
        ("Volume", 0.17),
        ("Pan", 0.11),
        ("Aux A", 0.14),
        ("Aux B", 0.14),
    ];
    Table { name: "Channels", columns: &columns, length: PARTS, selected: None }.show(
        ui,
        room,
        |part| {
            let it = setup.channels[part];
            let program = Thing::program(group, it.program, part == DRUM_CHANNEL);
            let name = item::page(program, patch.banks())
                .map_or("Nothing".to_owned(), |_| program.numbered_name(patch));
            let levels = [it.volume, it.pan, it.reverb, it.chorus].map(|level| level.to_string());
            [(part + 1).to_string(), name].into_iter().chain(levels).collect()
        },
    );
}

/// The kit of the selected part. A click on a slot plays its effect.
pub(super) fn kit(ui: &mut Ui, mut room: Rect, model: &mut Model) {
    let effects = model.kit_on(model.part);
    let set = model.patch.set_of_part(model.part);
    let patch = model.patch.set(set).clone();
    let pool = patch.banks().pool();
    let loaded = effects.iter().filter_map(|&id| patch.banks().effect(id));
    let zones = loaded.flat_map(|effect| zones::of(pool, effect.page.object));
    let controllers = Script::new(pool, zones.map(|zone| zone.macro_id)).controllers();
    show_knobs(ui, &mut room, &controllers, model.part, model);
    show_playback(ui, &mut room, model.part, model);
    let thing = |slot: usize| Thing::Named(Nameable::Effect(effects[slot]));
    let table = Table {
        name: "Kit",
        columns: &[("Key", 0.2), ("Plays", 0.8)],
        length: effects.len(),
        selected: None,
    };
    let cells = |slot| {
        vec![key_name(KIT_KEYS.start + slot as u8), model.effect_name(model.part, effects[slot])]
    };
    if let Some(slot) = table.show(ui, room, cells) {
        model.audition(Item { origin: Origin::Project(set), thing: thing(slot) });
    }
}
