//! SCC waves: drawing one, and shaping the notes of a wave part.

use bankshot_engine::Wave;
use bankshot_library::patch::Patch;
use egui::{Align, Rect, Ui, vec2};

use super::controls::{self, knob};
use super::knobs::show_sends;
use crate::editor::model::Model;
use crate::editor::model::item::{Item, Origin, Thing};
use crate::editor::model::shapes::{self, SHAPES};
use crate::editor::theme::{ACCENT, CONTROL_HEIGHT, GAP, RADIUS, SMALL, WELL};
use crate::editor::widgets::button::{Button, switch};
use crate::editor::widgets::dial::KNOB_SIZE;
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::{Cut, plot, text, wave_canvas};

pub(super) fn on_part(ui: &Ui, mut room: Rect, item: Item, model: &mut Model) {
    let mut lower = room.cut_bottom(2.0 * KNOB_SIZE.y + 4.0);
    room.cut_bottom(10.0);
    drawing(ui, room, item, model);

    let part = model.part;
    let host = &mut model.host;
    let mut row = lower.cut_top(KNOB_SIZE.y);
    knob(ui, &mut row, host, "Attack", move |it| &it.parts[part].attack);
    knob(ui, &mut row, host, "Decay", move |it| &it.parts[part].decay);
    knob(ui, &mut row, host, "Sustain", move |it| &it.parts[part].sustain);
    knob(ui, &mut row, host, "Release", move |it| &it.parts[part].release);
    row.cut_left(GAP);
    plot::envelope(ui, row, &shapes::envelope(&model.all.settings.parts[part].wave));

    let mut row = lower.cut_bottom(KNOB_SIZE.y);
    let sends = row.cut_right(2.0 * KNOB_SIZE.x);
    knob(ui, &mut row, host, "Glide", move |it| &it.parts[part].glide);
    row = row.shrink2(vec2(GAP, GAP));
    let mode = row.cut_top(CONTROL_HEIGHT).cut_left(210.0);
    controls::segments(ui, mode, host, move |it| &it.parts[part].mode);
    let chip = row.cut_bottom(24.0).shrink2(vec2(2.0, 0.0));
    let explanation = "For all wave parts: the SCC's five channels, pitch steps and 16 volumes";
    controls::toggle(
        ui,
        host,
        |it| &it.chip_limits,
        |is_on| switch(ui, chip, "Chip limits", is_on).on_hover_text(explanation),
    );
    show_sends(ui, sends, part, model);
}

/// Only the project's own waves can be drawn on.
pub(super) fn in_browser(ui: &Ui, mut room: Rect, item: Item, patch: &Patch, model: &mut Model) {
    let room = room.cut_top(300.0);
    let Thing::Wave(program) = item.thing else { return };
    match patch.waves.get(usize::from(program)) {
        Some(_) if matches!(item.origin, Origin::Project(_)) => drawing(ui, room, item, model),
        Some(wave) => wave_canvas::picture(ui, room, &wave.samples),
        None => {}
    }
}

/// The waves of a song, in small. Most songs leave most of theirs blank.
pub(super) fn set(ui: &Ui, room: Rect, patch: &Patch) {
    let waves = Vec::from_iter(patch.waves.iter().filter(|wave| wave.samples != Wave::default()));
    let columns = if waves.len() > 16 { 6 } else { 4 };
    let rows = waves.len().div_ceil(columns).max(4);
    let size = ((room.size() + vec2(4.0, 4.0)) / vec2(columns as f32, rows as f32)).floor();
    for (index, wave) in waves.iter().enumerate() {
        let corner = room.min + size * vec2((index % columns) as f32, (index / columns) as f32);
        let mut tile = Rect::from_min_size(corner, size - vec2(4.0, 4.0));
        ui.painter().rect_filled(tile, RADIUS, WELL);
        tile = tile.shrink(GAP);
        if tile.height() > 40.0 {
            text::paint(ui, tile.cut_bottom(16.0), wave.name.trim(), SMALL, Align::Center);
        }
        wave_canvas::thumbnail(ui, tile, &wave.samples, ACCENT);
    }
}

fn drawing(ui: &Ui, mut room: Rect, item: Item, model: &mut Model) {
    let Item { origin: Origin::Project(set), thing: Thing::Wave(program) } = item else { return };
    let Some(wave) = model.patch.set(set).waves.get(usize::from(program)).map(|wave| wave.samples)
    else {
        return;
    };
    let mut row = room.cut_bottom(24.0);
    room.cut_bottom(GAP);
    let mut drawn = wave_canvas::canvas(ui, room, &wave);
    let undo = row.cut_right(CONTROL_HEIGHT);
    let width = (row.width() / (SHAPES.len() + 1) as f32).floor();
    let shapes = SHAPES.iter().map(|&(name, shape)| (name, shapes::wave_of(shape)));
    for (name, shaped) in shapes.chain([("Smooth", shapes::smoothed(&wave))]) {
        if Button::new(name).small().show(ui, row.cut_left(width).cut_left(width - 3.0)).clicked() {
            drawn = Some(shaped).filter(|shaped| *shaped != wave);
        }
    }
    if Button::bare(Icon::Undo, "Undo the last change")
        .enabled(model.can_undo())
        .show(ui, undo)
        .clicked()
    {
        model.undo();
    }
    if let Some(drawn) = drawn {
        model.edit_patch(|patch| {
            if let Some(wave) = patch.set_mut(set).waves.get_mut(usize::from(program)) {
                wave.samples = drawn;
            }
        });
    }
}
