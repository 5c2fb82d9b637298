//! An N64 program or effect: its sample, envelope and zones, and how its bank is played.

use std::ops::RangeInclusive;

use bankshot_formats::midi::key_name;
use bankshot_formats::n64::{Bank, Effect, Instrument, Mixer, Playback, RATES_HZ, Zone};
use bankshot_library::patch::Patch;
use egui::{Align, Rect, Ui, lerp, vec2};

use super::knobs::show_knobs;
use super::page::empty_state;
use crate::editor::model::item::{Thing, n64_instrument};
use crate::editor::model::{Model, n64};
use crate::editor::theme::{BODY, FAINT, GAP, RAISED, SMALL, WARNING};
use crate::editor::widgets::button::Button;
use crate::editor::widgets::dial::{Dial, Look};
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::menu::Menu;
use crate::editor::widgets::table::Table;
use crate::editor::widgets::value_menu::{Learning, Turn};
use crate::editor::widgets::{Cut, plot, text};
use crate::params::text::number;

/// What the fader reaches. Any other rate can be typed.
const FADER_HZ: RangeInclusive<f32> = 8000.0..=48_000.0;
const FADER_STEP_HZ: f32 = 50.0;

#[derive(Default)]
pub(super) struct N64View {
    /// The zone that was clicked. It shows until another key is played, or another sound.
    zone: Option<((Thing, u8), usize)>,
    is_unfolded: bool,
}

impl N64View {
    /// Only an instrument that is on a part has controls. The zones take their room while they are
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
        let subject = (thing, model.latest_key());
        let zones = n64::zones(thing, patch);
        let clicked = self.zone.filter(|it| it.0 == subject && it.1 < zones.len()).map(|it| it.1);
        let shown = clicked.or_else(|| nearest_zone(zones, subject.1));
        let (Some(shown), Some(bank), Some(playback)) =
            (shown, patch.n64_bank(), patch.n64_playback())
        else {
            return empty_state(ui, room, Icon::Alert, "Nothing to play", "It has no samples.");
        };
        let height = (0.3 * room.height()).round().clamp(72.0, 190.0);
        plots(ui, room.cut_top(height), &zones[shown], bank, playback);
        room.cut_top(GAP);
        if let Some(part) = part.filter(|_| !self.is_unfolded) {
            show_knobs(ui, &mut room, &[], part, model);
            show_playback(ui, &mut room, part, model);
        }
        let Some(instrument) = n64_instrument(thing, patch) else { return };
        let mut row = room.cut_top(22.0);
        let icon = if self.is_unfolded { Icon::Expanded } else { Icon::Collapsed };
        let fold = Button::bare(icon, "Zones").captioned().small();
        self.is_unfolded ^= fold.show_left(ui, &mut row).clicked();
        remark(ui, row, instrument);
        if self.is_unfolded
            && let Some(zone) = table(ui, room, zones, shown)
        {
            self.zone = Some((subject, zone));
        }
    }
}

fn nearest_zone(zones: &[Zone], key: u8) -> Option<usize> {
    let distance = |keys: &RangeInclusive<u8>| {
        keys.start().saturating_sub(key).max(key.saturating_sub(*keys.end()))
    };
    (0..zones.len()).min_by_key(|&zone| distance(&zones[zone].key_map.keys))
}

fn plots(ui: &Ui, mut rect: Rect, zone: &Zone, bank: &Bank, playback: Playback) {
    let sample = &bank.samples()[zone.wave];
    let pcm = &sample.pcm()[..bank.outline().waves[zone.wave].length.min(sample.pcm().len())];
    let length = plot::duration(1000.0 * pcm.len() as f32 / playback.limited_rate_hz() as f32);
    let facts = format!("{length}  root {}", key_name(zone.key_map.root_key.min(127)));
    let repeat = sample.looped().map(|it| it.samples.clone());
    plot::waveform(ui, rect.cut_left((0.46 * rect.width()).floor()), pcm, repeat, &facts);
    rect.cut_left(GAP);
    plot::envelope(ui, rect, &n64::envelope(&zone.envelope, playback.mixer));
}

/// The octave limit comes first, since it sounds like a fault.
fn remark(ui: &Ui, row: Rect, instrument: &Instrument) {
    if let Some(key) = instrument.zones.iter().filter_map(n64::first_key_above_limit).min() {
        let remark = format!("Console stops rising at {}. Clean goes on.", key_name(key));
        return text::label(ui, row, &remark, SMALL.coloured(WARNING), Align::Max);
    }
    let named = [("tremolo", instrument.tremolo), ("vibrato", instrument.vibrato)];
    let running = named.map(|(name, it)| Some(format!("{} {name}", it?.shape.name())));
    let running = Vec::from_iter(running.into_iter().flatten()).join(", ");
    text::label(ui, row, &capitalised(&running), SMALL.coloured(FAINT), Align::Max);
}

fn table(ui: &mut Ui, rect: Rect, zones: &[Zone], selected: usize) -> Option<usize> {
    let columns =
        [("Keys", 0.3), ("Velocity", 0.24), ("Sample", 0.17), ("Root", 0.14), ("Level", 0.15)];
    let table =
        Table { name: "Zones", columns: &columns, length: zones.len(), selected: Some(selected) };
    table.show(ui, rect, |index| {
        let Zone { key_map, wave, volume, .. } = &zones[index];
        vec![
            span(&key_map.keys, key_name),
            span(&key_map.velocities, |velocity| velocity.to_string()),
            wave.to_string(),
            key_name(key_map.root_key.min(127)),
            format!("{}%", 100 * u32::from(*volume) / 127),
        ]
    })
}

fn span(range: &RangeInclusive<u8>, name: impl Fn(u8) -> String) -> String {
    match [*range.start(), *range.end()].map(|end| end.min(127)) {
        [0, 127] => "All".to_owned(),
        [low, high] if low == high => name(low),
        [low, high] => format!("{} to {}", name(low), name(high)),
    }
}

/// Takes a row off the top of `room`, if the part plays from an N64 bank.
pub(super) fn show_playback(ui: &Ui, room: &mut Rect, part: usize, model: &mut Model) {
    let set = model.patch.of_part(part);
    let (Some(old), Some(bank)) = (set.n64_playback(), set.n64_outline()) else { return };
    let mut row = room.cut_top(42.0);
    room.cut_top(GAP);
    let width = ((row.width() - 2.0 * GAP) / 3.0).floor();
    let mut cell = |caption: &str| {
        let mut cell = row.cut_left(width);
        row.cut_left(GAP);
        text::caption(ui, cell.cut_top(18.0).shrink2(vec2(2.0, 0.0)), caption);
        cell
    };
    let mut new = old;
    menu(ui, cell("Bank's mixer"), "N64 mixer", &mut new.mixer, Mixer::ALL, Mixer::name);
    rate(ui, cell("Rate"), &mut new.rate_hz, bank.rate_hz);
    menu(ui, cell("Effect, by send A"), "N64 effect", &mut new.effect, Effect::ALL, Effect::name);
    if new != old {
        model.edit_patch(|patch| patch.of_part_mut(part).set_n64_playback(new));
    }
}

fn menu<T: Copy + PartialEq>(
    ui: &Ui,
    rect: Rect,
    name: &str,
    chosen: &mut T,
    all: &[T],
    name_of: fn(T) -> &'static str,
) {
    let text = &capitalised(name_of(*chosen));
    let choices = || all.iter().map(|&it| (it, capitalised(name_of(it)))).collect();
    let (_, new) = Menu { name, text, style: BODY, fill: RAISED }.show(ui, rect, chosen, choices);
    *chosen = new.unwrap_or(*chosen);
}

fn rate(ui: &Ui, rect: Rect, rate_hz: &mut u32, own_hz: u32) {
    let step = FADER_STEP_HZ / (FADER_HZ.end() - FADER_HZ.start());
    let position = |hz: u32| egui::remap_clamp(hz as f32, FADER_HZ, 0.0..=1.0);
    let dial = Dial {
        name: "N64 rate",
        value: position(*rate_hz),
        default: position(own_hz),
        step,
        text: format!("{rate_hz} Hz"),
        is_unset: false,
        learning: Learning::Impossible,
    };
    // Nobody means 32 Hz by "32".
    let typed_hz = |typed: f32| if typed < 100.0 { 1000.0 * typed } else { typed };
    let wanted = match dial.show(ui, rect, Look::Fader { is_centred: false }) {
        Some(Turn::To(it)) => Some((lerp(FADER_HZ, it) / FADER_STEP_HZ).round() * FADER_STEP_HZ),
        Some(Turn::Typed(typed)) => number(&typed).map(typed_hz),
        Some(Turn::Reset) => Some(own_hz as f32),
        _ => None,
    };
    if let Some(wanted) = wanted {
        *rate_hz = (wanted.round() as u32).clamp(*RATES_HZ.start(), *RATES_HZ.end());
    }
}

fn capitalised(words: &str) -> String {
    let mut letters = words.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
