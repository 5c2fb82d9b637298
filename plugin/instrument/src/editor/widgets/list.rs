//! A list that lays out only the rows in view, and is one stop for the Tab key.

use egui::{
    Id, Key, Rect, Response, Role, ScrollArea, Sense, Ui, UiBuilder, WidgetInfo, pos2, vec2,
};

use super::key_steps;
use crate::editor::theme::{RADIUS, SELECTED, TEXT};

pub(crate) struct List<'a> {
    pub(crate) name: &'a str,
    pub(crate) length: usize,
    pub(crate) row_height: f32,
    /// The list scrolls to this row whenever it changes.
    pub(crate) selected: Option<usize>,
}

/// One row in view.
pub(crate) struct Slot {
    pub(crate) index: usize,
    pub(crate) rect: Rect,
    pub(crate) is_selected: bool,
    list: Id,
}

impl<'a> List<'a> {
    /// For a list whose selection means nothing to anyone else.
    pub(crate) fn with_own_cursor(ui: &Ui, name: &'a str, length: usize, row_height: f32) -> Self {
        let cursor = ui.data(|data| data.get_temp(ui.make_persistent_id(name)));
        Self { name, length, row_height, selected: cursor.filter(|&index| index < length) }
    }

    /// Returns the list's own response, and the row that a key has moved to.
    pub(crate) fn show(
        &self,
        ui: &mut Ui,
        rect: Rect,
        mut row: impl FnMut(&mut Ui, Slot),
    ) -> (Response, Option<usize>) {
        let list = ui.make_persistent_id(self.name);
        let response = ui.interact(rect, list, Sense::focusable_noninteractive());
        response.widget_info(|| WidgetInfo::labeled(Role::List, true, self.name));
        let moved = self.moved(ui, &response);
        moved.inspect(|&index| _ = ui.data_mut(|data| data.insert_temp(list, index)));
        let shown = ui.data_mut(|data| data.get_temp::<Option<usize>>(list));
        ui.data_mut(|data| data.insert_temp(list, self.selected));
        let mut inside = ui.new_child(UiBuilder::new().id_salt(self.name).max_rect(rect));
        inside.shrink_clip_rect(rect);
        let area = ScrollArea::vertical().auto_shrink(false).animated(false);
        area.min_scrolled_height(0.0).show_viewport(&mut inside, |ui, view| {
            ui.set_height(self.length as f32 * self.row_height);
            let top = ui.max_rect().top();
            let size = vec2(rect.width(), self.row_height);
            let place =
                |index| Rect::from_min_size(pos2(rect.left(), top + index as f32 * size.y), size);
            if let Some(index) = self.selected.filter(|_| shown != Some(self.selected)) {
                ui.scroll_to_rect(place(index), None);
            }
            let end = ((view.bottom() / size.y).ceil() as usize).min(self.length);
            for index in (view.top() / size.y) as usize..end {
                let is_selected = self.selected == Some(index);
                row(ui, Slot { index, rect: place(index), is_selected, list });
            }
        });
        // A click gives a list the focus too, and then the selected row says so.
        if self.selected.is_none() {
            super::focus_ring(ui, &response);
        }
        (response, moved)
    }

    fn moved(&self, ui: &Ui, response: &Response) -> Option<usize> {
        let page = (response.rect.height() / self.row_height) as i32;
        let all = self.length as i32;
        let keys = [
            (Key::ArrowDown, 1),
            (Key::ArrowUp, -1),
            (Key::PageDown, page),
            (Key::PageUp, -page),
            (Key::End, all),
            (Key::Home, -all),
        ];
        let steps = key_steps(ui, response, &keys);
        let from = self.selected.map_or(-1, |index| index as i32);
        let to = ((from + steps).max(0) as usize).min(self.length.checked_sub(1)?);
        Some(to).filter(|_| steps != 0 && Some(to) != self.selected)
    }
}

impl Slot {
    /// Makes the row something to click or drag, and paints its ground.
    pub(crate) fn interact(&self, ui: &Ui, name: &str) -> Response {
        let sense = Sense::CLICK | Sense::DRAG;
        let response = ui.interact(self.rect, self.list.with(self.index), sense);
        response.widget_info(|| WidgetInfo::selected(Role::ListItem, true, self.is_selected, name));
        if response.clicked() {
            ui.memory_mut(|memory| memory.request_focus(self.list));
            ui.data_mut(|data| data.insert_temp(self.list, self.index));
        }
        if self.is_selected {
            ui.painter().rect_filled(self.rect, RADIUS, SELECTED);
        } else if response.contains_pointer() {
            ui.painter().rect_filled(self.rect, RADIUS, TEXT.gamma_multiply(0.05));
        }
        response
    }
}
