//! The middle panel: the 16 parts.

use bankshot_engine::{PARTS, Source};
use egui::{Align, Color32, DragAndDrop, Rect, Role, Sense, StrokeKind, Ui, WidgetInfo, vec2};

use super::{controls, setup};
use crate::editor::model::Model;
use crate::editor::model::change::Choice;
use crate::editor::model::host::Host;
use crate::editor::model::item::{Item, Origin};
use crate::editor::theme::{
    ACCENT, BODY, CAPTION, CONTROL_HEIGHT, DIM, ERROR, FAINT, LINE, LOOP, RADIUS, SELECTED, SMALL,
    STRONG, TEXT, WARNING,
};
use crate::editor::widgets::button::Button;
use crate::editor::widgets::dial::Look;
use crate::editor::widgets::menu::Menu;
use crate::editor::widgets::meter::meter;
use crate::editor::widgets::piano_roll::channel_colour;
use crate::editor::widgets::{Cut, focus_ring, text};

const SOURCES: [(Source, &str, &str); 4] = [
    (Source::Program, "Program", "Program: an instrument of the song group"),
    (Source::Kit, "Kit", "Kit: one sound effect on each key"),
    (Source::Effect, "Effect", "Effect: one sound effect across the keys"),
    (Source::Wave, "Wave", "Wave: an SCC wave"),
];

/// The cells of one row.
struct Columns {
    number: Rect,
    meter: Rect,
    source: Rect,
    program: Rect,
    level: Rect,
    pan: Rect,
    bend: Rect,
    mute: Rect,
    solo: Rect,
}

impl Columns {
    fn new(mut row: Rect) -> Self {
        let spare = (row.width() - 424.0).max(0.0);
        let mut right = |width: f32| row.cut_right(width.round() + 3.0).shrink2(vec2(1.5, 0.0));
        let solo = right(19.0);
        let mute = right(19.0);
        let bend = right(29.0);
        let pan = right(34.0 + 0.12 * spare);
        let level = right(56.0 + 0.22 * spare);
        let number = row.cut_left(26.0);
        let meter = row.cut_left(4.0).shrink2(vec2(0.0, 2.0));
        row.cut_left(3.0);
        Self {
            number,
            meter,
            source: row.cut_left(62.0),
            program: row,
            level,
            pan,
            bend,
            mute,
            solo,
        }
    }
}

pub(super) fn show(ui: &Ui, rect: Rect, model: &mut Model) {
    let mut room = rect.shrink2(vec2(10.0, 6.0));
    setup::show(ui, room.cut_top(18.0 + CONTROL_HEIGHT), model);
    room = room.expand2(vec2(4.0, 0.0));
    room.cut_top(8.0);
    ui.painter().hline(rect.x_range(), room.top(), (1.0, LINE));
    room.cut_top(3.0);
    headings(ui, &Columns::new(room.cut_top(19.0)));
    for part in 0..PARTS {
        let height = (room.height() / (PARTS - part) as f32).round();
        show_part(ui, room.cut_top(height), part, model);
    }
}

fn headings(ui: &Ui, columns: &Columns) {
    let inset = |rect: Rect| rect.with_min_x(rect.left() + 6.0);
    text::paint(ui, columns.number, "#", CAPTION, Align::Center);
    text::paint(ui, inset(columns.source), "SOURCE", CAPTION, Align::Min);
    text::paint(ui, inset(columns.program), "PLAYS", CAPTION, Align::Min);
    for (rect, heading) in [(columns.level, "LEVEL"), (columns.pan, "PAN"), (columns.bend, "BEND")]
    {
        text::paint(ui, rect.expand(4.0), heading, CAPTION, Align::Center);
    }
}

fn show_part(ui: &Ui, rect: Rect, part: usize, model: &mut Model) {
    let columns = Columns::new(
        rect.with_height(if rect.height() < 26.0 { 20.0 } else { 22.0 }).shrink2(vec2(1.0, 0.0)),
    );
    ground(ui, rect, part, model);
    let style = if part == model.part { STRONG.coloured(ACCENT) } else { BODY.coloured(FAINT) };
    text::paint(ui, columns.number, &(part + 1).to_string(), style, Align::Center);
    mark_of_song(ui, columns.number, part, model);
    let playing = model.playing(part);
    meter(ui, columns.meter, &format!("Part {} activity", part + 1), playing.level);
    source_menu(ui, columns.source, part, model);
    program_menu(ui, columns.program, part, model);
    mixer(ui, &columns, part, playing.bend_range_semitones, &mut model.host);
}

/// A dot in the piano roll's colour, on the parts that the chosen song has notes for.
fn mark_of_song(ui: &Ui, cell: Rect, part: usize, model: &Model) {
    let song = model.song.and_then(|song| model.library.ready(Origin::Song(song))?.song.as_ref());
    let mut channels = song.into_iter().flat_map(|song| &song.channels);
    if let Some(&channel) = channels.find(|&&it| model.all.controls.parts[part].hears(it)) {
        let dot = Rect::from_center_size(cell.left_center() + vec2(2.0, 0.0), vec2(5.0, 5.0));
        ui.painter().circle_filled(dot.center(), 2.5, channel_colour(channel));
        let response = ui.interact(dot, ui.make_persistent_id(("song", part)), Sense::hover());
        let name = format!("The song uses part {}", part + 1);
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, &name));
    }
}

/// The bend range shown is the one in force, which MIDI can change too.
fn mixer(ui: &Ui, columns: &Columns, part: usize, bend_semitones: u8, host: &mut Host) {
    let fader = |is_centred| Look::Fader { is_centred };
    controls::dial(ui, columns.level, host, move |it| &it.parts[part].level, fader(false));
    controls::dial(ui, columns.pan, host, move |it| &it.parts[part].pan, fader(true));
    let bend = Some(format!("±{}", bend_semitones));
    controls::dial_showing(
        ui,
        columns.bend,
        host,
        move |it| &it.parts[part].bend_range,
        Look::Number,
        bend,
    );
    let switch = |rect, caption, what, colour| {
        let name = format!("Part {} {what}", part + 1);
        move |is_on| {
            Button::new(caption)
                .named(&name)
                .small()
                .lit(is_on, colour)
                .show(ui, rect)
                .on_hover_text(&name)
        }
    };
    controls::toggle(
        ui,
        host,
        move |it| &it.parts[part].mute,
        switch(columns.mute, "M", "mute", ERROR),
    );
    controls::toggle(
        ui,
        host,
        move |it| &it.parts[part].solo,
        switch(columns.solo, "S", "solo", WARNING),
    );
}

/// Behind a part's controls. A click selects the part, and sounds can be dropped on it.
fn ground(ui: &Ui, rect: Rect, part: usize, model: &mut Model) {
    let name = format!("Part {}", part + 1);
    let is_selected = part == model.part;
    let response = ui.interact(rect, ui.make_persistent_id(&name), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_selected, &name));
    let fill = match () {
        () if is_selected => SELECTED,
        () if response.contains_pointer() => TEXT.gamma_multiply(0.04),
        () => Color32::TRANSPARENT,
    };
    ui.painter().rect_filled(rect, RADIUS, fill);
    focus_ring(ui, &response);
    if response.clicked() {
        model.select_part(part);
    }
    match response.dnd_hover_payload::<Item>() {
        Some(item) if ui.input(|input| input.pointer.any_released()) => {
            DragAndDrop::clear_payload(ui);
            model.use_item(*item, part, false);
        }
        Some(_) => _ = ui.painter().rect_stroke(rect, RADIUS, (1.5, ACCENT), StrokeKind::Inside),
        None => {}
    }
}

fn source_menu(ui: &Ui, rect: Rect, part: usize, model: &mut Model) {
    let source = model.expected(part).source;
    let caption = SOURCES.iter().find(|it| it.0 == source).map_or("", |it| it.1);
    let text = if source == Source::Program && model.has_drums(part) { "Drums" } else { caption };
    let name = format!("Part {} source", part + 1);
    let menu = Menu { name: &name, text, style: SMALL, fill: Color32::TRANSPARENT };
    let set = if model.patch.of_part(part).bank_names().next().is_some() {
        model.sound.of_part(part)
    } else {
        &model.sound
    };
    let has_programs = set.song_group().is_some();
    let offered = SOURCES.iter().filter(|it| has_programs || it.0 != Source::Program);
    let (response, chosen) =
        menu.show(ui, rect, &source, || offered.map(|it| (it.0, it.2.to_owned())).collect());
    if response.clicked() || chosen.is_some() {
        model.select_part(part);
    }
    if let Some(source) = chosen.filter(|&chosen| chosen != source) {
        model
            .choose(part, Choice { source, has_drums: model.has_drums(part), ..Choice::default() });
    }
}

fn program_menu(ui: &Ui, rect: Rect, part: usize, model: &mut Model) {
    let playing = model.playing(part);
    let expected = model.expected(part);
    let mut current = Choice::of(&model.all, part);
    let is_by_midi = (playing.program, playing.effect) != (expected.program, expected.effect);
    let text = model.name_on(part);
    let (colour, reason) = match text {
        None => (FAINT, "The bank has nothing for this part to play"),
        _ if is_by_midi => (LOOP, "Chosen by a MIDI program change"),
        _ if expected.source == Source::Program && current.program.is_none() => {
            (DIM, "Chosen by the MIDI setup")
        }
        _ => (TEXT, "Chosen by the part's parameter"),
    };
    current.effect = playing.effect;
    current.program = match expected.source {
        Source::Program => current.program,
        Source::Effect => None,
        Source::Kit | Source::Wave => playing.program,
    };
    let name = format!("Part {} program", part + 1);
    let text = text.as_deref().unwrap_or("Nothing");
    let menu = Menu { name: &name, text, style: BODY.coloured(colour), fill: Color32::TRANSPARENT };
    let (response, chosen) = menu.show(ui, rect, &current, || model.choices(part));
    if response.on_hover_text(reason).clicked() || chosen.is_some() {
        model.select_part(part);
    }
    if let Some(choice) = chosen {
        model.choose(part, choice);
    }
}
