//! Errors, warnings and news, as cards over the foot of the rack.

use egui::{Align, Area, Id, Rect, Sense, StrokeKind, Ui, vec2};

use crate::editor::model::Model;
use crate::editor::model::notices::{Notice, Severity};
use crate::editor::theme::{ERROR, GAP, PANEL_RADIUS, RAISED, SIGNAL, SMALL, STRONG, WARNING};
use crate::editor::widgets::Cut;
use crate::editor::widgets::button::Button;
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::text::Paragraph;
use crate::state::Notice as StateNotice;

const NEWS_SECONDS: f64 = 5.0;
/// The pointer keeps a card for as long as it rests on the rack.
const WARNING_SECONDS: f64 = 20.0;
const MOST_LINES: usize = 4;
const MOST_DETAIL_HEIGHT: f32 = 92.0;

pub(super) fn show(ui: &Ui, rack: Rect, model: &mut Model) {
    let mut room = rack.shrink(10.0);
    let now = ui.input(|input| input.time);
    let is_pointed_at =
        ui.input(|input| input.pointer.hover_pos()).is_some_and(|it| rack.contains(it));
    if let Some(notice) = model.shared.notice()
        && card(ui, &mut room, &of_state(&notice))
    {
        model.shared.dismiss_notice();
    }
    model.notices.0.retain_mut(|notice| {
        let is_news = notice.severity == Severity::News;
        let shown_at = *notice.shown_at.get_or_insert(now);
        let seconds_left = shown_at + if is_news { NEWS_SECONDS } else { WARNING_SECONDS } - now;
        if seconds_left > 0.0 {
            ui.request_repaint_after_secs(seconds_left as f32);
        } else if is_news || !is_pointed_at {
            return false;
        }
        !card(ui, &mut room, notice)
    });
}

fn of_state(notice: &StateNotice) -> Notice {
    let (severity, title) = match notice {
        StateNotice::Damaged(_) => (Severity::Error, "Could not restore the project or preset"),
        StateNotice::Newer { .. } => (Severity::Warning, "From a newer version"),
        StateNotice::Warnings(_) => (Severity::Warning, "Restored with warnings"),
    };
    Notice { severity, title: title.to_owned(), lines: vec![notice.to_string()], shown_at: None }
}

fn details(lines: &[String]) -> String {
    match lines.split_at_checked(MOST_LINES) {
        Some((first, rest @ [_, ..])) => format!("{}\nand {} more", first.join("\n"), rest.len()),
        _ => lines.join("\n"),
    }
}

/// Takes its height off the foot of `room`. Returns whether it has been dismissed.
fn card(ui: &Ui, room: &mut Rect, notice: &Notice) -> bool {
    let paragraph = |text: &str, style, height| {
        let room = Rect::from_min_size(room.min, vec2(room.width() - 70.0, height));
        Paragraph::new(ui, text, style, room, Align::Min)
    };
    let mut paragraphs = vec![paragraph(&notice.title, STRONG, 40.0)];
    if !notice.lines.is_empty() {
        paragraphs.push(paragraph(&details(&notice.lines), SMALL, MOST_DETAIL_HEIGHT));
    }
    let rect = room.cut_bottom(paragraphs.iter().map(Paragraph::height).sum::<f32>() + 20.0);
    room.cut_bottom(GAP);
    let area = Area::new(Id::unique(("notice", rect.bottom() as i32))).fixed_pos(rect.min);
    let area = area.fade_in(false).constrain(false).sense(Sense::CLICK);
    area.show(ui, |ui| fill_card(ui, rect, notice.severity, paragraphs)).inner
}

fn fill_card(ui: &mut Ui, rect: Rect, severity: Severity, paragraphs: Vec<Paragraph>) -> bool {
    let (icon, colour) = match severity {
        Severity::News => (Icon::Check, SIGNAL),
        Severity::Warning => (Icon::Alert, WARNING),
        Severity::Error => (Icon::Alert, ERROR),
    };
    ui.allocate_space(rect.size());
    ui.painter().add(ui.visuals().popup_shadow.as_shape(rect, PANEL_RADIUS));
    let outline = (1.0, colour.gamma_multiply(0.6));
    ui.painter().rect(rect, PANEL_RADIUS, RAISED, outline, StrokeKind::Inside);
    let mut inside = rect.shrink2(vec2(GAP, 10.0));
    icon.paint(ui, inside.cut_left(30.0).cut_top(16.0).center(), colour);
    let close = inside.cut_right(24.0).cut_top(17.0).expand2(vec2(0.0, 3.0));
    paragraphs.into_iter().for_each(|paragraph| paragraph.show(ui, &mut inside));
    Button::bare(Icon::Close, "Dismiss").show(ui, close).clicked()
}
