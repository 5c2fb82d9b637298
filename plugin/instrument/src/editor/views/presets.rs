//! The top bar's presets: the one that is loaded, the next and the last, and saving.

use egui::{Key, Rect, Ui};

use crate::editor::model::Model;
use crate::editor::model::presets::PresetPlace;
use crate::editor::theme::{BODY, DIM, PANEL, RADIUS};
use crate::editor::widgets::Cut;
use crate::editor::widgets::button::Button;
use crate::editor::widgets::field::{Field, is_entered};
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::menu::{self, Menu};
use crate::editor::work::dialog::Question;

#[derive(Default)]
pub(super) struct PresetBar {
    /// While one is being typed.
    new_name: Option<String>,
}

#[derive(Clone, PartialEq)]
enum PresetEntry {
    Load(PresetPlace),
    OpenFile,
    SaveFile,
    SaveSoundFont,
    Import,
}

impl PresetBar {
    pub(super) fn show(&mut self, ui: &mut Ui, mut row: Rect, model: &mut Model) {
        let save = Button::new("Save").named("Save preset").small().show_right(ui, &mut row);
        let Some(name) = &mut self.new_name else {
            if save.clicked() {
                self.new_name =
                    Some(model.presets.current.as_ref().map(PresetPlace::name).unwrap_or_default());
            }
            return chooser(ui, row, model);
        };
        let field =
            Field { name: "Preset name", hint: "Name the preset", icon: Some(Icon::Pencil) };
        let response = field.show(ui, row, name);
        let is_pressing_save = save.is_pointer_button_down_on();
        if (is_entered(&response) || save.clicked()) && !name.trim().is_empty() {
            model.save_preset_as(name);
            self.new_name = None;
        } else if response.lost_focus() && !is_pressing_save
            || ui.input(|input| input.key_pressed(Key::Escape))
        {
            self.new_name = None;
        } else if !response.has_focus() && !is_pressing_save {
            field.select_all(ui, name);
        }
    }
}

fn chooser(ui: &Ui, mut row: Rect, model: &mut Model) {
    ui.painter().rect_filled(row, RADIUS, PANEL);
    for (icon, name, place) in [
        (Icon::Back, "Previous preset", row.cut_left(22.0)),
        (Icon::Collapsed, "Next preset", row.cut_left(22.0)),
    ] {
        if Button::bare(icon, name).show(ui, place).clicked() {
            model.step_preset(icon == Icon::Collapsed);
        }
    }
    let current = model.presets.current.clone();
    let text = current.as_ref().map_or("Presets".to_owned(), PresetPlace::name);
    let style = if current.is_some() { BODY } else { BODY.coloured(DIM) };
    let menu = Menu { name: "Preset", text: &text, style, fill: PANEL };
    let button = menu.button(ui, row);
    let choices = || {
        let files = [
            (PresetEntry::OpenFile, "Open a preset file…"),
            (PresetEntry::SaveFile, "Save to a file…"),
            (PresetEntry::SaveSoundFont, "Save as a SoundFont…"),
            (PresetEntry::Import, "Turn a MIDI file into a game's song…"),
        ];
        let presets = model.presets.all().into_iter().map(|it| (it.name(), it));
        let presets = presets.map(|(name, place)| (PresetEntry::Load(place), name));
        files
            .map(|(entry, caption)| (entry, caption.to_owned()))
            .into_iter()
            .chain(presets)
            .collect()
    };
    match menu::popup(&button, "Preset", current.map(PresetEntry::Load).as_ref(), choices) {
        Some(PresetEntry::Load(place)) => model.load_preset(place),
        Some(PresetEntry::OpenFile) => model.ask_to_open(Question::Preset),
        Some(PresetEntry::SaveFile) => model.ask_to_save_preset(),
        Some(PresetEntry::SaveSoundFont) => model.ask_to_save_soundfont(),
        Some(PresetEntry::Import) => model.ask_to_import(),
        // Another instance may have saved one.
        None if button.clicked() => model.list_presets(),
        None => {}
    }
}
