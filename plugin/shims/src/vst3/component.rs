//! The side of the plugin that makes sound.

use std::sync::PoisonError;
use std::sync::atomic::Ordering;

use nice_plug::prelude::Vst3Plugin;
use vst3::ComRef;
use vst3::Steinberg::Vst::BusTypes_::kMain;
use vst3::Steinberg::Vst::RestartFlags_::kLatencyChanged;
use vst3::Steinberg::Vst::SymbolicSampleSizes_::kSample32;
use vst3::Steinberg::Vst::{
    BusInfo, IAudioProcessorTrait, IComponentTrait, IProcessContextRequirementsTrait, ProcessData,
    ProcessSetup, RoutingInfo, SpeakerArrangement,
};
use vst3::Steinberg::{
    FUnknown, IBStream, IPluginBaseTrait, TBool, TUID, kInvalidArgument, kNotInitialized,
    kResultFalse, kResultOk, tresult,
};

use super::blocks::Blocks;
use super::midi::UNTOUCHED;
use super::{Shim, programs};
use crate::link::Host;
use crate::outputs::Outputs;

impl<P: Vst3Plugin> Shim<P> {
    fn forget_held_notes(&self) {
        if let Ok(Some(blocks)) = self.blocks.try_lock().as_deref_mut() {
            blocks.forget_notes();
        }
    }
}

impl<P: Vst3Plugin> IPluginBaseTrait for Shim<P> {
    unsafe fn initialize(&self, context: *mut FUnknown) -> tresult {
        // SAFETY: the context lasts as long as the call, and is passed on as it came.
        unsafe {
            if ComRef::from_raw(context).is_some_and(programs::mixes_up_channels) {
                self.messenger.program_lists.store(0, Ordering::Relaxed);
            }
            self.wrapper.initialize(context)
        }
    }

    unsafe fn terminate(&self) -> tresult {
        self.messenger.set_handler(None);
        // SAFETY: the host's call is passed on as it came.
        unsafe { self.wrapper.terminate() }
    }
}

impl<P: Vst3Plugin> IComponentTrait for Shim<P> {
    forward! { IComponentTrait:
        fn getControllerClassId(class: *mut TUID) -> tresult;
        fn setIoMode(mode: i32) -> tresult;
        fn getBusCount(media: i32, direction: i32) -> i32;
        fn getRoutingInfo(input: *mut RoutingInfo, output: *mut RoutingInfo) -> tresult;
        fn activateBus(media: i32, direction: i32, index: i32, is_on: TBool) -> tresult;
        fn getState(stream: *mut IBStream) -> tresult;
    }

    /// Some hosts grey out an instrument's outputs unless they are main ones.
    unsafe fn getBusInfo(
        &self,
        media: i32,
        direction: i32,
        index: i32,
        bus: *mut BusInfo,
    ) -> tresult {
        // SAFETY: the wrapper checks the pointer, and has filled in the bus if it succeeds.
        unsafe {
            let result = self.wrapper.getBusInfo(media, direction, index, bus);
            if result == kResultOk {
                (*bus).busType = kMain as i32;
            }
            result
        }
    }

    unsafe fn setActive(&self, is_on: TBool) -> tresult {
        let link = self.instrument.link();
        let latency = link.latency();
        self.is_active.store(false, Ordering::Release);
        self.pulse.stop();
        self.forget_held_notes();
        // SAFETY: the host's call is passed on as it came.
        let result = unsafe { self.wrapper.setActive(is_on) };
        self.is_active.store(is_on != 0 && result == kResultOk, Ordering::Release);
        if link.latency() != latency {
            self.messenger.restart(kLatencyChanged);
        }
        result
    }

    unsafe fn setState(&self, stream: *mut IBStream) -> tresult {
        let mut result = kResultFalse;
        self.instrument.load_state(&mut || {
            // SAFETY: the host's call is passed on as it came.
            result = unsafe { IComponentTrait::setState(&self.wrapper, stream) };
        });
        // A host that now sends each parameter its own value must change no program.
        for program in &self.programs {
            program.store(UNTOUCHED.to_bits(), Ordering::Relaxed);
        }
        if self.messenger.is_on_main_thread() {
            self.messenger.pass_on(self.instrument.link());
        }
        result
    }
}

impl<P: Vst3Plugin> IAudioProcessorTrait for Shim<P> {
    forward! { IAudioProcessorTrait:
        fn getBusArrangement(direction: i32, index: i32, speakers: *mut SpeakerArrangement) -> tresult;
        fn canProcessSampleSize(size: i32) -> tresult;
        fn getTailSamples() -> u32;
    }

    /// nice-plug refuses a null list of inputs, though there are none.
    unsafe fn setBusArrangements(
        &self,
        _inputs: *mut SpeakerArrangement,
        input_count: i32,
        outputs: *mut SpeakerArrangement,
        output_count: i32,
    ) -> tresult {
        if input_count != 0 {
            return kResultFalse;
        }
        // SAFETY: no input is read, and the outputs are passed on as they came.
        unsafe { self.wrapper.setBusArrangements(&mut 0, 0, outputs, output_count) }
    }

    unsafe fn getLatencySamples(&self) -> u32 {
        self.instrument.link().latency()
    }

    unsafe fn setupProcessing(&self, setup: *mut ProcessSetup) -> tresult {
        // SAFETY: the setup lasts as long as the call.
        let Some(&wanted) = (unsafe { setup.as_ref() }) else { return kInvalidArgument };
        let longest_block = usize::try_from(wanted.maxSamplesPerBlock);
        let Some(longest_block) =
            longest_block.ok().filter(|_| is_32_bits(wanted.symbolicSampleSize))
        else {
            return kResultFalse;
        };
        // SAFETY: the host's call is passed on as it came.
        let result = unsafe { self.wrapper.setupProcessing(setup) };
        let blocks = Blocks::new(self.midi_ids, Outputs::count::<P>(), longest_block);
        *self.blocks.lock().unwrap_or_else(PoisonError::into_inner) = Some(blocks);
        result
    }

    unsafe fn setProcessing(&self, is_on: TBool) -> tresult {
        self.pulse.stop();
        self.forget_held_notes();
        // SAFETY: the host's call is passed on as it came.
        unsafe { self.wrapper.setProcessing(is_on) }
    }

    unsafe fn process(&self, data: *mut ProcessData) -> tresult {
        // SAFETY: the block lasts as long as the call.
        let Some(mut data) = (unsafe { data.as_ref() }).copied() else { return kInvalidArgument };
        let mut blocks = self.blocks.try_lock();
        let Ok(Some(blocks)) = blocks.as_deref_mut() else { return kNotInitialized };
        if !self.is_active.load(Ordering::Acquire) || !is_32_bits(data.symbolicSampleSize) {
            // Its parameters and events still count.
            data.numSamples = 0;
            data.symbolicSampleSize = kSample32 as i32;
        }
        self.pulse.beat();
        // SAFETY: this is the host's block, and the mended one is as good.
        unsafe { blocks.mend(data, |mended| self.wrapper.process(mended)) }
    }
}

fn is_32_bits(sample_size: i32) -> bool {
    sample_size == kSample32 as i32
}

impl<P: Vst3Plugin> IProcessContextRequirementsTrait for Shim<P> {
    forward! { IProcessContextRequirementsTrait:
        fn getProcessContextRequirements() -> u32;
    }
}
