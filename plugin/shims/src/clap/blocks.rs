//! Mends a host's block before nice-plug sees it. Nothing here allocates.

use std::ptr::{from_ref, null, null_mut};

use clap_sys::audio_buffer::clap_audio_buffer;
use clap_sys::events::{
    CLAP_CORE_EVENT_SPACE_ID, CLAP_EVENT_MIDI, CLAP_EVENT_NOTE_CHOKE, CLAP_EVENT_NOTE_OFF,
    CLAP_EVENT_NOTE_ON, clap_event_header, clap_event_midi, clap_event_note, clap_input_events,
};
use clap_sys::process::{CLAP_PROCESS_ERROR, clap_process, clap_process_status};

use crate::outputs::{Outputs, list};
use crate::{MOST_HELD_EVENTS, all_notes_off};

pub(super) fn header<Event>(kind: u16) -> clap_event_header {
    let size = size_of::<Event>() as u32;
    clap_event_header { size, time: 0, space_id: CLAP_CORE_EVENT_SPACE_ID, type_: kind, flags: 0 }
}

enum HeldEvent {
    Note(clap_event_note),
    Midi(clap_event_midi),
}

impl HeldEvent {
    /// # Safety
    ///
    /// `event` is null, or the header of a whole event.
    unsafe fn copy(event: *const clap_event_header) -> Option<Self> {
        // SAFETY: the caller's promise, and the header says what follows it.
        unsafe {
            match event.as_ref().filter(|it| it.space_id == CLAP_CORE_EVENT_SPACE_ID)?.type_ {
                kind @ (CLAP_EVENT_NOTE_ON | CLAP_EVENT_NOTE_OFF | CLAP_EVENT_NOTE_CHOKE) => {
                    let header = header::<clap_event_note>(kind);
                    Some(Self::Note(clap_event_note { header, ..*event.cast() }))
                }
                CLAP_EVENT_MIDI => Some(Self::midi((*event.cast::<clap_event_midi>()).data)),
                _ => None,
            }
        }
    }

    fn midi(data: [u8; 3]) -> Self {
        let header = header::<clap_event_midi>(CLAP_EVENT_MIDI);
        Self::Midi(clap_event_midi { header, port_index: 0, data })
    }
}

pub(super) struct Blocks {
    outputs: Outputs,
    ports: Vec<clap_audio_buffer>,
    /// What came outside a block with a length, where nice-plug would drop it.
    held: Vec<HeldEvent>,
}

impl Blocks {
    pub(super) fn new(outputs: usize, longest_block: usize) -> Self {
        Self {
            outputs: Outputs::new(outputs, longest_block),
            ports: Vec::with_capacity(outputs),
            held: Vec::with_capacity(MOST_HELD_EVENTS),
        }
    }

    /// A note that still waits when the sound is reset must not start afterwards.
    pub(super) fn forget_notes(&mut self) {
        self.held.retain(|held| matches!(held, HeldEvent::Midi(midi) if midi.data[0] >> 4 != 0x9));
    }

    /// Keeps notes and controllers for the start of the next block.
    ///
    /// # Safety
    ///
    /// `events` is null, or what a host has passed to the call that is under way.
    pub(super) unsafe fn hold(&mut self, events: *const clap_input_events) {
        let events = Events { held: &[], host: events };
        // SAFETY: the caller's promise.
        let copy = |index| unsafe { HeldEvent::copy(events.get(index)) };
        for event in (0..events.count()).filter_map(copy) {
            if self.held.len() == MOST_HELD_EVENTS {
                self.held.clear();
                self.held.extend(all_notes_off().map(HeldEvent::midi));
            }
            self.held.push(event);
        }
    }

    /// Hands `process` the mended block.
    ///
    /// # Safety
    ///
    /// `block` is what a host has passed to the call that is under way.
    pub(super) unsafe fn mend(
        &mut self,
        block: &clap_process,
        process: impl FnOnce(&clap_process) -> clap_process_status,
    ) -> clap_process_status {
        // SAFETY: the caller's promise.
        if unsafe { self.complete_outputs(block) }.is_none() || self.ports.is_empty() {
            return CLAP_PROCESS_ERROR;
        }
        let has_length = block.frames_count > 0;
        let events =
            Events { held: if has_length { &self.held } else { &[] }, host: block.in_events };
        let status = process(&clap_process {
            audio_outputs: self.ports.as_mut_ptr(),
            audio_outputs_count: self.ports.len() as u32,
            in_events: &events.as_list(),
            ..*block
        });
        match has_length {
            true => self.held.clear(),
            // SAFETY: the caller's promise.
            false => unsafe { self.hold(block.in_events) },
        }
        status
    }

    unsafe fn complete_outputs(&mut self, block: &clap_process) -> Option<()> {
        // SAFETY: the host lists that many ports.
        let given = unsafe { list(block.audio_outputs, block.audio_outputs_count as usize) };
        let sides_of =
            |output: usize| given.get(output).map(|it| (it.data32, it.channel_count as usize));
        // SAFETY: a port has as many pointers as channels.
        let outputs = unsafe { self.outputs.complete(block.frames_count as usize, sides_of) }?;
        self.ports.clear();
        self.ports.extend(outputs.map(|data32| clap_audio_buffer {
            data32,
            data64: null_mut(),
            channel_count: 2,
            latency: 0,
            constant_mask: 0,
        }));
        Some(())
    }
}

/// Held events, and then the host's. It lives no longer than the host's call.
struct Events<'a> {
    held: &'a [HeldEvent],
    host: *const clap_input_events,
}

impl Events<'_> {
    fn count(&self) -> u32 {
        // SAFETY: the host's list is null or alive.
        let given = unsafe { self.host.as_ref().and_then(|list| Some(list.size?(list))) };
        given.unwrap_or(0).saturating_add(self.held.len() as u32)
    }

    fn get(&self, index: u32) -> *const clap_event_header {
        match self.held.get(index as usize) {
            Some(HeldEvent::Note(note)) => from_ref(note).cast(),
            Some(HeldEvent::Midi(midi)) => from_ref(midi).cast(),
            None => {
                let index = index - self.held.len() as u32;
                // SAFETY: the host's list is null or alive, and the index is below its count.
                unsafe { self.host.as_ref().and_then(|it| Some(it.get?(it, index))) }
                    .unwrap_or(null())
            }
        }
    }

    fn as_list(&self) -> clap_input_events {
        unsafe extern "C" fn size(list: *const clap_input_events) -> u32 {
            // SAFETY: the context is the `Events` that made the list, and that outlives it.
            unsafe { &*(*list).ctx.cast::<Events<'_>>() }.count()
        }
        unsafe extern "C" fn get(
            list: *const clap_input_events,
            index: u32,
        ) -> *const clap_event_header {
            // SAFETY: as above.
            unsafe { &*(*list).ctx.cast::<Events<'_>>() }.get(index)
        }
        clap_input_events {
            ctx: from_ref(self).cast_mut().cast(),
            size: Some(size),
            get: Some(get),
        }
    }
}
