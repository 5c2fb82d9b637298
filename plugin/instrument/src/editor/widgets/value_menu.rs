//! What a right click on a control opens: a field for its value, a reset, and MIDI learn.

use egui::{
    Align, Key, Popup, PopupCloseBehavior, Rect, Response, SetOpenCommand, StrokeKind, Ui, vec2,
};

use super::button::Button;
use super::field::{Field, is_entered};
use super::{Cut, key_steps, text};
use crate::editor::theme::{CONTROL_HEIGHT, HOVERED, LOOP, RADIUS, SMALL};

const WIDTH: f32 = 168.0;

/// What the user wants of a control.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Turn {
    /// From 0 to 1.
    To(f32),
    Typed(String),
    Reset,
    Learn,
    StopLearning,
    Forget,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Learning {
    /// It is no parameter.
    Impossible,
    Possible,
    Waiting,
    Learned {
        controller: u8,
    },
}

pub(crate) struct ValueMenu<'a> {
    pub(crate) name: &'a str,
    /// `None` for a switch, which has nothing to type.
    pub(crate) text: Option<&'a str>,
    pub(crate) learning: Learning,
}

impl ValueMenu<'_> {
    /// Enter opens it too, on a control that has a value and the focus.
    pub(crate) fn show(&self, ui: &Ui, control: &Response) -> Option<Turn> {
        self.mark(ui, control.rect);
        let is_entered = self.text.is_some() && key_steps(ui, control, &[(Key::Enter, 1)]) > 0;
        let opens = control.secondary_clicked() || is_entered;
        let popup = Popup::menu(control)
            .open_memory(opens.then_some(SetOpenCommand::Bool(true)))
            .close_behavior(PopupCloseBehavior::CloseOnClickOutside);
        let shown = popup.gap(2.0).show(|ui| {
            let turn = self.contents(ui, control, opens)?;
            ui.close();
            Some(turn)
        });
        shown?.inner
    }

    fn mark(&self, ui: &Ui, rect: Rect) {
        match self.learning {
            Learning::Waiting => {
                _ = ui.painter().rect_stroke(rect, RADIUS, (1.5, LOOP), StrokeKind::Inside)
            }
            Learning::Learned { .. } => {
                _ = ui.painter().circle_filled(rect.right_top() + vec2(-4.0, 4.0), 2.0, LOOP)
            }
            Learning::Impossible | Learning::Possible => {}
        }
    }

    fn contents(&self, ui: &mut Ui, control: &Response, has_just_opened: bool) -> Option<Turn> {
        let row = |ui: &mut Ui| {
            ui.allocate_space(vec2(WIDTH, CONTROL_HEIGHT + 3.0)).1.with_height(CONTROL_HEIGHT)
        };
        let (_, title) = ui.allocate_space(vec2(WIDTH, 18.0));
        text::label(ui, title, self.name, SMALL, Align::Min);
        let mut turn = None;
        if let Some(text) = self.text {
            let place = row(ui);
            turn = typed(ui, place, control, has_just_opened.then_some(text)).map(Turn::Typed);
        }
        let learning = match self.learning {
            Learning::Impossible => None,
            Learning::Possible => Some(("MIDI learn".to_owned(), Turn::Learn)),
            Learning::Waiting => Some(("Stop learning".to_owned(), Turn::StopLearning)),
            Learning::Learned { controller } => {
                Some((format!("Forget CC {controller}"), Turn::Forget))
            }
        };
        for (caption, chosen) in [("Reset".to_owned(), Turn::Reset)].into_iter().chain(learning) {
            let place = row(ui);
            if Button::new(&caption).filled(HOVERED).show(ui, place).clicked() {
                turn = Some(chosen);
            }
        }
        turn
    }
}

/// `first_text` is given as the menu opens.
fn typed(ui: &mut Ui, rect: Rect, control: &Response, first_text: Option<&str>) -> Option<String> {
    let id = control.id.with("typed");
    let kept = || ui.data(|data| data.get_temp(id)).unwrap_or_default();
    let mut text: String = first_text.map_or_else(kept, str::to_owned);
    let field = Field { name: "Type a value", hint: "", icon: None };
    let response = field.show(ui, rect, &mut text);
    if is_entered(&response) {
        return Some(text);
    }
    if !response.has_focus() && !response.lost_focus() {
        field.select_all(ui, &text);
    }
    ui.data_mut(|data| data.insert_temp(id, text));
    None
}
