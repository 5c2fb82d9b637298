//! The row that times `bankshot export` on a long MusyX song.

use std::process::Command;

use anyhow::{Result, ensure};
use midly::{MidiMessage, Smf, TrackEvent, TrackEventKind};

use super::Bench;
use super::players::seconds_to_run;
use super::report::{Goal, Report};
use crate::workspace;

const TRACKS: u32 = 10;
const NOTES: u32 = 5000;

pub(super) fn long_song(bench: &Bench) -> Result<Report> {
    let [long, longer] = bench.best_times(&mut [NOTES, 10 * NOTES], |notes| time(bench, *notes))?;
    let mut report = Report::new("a MusyX song to a MIDI file, whole process");
    report.add(&format!("{NOTES} notes"), 1e3 * long, "ms", Some(Goal::AtMost(20.0)));
    report.add("Cost of ten times the notes", longer / long, "times", Some(Goal::About(10.0)));
    Ok(report)
}

fn time(bench: &Bench, notes: u32) -> Result<f64> {
    let song = bench.file(&format!("{notes}.sng"), song(notes))?;
    let clip = bench.folder.join("clip.mid");
    let mut command = Command::new(bench.command()?);
    let seconds = seconds_to_run(command.arg("export").arg(song).arg("-o").arg(&clip))?;
    let starts_a_note = |event: &&TrackEvent<'_>| match event.kind {
        TrackEventKind::Midi { message: MidiMessage::NoteOn { vel, .. }, .. } => vel > 0,
        _ => false,
    };
    let file = workspace::read(&clip)?;
    let exported = Smf::parse(&file)?.tracks.iter().flatten().filter(starts_a_note).count();
    ensure!(exported == notes as usize, "{exported} of {notes} notes were exported");
    Ok(seconds)
}

/// A bare song whose tracks each play one region of sixteenth notes, on a channel of their own.
pub(super) fn song(notes: u32) -> Vec<u8> {
    const TRACK_TABLE: u32 = 0x18;
    const ENTRIES: u32 = TRACK_TABLE + 4 * 64;
    const CHANNEL_MAP: u32 = ENTRIES + 24 * TRACKS;
    const REGION_TABLE: u32 = CHANNEL_MAP + 64;
    const REGIONS: u32 = REGION_TABLE + 4 * TRACKS;
    let words = |values: &[u32]| values.iter().flat_map(|word| word.to_be_bytes()).collect();
    let note = |index: u32| [0, 96, 48 + (index * 7 % 37) as u8, 100, 0, 80];
    let commands = (0..notes / TRACKS).flat_map(note).collect();
    let region: Vec<u8> = [words(&[8, 0, 0]), commands, words(&[0xFFFF])].concat();
    let tracks = || 0..TRACKS;
    let track_table = tracks().map(|track| ENTRIES + 24 * track).chain([0; 64]).take(64);
    // An entry that places the region at tick 0, and one that ends the track.
    let entries = tracks().flat_map(|track| [0, 0xFFFF << 16, track << 16, 0, 0, 0xFFFF << 16]);
    let region_table = tracks().map(|track| REGIONS + track * region.len() as u32);
    let parts = [
        words(&[TRACK_TABLE, REGION_TABLE, CHANNEL_MAP, 0, 120, 0]),
        words(&Vec::from_iter(track_table.chain(entries))),
        (0..64).map(|track| track % 16).collect(),
        words(&Vec::from_iter(region_table)),
        region.repeat(TRACKS as usize),
    ];
    parts.concat()
}
