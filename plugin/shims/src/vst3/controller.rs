//! The side of the plugin that shows parameters.

use std::ptr::null_mut;
use std::sync::atomic::Ordering;

use nice_plug::prelude::Vst3Plugin;
use vst3::ComRef;
use vst3::Steinberg::Vst::ParameterInfo_::ParameterFlags_::{kIsList, kIsProgramChange};
use vst3::Steinberg::Vst::{
    CtrlNumber, IComponentHandler, IEditControllerTrait, IMidiMappingTrait,
    INoteExpressionControllerTrait, NoteExpressionTypeInfo, ParameterInfo, String128, TChar,
};
use vst3::Steinberg::{FIDString, IBStream, IPlugView, kInvalidArgument, kResultOk, tresult};

use super::midi::{LAST_PROGRAM, UNTOUCHED, program_at};
use super::{Shim, answer, programs, verdict, view, wide};

impl<P: Vst3Plugin> Shim<P> {
    fn wrapped_count(&self) -> i32 {
        // SAFETY: it takes no pointer.
        unsafe { self.wrapper.getParameterCount() }
    }

    fn program_parameter(&self, channel: u8) -> ParameterInfo {
        let title = wide(&format!("MIDI Ch. {} Program", channel + 1));
        ParameterInfo {
            id: self.midi_ids.program(channel),
            title,
            shortTitle: title,
            units: wide(""),
            stepCount: LAST_PROGRAM.into(),
            defaultNormalizedValue: 0.0,
            unitId: programs::unit_of(channel),
            flags: kIsProgramChange | kIsList,
        }
    }
}

impl<P: Vst3Plugin> IEditControllerTrait for Shim<P> {
    forward! { IEditControllerTrait:
        fn setComponentState(stream: *mut IBStream) -> tresult;
        fn setState(stream: *mut IBStream) -> tresult;
        fn getState(stream: *mut IBStream) -> tresult;
    }

    unsafe fn getParameterCount(&self) -> i32 {
        self.wrapped_count() + self.list_count()
    }

    unsafe fn getParameterInfo(&self, index: i32, info: *mut ParameterInfo) -> tresult {
        if index < self.wrapped_count() {
            // SAFETY: the host's call is passed on as it came.
            return unsafe { self.wrapper.getParameterInfo(index, info) };
        }
        let channel = self.channel_at(index - self.wrapped_count());
        // SAFETY: the host gives room for the answer.
        unsafe { answer(info, channel.map(|channel| self.program_parameter(channel))) }
    }

    unsafe fn getParamStringByValue(&self, id: u32, value: f64, text: *mut String128) -> tresult {
        let Some(channel) = self.midi_ids.program_channel(id) else {
            // SAFETY: the host's call is passed on as it came.
            return unsafe { self.wrapper.getParamStringByValue(id, value, text) };
        };
        let name = match value == f64::from(UNTOUCHED) {
            true => wide("Unchanged"),
            false => self.program_title(channel, program_at(value)),
        };
        // SAFETY: the host gives room for the answer.
        unsafe { answer(text, Some(name)) }
    }

    unsafe fn getParamValueByString(&self, id: u32, text: *mut TChar, value: *mut f64) -> tresult {
        let Some(channel) = self.midi_ids.program_channel(id).filter(|_| !text.is_null()) else {
            // SAFETY: the host's call is passed on as it came.
            return unsafe { self.wrapper.getParamValueByString(id, text, value) };
        };
        let is_typed = |program: &u8| {
            let title = self.program_title(channel, *program);
            let length = title.iter().take_while(|&&unit| unit != 0).count();
            // SAFETY: the text ends in a zero, and the comparison stops there at the latest.
            (0..=length).all(|place| unsafe { *text.add(place) } == title[place])
        };
        let program = (0..=LAST_PROGRAM).find(is_typed);
        let normalized = program.map(|program| f64::from(program) / f64::from(LAST_PROGRAM));
        // SAFETY: the host gives room for the answer.
        verdict(unsafe { answer(value, normalized) } == kResultOk)
    }

    unsafe fn normalizedParamToPlain(&self, id: u32, value: f64) -> f64 {
        match self.midi_ids.program_channel(id) {
            Some(_) => program_at(value).into(),
            // SAFETY: it takes no pointer.
            None => unsafe { self.wrapper.normalizedParamToPlain(id, value) },
        }
    }

    unsafe fn plainParamToNormalized(&self, id: u32, value: f64) -> f64 {
        match self.midi_ids.program_channel(id) {
            Some(_) => (value / f64::from(LAST_PROGRAM)).clamp(0.0, 1.0),
            // SAFETY: it takes no pointer.
            None => unsafe { self.wrapper.plainParamToNormalized(id, value) },
        }
    }

    unsafe fn getParamNormalized(&self, id: u32) -> f64 {
        if let Some(channel) = self.midi_ids.program_channel(id) {
            return f32::from_bits(self.programs[usize::from(channel)].load(Ordering::Relaxed))
                .into();
        }
        match self.midi_ids.lane(id) {
            Some(_) => UNTOUCHED.into(),
            // SAFETY: it takes no pointer.
            None => unsafe { self.wrapper.getParamNormalized(id) },
        }
    }

    /// While blocks come, the value comes with them too, and on its own sample.
    unsafe fn setParamNormalized(&self, id: u32, value: f64) -> tresult {
        if !value.is_finite() {
            return kInvalidArgument;
        }
        let value = value.clamp(0.0, 1.0) as f32;
        if let Some(channel) = self.midi_ids.program_channel(id) {
            self.programs[usize::from(channel)].store(value.to_bits(), Ordering::Relaxed);
        }
        if self.midi_ids.lane(id).is_some() || self.pulse.is_beating() {
            return kResultOk;
        }
        let Some((parameter, _)) = self.gestures.ids.iter().find(|(_, own)| **own == id) else {
            return kInvalidArgument;
        };
        // SAFETY: the instrument keeps its parameters alive, and their values are atomic.
        unsafe { parameter._internal_set_normalized_value(value) };
        kResultOk
    }

    unsafe fn setComponentHandler(&self, handler: *mut IComponentHandler) -> tresult {
        // SAFETY: the handler is alive, and is given a reference of ours.
        self.messenger.set_handler(unsafe { ComRef::from_raw(handler) }.map(|it| it.to_com_ptr()));
        kResultOk
    }

    unsafe fn createView(&self, _name: FIDString) -> *mut IPlugView {
        view::create(&self.gestures, &self.messenger).map_or(null_mut(), |view| view.into_raw())
    }
}

impl<P: Vst3Plugin> IMidiMappingTrait for Shim<P> {
    forward! { IMidiMappingTrait:
        fn getMidiControllerAssignment(bus: i32, channel: i16, number: CtrlNumber, id: *mut u32) -> tresult;
    }
}

impl<P: Vst3Plugin> INoteExpressionControllerTrait for Shim<P> {
    forward! { INoteExpressionControllerTrait:
        fn getNoteExpressionCount(bus: i32, channel: i16) -> i32;
        fn getNoteExpressionInfo(bus: i32, channel: i16, index: i32, info: *mut NoteExpressionTypeInfo) -> tresult;
        fn getNoteExpressionStringByValue(bus: i32, channel: i16, id: u32, value: f64, text: *mut String128) -> tresult;
        fn getNoteExpressionValueByString(bus: i32, channel: i16, id: u32, text: *const TChar, value: *mut f64) -> tresult;
    }
}
