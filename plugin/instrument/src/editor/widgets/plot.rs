//! A sample's waveform, and an envelope's curve.

use std::ops::Range;

use bankshot_engine::EnvelopeCurve;
use egui::{Align, Color32, Mesh, Pos2, Rangef, Rect, Shape, Stroke, Ui, lerp, pos2};

use super::{Cut, text, well};
use crate::editor::theme::{ACCENT, CAPTION, FAINT, LINE, LOOP, SMALL};

/// A column of a waveform looks at no more samples than this.
const MOST_PER_COLUMN: usize = 256;
const SHORTEST_WITH_FOOTNOTE: f32 = 80.0;

pub(crate) fn duration(ms: f32) -> String {
    if 0.0 < ms && ms < 0.5 {
        "<1 ms".to_owned()
    } else if ms < 999.5 {
        format!("{ms:.0} ms")
    } else {
        format!("{:.1} s", ms / 1000.0)
    }
}

/// In place of a plot that has nothing to show.
pub(crate) fn blank(ui: &Ui, rect: Rect, reason: &str) {
    well(ui, rect, reason);
    text::paint(ui, rect, reason, SMALL.coloured(FAINT), Align::Center);
}

pub(crate) fn waveform(
    ui: &Ui,
    mut rect: Rect,
    pcm: &[i16],
    repeat: Option<Range<usize>>,
    facts: &str,
) {
    let looping = repeat.as_ref().map(|it| format!("loop from {} to {}", it.start, it.end));
    well(ui, rect, &format!("Waveform, {}", looping.as_deref().unwrap_or("no loop")));
    footnote(ui, &mut rect, facts);
    let area = rect.with_min_y(rect.top() + 12.0);
    let peak = pcm.iter().step_by(1 + pcm.len() / 8192).map(|it| it.unsigned_abs()).max();
    let scale = 0.45 * area.height() / f32::from(peak.unwrap_or(0).max(1));
    let y = |sample: i16| area.y_range().clamp(area.center().y - scale * f32::from(sample));
    let columns = (area.width() * ui.pixels_per_point()) as usize;
    if pcm.len() < 4 * columns {
        let x = |index: usize| lerp(area.x_range(), index as f32 / pcm.len() as f32);
        let points: Vec<Pos2> = (0..).zip(pcm).map(|(index, &it)| pos2(x(index), y(it))).collect();
        ui.painter().extend(polyline(&points, Stroke::new(1.0, ACCENT)));
    } else {
        ui.painter().add(peaks(pcm, area.x_range(), columns, y));
    }
    if let Some(repeat) = repeat {
        let [start, end] = [repeat.start, repeat.end].map(|at| at as f32 / pcm.len() as f32);
        mark_loop(ui, rect, start..end);
    }
}

/// Separate strokes, since one path would grow spikes at its sharp corners.
pub(super) fn polyline(points: &[Pos2], stroke: Stroke) -> impl Iterator<Item = Shape> {
    points.windows(2).map(move |pair| Shape::line_segment([pair[0], pair[1]], stroke))
}

/// A bar from the lowest to the highest sample of each column.
fn peaks(pcm: &[i16], span: Rangef, columns: usize, y: impl Fn(i16) -> f32) -> Mesh {
    let mut mesh = Mesh::default();
    for edges in (0..columns).map(|column| [column, column + 1]) {
        let [start, end] = edges.map(|edge| edge * pcm.len() / columns);
        let stride = 1 + (end - start) / MOST_PER_COLUMN;
        let samples = pcm[start.saturating_sub(1)..end].iter().step_by(stride);
        let (low, high) =
            samples.fold((i16::MAX, i16::MIN), |it, &at| (it.0.min(at), it.1.max(at)));
        let [left, right] = edges.map(|edge| lerp(span, edge as f32 / columns as f32));
        let bar = Rect::from_x_y_ranges(left..=right, y(high) - 0.5..=y(low) + 0.5);
        mesh.add_colored_rect(bar, ACCENT.gamma_multiply(0.7));
    }
    mesh
}

/// Leaves in `rect` the room for the plot itself.
fn footnote(ui: &Ui, rect: &mut Rect, facts: &str) {
    *rect = rect.shrink2([6.0, 4.0].into());
    let mut style = SMALL.coloured(FAINT);
    let mut facts = facts.to_owned();
    if text::width(ui, &facts, style) > rect.width() {
        style.size -= 1.5;
        facts = facts.replace(" ms", "ms").replace(" s", "s");
    }
    text::label(ui, rect.cut_bottom(16.0), &facts, style, Align::Min);
}

/// Tints part of a plot. `shares` run from 0 at its left to 1 at its right.
pub(super) fn mark_loop(ui: &Ui, rect: Rect, shares: Range<f32>) {
    let [left, right] = [shares.start, shares.end].map(|it| lerp(rect.x_range(), it.min(1.0)));
    let area = Rect::from_x_y_ranges(left..=right, rect.y_range());
    ui.painter().rect_filled(area, 0.0, LOOP.gamma_multiply(0.1));
    for x in [left, right] {
        ui.painter().vline(x, rect.y_range(), Stroke::new(1.0, LOOP));
    }
    // The word stands outside a loop that is too short for it.
    let (x, align) = match area.width() < 38.0 && left - rect.left() > 38.0 {
        true => (left - 38.0..=left - 4.0, Align::Max),
        false => (left + 4.0..=left + 38.0, Align::Min),
    };
    let place = Rect::from_x_y_ranges(x, rect.y_range()).cut_top(13.0);
    text::paint(ui, place, "LOOP", CAPTION.coloured(LOOP), align);
}

/// Stages are as wide as the root of their time, so that a short one still shows.
pub(crate) fn envelope(ui: &Ui, mut rect: Rect, curve: &EnvelopeCurve) {
    let EnvelopeCurve { attack, decay, sustain, release } = curve;
    let [a, d, r] = [attack, decay, release].map(|stage| duration(stage.ms));
    let facts = format!("A {a}  D {d}  S {:.0}%  R {r}", 100.0 * sustain);
    well(ui, rect, &format!("Envelope, {facts}"));
    if rect.height() > SHORTEST_WITH_FOOTNOTE {
        footnote(ui, &mut rect, &facts);
    } else {
        rect = rect.shrink(5.0);
    }
    rect = rect.shrink(3.0);
    let [a, d, r] = [attack, decay, release].map(|stage| stage.ms.sqrt());
    let held = 6.0 + (a + d + r) / 4.0;
    let stages: [(f32, &[f32]); 4] =
        [(a, &attack.levels), (d, &decay.levels), (held, &[*sustain; 2]), (r, &release.levels)];
    let mut points = vec![rect.left_bottom()];
    let mut left = rect.left();
    for (weight, levels) in stages {
        let span = Rangef::new(left, left + rect.width() * weight / (a + d + held + r));
        let x = |index: usize| lerp(span, index as f32 / (levels.len() - 1).max(1) as f32);
        let y = |level: f32| lerp(rect.bottom()..=rect.top(), level);
        points.extend(levels.iter().enumerate().map(|(index, &it)| pos2(x(index), y(it))));
        ui.painter().vline(left, rect.y_range(), Stroke::new(1.0, LINE));
        left = span.max;
    }
    points.push(rect.right_bottom());
    points.dedup_by(|next, last| next.distance(*last) < 0.5);
    fill_under(ui, &points, rect.bottom(), ACCENT.gamma_multiply(0.14));
    ui.painter().add(Shape::line(points, Stroke::new(1.5, ACCENT)));
}

fn fill_under(ui: &Ui, points: &[Pos2], floor: f32, colour: Color32) {
    let mut mesh = Mesh::default();
    for (index, point) in (0..).step_by(2).zip(points) {
        mesh.colored_vertex(*point, colour);
        mesh.colored_vertex(pos2(point.x, floor), colour);
        if index > 0 {
            mesh.add_triangle(index - 2, index - 1, index);
            mesh.add_triangle(index - 1, index, index + 1);
        }
    }
    ui.painter().add(mesh);
}
