//! The page for what concerns all parts: the engine, the tuning and the learned controllers.

use bankshot_library::scala::Temperament;
use bankshot_library::wording::count;
use egui::{Align, Rect, Ui, vec2};

use super::controls;
use super::page::section;
use crate::editor::model::Model;
use crate::editor::theme::{BODY, DIM, FAINT, GAP, SMALL};
use crate::editor::widgets::button::{Button, switch};
use crate::editor::widgets::dial::{Counter, Look};
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::list::List;
use crate::editor::widgets::{Cut, text};
use crate::editor::work::dialog::Question;
use crate::params::Parameters;
use crate::params::text::number;

const FADER: Look<'_> = Look::Fader { is_centred: false };

pub(super) fn show(ui: &mut Ui, mut room: Rect, model: &mut Model) {
    room.min.y -= 4.0;
    section(ui, &mut room, "Engine");
    engine(ui, &mut room, model);
    room.cut_top(GAP);
    section(ui, &mut room, "Tuning");
    tuning(ui, &mut room, model);
    room.cut_top(GAP);
    section(ui, &mut room, "Learned controllers");
    learned(ui, room, model);
}

fn line(room: &mut Rect) -> Rect {
    room.cut_top(30.0).with_height(24.0)
}

fn engine(ui: &Ui, room: &mut Rect, model: &mut Model) {
    song_volume(ui, explained(ui, line(room), "Song", "The game's fader for programs"), model);
    let host = &mut model.host;
    let voices = explained(ui, line(room), "Voices", "Each game has its ceiling");
    controls::dial(ui, voices, host, |it| &it.voices, FADER);
    let chip = explained(ui, line(room), "", "Five channels and 16 volumes");
    controls::toggle(
        ui,
        host,
        |it| &it.chip_limits,
        |is_on| switch(ui, chip, "SCC chip limits", is_on),
    );
    let select = explained(ui, line(room), "", "Select program and bend range");
    controls::toggle(
        ui,
        host,
        |it| &it.select_by_controller,
        |is_on| switch(ui, select, "CC 85 and 86", is_on),
    );
}

fn song_volume(ui: &Ui, rect: Rect, model: &mut Model) {
    let volume = model.patch.mix.volume;
    let fader = Counter {
        name: "Song volume",
        range: 0..=127,
        value: Some(volume),
        default: 127,
        text: volume.to_string(),
    };
    if let Some(wanted) = fader.show(ui, rect, FADER, number) {
        model.edit_patch(|patch| patch.mix.volume = wanted.unwrap_or(127));
    }
}

/// Returns the room for a control between its caption and its explanation.
fn explained(ui: &Ui, mut row: Rect, caption: &str, explanation: &str) -> Rect {
    let mut left = row.cut_left(160.0);
    row.cut_left(14.0);
    text::label(ui, row, explanation, SMALL.coloured(FAINT), Align::Min);
    if !caption.is_empty() {
        text::paint(ui, left.cut_left(56.0), caption, BODY, Align::Min);
    }
    left
}

/// One of Scala's two files.
struct TuningFile<'a> {
    caption: &'a str,
    noun: &'a str,
    question: Question,
    /// What holds without one.
    otherwise: &'a str,
    name: Option<String>,
    remove: fn(&mut Temperament),
}

fn tuning(ui: &Ui, room: &mut Rect, model: &mut Model) {
    let Temperament { scale, keyboard_map } = &model.patch.temperament;
    let scale = TuningFile {
        caption: "Scale",
        noun: "scale",
        question: Question::Scale,
        otherwise: "Equal temperament",
        name: scale.as_ref().map(|it| format!("{}, {}", it.name, count(it.note_count(), "note"))),
        remove: |temperament| temperament.scale = None,
    };
    let map = TuningFile {
        caption: "Keys",
        noun: "keyboard map",
        question: Question::KeyboardMap,
        otherwise: "From C4, which keeps its pitch",
        name: keyboard_map.as_ref().map(|it| it.name.clone()),
        remove: |temperament| temperament.keyboard_map = None,
    };
    [scale, map].into_iter().for_each(|file| file.show(ui, line(room), model));
}

impl TuningFile<'_> {
    fn show(self, ui: &Ui, mut row: Rect, model: &mut Model) {
        text::paint(ui, row.cut_left(56.0), self.caption, BODY, Align::Min);
        let name = format!("Open a {}…", self.noun);
        let open = Button::new("Open…").named(&name).small().enabled(!model.files.has_dialog());
        if open.show_right(ui, &mut row).clicked() {
            model.ask_to_open(self.question);
        }
        let Some(name) = &self.name else {
            return text::label(ui, row, self.otherwise, BODY.coloured(FAINT), Align::Min);
        };
        let remove = format!("Remove the {}", self.noun);
        if Button::bare(Icon::Close, &remove).show(ui, row.cut_right(24.0)).clicked() {
            model.edit_patch(|patch| (self.remove)(&mut patch.temperament));
        }
        text::label(ui, row, name, BODY, Align::Min);
    }
}

fn learned(ui: &mut Ui, mut room: Rect, model: &mut Model) {
    let patch = model.patch.clone();
    if patch.learned.is_empty() {
        let advice = "Right-click a control, choose MIDI learn, and move a knob on your keyboard.";
        return text::paragraph(ui, &mut room, advice, SMALL.coloured(FAINT), Align::Min);
    }
    List::with_own_cursor(ui, "Learned controllers", patch.learned.len(), 24.0).show(
        ui,
        room,
        |ui, slot| {
            let learned = &patch.learned[slot.index];
            let Some(place) = Parameters::place_of(&learned.parameter_id) else { return };
            let mut row = slot.rect.shrink2(vec2(0.0, 1.0));
            let source =
                format!("CC {} on channel {}", learned.number, u16::from(learned.channel) + 1);
            text::label(ui, row.cut_left(174.0), &source, BODY.coloured(DIM), Align::Min);
            let name = model.shared.table.name(place);
            let forget =
                Button::bare(Icon::Close, &format!("Forget {name}")).show(ui, row.cut_right(24.0));
            text::label(ui, row, name, BODY, Align::Min);
            if forget.clicked() {
                model.host.forget_controller(place);
                ui.request_repaint();
            }
        },
    );
}
