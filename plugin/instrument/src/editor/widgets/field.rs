//! One line of editable text.

use egui::text::{CCursor, CCursorRange};
use egui::{Align2, Frame, Key, Rect, Response, Stroke, StrokeKind, TextEdit, Ui};

use super::Cut;
use super::icon::Icon;
use crate::editor::theme::{ACCENT, BODY, FAINT, LINE, RADIUS, WELL};

pub(crate) struct Field<'a> {
    pub(crate) name: &'a str,
    pub(crate) hint: &'a str,
    pub(crate) icon: Option<Icon>,
}

impl Field<'_> {
    pub(crate) fn show(&self, ui: &mut Ui, rect: Rect, text: &mut String) -> Response {
        let id = ui.make_persistent_id(self.name);
        let outline = if ui.memory(|memory| memory.has_focus(id)) { ACCENT } else { LINE };
        ui.painter().rect(rect, RADIUS, WELL, Stroke::new(1.0, outline), StrokeKind::Inside);
        let mut inside = rect.shrink2([8.0, 0.0].into());
        if let Some(icon) = self.icon {
            icon.paint(ui, inside.cut_left(12.0).center(), FAINT);
            inside.cut_left(6.0);
        }
        let edit = TextEdit::singleline(text)
            .id(id)
            .frame(Frame::NONE)
            .font(BODY.font())
            .hint_text(self.hint.to_owned())
            .align(Align2::LEFT_CENTER)
            .desired_width(inside.width());
        ui.place(inside, edit).accessible_name(self.name)
    }

    /// Takes the focus, so that typing replaces `text`.
    pub(crate) fn select_all(&self, ui: &Ui, text: &str) {
        let id = ui.make_persistent_id(self.name);
        let mut state = TextEdit::load_state(ui, id).unwrap_or_default();
        let all = CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()));
        state.cursor.set_char_range(Some(all));
        state.store(ui, id);
        ui.memory_mut(|memory| memory.request_focus(id));
    }
}

pub(crate) fn is_entered(response: &Response) -> bool {
    response.lost_focus() && response.ctx.input(|input| input.key_pressed(Key::Enter))
}
