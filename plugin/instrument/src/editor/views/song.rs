//! The page for a song: overview, preview, its setup, and saving it as a clip.

use bankshot_formats::song::Family;
use bankshot_formats::song::musixx::TickRate;
use bankshot_library::catalogue::{SongEntry, SongSound};
use bankshot_library::wording::count;
use egui::{Align, CursorIcon, PointerButton, Rect, Response, Sense, Ui, vec2};

use super::page::{empty_state, section, subtitle, unread};
use super::what_changes::bank_consequence;
use crate::editor::model::Model;
use crate::editor::model::dragging::tempo_text;
use crate::editor::model::item::{Item, Origin, Thing};
use crate::editor::theme::{BODY, CONTROL_HEIGHT, FAINT, GAP, SMALL, TITLE, WARNING};
use crate::editor::widgets::button::{self, Button, switch};
use crate::editor::widgets::dial::{Dial, Look, Turn};
use crate::editor::widgets::field::{Field, is_entered};
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::piano_roll::{channel_colour, clock};
use crate::editor::widgets::text::Paragraph;
use crate::editor::widgets::{Cut, text};
use crate::editor::work::files::typed_path;
use crate::editor::work::source::{Overview, Source};

const MOST_PASSES: f32 = 16.0;
const PLAYHEAD_SECONDS: f32 = 1.0 / 30.0;

#[derive(Default)]
pub(super) struct SongPage {
    path: String,
}

impl SongPage {
    pub(super) fn show(&mut self, ui: &mut Ui, mut room: Rect, model: &mut Model) {
        let catalogue = model.library.catalogue.clone();
        let Some((index, entry)) = model.song.and_then(|it| Some((it, catalogue.songs.get(it)?)))
        else {
            let advice =
                "Open a disc image or a song file, and click a song under Songs on the left.";
            return empty_state(ui, room, Icon::Note, "No song chosen", advice);
        };
        let item = Item { origin: Origin::Song(index), thing: Thing::Song };
        model.request(item.origin);
        let source = model.library.ready(item.origin).cloned();
        let Some((source, overview)) = source.as_ref().and_then(|it| Some((it, it.song.as_ref()?)))
        else {
            return unread(ui, room, item.origin, model);
        };
        text::label(ui, room.cut_top(CONTROL_HEIGHT), &entry.name, TITLE, Align::Min);
        let length = clock(overview.roll.seconds);
        let notes = count(overview.notes, "note");
        subtitle(
            ui,
            &mut room,
            &format!("{} · {length} · {:.0} BPM · {notes}", entry.family, overview.tempo_bpm),
        );
        let clip = room.cut_bottom(150.0);
        let remarks = remarks(ui, room, item, (&overview.entry, source), model);
        // Room for two lines keeps the buttons in place when the remark changes.
        let height = remarks.iter().map(Paragraph::height).sum::<f32>().max(30.0);
        let mut lower = room.cut_bottom(28.0 + GAP + height + 2.0);
        if let Some(pairing) = entry.pairing().filter(|it| it.sounds.len() > 1) {
            let row = room.cut_bottom(24.0 + GAP).cut_top(24.0);
            guesses(ui, row, &pairing.sounds, model.library.guess(index), model);
        }
        legend(ui, room.cut_bottom(26.0), overview, model);
        let playhead = model.preview_seconds(item);
        overview.roll.show(ui, room, playhead);
        if playhead.is_some_and(|seconds| seconds > 0.0) {
            ui.request_repaint_after_secs(PLAYHEAD_SECONDS);
        }
        actions(ui, lower.cut_top(28.0), item, source.patch.is_some(), model);
        lower.cut_top(GAP);
        remarks.into_iter().for_each(|remark| remark.show(ui, &mut lower));
        self.saving(ui, clip, entry.family, overview, model);
    }

    fn saving(
        &mut self,
        ui: &mut Ui,
        mut room: Rect,
        family: Family,
        overview: &Overview,
        model: &mut Model,
    ) {
        section(ui, &mut room, "MIDI clip");
        clip_options(ui, room, family, overview.roll.loop_seconds.is_some(), model);
        let mut row = room.cut_bottom(28.0);
        room.cut_bottom(GAP);
        handle(ui, room.cut_bottom(28.0), overview, model);
        let one_track = switch(ui, row.cut_right(98.0), "One track", model.is_one_track);
        let advice = "Saves a MIDI file of type 0. Turn it off to get a track for each channel";
        model.is_one_track ^= one_track.on_hover_text(advice).clicked();
        row.cut_right(GAP);
        let save = Button::new("Save…").named("Save MIDI clip…").enabled(!model.files.has_dialog());
        if save.show_left(ui, &mut row).clicked() {
            model.save_clip(None);
        }
        let field = Field { name: "Path to save to", hint: "Or type a path", icon: None };
        if is_entered(&field.show(ui, row, &mut self.path)) && !self.path.trim().is_empty() {
            model.save_clip(Some(typed_path(&self.path)));
        }
    }
}

/// What the whole song is dragged by.
fn handle(ui: &Ui, mut row: Rect, overview: &Overview, model: &mut Model) {
    let button = Button::new("Drag to a track").icon(Icon::Note).primary().show_left(ui, &mut row);
    if let Some(song) = model.song.filter(|_| is_dragged(&button)) {
        model.begin_drag(song, None);
    }
    let tempo = format!("Set the DAW to {}", tempo_text(overview.tempo_bpm));
    text::label(ui, row.shrink2(vec2(GAP, 0.0)), &tempo, BODY, Align::Min);
}

/// Makes a button something to take hold of.
fn is_dragged(button: &Response) -> bool {
    let handle =
        button.interact(Sense::click_and_drag()).on_hover_and_drag_cursor(CursorIcon::Grab);
    handle.dragged_by(PointerButton::Primary)
}

fn clip_options(ui: &mut Ui, mut room: Rect, family: Family, has_loop: bool, model: &mut Model) {
    let mut row = room.cut_top(30.0).with_height(24.0);
    if has_loop {
        text::paint(ui, row.cut_left(38.0), "Loop", BODY, Align::Min);
        passes(ui, row.cut_left(62.0), &mut model.clip_options.loops);
        row.cut_left(14.0);
    }
    let rates = (family == Family::Musixx).then(|| row.cut_right(104.0));
    let split = switch(ui, row, "Split by part", model.clip_options.split);
    model.clip_options.split ^=
        split.on_hover_text("Also save one clip for each channel and instrument").clicked();
    let chosen = (model.clip_options.tick_rate == TickRate::Hz60).into();
    if let Some(index) =
        rates.and_then(|it| button::segments(ui, it, "Tick rate", &["50 Hz", "60 Hz"], chosen))
    {
        model.set_tick_rate([TickRate::Hz50, TickRate::Hz60][index]);
    }
    let mut row = room.cut_top(24.0);
    if family == Family::Musyx {
        let small = switch(ui, row.cut_right(116.0), "Small preset", model.is_preset_small);
        let advice = "The preset holds only the instruments that this song plays";
        model.is_preset_small ^= small.on_hover_text(advice).clicked();
    }
    let guard = switch(ui, row, "Keep steps sharp in Ardour", model.clip_options.guard_steps);
    let advice = "Repeats each old value just before it changes, for DAWs that draw ramps";
    model.clip_options.guard_steps ^= guard.on_hover_text(advice).clicked();
}

fn legend(ui: &Ui, row: Rect, overview: &Overview, model: &mut Model) {
    let mut row = row.shrink2(vec2(2.0, 0.0));
    text::caption(ui, row.cut_left(66.0), "Channels");
    let width = (row.width() / overview.channels.len() as f32).floor().min(22.0);
    for &channel in &overview.channels {
        let place = row.cut_left(width).shrink2(vec2(1.0, 0.0)).with_height(20.0);
        let number = (channel + 1).to_string();
        let chip =
            Button::new("").named(&format!("Drag channel {number} to a track")).show(ui, place);
        text::paint(ui, place, &number, SMALL.coloured(channel_colour(channel)), Align::Center);
        if let Some(song) = model.song.filter(|_| is_dragged(&chip)) {
            model.begin_drag(song, Some(channel));
        }
    }
}

/// Steps through the sounds that a song without a table may have been written for.
fn guesses(ui: &Ui, mut row: Rect, sounds: &[SongSound], chosen: usize, model: &mut Model) {
    for (caption, name, step) in [("‹", "Previous guess", sounds.len() - 1), ("›", "Next guess", 1)]
    {
        if Button::new(caption).named(name).show(ui, row.cut_left(28.0)).clicked() {
            model.set_guess((chosen + step) % sounds.len());
        }
        row.cut_left(4.0);
    }
    let SongSound { banks, setup, .. } = &sounds[chosen];
    let bank = banks.last().map_or("", |bank| &bank.name);
    let line = format!("Guess {} of {}: setup {setup} in {bank}", chosen + 1, sounds.len());
    row.cut_left(4.0);
    text::label(ui, row, &line, BODY, Align::Min);
}

fn actions(ui: &Ui, mut row: Rect, item: Item, has_sound: bool, model: &mut Model) {
    let is_playing = model.preview_seconds(item).is_some();
    let (caption, icon) = if is_playing { ("Stop", Icon::Stop) } else { ("Preview", Icon::Play) };
    if Button::new(caption).icon(icon).show(ui, row.cut_left(92.0)).clicked() {
        if is_playing { model.stop_preview() } else { model.audition(item) }
    }
    row.cut_left(GAP);
    if Button::new("Use this song's setup").enabled(has_sound).show_left(ui, &mut row).clicked() {
        model.use_item(item, model.part, false);
    }
}

/// What using the song's setup would do, and then any warnings.
fn remarks(
    ui: &Ui,
    room: Rect,
    item: Item,
    (entry, source): (&SongEntry, &Source),
    model: &Model,
) -> Vec<Paragraph> {
    let effect = match (entry.pairing().map(|it| it.sound()), &source.patch) {
        (Some(SongSound { group, setup, .. }), Some(_)) => {
            let bank = bank_consequence(item.origin, model).unwrap_or_default();
            let mix = match entry.mixing().game {
                Some(_) => format!(", at volume {} with the game's effects", entry.volume()),
                None => String::new(),
            };
            format!("Sets all parts to setup {setup} of song group {group}{mix}. {bank}")
        }
        (None, Some(_)) => {
            "Loads the song's waves on all parts, with the chip's limits.".to_owned()
        }
        (_, None) => "It brings no instruments, so it previews on the rack's sounds.".to_owned(),
    };
    let paragraph = |text: &str, colour| {
        Paragraph::new(ui, text.trim(), SMALL.coloured(colour), room.with_height(46.0), Align::Min)
    };
    // The page names the song already.
    let warnings = source.warnings.join("\n").replace(&entry.error("").to_string(), "Note: ");
    let warnings = (!warnings.is_empty()).then(|| paragraph(&warnings, WARNING));
    [paragraph(&effect, FAINT)].into_iter().chain(warnings).collect()
}

fn passes(ui: &Ui, rect: Rect, passes: &mut u32) {
    let step = 1.0 / (MOST_PASSES - 1.0);
    let value = (*passes - 1) as f32 * step;
    let text = count(*passes as usize, "time");
    let dial =
        Dial { name: "How often the loop plays", value, default: 0.0, step, text, is_unset: false };
    match dial.show(ui, rect, Look::Fader { is_centred: false }) {
        Some(Turn::To(value)) => *passes = 1 + (value / step).round() as u32,
        Some(Turn::Reset) => *passes = 1,
        None => {}
    }
}
