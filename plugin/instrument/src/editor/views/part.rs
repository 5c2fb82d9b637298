//! What every part has, whatever it plays: its channel, its keys and its tuning.

use bankshot_engine::Source;
use egui::{Align, Rect, Ui, vec2};
use nice_plug::prelude::{BoolParam, IntParam};

use super::controls;
use crate::editor::model::Model;
use crate::editor::model::host::{Find, Host};
use crate::editor::theme::{ACCENT, CAPTION, Type};
use crate::editor::widgets::button::Button;
use crate::editor::widgets::dial::Look;
use crate::editor::widgets::{Cut, text};

const CELLS: f32 = 7.0;

/// Takes a strip off the top of `room`.
pub(super) fn show(ui: &Ui, room: &mut Rect, model: &mut Model) {
    let mut strip = room.cut_top(37.0).expand2(vec2(2.0, 0.0));
    room.cut_top(10.0);
    let width = (strip.width() / CELLS).floor().min(76.0);
    let mut cell = || strip.cut_left(width).shrink2(vec2(2.0, 0.0));
    let part = model.part;
    let has_programs = model.expected(part).source == Source::Program;
    let host = &mut model.host;
    number(ui, cell(), "CHANNEL", host, move |it| &it.controls[part].channel);
    number(ui, cell(), "LOW KEY", host, move |it| &it.controls[part].low_key);
    number(ui, cell(), "HIGH KEY", host, move |it| &it.controls[part].high_key);
    number(ui, cell(), "TRANSP.", host, move |it| &it.controls[part].transpose);
    number(ui, cell(), "TUNE", host, move |it| &it.controls[part].tune);
    let lock = Switch {
        caption: "Lock",
        advice: "The part keeps its sound, whatever program changes it is sent",
    };
    lock.show(ui, cell(), host, move |it| &it.controls[part].lock);
    if has_programs {
        let drums =
            Switch { caption: "Drums", advice: "The part's program numbers are drum programs" };
        drums.show(ui, cell(), host, move |it| &it.controls[part].drums);
    }
}

fn number(ui: &Ui, mut cell: Rect, caption: &str, host: &mut Host, find: impl Find<IntParam>) {
    let style = Type { size: 9.0, spacing: 0.3, ..CAPTION };
    text::paint(ui, cell.cut_top(15.0).expand2(vec2(2.0, 0.0)), caption, style, Align::Center);
    controls::dial(ui, cell, host, find, Look::Number);
}

struct Switch<'a> {
    caption: &'a str,
    advice: &'a str,
}

impl Switch<'_> {
    fn show(&self, ui: &Ui, mut cell: Rect, host: &mut Host, find: impl Find<BoolParam>) {
        cell.cut_top(15.0);
        let button = |is_on| Button::new(self.caption).small().lit(is_on, ACCENT);
        controls::toggle(ui, host, find, |is_on| {
            button(is_on).show(ui, cell).on_hover_text(self.advice)
        });
    }
}
