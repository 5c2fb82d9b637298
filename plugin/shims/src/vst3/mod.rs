//! The VST3 shim.

#![expect(non_snake_case, reason = "the interfaces' methods keep their names")]

/// Methods that go to nice-plug's wrapper unchanged.
macro_rules! forward {
    ($interface:ident: $(fn $method:ident($($name:ident: $kind:ty),*) -> $result:ty;)+) => {$(
        unsafe fn $method(&self, $($name: $kind),*) -> $result {
            // SAFETY: the host's call is passed on as it came.
            unsafe { $interface::$method(&self.wrapper, $($name),*) }
        }
    )+};
}

mod blocks;
mod component;
mod controller;
mod factory;
mod messenger;
mod midi;
mod programs;
mod view;

use std::sync::atomic::{AtomicBool, AtomicU32};
use std::sync::{Arc, Mutex};

use nice_plug::prelude::{PluginApi, Vst3Plugin};
use nice_plug::wrapper::vst3::Wrapper;
use vst3::Class;
use vst3::Steinberg::Vst::{
    IAudioProcessor, IComponent, IEditController, IEditControllerTrait, IMidiMapping,
    IMidiMappingTrait, INoteExpressionController, IProcessContextRequirements, IUnitInfo,
    ParameterInfo, String128,
};
use vst3::Steinberg::{kInvalidArgument, kResultFalse, kResultOk, tresult};

pub use factory::{Kind, factory};

use crate::gestures::{Gestures, parameter_ids};
use crate::instrument::meet;
use crate::{CHANNELS, Instrument};
use blocks::{BlockPulse, Blocks};
use messenger::Messenger;
use midi::MidiIds;

struct Shim<P: Vst3Plugin> {
    wrapper: Wrapper<P>,
    instrument: Arc<dyn Instrument>,
    gestures: Arc<Gestures>,
    messenger: Arc<Messenger>,
    midi_ids: MidiIds,
    /// The audio thread never waits for it. It is `None` until processing has been set up.
    blocks: Mutex<Option<Blocks>>,
    is_active: AtomicBool,
    pulse: BlockPulse,
    /// The bits of what the host last set each channel's program to.
    programs: [AtomicU32; CHANNELS as usize],
}

impl<P: Vst3Plugin> Class for Shim<P> {
    type Interfaces = (
        IComponent,
        IEditController,
        IAudioProcessor,
        IMidiMapping,
        INoteExpressionController,
        IProcessContextRequirements,
        IUnitInfo,
    );
}

impl<P: Vst3Plugin> Shim<P> {
    fn new() -> Option<Self> {
        let (wrapper, instrument) = meet::<P, _>(Wrapper::<P>::new)?;
        let ids = parameter_ids(&*instrument, |index| {
            // SAFETY: zeroes are a valid description, and the pointer is to it.
            unsafe {
                let mut info: ParameterInfo = std::mem::zeroed();
                wrapper.getParameterInfo(index.cast_signed(), &mut info);
                info.id
            }
        });
        let mut first_controller = 0;
        // SAFETY: the pointer is to a local.
        unsafe { wrapper.getMidiControllerAssignment(0, 0, 0, &mut first_controller) };
        let messenger = Arc::new(Messenger::default());
        instrument.link().connect(Some(messenger.clone()));
        let gestures = Gestures { api: PluginApi::Vst3, instrument: Arc::clone(&instrument), ids };
        Some(Self {
            wrapper,
            instrument,
            gestures: Arc::new(gestures),
            messenger,
            midi_ids: MidiIds::new(first_controller)?,
            blocks: Mutex::new(None),
            is_active: AtomicBool::new(false),
            pulse: BlockPulse::default(),
            programs: [const { AtomicU32::new(midi::UNTOUCHED.to_bits()) }; CHANNELS as usize],
        })
    }
}

impl<P: Vst3Plugin> Drop for Shim<P> {
    fn drop(&mut self) {
        self.instrument.link().connect(None);
        self.messenger.set_handler(None);
    }
}

fn verdict(is_done: bool) -> tresult {
    if is_done { kResultOk } else { kResultFalse }
}

/// Fills in what the host has asked for, if there is such a thing.
///
/// # Safety
///
/// `place` is null or can be written to.
unsafe fn answer<T>(place: *mut T, value: Option<T>) -> tresult {
    match value.filter(|_| !place.is_null()) {
        Some(value) => {
            // SAFETY: the caller's promise.
            unsafe { place.write(value) };
            kResultOk
        }
        None => kInvalidArgument,
    }
}

/// A long text is cut short, between two letters.
fn wide(text: &str) -> String128 {
    let mut wide = [0; 128];
    let mut length = 0;
    for letter in text.chars() {
        if length + letter.len_utf16() >= wide.len() {
            break;
        }
        length += letter.encode_utf16(&mut wide[length..]).len();
    }
    wide
}
