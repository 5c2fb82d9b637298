//! The foot of a song's page: how its clip is made, and dragging or saving it.

use bankshot_formats::song::Family;
use bankshot_formats::song::musixx::TickRate;
use bankshot_library::wording::count;
use egui::{Align, CursorIcon, PointerButton, Rect, Response, Sense, Ui};

use super::page::section;
use crate::editor::model::Model;
use crate::editor::model::dragging::tempo_text;
use crate::editor::theme::{BODY, GAP, Type};
use crate::editor::widgets::button::{self, Button, switch};
use crate::editor::widgets::dial::{Counter, Look};
use crate::editor::widgets::field::{Field, is_entered};
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::{Cut, text};
use crate::editor::work::files::typed_path;
use crate::editor::work::source::Overview;
use crate::params::text::number;

pub(super) const HEIGHT: f32 = 150.0;
const MOST_PASSES: u8 = 16;

/// `path` is what has been typed.
pub(super) fn show(
    ui: &mut Ui,
    mut room: Rect,
    overview: &Overview,
    path: &mut String,
    model: &mut Model,
) {
    section(ui, &mut room, "MIDI clip");
    clip_options(ui, room, overview.entry.family, overview.roll.loop_seconds.is_some(), model);
    let mut row = room.cut_bottom(28.0);
    room.cut_bottom(GAP);
    let mut upper = room.cut_bottom(28.0);
    let has_several = model.library.catalogue.songs.len() > 1;
    if has_several {
        let all = switch(ui, upper.cut_right(98.0), "All songs", model.saves_all_songs);
        model.saves_all_songs ^=
            all.on_hover_text("Save every song that is open into a folder").clicked();
    }
    handle(ui, upper, overview, model);
    let one_track = switch(ui, row.cut_right(98.0), "One track", model.is_one_track);
    let advice = "Saves a MIDI file of type 0. Turn it off to get a track for each channel";
    model.is_one_track ^= one_track.on_hover_text(advice).clicked();
    row.cut_right(GAP);
    let save =
        if has_several && model.saves_all_songs { Model::save_all_songs } else { Model::save_clip };
    let button = Button::new("Save…").named("Save MIDI clip…").enabled(!model.files.has_dialog());
    if button.show_left(ui, &mut row).clicked() {
        save(model, None);
    }
    let field = Field { name: "Path to save to", hint: "Or type a path", icon: None };
    if is_entered(&field.show(ui, row, path)) && !path.trim().is_empty() {
        save(model, Some(typed_path(path)));
    }
}

/// What the whole song is dragged by.
fn handle(ui: &Ui, mut row: Rect, overview: &Overview, model: &mut Model) {
    let button = Button::new("Drag to a track").icon(Icon::Note).primary().show_left(ui, &mut row);
    if let Some(song) = model.song.filter(|_| is_dragged(&button)) {
        model.begin_drag(song, None);
    }
    let tempo = format!("Set the DAW to {}", tempo_text(overview.tempo_bpm));
    text::label(ui, row, &tempo, Type { size: 12.0, ..BODY }, Align::Min);
}

/// Makes a button something to take hold of.
pub(super) fn is_dragged(button: &Response) -> bool {
    let handle =
        button.interact(Sense::click_and_drag()).on_hover_and_drag_cursor(CursorIcon::Grab);
    handle.dragged_by(PointerButton::Primary)
}

fn clip_options(ui: &Ui, mut room: Rect, family: Family, has_loop: bool, model: &mut Model) {
    let mut upper = room.cut_top(30.0).with_height(24.0);
    let mut lower = room.cut_top(24.0);
    if has_loop {
        text::paint(ui, upper.cut_left(38.0), "Loop", BODY, Align::Min);
        passes(ui, upper.cut_left(62.0), &mut model.clip_options.loops);
        upper.cut_left(14.0);
    }
    // Each family leaves the end of one row free.
    let free = if family == Family::Musixx { &mut lower } else { &mut upper };
    let advice = "Also save the song's instruments for any other sampler";
    option(ui, free.cut_right(116.0), "SoundFont", advice, &mut model.saves_soundfont);
    if family == Family::Musixx {
        tick_rate(ui, upper.cut_right(104.0), model);
    } else if family == Family::Musyx {
        let advice = "The preset holds only the instruments that this song plays";
        option(ui, lower.cut_right(116.0), "Small preset", advice, &mut model.is_preset_small);
    }
    let options = &mut model.clip_options;
    let advice = "Also save one clip for each channel and instrument";
    option(ui, upper, "Split by part", advice, &mut options.split);
    let advice = "Repeats each old value just before it changes, for DAWs that draw ramps";
    option(ui, lower, "Keep steps sharp in Ardour", advice, &mut options.guard_steps);
}

fn option(ui: &Ui, rect: Rect, caption: &str, advice: &str, is_on: &mut bool) {
    *is_on ^= switch(ui, rect, caption, *is_on).on_hover_text(advice).clicked();
}

fn tick_rate(ui: &Ui, rect: Rect, model: &mut Model) {
    let chosen = (model.clip_options.tick_rate == TickRate::Hz60).into();
    if let Some(index) = button::segments(ui, rect, "Tick rate", &["50 Hz", "60 Hz"], chosen) {
        model.set_tick_rate([TickRate::Hz50, TickRate::Hz60][index]);
    }
}

fn passes(ui: &Ui, rect: Rect, passes: &mut u32) {
    let text = count(*passes as usize, "time");
    let value = Some(*passes as u8);
    let dial = Counter {
        name: "How often the loop plays",
        range: 1..=MOST_PASSES,
        value,
        default: 1,
        text,
    };
    if let Some(wanted) = dial.show(ui, rect, Look::Fader { is_centred: false }, number) {
        *passes = wanted.unwrap_or(1).into();
    }
}
