//! A MusyX program or effect: its sample, envelope, knobs, layers and macros.

use bankshot_engine::{Knobs, Source, controller_time_ms};
use bankshot_formats::bank::listing::Line;
use bankshot_formats::bank::{Sample, SampleFormat};
use bankshot_library::patch::Patch;
use egui::{Align, Rect, Ui, vec2};

use super::controls;
use super::inspector::empty_state;
use super::summary::Table;
use crate::editor::model::Model;
use crate::editor::model::anatomy::{self, Controller, Script, Step, Zone};
use crate::editor::model::item::{self, Thing};
use crate::editor::theme::{ACCENT, CAPTION, FAINT, GAP, LINE, RADIUS, SMALL, TEXT, WELL};
use crate::editor::widgets::dial::{Dial, KNOB_SIZE, Look, Turn};
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::keyboard::key_name;
use crate::editor::widgets::list::List;
use crate::editor::widgets::{Cut, button, plot, text};

const MOST_KNOB_ROWS: usize = 2;

#[derive(Default)]
pub(super) struct InstrumentView {
    /// The layer whose sample, envelope and macro show, and the instrument that it belongs to.
    layer: Option<(Thing, usize)>,
    shows_macro: bool,
    line: Option<(u16, usize)>,
}

impl InstrumentView {
    /// Only an instrument that is on a part has knobs.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        mut room: Rect,
        (thing, patch): (Thing, &Patch),
        part: Option<usize>,
        model: &mut Model,
    ) {
        let (banks, pool) = (patch.banks(), patch.banks().pool());
        let zones =
            item::page(thing, banks).map(|it| anatomy::zones(pool, it.object)).unwrap_or_default();
        let central = anatomy::central_key(&zones);
        let chosen = self.layer.filter(|it| it.0 == thing && it.1 < zones.len()).map(|it| it.1);
        let Some(layer) = chosen.or(zones.iter().position(|it| it.keys.contains(&central))) else {
            let advice = "Its macros are damaged, or lie in a bank that is not loaded.";
            return empty_state(ui, room, Icon::Alert, "Nothing to play", advice);
        };
        let script = Script::new(pool, [zones[layer].macro_id]);
        let mut plots = room.cut_top((0.27 * room.height()).round().clamp(84.0, 170.0));
        sample(ui, plots.cut_left(((plots.width() - GAP) / 2.0).floor()), script.sample(banks));
        plots.cut_left(GAP);
        let knobs = part.map_or(&Knobs::new(), |part| &patch.knobs[part]).clone();
        plot::envelope(ui, plots, &script.envelope(pool, &knobs));
        room.cut_top(GAP);
        if let Some(part) = part {
            let controllers =
                Script::new(pool, zones.iter().map(|zone| zone.macro_id)).controllers();
            show_knobs(ui, &mut room, &controllers, part, model);
        }
        let captions =
            [&*item::count(zones.len(), "layer"), &format!("Macro {}", zones[layer].macro_id)];
        let tab = button::tabs(
            ui,
            room.cut_top(26.0).shrink2(vec2(2.0, 0.0)),
            &captions,
            self.shows_macro.into(),
        );
        self.shows_macro = tab.map_or(self.shows_macro, |tab| tab == 1);
        room.cut_top(GAP);
        if self.shows_macro {
            self.listing(ui, room, &script);
        } else if let Some(layer) = layers(ui, room, &zones, layer) {
            self.layer = Some((thing, layer));
        }
    }

    fn listing(&mut self, ui: &mut Ui, rect: Rect, Script(steps): &Script) {
        ui.painter().rect_filled(rect, RADIUS, WELL);
        let mut rows: Vec<(Step, bool)> = Vec::new();
        for &step in steps {
            rows.extend((step.index == 0 && !rows.is_empty()).then_some((step, true)));
            rows.push((step, false));
        }
        let first = steps.first().map_or(0, |step| step.macro_id);
        let selected = self.line.filter(|it| it.0 == first && it.1 < rows.len()).map(|it| it.1);
        let list = List { name: "Macro listing", length: rows.len(), row_height: 19.0, selected };
        let (_, moved) = list.show(ui, rect.shrink(4.0), |ui, slot| {
            let ((step, is_heading), mut row) = (rows[slot.index], slot.rect);
            if is_heading {
                return text::caption(
                    ui,
                    row.shrink2(vec2(GAP, 0.0)),
                    &format!("Macro {}", step.macro_id),
                );
            }
            let line = Line::new(step.command);
            let response = slot.interact(ui, &line.to_string());
            text::paint(
                ui,
                row.cut_left(20.0),
                &step.index.to_string(),
                SMALL.coloured(FAINT),
                Align::Max,
            );
            row.cut_left(8.0);
            let name = row.cut_left(text::width(ui, line.name, CAPTION).max(84.0) + GAP);
            text::paint(ui, name, line.name, CAPTION.coloured(ACCENT), Align::Min);
            if text::paint(ui, row, &line.description, SMALL.coloured(TEXT), Align::Min) {
                response.on_hover_text(line.description);
            }
        });
        self.line = moved.map(|line| (first, line)).or(self.line);
    }
}

fn sample(ui: &Ui, rect: Rect, sample: Option<&Sample>) {
    match sample {
        None => plot::blank(ui, rect, "Starts no sample"),
        Some(sample) if sample.format == SampleFormat::Streamed => {
            plot::blank(ui, rect, "Streamed by the game")
        }
        Some(sample) => {
            let length =
                plot::duration(1000.0 * sample.pcm().len() as f32 / sample.rate_hz.max(1) as f32);
            let rate_khz = (sample.rate_hz / 100) as f32 / 10.0;
            let facts = format!("{length}  {rate_khz} kHz  root {}", key_name(sample.root_key));
            plot::waveform(ui, rect, sample.pcm(), sample.loop_range(), &facts);
        }
    }
}

fn layers(ui: &mut Ui, rect: Rect, zones: &[Zone], selected: usize) -> Option<usize> {
    let columns = [("Keys", 0.34), ("Macro", 0.2), ("Transpose", 0.27), ("Level", 0.19)];
    let table =
        Table { name: "Layers", columns: &columns, length: zones.len(), selected: Some(selected) };
    table.show(ui, rect, |index| {
        let Zone { keys, macro_id, transpose, volume } = &zones[index];
        let keys = match (*keys.start(), *keys.end()) {
            (0, 127) => "All".to_owned(),
            (low, high) if low == high => key_name(low),
            (low, high) => format!("{} to {}", key_name(low), key_name(high)),
        };
        vec![
            keys,
            macro_id.to_string(),
            format!("{transpose:+}"),
            format!("{}%", 100 * u32::from(*volume) / 127),
        ]
    })
}

/// The controllers that the part's sound listens to, and then its sends.
pub(super) fn show_knobs(
    ui: &Ui,
    room: &mut Rect,
    controllers: &[Controller],
    part: usize,
    model: &mut Model,
) {
    let per_row = ((room.width() / KNOB_SIZE.x) as usize).max(2);
    let mut row = room.cut_top(KNOB_SIZE.y);
    let mut next_row = |row: &mut Rect, knobs: f32| {
        if row.width() < knobs * KNOB_SIZE.x {
            *row = room.cut_top(KNOB_SIZE.y);
        }
    };
    for controller in controllers.iter().take(MOST_KNOB_ROWS * per_row - 2) {
        next_row(&mut row, 1.0);
        controller_knob(ui, row.cut_left(KNOB_SIZE.x), controller, part, model);
    }
    next_row(&mut row, 2.0);
    let sends = row.cut_right(2.0 * KNOB_SIZE.x);
    if controllers.is_empty() {
        let mut note = row.shrink2(vec2(2.0, 18.0));
        let line = "This sound listens to no controllers of its own.";
        text::paragraph(ui, &mut note, line, SMALL.coloured(FAINT), Align::Min);
    }
    show_sends(ui, sends, part, model);
    room.cut_top(4.0);
}

fn controller_knob(ui: &Ui, rect: Rect, controller: &Controller, part: usize, model: &mut Model) {
    let Controller { number, label, resting, is_time } = *controller;
    let set = model.patch.knobs[part].get(&number).copied();
    let value = set.unwrap_or(resting);
    let dial = Dial {
        name: &format!("{label} (CC {number})"),
        value: f32::from(value) / 127.0,
        default: f32::from(resting) / 127.0,
        step: 1.0 / 127.0,
        text: if is_time {
            plot::duration(controller_time_ms(value) as f32)
        } else {
            value.to_string()
        },
        is_unset: set.is_none(),
    };
    let wanted = match dial.show(ui, rect, Look::Knob(label)) {
        Some(Turn::To(value)) => Some((127.0 * value).round() as u8),
        Some(Turn::Reset) => None,
        None => return,
    };
    if wanted != set {
        model.edit_patch(|patch| match wanted {
            Some(value) => _ = patch.knobs[part].insert(number, value),
            None => _ = patch.knobs[part].remove(&number),
        });
    }
}

pub(super) fn show_sends(ui: &Ui, mut row: Rect, part: usize, model: &mut Model) {
    ui.painter().vline(row.left(), row.y_range().shrink(GAP), (1.0, LINE));
    let follows_setup = model.expected(part).source == Source::Program;
    let setup = model.sound.setup().filter(|_| follows_setup).map(|setup| setup.channels[part]);
    let from_setup = setup.map(|it| [it.reverb, it.chorus]);
    for (bus, caption) in ["Send A", "Send B"].into_iter().enumerate() {
        let unset = from_setup.map_or("0".to_owned(), |sends| format!("Setup {}", sends[bus]));
        let text = model.settings.parts[part].sends[bus].is_none().then_some(unset);
        let rect = row.cut_left(KNOB_SIZE.x);
        controls::dial_showing(
            ui,
            rect,
            &mut model.host,
            move |it| [&it.parts[part].send_a, &it.parts[part].send_b][bus],
            Look::Knob(caption),
            text,
        );
    }
}
