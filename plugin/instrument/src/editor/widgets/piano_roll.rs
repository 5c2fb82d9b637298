//! A whole song at a glance.

use std::ops::Range;

use egui::{Align, Color32, Mesh, Rect, Sense, Stroke, Ui, lerp, pos2, vec2};

use super::plot::mark_loop;
use super::{Cut, text, well};
use crate::editor::theme::{FAINT, LINE, SMALL, TEXT};

#[derive(Clone, Debug)]
pub(crate) struct RollNote {
    pub(crate) seconds: Range<f32>,
    pub(crate) key: u8,
    pub(crate) channel: u8,
}

#[derive(Clone, Debug)]
pub(crate) struct PianoRoll {
    pub(crate) notes: Vec<RollNote>,
    pub(crate) seconds: f32,
    pub(crate) loop_seconds: Option<Range<f32>>,
}

pub(crate) fn clock(seconds: f32) -> String {
    let tenths = (10.0 * seconds).round() as u32;
    match tenths {
        0..600 => format!("{} s", tenths as f32 / 10.0),
        _ => format!("{}:{:02}", tenths / 600, tenths / 10 % 60),
    }
}

pub(crate) fn channel_colour(channel: u8) -> Color32 {
    const COLOURS: [u32; 16] = [
        0xFFA247, 0x63D6A4, 0xC792F5, 0xF0D264, 0xFF7F8E, 0x62B8F0, 0xB5DE6B, 0xF59BD8, 0x8E9BFF,
        0xD5D9E1, 0x4FD2DC, 0xE0795A, 0x8FBF8A, 0xD9B38C, 0xA874C9, 0x7FA3B8,
    ];
    let [_, red, green, blue] = COLOURS[usize::from(channel) % COLOURS.len()].to_be_bytes();
    Color32::from_rgb(red, green, blue)
}

impl PianoRoll {
    /// Returns the time that was clicked. Channels that are not heard are drawn faint.
    pub(crate) fn show(
        &self,
        ui: &Ui,
        mut rect: Rect,
        playhead_seconds: Option<f32>,
        is_heard: [bool; 16],
    ) -> Option<f32> {
        let looping = self.loop_seconds.as_ref().map_or("no loop".to_owned(), |it| {
            format!("loop from {} to {}", clock(it.start), clock(it.end))
        });
        let response = well(ui, rect, &format!("Piano roll, {looping}")).interact(Sense::CLICK);
        rect = rect.shrink2(vec2(8.0, 4.0));
        let ruler = rect.cut_bottom(16.0);
        rect.cut_top(4.0);
        self.paint_ruler(ui, rect, ruler);
        if let Some(repeat) = &self.loop_seconds {
            mark_loop(ui, rect, self.share(repeat.start)..self.share(repeat.end));
        }
        self.paint_notes(ui, rect.shrink2(vec2(0.0, 14.0)), is_heard);
        if let Some(seconds) = playhead_seconds {
            let x = lerp(rect.x_range(), self.share(seconds));
            ui.painter().vline(x, rect.y_range(), Stroke::new(1.5, TEXT));
        }
        let x = response
            .hover_pos()
            .or(response.interact_pointer_pos())?
            .x
            .clamp(rect.left(), rect.right());
        ui.painter().vline(x, rect.y_range(), Stroke::new(1.0, FAINT));
        response.clicked().then(|| self.seconds * (x - rect.left()) / rect.width())
    }

    fn share(&self, seconds: f32) -> f32 {
        (seconds / self.seconds.max(0.001)).min(1.0)
    }

    fn paint_ruler(&self, ui: &Ui, rect: Rect, ruler: Rect) {
        let least = self.seconds / (rect.width() / 56.0).max(1.0);
        let steps = [0.5, 1.0, 2.0, 5.0, 10.0, 15.0, 30.0, 60.0, 120.0, 300.0];
        let step = steps.into_iter().find(|&step| step >= least).unwrap_or(least);
        for seconds in (0..).map(|mark| mark as f32 * step).take_while(|&it| it < self.seconds) {
            let x = lerp(rect.x_range(), self.share(seconds));
            ui.painter().vline(x, rect.y_range(), Stroke::new(1.0, LINE.gamma_multiply(0.6)));
            if ruler.right() - x > 34.0 {
                let place = ruler.with_min_x(x);
                text::paint(ui, place, &clock(seconds), SMALL.coloured(FAINT), Align::Min);
            }
        }
    }

    fn paint_notes(&self, ui: &Ui, rect: Rect, is_heard: [bool; 16]) {
        let keys = self.notes.iter().map(|note| f32::from(note.key));
        let (low, high) = keys.fold((127.0f32, 0.0f32), |it, key| (it.0.min(key), it.1.max(key)));
        let key_height = (rect.height() / (high - low + 1.0).max(1.0)).min(6.0);
        let mut mesh = Mesh::default();
        for RollNote { seconds, key, channel } in &self.notes {
            let [left, right] =
                [seconds.start, seconds.end].map(|it| lerp(rect.x_range(), self.share(it)));
            let top = rect.center().y + key_height * ((high + low - 1.0) / 2.0 - f32::from(*key));
            let size = vec2((right - left - 1.0).max(1.0), (key_height - 1.0).max(1.5));
            let bar = Rect::from_min_size(pos2(left, top), size);
            let opacity = if is_heard[usize::from(channel % 16)] { 1.0 } else { 0.16 };
            mesh.add_colored_rect(bar, channel_colour(*channel).gamma_multiply(opacity));
        }
        ui.painter().add(mesh);
    }
}
