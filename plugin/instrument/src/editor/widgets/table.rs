//! A list with columns and headings.

use egui::{Align, Rect, Ui, vec2};

use super::list::List;
use super::{Cut, text};
use crate::editor::theme::{BODY, CAPTION, DIM, GAP, RADIUS, TEXT, Type, WELL};

pub(crate) struct Table<'a> {
    pub(crate) name: &'a str,
    /// Each heading, with its share of the width.
    pub(crate) columns: &'a [(&'a str, f32)],
    pub(crate) length: usize,
    /// With `None`, the table keeps a cursor of its own.
    pub(crate) selected: Option<usize>,
}

impl Table<'_> {
    /// Returns the row that was clicked or moved to.
    pub(crate) fn show(
        &self,
        ui: &mut Ui,
        rect: Rect,
        cells: impl Fn(usize) -> Vec<String>,
    ) -> Option<usize> {
        ui.painter().rect_filled(rect, RADIUS, WELL);
        let mut room = rect.shrink(4.0);
        let headings: Vec<String> = self.columns.iter().map(|it| it.0.to_uppercase()).collect();
        self.paint_row(ui, room.cut_top(19.0), &headings, CAPTION);
        let Self { name, length, selected, .. } = *self;
        let mut clicked = None;
        let mut list = List::with_own_cursor(ui, name, length, 20.0);
        list.selected = selected.or(list.selected);
        let (_, moved) = list.show(ui, room, |ui, slot| {
            let cells = cells(slot.index);
            clicked =
                clicked.or(slot.interact(ui, &cells.join(", ")).clicked().then_some(slot.index));
            let colour = if slot.is_selected || selected.is_none() { TEXT } else { DIM };
            self.paint_row(ui, slot.rect, &cells, Type { size: 11.5, ..BODY.coloured(colour) });
        });
        clicked.or(moved)
    }

    fn paint_row(&self, ui: &Ui, rect: Rect, cells: &[String], style: Type) {
        let mut row = rect.shrink2(vec2(GAP, 0.0));
        let width = row.width();
        for (cell, (_, share)) in cells.iter().zip(self.columns) {
            text::paint(ui, row.cut_left(share * width), cell, style, Align::Min);
        }
    }
}
