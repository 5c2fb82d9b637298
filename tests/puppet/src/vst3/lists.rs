//! The objects through which a VST3 plugin reads notes, parameter changes and states.

use std::cell::RefCell;
use std::ffi::c_void;
use std::io::{Cursor, Read, Seek, SeekFrom, Write};
use std::ptr::null_mut;

use vst3::Steinberg::Vst::{
    self, Event__type0, IEventList, IEventListTrait, IParamValueQueue, IParamValueQueueTrait,
    IParameterChanges, IParameterChangesTrait, NoteOffEvent, NoteOnEvent,
};
use vst3::Steinberg::{IBStream, IBStreamTrait, kNotImplemented, kResultFalse, kResultOk, tresult};
use vst3::{Class, ComWrapper};

use super::pointer;
use crate::block::Event;

/// # Safety
///
/// `place` is null or can be written to.
unsafe fn tell<T>(place: *mut T, value: Option<T>) -> tresult {
    let Some(value) = value else { return kResultFalse };
    if !place.is_null() {
        // SAFETY: the caller's promise.
        unsafe { place.write(value) };
    }
    kResultOk
}

pub(super) struct Notes(Vec<Vst::Event>);

impl Class for Notes {
    type Interfaces = (IEventList,);
}

impl Notes {
    pub(super) fn new(events: &[Event]) -> Self {
        Self(events.iter().filter_map(note).collect())
    }
}

fn note(event: &Event) -> Option<Vst::Event> {
    let Event::Midi([status, key, velocity]) = *event else { return None };
    let channel = i16::from(status & 15);
    let pitch = i16::from(key);
    let velocity = f32::from(velocity) / 127.0;
    let noteOn = NoteOnEvent { channel, pitch, tuning: 0.0, velocity, length: 0, noteId: -1 };
    let noteOff = NoteOffEvent { channel, pitch, velocity, noteId: -1, tuning: 0.0 };
    let (r#type, __field0) = match status >> 4 {
        0x9 => (0, Event__type0 { noteOn }),
        0x8 => (1, Event__type0 { noteOff }),
        _ => return None,
    };
    Some(Vst::Event { busIndex: 0, sampleOffset: 0, ppqPosition: 0.0, flags: 0, r#type, __field0 })
}

impl IEventListTrait for Notes {
    unsafe fn getEventCount(&self) -> i32 {
        self.0.len() as i32
    }

    unsafe fn getEvent(&self, index: i32, event: *mut Vst::Event) -> tresult {
        // SAFETY: the plugin gives room for the answer.
        unsafe { tell(event, self.0.get(index as usize).copied()) }
    }

    unsafe fn addEvent(&self, _event: *mut Vst::Event) -> tresult {
        kNotImplemented
    }
}

pub(super) struct Changes(Vec<ComWrapper<Change>>);

impl Class for Changes {
    type Interfaces = (IParameterChanges,);
}

impl Changes {
    pub(super) fn new(changes: impl Iterator<Item = (u32, f64)>) -> Self {
        Self(changes.map(|(id, value)| ComWrapper::new(Change { id, value })).collect())
    }
}

impl IParameterChangesTrait for Changes {
    unsafe fn getParameterCount(&self) -> i32 {
        self.0.len() as i32
    }

    unsafe fn getParameterData(&self, index: i32) -> *mut IParamValueQueue {
        self.0.get(index as usize).map_or(null_mut(), pointer)
    }

    unsafe fn addParameterData(&self, _id: *const u32, _index: *mut i32) -> *mut IParamValueQueue {
        null_mut()
    }
}

/// A queue with one point.
struct Change {
    id: u32,
    value: f64,
}

impl Class for Change {
    type Interfaces = (IParamValueQueue,);
}

impl IParamValueQueueTrait for Change {
    unsafe fn getParameterId(&self) -> u32 {
        self.id
    }

    unsafe fn getPointCount(&self) -> i32 {
        1
    }

    unsafe fn getPoint(&self, _index: i32, sample: *mut i32, value: *mut f64) -> tresult {
        // SAFETY: the plugin gives room for the answers.
        unsafe {
            tell(sample, Some(0));
            tell(value, Some(self.value))
        }
    }

    unsafe fn addPoint(&self, _sample: i32, _value: f64, _index: *mut i32) -> tresult {
        kNotImplemented
    }
}

pub(super) struct Stream(RefCell<Cursor<Vec<u8>>>);

impl Class for Stream {
    type Interfaces = (IBStream,);
}

impl Stream {
    pub(super) fn new(bytes: &[u8]) -> Self {
        Self(Cursor::new(bytes.to_vec()).into())
    }

    pub(super) fn bytes(&self) -> Vec<u8> {
        self.0.borrow().get_ref().clone()
    }
}

impl IBStreamTrait for Stream {
    unsafe fn read(&self, room: *mut c_void, size: i32, done: *mut i32) -> tresult {
        // SAFETY: the plugin gives as much room as it says, and room for the answer.
        unsafe {
            let room = std::slice::from_raw_parts_mut(room.cast(), size as usize);
            tell(done, self.0.borrow_mut().read(room).ok().map(|count| count as i32))
        }
    }

    unsafe fn write(&self, bytes: *mut c_void, size: i32, done: *mut i32) -> tresult {
        // SAFETY: the plugin gives as many bytes as it says, and room for the answer.
        unsafe {
            let bytes = std::slice::from_raw_parts(bytes.cast(), size as usize);
            tell(done, self.0.borrow_mut().write(bytes).ok().map(|count| count as i32))
        }
    }

    unsafe fn seek(&self, offset: i64, origin: i32, place: *mut i64) -> tresult {
        let target = match origin {
            0 => SeekFrom::Start(offset.cast_unsigned()),
            1 => SeekFrom::Current(offset),
            _ => SeekFrom::End(offset),
        };
        // SAFETY: the plugin gives room for the answer, or a null pointer.
        unsafe { tell(place, self.0.borrow_mut().seek(target).ok().map(u64::cast_signed)) }
    }

    unsafe fn tell(&self, place: *mut i64) -> tresult {
        // SAFETY: as above.
        unsafe { self.seek(0, 1, place) }
    }
}
