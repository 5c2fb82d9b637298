//! The on-screen keyboard. Sets of keys are one bit for each MIDI key.

use std::ops::RangeInclusive;

use bankshot_formats::midi::key_name;
use bankshot_window::claim_keys;
use egui::{
    Align, Color32, CornerRadius, Key, Modifiers, Pos2, Rect, Response, Role, Sense, Ui,
    WidgetInfo, lerp,
};

use super::{Cut, focus_ring, key_steps, pressed_steps, text};
use crate::editor::theme::{ACCENT, CAPTION, LOOP, PANEL, RAISED, Type};

/// C0 to C8.
const KEYS: RangeInclusive<u8> = 12..=108;
const WHITE_KEYS: f32 = 57.0;
const IVORY: Color32 = Color32::from_rgb(0xD5, 0xD9, 0xE1);
const SILENT_IVORY: Color32 = Color32::from_rgb(0x5B, 0x61, 0x6D);
const TYPED_VELOCITY: u8 = 100;
/// An octave and a third of the computer's keyboard, from C.
#[rustfmt::skip]
const TYPED_KEYS: [Key; 16] = [
    Key::A, Key::W, Key::S, Key::E, Key::D, Key::F, Key::T, Key::G,
    Key::Y, Key::H, Key::U, Key::J, Key::K, Key::O, Key::L, Key::P,
];

pub(crate) struct Keyboard<'a> {
    pub(crate) held: u128,
    /// Ranges of keys that play the same thing. Keys outside them all are shown as silent.
    pub(crate) zones: &'a [RangeInclusive<u8>],
    /// Whether the letter keys play although something else has the focus.
    pub(crate) takes_letters: bool,
}

/// What the user is doing to the keyboard.
pub(crate) struct Touch {
    pub(crate) down: u128,
    pub(crate) velocity: u8,
    pub(crate) pointed_at: Option<u8>,
    /// The C that the letter A plays, while the letters play.
    pub(crate) typed_c: Option<u8>,
}

impl Keyboard<'_> {
    pub(crate) fn show(&self, ui: &Ui, mut rect: Rect) -> Touch {
        let strip = rect.cut_top(3.0);
        rect.cut_top(2.0);
        let response = ui.interact(rect, ui.make_persistent_id("keys"), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Group, true, "Keyboard"));
        let touch = touch(ui, &response, self.takes_letters);
        for key in KEYS.filter(|&key| !is_black(key)).chain(KEYS.filter(|&key| is_black(key))) {
            self.paint_key(ui, key_rect(rect, key), key, &touch);
        }
        self.paint_zones(ui, strip);
        focus_ring(ui, &response);
        touch
    }

    fn paint_key(&self, ui: &Ui, mut rect: Rect, key: u8, touch: &Touch) {
        let sounds = self.zones.iter().any(|zone| zone.contains(&key));
        let resting = match (is_black(key), sounds) {
            (true, true) => PANEL,
            (true, false) => RAISED,
            (false, true) => IVORY,
            (false, false) => SILENT_IVORY,
        };
        let colour = match () {
            () if (self.held | touch.down) >> key & 1 != 0 => ACCENT,
            () if touch.pointed_at == Some(key) => resting.lerp_to_gamma(ACCENT, 0.35),
            () => resting,
        };
        let corners = CornerRadius { sw: 2, se: 2, ..CornerRadius::ZERO };
        ui.painter().rect_filled(rect.shrink2([0.5, 0.0].into()), corners, colour);
        if key.is_multiple_of(12) {
            let style = Type { size: 8.5, spacing: 0.0, ..CAPTION.coloured(RAISED) };
            text::paint(ui, rect.cut_bottom(14.0), &key_name(key), style, Align::Center);
        }
    }

    /// Neighbours alternate in colour, so that splits and kit slots can be told apart.
    fn paint_zones(&self, ui: &Ui, strip: Rect) {
        let edge = |key: u8| strip.left() + zone_edge(key) * strip.width() / WHITE_KEYS;
        for (zone, colour) in self.zones.iter().zip([ACCENT, LOOP].into_iter().cycle()) {
            let span = edge(*zone.start()) + 0.5..=edge(zone.end() + 1) - 0.5;
            let bar = Rect::from_x_y_ranges(span, strip.y_range()).intersect(strip);
            if bar.is_positive() {
                ui.painter().rect_filled(bar, 1.0, colour.gamma_multiply(0.75));
            }
        }
    }
}

fn touch(ui: &Ui, response: &Response, takes_letters: bool) -> Touch {
    let rect = response.rect;
    let is_pressed = response.is_pointer_button_down_on();
    let pointer = response.interact_pointer_pos().or(response.hover_pos());
    let pointed_at = pointer.and_then(|pointer| key_at(rect, pointer));
    let mut touch = Touch { down: 0, velocity: TYPED_VELOCITY, pointed_at, typed_c: None };
    if let Some((key, pointer)) =
        pointed_at.zip(pointer).filter(|_| is_pressed || response.clicked())
    {
        let depth = (pointer.y - rect.top()) / key_rect(rect, key).height();
        touch.down = 1 << key;
        touch.velocity = lerp(40.0..=127.0, depth) as u8;
        response.request_focus();
    }
    if response.has_focus() || takes_letters {
        let arrows = key_steps(ui, response, &[(Key::ArrowLeft, -12), (Key::ArrowRight, 12)]);
        let before: i32 = ui.data(|data| data.get_temp(response.id)).unwrap_or(60);
        let c = (before + arrows + pressed_steps(ui, &[(Key::Z, -12), (Key::X, 12)])).clamp(12, 96);
        ui.data_mut(|data| data.insert_temp(response.id, c));
        touch.typed_c = Some(c as u8);
        touch.down |= typed_keys(ui) << c;
    }
    if response.clicked() {
        // A click within one frame holds its key for that frame, and needs another to let go.
        ui.request_repaint();
    }
    touch
}

fn typed_keys(ui: &Ui) -> u128 {
    claim_keys(ui, Modifiers::NONE, TYPED_KEYS);
    ui.input(|input| {
        let is_down =
            |key| (input.key_down(key) || input.key_pressed(key)) && !input.modifiers.command;
        (0..).zip(TYPED_KEYS).filter(|&(_, key)| is_down(key)).map(|(bit, _)| 1 << bit).sum()
    })
}

fn is_black(key: u8) -> bool {
    matches!(key % 12, 1 | 3 | 6 | 8 | 10)
}

/// Where a key begins along the top of the keyboard, in white keys from the left.
fn zone_edge(key: u8) -> f32 {
    const EDGES: [f32; 12] = [0.0, 0.62, 1.22, 1.78, 2.38, 3.0, 3.6, 4.2, 4.7, 5.3, 5.8, 6.4];
    7.0 * (f32::from(key / 12) - f32::from(KEYS.start() / 12)) + EDGES[usize::from(key % 12)]
}

fn key_rect(board: Rect, key: u8) -> Rect {
    let (left, right, length) = match is_black(key) {
        true => (zone_edge(key), zone_edge(key + 1), 0.6),
        false => (zone_edge(key).floor(), zone_edge(key).floor() + 1.0, 1.0),
    };
    let [left, right] = [left, right].map(|edge| lerp(board.x_range(), edge / WHITE_KEYS).round());
    Rect::from_x_y_ranges(left..=right, board.top()..=lerp(board.y_range(), length))
}

fn key_at(board: Rect, pointer: Pos2) -> Option<u8> {
    KEYS.filter(|&key| key_rect(board, key).contains(pointer)).max_by_key(|&key| is_black(key))
}
