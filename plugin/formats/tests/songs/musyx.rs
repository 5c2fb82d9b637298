use bankshot_formats::song::musyx::{Event, EventKind, Extent, Song, Sound};

use crate::data;

fn song(name: &str) -> Song {
    Song::read(&data::bytes(data::own("musyx").join(name))).unwrap()
}

fn log_row(event: &Event) -> Option<String> {
    let (channel, kind, a, b, length): (i16, _, u32, _, _) = match event.kind {
        EventKind::NoteOn { channel, key, velocity, length, .. } => {
            (channel.into(), "note", key.into(), velocity, length)
        }
        EventKind::NoteOff { .. } => return None,
        EventKind::Controller { channel, number, value } => {
            (channel.into(), "cc", number.into(), value, 0)
        }
        EventKind::AllNotesOff { channel, value } => (channel.into(), "cc", 123, value, 0),
        EventKind::Program { channel, program } => {
            (channel.into(), "program", program.into(), 0, 0)
        }
        EventKind::Pressure { channel, value } => (channel.into(), "pressure", value.into(), 0, 0),
        EventKind::Bend { channel, value } => (channel.into(), "bend", value.into(), 0, 0),
        EventKind::Modulation { channel, value } => (channel.into(), "mod14", value.into(), 0, 0),
        EventKind::Tempo { bpm_x1024 } => (-1, "tempo", bpm_x1024, 0, 0),
        EventKind::LoopEnd { to_tick } => (-1, "loop", to_tick, 0, 0),
    };
    let track = event.track.map_or(-1, i16::from);
    Some(format!("{},{},{track},{channel},{kind},{a},{b},{length}", event.millisecond, event.tick))
}

fn check_log(name: &str, extension: &str, milliseconds: u64) {
    let performance =
        song(&format!("{name}.{extension}")).perform(Extent::Milliseconds(milliseconds));
    let events = performance.unwrap().events;
    // The logs leave out the opening tempi.
    let played = events.iter().skip_while(|event| matches!(event.kind, EventKind::Tempo { .. }));
    let log = data::text(data::own(&format!("musyx/{name}.sequencer.csv")));
    assert_eq!(
        Vec::from_iter(played.filter_map(log_row)),
        Vec::from_iter(log.lines().skip(1)),
        "{name}"
    );
}

#[test]
fn songs_match_the_consoles_sequencer() {
    let index = data::text(data::own("musyx/songs/index.csv"));
    assert_eq!(index.lines().count(), 10);
    for line in index.lines().skip(1) {
        let fields: Vec<&str> = line.split(',').collect();
        check_log(&format!("songs/{}", fields[0]), "csng", fields[3].parse().unwrap());
    }
    check_log("other-writer/song", "sng", 2600);
}

#[test]
fn only_a_csng_names_its_sound() {
    assert_eq!(
        song("songs/looped.csng").sound,
        Some(Sound { group: 3, setup: 64, bank_id: 0x100B })
    );
    assert_eq!(song("other-writer/song.sng").sound, None);
}

/// The start and the length in milliseconds of each note on channel 0.
fn held_times(song: &Song, extent: Extent) -> Vec<(u64, u64)> {
    let events = song.perform(extent).unwrap().events;
    let held = |on: &Event| {
        let EventKind::NoteOn { id, channel: 0, .. } = on.kind else { return None };
        let off = events.iter().find(|off| off.kind == EventKind::NoteOff { id })?;
        Some((on.millisecond, off.millisecond - on.millisecond))
    };
    events.iter().filter_map(held).collect()
}

#[test]
fn on_the_console_a_note_off_waits_behind_another_sections() {
    // In the console's voice trace these notes outlast their twins by 52 and 181 ms.
    let song = song("songs/sections.csng");
    let console = held_times(&song, Extent::Milliseconds(2400));
    assert_eq!(console[2..7], [(785, 204), (1046, 205), (1308, 204), (1569, 256), (1832, 386)]);
    assert!(
        held_times(&song, Extent::Passes(2))[2..]
            .iter()
            .all(|(_, held)| (204..=205).contains(held))
    );
}

#[test]
fn all_notes_off_releases_every_channel() {
    assert_eq!(held_times(&song("songs/all_notes_off.csng"), Extent::Passes(1)), [(66, 532)]);
}
