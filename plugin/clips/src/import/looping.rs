//! Finding a MIDI file's loop, and making each pass of it sound like the first.

use std::collections::BTreeSet;
use std::ops::Range;

use bankshot_formats::midi::cc;

use super::controllers::ChannelState;
use crate::midi::FileEvent;
use crate::{Event, Message};

#[derive(Clone, Copy, PartialEq, Eq)]
enum LoopEdge {
    Start,
    End,
}

/// From the first start to the last end. Markers win over controllers.
pub(super) fn find(
    events: &[(u32, FileEvent<'_>)],
    warnings: &mut Vec<String>,
) -> Option<Range<u32>> {
    let ticks_of = |edge: LoopEdge| {
        let by = |read: fn(FileEvent<'_>) -> Option<LoopEdge>| {
            BTreeSet::from_iter(events.iter().filter(|it| read(it.1) == Some(edge)).map(|it| it.0))
        };
        Some(by(marked_edge)).filter(|it| !it.is_empty()).unwrap_or_else(|| by(controlled_edge))
    };
    let starts = ticks_of(LoopEdge::Start);
    let ends = ticks_of(LoopEdge::End);
    if starts.is_empty() && ends.is_empty() {
        return None;
    }
    let start = starts.first().copied().unwrap_or(0);
    let end = ends.last().copied().or(events.last().map(|it| it.0))?;
    let warning = match (starts.len(), ends.len()) {
        _ if end <= start => "the loop does not end after its start, so the song plays once",
        (0, _) => "the loop has no start, so it returns to the beginning",
        (_, 0) => "the loop has no end, so it lasts to the end of the file",
        (1, 1) => return Some(start..end),
        _ => "a song has one loop, so it lasts from the first start to the last end",
    };
    warnings.push(warning.into());
    (start < end).then_some(start..end)
}

fn marked_edge(event: FileEvent<'_>) -> Option<LoopEdge> {
    let FileEvent::Marker(text) = event else { return None };
    let letters = text.iter().filter(|letter| !b" _-\0".contains(letter));
    match &Vec::from_iter(letters.map(u8::to_ascii_lowercase))[..] {
        b"loopstart" | b"loopbegin" | b"[" => Some(LoopEdge::Start),
        b"loopend" | b"]" => Some(LoopEdge::End),
        _ => None,
    }
}

fn controlled_edge(event: FileEvent<'_>) -> Option<LoopEdge> {
    match event {
        FileEvent::Channel([0xB0..0xC0, cc::LOOP_START, _]) => Some(LoopEdge::Start),
        FileEvent::Channel([0xB0..0xC0, cc::LOOP_END, _]) => Some(LoopEdge::End),
        _ => None,
    }
}

/// Ends a channel's events with the loop. The console's jump restores nothing, so whatever
/// differs at the end is set again at the start.
pub(super) fn close(events: &mut Vec<Event>, ticks: &Range<u32>, remarks: &mut BTreeSet<String>) {
    let is_note = |event: &Event| matches!(event.message, Message::Note { .. });
    let late = events.split_off(events.partition_point(|event| event.tick < ticks.end));
    if late.iter().any(is_note) {
        remarks.insert("notes from the loop's end on were dropped".into());
    } else if late.iter().any(|event| event.tick > ticks.end) {
        remarks.insert("controllers after the loop's end were dropped".into());
    }
    // The console never releases a note that is held across two jumps.
    let last_release = ticks.end + (ticks.end - ticks.start) - 1;
    for event in events.iter_mut().filter(|event| event.end_tick() > last_release) {
        event.end_at(last_release);
        remarks.insert("a note that outlasts two passes of the loop was cut short".into());
    }

    let first = events.partition_point(|event| event.tick < ticks.start);
    let at_start = events[first..].iter().take_while(|it| it.tick == ticks.start && !is_note(it));
    let settled = first + at_start.count();
    let wanted = state_after(ChannelState::default(), &events[..settled]);
    let at_end = state_after(wanted.clone(), &events[settled..]);
    let mut changes = state_after(at_end, &events[first..settled]).changes_to(&wanted);
    // A region counts its bends from the centre, and bridging a long wait would send that.
    let is_bend = |message: &Message| matches!(message, Message::Bend(_));
    let mut opening = events[first..settled].iter().map(|it| &it.message).chain(&changes);
    if wanted.is_bent()
        && !opening.any(is_bend)
        && events[settled..].iter().any(|event| is_bend(&event.message))
    {
        changes.push(Message::Bend(wanted.bend));
    }
    let restated = changes.into_iter().map(|message| Event { tick: ticks.start, message });
    events.splice(settled..settled, restated);
}

fn state_after(mut state: ChannelState, events: &[Event]) -> ChannelState {
    events.iter().for_each(|event| state.follow(&event.message));
    state
}
