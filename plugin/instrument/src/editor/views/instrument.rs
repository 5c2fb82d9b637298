//! A MusyX program or effect: its sample, envelope, knobs, layers and macros.

use bankshot_formats::bank::listing::Line;
use bankshot_formats::bank::{Opcode, Sample, SampleFormat};
use bankshot_formats::midi::key_name;
use bankshot_library::patch::Patch;
use bankshot_library::wording::count;
use egui::{Align, Rect, Ui, vec2};

use super::knobs::show_knobs;
use super::page::{empty_state, section};
use crate::editor::model::Model;
use crate::editor::model::item::{self, Thing, drum_name_in};
use crate::editor::model::script::{Script, Step};
use crate::editor::model::zones::{self, Zone};
use crate::editor::theme::{ACCENT, CAPTION, FAINT, GAP, RADIUS, SMALL, TEXT, Type, WELL};
use crate::editor::widgets::button::Button;
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::list::List;
use crate::editor::widgets::table::Table;
use crate::editor::widgets::{Cut, button, plot, text};

#[derive(Default)]
pub(super) struct InstrumentView {
    /// The layer that was clicked. It shows until another key is played, or another sound.
    layer: Option<((Thing, u8), usize)>,
    is_unfolded: bool,
    shows_macro: bool,
}

impl InstrumentView {
    /// Only an instrument that is on a part has knobs. The listing takes their room while it is
    /// unfolded.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        mut room: Rect,
        thing: Thing,
        patch: &Patch,
        part: Option<usize>,
        model: &mut Model,
    ) {
        let pool = patch.banks().pool();
        let subject = (thing, model.latest_key());
        let page = item::page(thing, patch.banks());
        let zones = page.map(|page| zones::of(pool, page.object)).unwrap_or_default();
        let key = zones::nearest_key(&zones, subject.1);
        let clicked = self.layer.filter(|it| it.0 == subject && it.1 < zones.len()).map(|it| it.1);
        let Some(layer) = clicked.or(zones.iter().position(|it| it.keys.contains(&key))) else {
            let advice = "Its macros are damaged, or lie in a bank that is not loaded.";
            return empty_state(ui, room, Icon::Alert, "Nothing to play", advice);
        };
        let icon = if self.is_unfolded { Icon::Expanded } else { Icon::Collapsed };
        let controllers = Script::new(pool, zones.iter().map(|zone| zone.macro_id)).controllers();
        let share = if self.is_unfolded {
            0.2
        } else if controllers.len() > 8 {
            0.3
        } else {
            0.42
        };
        let height = (share * room.height()).round().clamp(72.0, 190.0);
        plots(ui, room.cut_top(height), &zones[layer], key, patch, part);
        room.cut_top(GAP);
        if let Some(part) = part.filter(|_| !self.is_unfolded) {
            show_knobs(ui, &mut room, &controllers, part, model);
        }
        let fold = Button::bare(icon, "Layers and macros").captioned().small();
        self.is_unfolded ^= fold.show_left(ui, &mut room.cut_top(22.0)).clicked();
        if !self.is_unfolded {
            return;
        }
        if self.tabs(ui, &mut room, zones.len(), zones[layer].macro_id) {
            listing(ui, room, &Script::new(pool, [zones[layer].macro_id]));
        } else if let Some(layer) =
            layers(ui, room, &zones, layer, |key| drum_name_in(thing, patch, key))
        {
            self.layer = Some((subject, layer));
        }
    }

    /// Returns whether the macro is to show. It always does if there is only one layer.
    fn tabs(&mut self, ui: &Ui, room: &mut Rect, layers: usize, macro_id: u16) -> bool {
        if layers == 1 {
            section(ui, room, &format!("Macro {macro_id}"));
            return true;
        }
        let row = room.cut_top(26.0).shrink2(vec2(2.0, 0.0));
        room.cut_top(GAP);
        let captions = [&*count(layers, "layer"), &format!("Macro {macro_id}")];
        if let Some(tab) = button::tabs(ui, row, &captions, self.shows_macro.into()) {
            self.shows_macro = tab == 1;
        }
        self.shows_macro
    }
}

fn plots(ui: &Ui, mut rect: Rect, zone: &Zone, key: u8, patch: &Patch, part: Option<usize>) {
    let banks = patch.banks();
    let pool = patch.banks().pool();
    let key = i32::from(key.clamp(*zone.keys.start(), *zone.keys.end())) + zone.transpose;
    let key = key.clamp(0, 127) as u8;
    let mut script = Script::played(pool, zone.macro_id, key);
    if script.sample(banks).is_none() {
        script = Script::new(pool, [zone.macro_id]);
    }
    sample(ui, rect.cut_left((0.46 * rect.width()).floor()), script.sample(banks));
    rect.cut_left(GAP);
    let knobs = part.map(|part| patch.knobs[part].clone()).unwrap_or_default();
    plot::envelope(ui, rect, &script.envelope(pool, &knobs, key));
}

fn listing(ui: &mut Ui, rect: Rect, Script(steps): &Script) {
    ui.painter().rect_filled(rect, RADIUS, WELL);
    // Each macro that the first leads to gets a heading.
    let mut rows: Vec<(Step, bool)> = Vec::new();
    for &step in steps {
        rows.extend((step.index == 0 && !rows.is_empty()).then_some((step, true)));
        rows.push((step, false));
    }
    let style = Type { spacing: 0.2, ..CAPTION.coloured(ACCENT) };
    let names = steps.iter().filter_map(|step| step.command.opcode()).map(Opcode::name);
    let name_width =
        text::width(ui, names.max_by_key(|name| name.len()).unwrap_or_default(), style) + 12.0;
    let name = format!("Listing of macro {}", steps.first().map_or(0, |step| step.macro_id));
    List::with_own_cursor(ui, &name, rows.len(), 19.0).show(ui, rect.shrink(4.0), |ui, slot| {
        let (step, is_heading) = rows[slot.index];
        let mut row = slot.rect;
        if is_heading {
            return section(
                ui,
                &mut row.shrink2(vec2(GAP, 0.0)),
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
        text::paint(ui, row.cut_left(name_width), line.name, style, Align::Min);
        if text::paint(ui, row, &line.description, SMALL.coloured(TEXT), Align::Min) {
            response.on_hover_text(line.description);
        }
    });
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

fn layers(
    ui: &mut Ui,
    rect: Rect,
    zones: &[Zone],
    selected: usize,
    name: impl Fn(u8) -> Option<&'static str>,
) -> Option<usize> {
    let columns = [("Keys", 0.42), ("Macro", 0.18), ("Transpose", 0.24), ("Level", 0.16)];
    let table =
        Table { name: "Layers", columns: &columns, length: zones.len(), selected: Some(selected) };
    table.show(ui, rect, |index| {
        let Zone { keys, macro_id, transpose, volume } = &zones[index];
        let keys = match (*keys.start(), *keys.end()) {
            (0, 127) => "All".to_owned(),
            (low, high) if low == high => {
                format!("{} {}", key_name(low), name(low).unwrap_or_default()).trim().to_owned()
            }
            (low, high) => format!("{} to {}", key_name(low), key_name(high)),
        };
        vec![
            keys,
            macro_id.to_string(),
            format!("{transpose:+} st").replace("+0", "0"),
            format!("{}%", 100 * u32::from(*volume) / 127),
        ]
    })
}
