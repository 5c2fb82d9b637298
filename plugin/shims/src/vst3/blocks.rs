//! Mends a host's block before nice-plug sees it. Nothing here allocates in a usual block.
//!
//! Controllers and programs are taken out of the parameter changes and become MIDI events.

use std::cell::{Cell, RefCell};
use std::ptr::null_mut;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use vst3::Steinberg::Vst::Event_::EventTypes_::{kDataEvent, kNoteOffEvent, kNoteOnEvent};
use vst3::Steinberg::Vst::{
    AudioBusBuffers, AudioBusBuffers__type0, DataEvent, Event, Event__type0, IEventList,
    IEventListTrait, IParamValueQueue, IParamValueQueueTrait, IParameterChanges,
    IParameterChangesTrait, ProcessData,
};
use vst3::Steinberg::{kResultFalse, kResultOk, tresult};
use vst3::{Class, ComRef, ComWrapper, Interface};

use super::answer;
use super::midi::{MidiIds, MidiLane, UNTOUCHED};
use crate::outputs::{Outputs, list};
use crate::{MOST_HELD_EVENTS, all_notes_off};

/// Room for the held events, and for all that nice-plug takes without allocating.
const USUAL_EVENTS: usize = MOST_HELD_EVENTS + 4096;
/// A block with this many controllers at one half restores what an older version read as.
/// No player does that, since one half lies between two MIDI values.
const FLOOD: usize = 200;
/// Longer than any block. After it, the host is taken to have stopped processing.
const LONGEST_GAP: Duration = Duration::from_millis(250);

pub(super) struct Blocks {
    ids: MidiIds,
    outputs: Outputs,
    buses: Vec<AudioBusBuffers>,
    events: ComWrapper<Events>,
    changes: ComWrapper<Changes>,
}

impl Blocks {
    pub(super) fn new(ids: MidiIds, outputs: usize, longest_block: usize) -> Self {
        let events =
            Events { own: Vec::with_capacity(USUAL_EVENTS).into(), host: Cell::new(null_mut()) };
        Self {
            ids,
            outputs: Outputs::new(outputs, longest_block),
            buses: Vec::with_capacity(outputs),
            events: ComWrapper::new(events),
            changes: ComWrapper::new(Changes(Vec::with_capacity(USUAL_EVENTS).into())),
        }
    }

    /// A note that still waits when the sound is reset must not start afterwards.
    pub(super) fn forget_notes(&mut self) {
        self.events.own.borrow_mut().retain(|event| matches!(event, QueuedEvent::Midi { .. }));
    }

    /// Hands `process` the mended block.
    ///
    /// # Safety
    ///
    /// `data` is what a host has passed to the call that is under way.
    pub(super) unsafe fn mend(
        &mut self,
        mut data: ProcessData,
        process: impl FnOnce(&mut ProcessData) -> tresult,
    ) -> tresult {
        // SAFETY: the caller's promise, which covers every pointer in the block.
        let is_whole = unsafe {
            self.sort_changes(data.inputParameterChanges);
            self.complete_outputs(&data).is_some()
        };
        if !is_whole {
            data.numSamples = 0;
        }
        self.events.host.set(data.inputEvents);
        let has_length = data.numSamples > 0;
        data.inputEvents = if has_length { pointer(&self.events) } else { null_mut() };
        data.inputParameterChanges = pointer(&self.changes);
        data.outputs = self.buses.as_mut_ptr();
        data.numOutputs = self.buses.len() as i32;
        let result = process(&mut data);
        match has_length {
            true => self.events.own.borrow_mut().clear(),
            false => self.events.hold(),
        }
        self.events.host.set(null_mut());
        if is_whole { result } else { kResultFalse }
    }

    unsafe fn complete_outputs(&mut self, data: &ProcessData) -> Option<()> {
        // SAFETY: the host lists that many buses.
        let given = unsafe { list(data.outputs, data.numOutputs.try_into().unwrap_or(0)) };
        given.iter_mut().for_each(|bus| bus.silenceFlags = 0);
        let sides_of = |output: usize| {
            let bus = given.get(output)?;
            // SAFETY: both of the union's fields are pointers.
            Some((unsafe { bus.__field0.channelBuffers32 }, bus.numChannels.try_into().ok()?))
        };
        self.buses.clear();
        // SAFETY: a bus has as many pointers as channels.
        let outputs = unsafe { self.outputs.complete(data.numSamples.try_into().ok()?, sides_of) }?;
        self.buses.extend(outputs.map(|channelBuffers32| AudioBusBuffers {
            numChannels: 2,
            silenceFlags: 0,
            __field0: AudioBusBuffers__type0 { channelBuffers32 },
        }));
        Some(())
    }

    unsafe fn sort_changes(&mut self, changes: *mut IParameterChanges) {
        let mut kept = self.changes.0.borrow_mut();
        let mut events = self.events.own.borrow_mut();
        kept.clear();
        // SAFETY: the changes and their queues live as long as the block.
        let lanes = || unsafe { queues(changes) }.map(|(id, queue)| (self.ids.lane(id), queue));
        let halves = lanes().filter(|(lane, queue)| {
            lane.is_some() && points(*queue).any(|(_, value)| value == 0.5)
        });
        let is_flood = halves.count() >= FLOOD;
        for (lane, queue) in lanes() {
            let Some(lane) = lane else {
                kept.push(queue.as_ptr());
                continue;
            };
            let is_played = |&(_, value): &(i32, f64)| {
                value.is_finite() && value != f64::from(UNTOUCHED) && !(is_flood && value == 0.5)
            };
            let event = |(offset, value)| QueuedEvent::Midi {
                offset,
                bytes: MidiLane::message(lane, value),
            };
            events.extend(points(queue).filter(is_played).map(event));
        }
    }
}

fn pointer<C: Class, I: Interface>(object: &ComWrapper<C>) -> *mut I {
    object.as_com_ref().map_or(null_mut(), |object| object.as_ptr())
}

/// Each queue with its parameter's ID.
///
/// # Safety
///
/// `changes` is null, or lives for `'a`.
unsafe fn queues<'a>(
    changes: *mut IParameterChanges,
) -> impl Iterator<Item = (u32, ComRef<'a, IParamValueQueue>)> {
    // SAFETY: the caller's promise, and no index passes the count.
    unsafe {
        ComRef::from_raw(changes).into_iter().flat_map(|changes| {
            let queues =
                (0..changes.getParameterCount()).map(move |it| changes.getParameterData(it));
            queues
                .filter_map(|it| ComRef::from_raw(it))
                .map(|queue| (queue.getParameterId(), queue))
        })
    }
}

/// Each point's sample and value.
fn points(queue: ComRef<'_, IParamValueQueue>) -> impl Iterator<Item = (i32, f64)> {
    // SAFETY: the queue is alive, no index passes its count, and the pointers are to a local.
    unsafe {
        (0..queue.getPointCount()).filter_map(move |index| {
            let mut point = (0, 0.0);
            (queue.getPoint(index, &mut point.0, &mut point.1) == kResultOk).then_some(point)
        })
    }
}

/// The host's queues for the plugin's own parameters.
struct Changes(RefCell<Vec<*mut IParamValueQueue>>);

impl Class for Changes {
    type Interfaces = (IParameterChanges,);
}

impl IParameterChangesTrait for Changes {
    unsafe fn getParameterCount(&self) -> i32 {
        self.0.borrow().len() as i32
    }

    unsafe fn getParameterData(&self, index: i32) -> *mut IParamValueQueue {
        self.0.borrow().get(index as usize).copied().unwrap_or(null_mut())
    }

    unsafe fn addParameterData(&self, _id: *const u32, _index: *mut i32) -> *mut IParamValueQueue {
        null_mut()
    }
}

enum QueuedEvent {
    Midi { offset: i32, bytes: [u8; 3] },
    Note(Event),
}

/// Held events, then this block's controllers, then the host's events. nice-plug sorts them by
/// time, and keeps this order within a sample.
struct Events {
    own: RefCell<Vec<QueuedEvent>>,
    /// Null except during a block.
    host: Cell<*mut IEventList>,
}

impl Class for Events {
    type Interfaces = (IEventList,);
}

impl Events {
    fn host(&self) -> Option<ComRef<'_, IEventList>> {
        // SAFETY: it is set only while the host's call lasts.
        unsafe { ComRef::from_raw(self.host.get()) }
    }

    fn host_count(&self) -> i32 {
        // SAFETY: the list is alive.
        self.host().map_or(0, |list| unsafe { list.getEventCount() }.max(0))
    }

    fn host_event(&self, index: i32) -> Option<Event> {
        // SAFETY: zeroes are a valid event, and the pointer is to it.
        unsafe {
            let mut event = std::mem::zeroed();
            (self.host()?.getEvent(index, &mut event) == kResultOk).then_some(event)
        }
    }

    /// Keeps all that was sent for the start of the next block.
    fn hold(&self) {
        let mut own = self.own.borrow_mut();
        let is_note = |event: &Event| [kNoteOnEvent, kNoteOffEvent].contains(&event.r#type.into());
        let notes = (0..self.host_count()).filter_map(|it| self.host_event(it)).filter(is_note);
        own.extend(notes.take(MOST_HELD_EVENTS + 1).map(QueuedEvent::Note));
        if own.len() > MOST_HELD_EVENTS {
            own.clear();
            own.extend(all_notes_off().map(|bytes| QueuedEvent::Midi { offset: 0, bytes }));
        }
        for event in own.iter_mut() {
            let (QueuedEvent::Midi { offset, .. }
            | QueuedEvent::Note(Event { sampleOffset: offset, .. })) = event;
            *offset = 0;
        }
    }
}

impl IEventListTrait for Events {
    unsafe fn getEventCount(&self) -> i32 {
        self.host_count().saturating_add(self.own.borrow().len() as i32)
    }

    unsafe fn getEvent(&self, index: i32, place: *mut Event) -> tresult {
        let own = self.own.borrow();
        let event = match own.get(index as usize) {
            Some(QueuedEvent::Midi { offset, bytes }) => data_event(*offset, bytes),
            Some(QueuedEvent::Note(event)) => *event,
            // nice-plug reads the event even if there is none, and trips over one without data.
            None => {
                let event = self.host_event(index - own.len() as i32);
                event.filter(|it| it.r#type != kDataEvent as u16 || has_data(it)).unwrap_or(NOTHING)
            }
        };
        // SAFETY: nice-plug gives room for the answer, and is done with it before the list changes.
        unsafe { answer(place, Some(event)) }
    }

    unsafe fn addEvent(&self, _event: *mut Event) -> tresult {
        kResultFalse
    }
}

/// An event of a type that does not exist.
const NOTHING: Event = Event { r#type: u16::MAX - 1, ..data_event(0, &[0; 3]) };

fn has_data(event: &Event) -> bool {
    // SAFETY: the caller has seen that this is a data event.
    !unsafe { event.__field0.data }.bytes.is_null()
}

/// It is meant for system exclusive messages, but nice-plug reads any MIDI from it.
const fn data_event(offset: i32, bytes: &[u8; 3]) -> Event {
    Event {
        busIndex: 0,
        sampleOffset: offset,
        ppqPosition: 0.0,
        flags: 0,
        r#type: kDataEvent as u16,
        __field0: Event__type0 { data: DataEvent { size: 3, r#type: 0, bytes: bytes.as_ptr() } },
    }
}

/// Whether blocks still come. A host may stop sending them without saying so.
pub(super) struct BlockPulse {
    start: Instant,
    /// In milliseconds from `start`.
    alive_until: AtomicU64,
}

impl Default for BlockPulse {
    fn default() -> Self {
        Self { start: Instant::now(), alive_until: AtomicU64::new(0) }
    }
}

impl BlockPulse {
    pub(super) fn beat(&self) {
        let until = self.start.elapsed() + LONGEST_GAP;
        self.alive_until.store(until.as_millis() as u64, Ordering::Relaxed);
    }

    pub(super) fn stop(&self) {
        self.alive_until.store(0, Ordering::Relaxed);
    }

    pub(super) fn is_beating(&self) -> bool {
        (self.start.elapsed().as_millis() as u64) < self.alive_until.load(Ordering::Relaxed)
    }
}
