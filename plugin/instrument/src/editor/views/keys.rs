//! The bottom panel: wheels and a keyboard that play the selected part, or what is auditioned.

use bankshot_engine::KIT_KEYS;
use bankshot_formats::midi::key_name;
use bankshot_library::patch::Patch;
use egui::{Align, Rect, Ui, vec2};

use crate::editor::model::Model;
use crate::editor::model::item::{self, Item, Thing, drum_name_in};
use crate::editor::model::keys::Wheels;
use crate::editor::theme::{ACCENT, CAPTION, FAINT, GAP, LOOP, SMALL, TEXT};
use crate::editor::widgets::button::switch;
use crate::editor::widgets::keyboard::Keyboard;
use crate::editor::widgets::{Cut, text, wheel};

/// With `takes_letters`, the computer's keys play wherever the focus is.
pub(super) fn show(ui: &Ui, rect: Rect, model: &mut Model, takes_letters: bool) {
    let mut room = rect.shrink2(vec2(10.0, 0.0));
    let mut line = room.cut_top(25.0).shrink2(vec2(2.0, 0.0));
    room.cut_bottom(8.0);
    wheels(ui, &mut room, model);
    let auditioned = auditioned(model);
    let zones = match &auditioned {
        Some((thing, patch)) => item::key_ranges(*thing, patch),
        None => model.key_ranges(model.part),
    };
    let held = model.playing(model.part).held_keys;
    let touch = Keyboard { held, zones: &zones, takes_letters }.show(ui, room);
    model.press_keys(touch.down, touch.velocity);

    following(ui, line.cut_right(226.0), model);
    line.cut_right(16.0);
    let hint = touch.typed_c.map_or_else(
        || routing(model),
        |c| format!("Type A W S E D… to play from {}. Z and X change the octave.", key_name(c)),
    );
    text::label(ui, line.cut_right(380.0), &hint, SMALL.coloured(FAINT), Align::Max);
    title(ui, &mut line, model);
    if let Some(key) = touch.pointed_at {
        let name = match &auditioned {
            Some((thing, patch)) => drum_name_in(*thing, patch, key).map(str::to_owned),
            None => name_on_key(key, model),
        };
        let name = name.map(|name| format!(": {name}")).unwrap_or_default();
        text::label(ui, line, &(key_name(key) + &name), SMALL, Align::Min);
    }
}

fn auditioned(model: &Model) -> Option<(Thing, Patch)> {
    let Item { origin, thing } = model.keys_audition()?;
    Some((thing, model.patch_of(origin)?.clone()))
}

/// The bend springs back, and the modulation stays.
fn wheels(ui: &Ui, room: &mut Rect, model: &mut Model) {
    let Wheels { bend, modulation } = model.wheels();
    let bend = wheel::played(ui, room.cut_left(20.0), "Bend wheel", (bend + 1.0) / 2.0);
    room.cut_left(4.0);
    let moved = wheel::played(ui, room.cut_left(20.0), "Modulation wheel", modulation);
    room.cut_left(GAP + 2.0);
    let wheels = Wheels {
        bend: bend.map_or(0.0, |it| 2.0 * it - 1.0),
        modulation: moved.unwrap_or(modulation),
    };
    if wheels != model.wheels() {
        model.move_wheels(wheels);
        ui.request_repaint();
    }
}

fn title(ui: &Ui, line: &mut Rect, model: &Model) {
    let (caption, colour, name) = match model.keys_audition() {
        Some(_) => {
            ("TRYING".to_owned(), LOOP, Some("The keys play the sound that you clicked".to_owned()))
        }
        None => (format!("PART {}", model.part + 1), ACCENT, model.name_on(model.part)),
    };
    let place = line.cut_left(text::width(ui, &caption, CAPTION) + 10.0);
    text::paint(ui, place, &caption, CAPTION.coloured(colour), Align::Min);
    let name = name.unwrap_or_else(|| "Nothing to play".to_owned());
    let place = line.cut_left(text::width(ui, &name, SMALL) + 16.0);
    text::label(ui, place, &name, SMALL.coloured(TEXT), Align::Min);
}

fn routing(model: &Model) -> String {
    let parts = &model.all.controls.parts;
    let Some(channel) = parts[model.part].channel else {
        return "Hears every MIDI channel".to_owned();
    };
    let others =
        (1..).zip(parts).filter(|(number, part)| *number != model.part + 1 && part.hears(channel));
    let with = match &Vec::from_iter(others.map(|(number, _)| number.to_string()))[..] {
        [] => String::new(),
        [only] => format!(", with part {only}"),
        several => format!(", with parts {}", several.join(", ")),
    };
    format!("On MIDI channel {}{with}", channel + 1)
}

fn following(ui: &Ui, rect: Rect, model: &mut Model) {
    let is_on = model.does_keyboard_follow();
    let advice = "While MIDI comes on one channel only, it plays the selected part, whichever channel that is on";
    if switch(ui, rect, "MIDI keys play the selected part", is_on).on_hover_text(advice).clicked() {
        model.set_keyboard_follows(!is_on);
    }
}

fn name_on_key(key: u8, model: &Model) -> Option<String> {
    let key = key.checked_add_signed(model.all.controls.parts[model.part].transpose_semitones)?;
    if let Some((item, patch)) = model.item_on(model.part) {
        return drum_name_in(item.thing, patch, key).map(str::to_owned);
    }
    let effect = *model.kit_on(model.part).get(usize::from(key.checked_sub(KIT_KEYS.start)?))?;
    Some(model.effect_name(model.part, effect))
}
