//! The page for a song: overview, preview, its setup, and saving it as a clip.

use bankshot_engine::PARTS;
use bankshot_library::catalogue::{BankEntry, SongSound};
use bankshot_library::wording::count;
use egui::{Align, Rect, Ui, vec2};

use super::controls;
use super::page::{empty_state, subtitle, unread};
use super::song_saving::{self, is_dragged};
use super::what_changes::change_of_banks;
use crate::editor::model::Model;
use crate::editor::model::item::{Item, Origin, Thing};
use crate::editor::theme::{
    BODY, CAPTION, CONTROL_HEIGHT, DIM, ERROR, FAINT, GAP, LOOP, SMALL, TITLE, Type, WARNING,
    WINDOW,
};
use crate::editor::widgets::button::Button;
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::piano_roll::{channel_colour, clock};
use crate::editor::widgets::text::Paragraph;
use crate::editor::widgets::{Cut, text};
use crate::editor::work::source::{Overview, Source};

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
        let clip = room.cut_bottom(song_saving::HEIGHT);
        let remarks = remarks(ui, room, item, overview, source, model);
        // Room for two lines keeps the buttons in place when the remark changes.
        let height = remarks.iter().map(Paragraph::height).sum::<f32>().max(30.0);
        let mut lower = room.cut_bottom(28.0 + GAP + height + 2.0);
        if let Some(pairing) = entry.pairing().filter(|it| it.sounds.len() > 1) {
            let row = room.cut_bottom(24.0 + GAP).cut_top(24.0);
            guesses(ui, row, &pairing.sounds, model.library.guess(index), model);
        }
        legend(ui, room.cut_bottom(44.0), overview, model);
        let playhead = model.preview_seconds(item);
        if let Some(seconds) = overview.roll.show(ui, room, playhead, heard_channels(model)) {
            model.play_song_from(item, seconds);
        }
        if playhead.is_some_and(|seconds| seconds > 0.0) {
            ui.request_repaint_after_secs(PLAYHEAD_SECONDS);
        }
        actions(ui, lower.cut_top(28.0), item, source.patch.is_some(), model);
        lower.cut_top(GAP);
        remarks.into_iter().for_each(|remark| remark.show(ui, &mut lower));
        song_saving::show(ui, clip, overview, &mut self.path, model);
    }
}

fn heard_channels(model: &Model) -> [bool; PARTS] {
    let parts = &model.all.settings.parts;
    let has_solo = parts.iter().any(|part| part.solo);
    parts.map(|part| !part.mute && (part.solo || !has_solo))
}

/// Each channel's number, to drag it by, over the mute and solo of its part.
fn legend(ui: &Ui, rect: Rect, overview: &Overview, model: &mut Model) {
    let mut rect = rect.shrink2(vec2(0.0, 4.0));
    let mut captions = rect.cut_left(66.0);
    text::caption(ui, captions.cut_top(19.0), "Channels");
    text::paint(
        ui,
        captions,
        "MUTE, SOLO",
        Type { spacing: 0.0, size: 9.0, ..CAPTION },
        Align::Min,
    );
    let width = (rect.width() / overview.channels.len() as f32).floor().min(40.0);
    for &channel in &overview.channels {
        let mut column = rect.cut_left(width).shrink2(vec2(1.0, 0.0));
        let place = column.cut_top(18.0);
        let number = (channel + 1).to_string();
        let chip =
            Button::new("").named(&format!("Drag channel {number} to a track")).show(ui, place);
        text::paint(ui, place, &number, SMALL.coloured(channel_colour(channel)), Align::Center);
        if let Some(song) = model.song.filter(|_| is_dragged(&chip)) {
            model.begin_drag(song, Some(channel));
        }
        column.cut_top(2.0);
        mute_and_solo(ui, column, channel.into(), model);
    }
}

fn mute_and_solo(ui: &Ui, mut cell: Rect, part: usize, model: &mut Model) {
    let half = (cell.width() / 2.0).floor();
    let switch = |rect: Rect, letter, what, colour| {
        move |is_on| {
            let name = format!("{what} channel {}", part + 1);
            let response = Button::new("").named(&name).lit(is_on, colour).show(ui, rect);
            let style = Type {
                size: 8.5,
                spacing: 0.0,
                ..CAPTION.coloured(if is_on { WINDOW } else { DIM })
            };
            text::paint(ui, rect.expand(2.0), letter, style, Align::Center);
            response
        }
    };
    let host = &mut model.host;
    controls::toggle(
        ui,
        host,
        move |it| &it.parts[part].mute,
        switch(cell.cut_left(half - 0.5), "M", "Mute", ERROR),
    );
    controls::toggle(
        ui,
        host,
        move |it| &it.parts[part].solo,
        switch(cell.cut_right(half - 0.5), "S", "Solo", WARNING),
    );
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
    let sound = match banks.last().and_then(BankEntry::n64_outline) {
        Some(_) => bank.to_owned(),
        None => format!("setup {setup} in {bank}"),
    };
    let line = format!("Guess {} of {}: {sound}", chosen + 1, sounds.len());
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
    let repeat = Button::new("Repeat").lit(model.preview_repeats, LOOP).show_left(ui, &mut row);
    if repeat.on_hover_text("The preview plays the song's loop until it is stopped").clicked() {
        model.set_preview_repeats(item, !model.preview_repeats);
    }
    if Button::new("Use this song's setup").enabled(has_sound).show_left(ui, &mut row).clicked() {
        model.use_item(item, model.part, false);
    }
}

/// What using the song's setup would do, and then any warnings.
fn remarks(
    ui: &Ui,
    room: Rect,
    item: Item,
    overview: &Overview,
    source: &Source,
    model: &Model,
) -> Vec<Paragraph> {
    let entry = &overview.entry;
    let effect = match (entry.pairing().map(|it| it.sound()), &source.patch) {
        (Some(_), Some(patch)) if patch.n64_bank().is_some() => {
            let bank = change_of_banks(item.origin, model).unwrap_or_default();
            format!("Sets all parts to the song's N64 bank. {bank}")
        }
        (Some(SongSound { group, setup, .. }), Some(_)) => {
            let bank = change_of_banks(item.origin, model).unwrap_or_default();
            let mix = match entry.mixing().game {
                Some(_) => format!(", at volume {} with the game's effects", entry.volume()),
                None => String::new(),
            };
            format!("Sets all parts to setup {setup} of song group {group}{mix}. {bank}")
        }
        (None, Some(_)) => {
            "Loads the song's waves on parts 1 to 5, with the chip's limits.".to_owned()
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
