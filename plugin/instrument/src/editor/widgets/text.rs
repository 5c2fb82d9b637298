//! Text that never leaves its rectangle.

use std::sync::Arc;

use egui::text::{LayoutJob, TextWrapping};
use egui::{Align, Align2, Galley, Rect, Role, Sense, TextFormat, Ui, WidgetInfo};

use super::{Cut, id_at};
use crate::editor::theme::{CAPTION, FAINT, Type};

const LINE_SPACING: f32 = 1.4;

/// The number that ends a name, as in "Strings #2", is set fainter.
fn job(text: &str, style: Type) -> LayoutJob {
    let format = TextFormat::simple(style.font(), style.colour);
    let format = TextFormat { extra_letter_spacing: style.spacing, ..format };
    let Some((name, number)) = text.rsplit_once(" #").filter(|it| it.1.parse::<u16>().is_ok())
    else {
        return LayoutJob::single_section(text.to_owned(), format);
    };
    let mut job = LayoutJob::single_section(name.to_owned(), format.clone());
    job.append(number, 7.0, TextFormat { color: FAINT, ..format });
    job
}

fn line(ui: &Ui, text: &str, style: Type, width: f32) -> Arc<Galley> {
    let wrap = TextWrapping::truncate_at_width(width);
    ui.painter().layout_job(LayoutJob { wrap, ..job(text, style) })
}

pub(crate) fn width(ui: &Ui, text: &str, style: Type) -> f32 {
    line(ui, text, style, f32::INFINITY).size().x.ceil() + 1.0
}

/// One line that is part of a widget. Returns whether it had to be shortened.
pub(crate) fn paint(ui: &Ui, rect: Rect, text: &str, style: Type, align: Align) -> bool {
    let galley = line(ui, text, style, rect.width());
    let place = Align2([align, Align::Center]).align_size_within_rect(galley.size(), rect);
    let is_shortened = galley.elided;
    ui.painter().galley(place.min, galley, style.colour);
    is_shortened
}

/// One line that stands by itself.
pub(crate) fn label(ui: &Ui, rect: Rect, text: &str, style: Type, align: Align) {
    announce(ui, rect, text, paint(ui, rect, text, style, align));
}

pub(crate) fn caption(ui: &Ui, rect: Rect, text: &str) {
    label(ui, rect, &text.to_uppercase(), CAPTION, Align::Min);
}

/// Wrapped text, laid out so that its height is known before it is placed.
pub(crate) struct Paragraph(Arc<Galley>, Align);

impl Paragraph {
    pub(crate) fn new(ui: &Ui, text: &str, style: Type, room: Rect, align: Align) -> Self {
        let line_height = (style.size * LINE_SPACING).round();
        let mut job = LayoutJob { halign: align, ..job(text, style) };
        job.wrap.max_width = room.width();
        job.wrap.max_rows = ((room.height() / line_height) as usize).max(1);
        job.sections.iter_mut().for_each(|it| it.format.line_height = Some(line_height));
        Self(ui.painter().layout_job(job), align)
    }

    pub(crate) fn height(&self) -> f32 {
        self.0.size().y.ceil()
    }

    /// Takes its height off the top of `room`.
    pub(crate) fn show(self, ui: &Ui, room: &mut Rect) {
        let rect = room.cut_top(self.height());
        announce(ui, rect, self.0.text(), self.0.elided);
        let anchor = Align2([self.1, Align::Min]).pos_in_rect(&rect);
        ui.painter().galley(anchor, self.0, CAPTION.colour);
    }
}

/// Wrapped text at the top of `room`, which keeps what is left.
pub(crate) fn paragraph(ui: &Ui, room: &mut Rect, text: &str, style: Type, align: Align) {
    Paragraph::new(ui, text, style, *room, align).show(ui, room);
}

fn announce(ui: &Ui, rect: Rect, text: &str, is_shortened: bool) {
    let response = ui.interact(rect, id_at(ui, "text", rect), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, text));
    if is_shortened {
        response.on_hover_text(text);
    }
}
