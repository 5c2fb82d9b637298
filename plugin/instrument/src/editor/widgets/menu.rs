//! A button that opens a list of choices, however long.

use egui::{
    Align, Color32, Key, Popup, PopupCloseBehavior, Rect, Response, Role, Sense, Ui, WidgetInfo,
    vec2,
};

use super::icon::Icon;
use super::list::List;
use super::{Cut, focus_ring, key_steps, text, wheel};
use crate::editor::theme::{ACCENT, BODY, FAINT, HOVERED, RADIUS, Type};

const ROW_HEIGHT: f32 = 22.0;
const MOST_ROWS: usize = 18;

pub(crate) type Choices<T> = Vec<(T, String)>;

pub(crate) struct Menu<'a> {
    pub(crate) name: &'a str,
    pub(crate) text: &'a str,
    pub(crate) style: Type,
    pub(crate) fill: Color32,
}

impl Menu<'_> {
    /// `choices` is called only when they are needed. Returns the button, and a new choice.
    pub(crate) fn show<T: Clone + PartialEq>(
        &self,
        ui: &Ui,
        rect: Rect,
        current: &T,
        choices: impl FnOnce() -> Choices<T>,
    ) -> (Response, Option<T>) {
        let response = self.button(ui, rect);
        let steps = key_steps(ui, &response, &[(Key::ArrowDown, 1), (Key::ArrowUp, -1)])
            - wheel::notches(ui, &response);
        let chosen = match steps {
            0 => popup(&response, self.name, Some(current), choices),
            _ => stepped(&choices(), current, steps),
        };
        (response, chosen)
    }

    pub(crate) fn button(&self, ui: &Ui, rect: Rect) -> Response {
        let response = ui.interact(rect, ui.make_persistent_id(self.name), Sense::click());
        let info = WidgetInfo::labeled(Role::ComboBox, true, self.name);
        let value = Some(self.text.to_owned());
        response.widget_info(|| WidgetInfo { current_text_value: value.clone(), ..info.clone() });
        let is_active = response.hovered() || response.has_focus();
        ui.painter().rect_filled(rect, RADIUS, if is_active { HOVERED } else { self.fill });
        let mut inside = rect;
        let arrow = inside.cut_right(16.0);
        // An arrow that comes with the pointer must not cut the text short.
        let has_room = text::width(ui, self.text, self.style) + 6.0 <= inside.width();
        if (is_active && has_room) || self.fill != Color32::TRANSPARENT {
            Icon::Expanded.paint(ui, arrow.center() - vec2(2.0, 0.0), FAINT);
        } else {
            inside.max.x = rect.right();
        }
        inside.cut_left(6.0);
        let is_shortened = text::paint(ui, inside, self.text, self.style, Align::Min);
        focus_ring(ui, &response);
        if is_shortened { response.on_hover_text(self.text) } else { response }
    }
}

fn stepped<T: Clone + PartialEq>(choices: &Choices<T>, current: &T, steps: i32) -> Option<T> {
    let place = choices.iter().position(|(value, _)| value == current);
    let index = place.map_or(Some(0), |place| place.checked_add_signed(steps as isize))?;
    choices.get(index).map(|(value, _)| value.clone())
}

/// The list that a click on `button` opens. Arrow keys move through it, and Enter chooses.
pub(crate) fn popup<T: Clone + PartialEq>(
    button: &Response,
    name: &str,
    current: Option<&T>,
    choices: impl FnOnce() -> Choices<T>,
) -> Option<T> {
    let popup = Popup::menu(button).close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    let shown = popup.gap(2.0).show(|ui| {
        let choices = choices();
        let ticked = choices.iter().position(|(value, _)| Some(value) == current);
        let index = choose(ui, button, &format!("{name} choices"), &choices, ticked)?;
        ui.close();
        choices.get(index).map(|(value, _)| value.clone())
    });
    shown?.inner
}

fn choose<T>(
    ui: &mut Ui,
    button: &Response,
    name: &str,
    choices: &Choices<T>,
    ticked: Option<usize>,
) -> Option<usize> {
    let longest = choices.iter().map(|(_, caption)| caption).max_by_key(|caption| caption.len());
    let width = longest.map_or(0.0, |caption| text::width(ui, caption, BODY)) + 44.0;
    let height = ROW_HEIGHT * choices.len().min(MOST_ROWS) as f32;
    let (_, rect) = ui.allocate_space(vec2(width.min(460.0).max(button.rect.width()), height));
    let cursor_id = button.id.with("cursor");
    let cursor = ui.data(|data| data.get_temp(cursor_id)).filter(|_| !button.clicked());
    let selected = cursor.unwrap_or(ticked.unwrap_or(0));
    let list =
        List { name, length: choices.len(), row_height: ROW_HEIGHT, selected: Some(selected) };
    let mut clicked = None;
    let (response, moved) = list.show(ui, rect, |ui, slot| {
        let caption = &choices[slot.index].1;
        let mut row = slot.rect;
        clicked = clicked.or(slot.interact(ui, caption).clicked().then_some(slot.index));
        let tick = row.cut_left(24.0);
        if ticked == Some(slot.index) {
            Icon::Check.paint(ui, tick.center(), ACCENT);
        }
        text::paint(ui, row, caption, BODY, Align::Min);
    });
    ui.data_mut(|data| data.insert_temp(cursor_id, moved.unwrap_or(selected)));
    if key_steps(ui, &response, &[(Key::Enter, 1)]) > 0 {
        button.request_focus();
        return Some(selected);
    }
    if !response.has_focus() {
        response.request_focus();
    }
    clicked
}
