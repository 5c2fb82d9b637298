//! A VST3 plugin.

#![expect(non_snake_case, reason = "the interfaces' methods keep their names")]

mod host;
mod lists;
mod names;

use std::ffi::c_void;
use std::mem::zeroed;
use std::ptr::{null_mut, with_exposed_provenance_mut};
use std::sync::Mutex;

use anyhow::{Context, Result, ensure};
use libloading::Library;
use serde_json::Value;
use vst3::Steinberg::Vst::{
    AudioBusBuffers, AudioBusBuffers__type0, IAudioProcessor, IAudioProcessorTrait, IComponent,
    IComponentTrait, IEditController, IEditControllerTrait, IMidiMapping, IMidiMappingTrait,
    ProcessData, ProcessSetup,
};
use vst3::Steinberg::{
    IPlugView, IPlugViewContentScaleSupport, IPlugViewContentScaleSupportTrait, IPlugViewTrait,
    IPluginBaseTrait, IPluginFactory, IPluginFactoryTrait, PClassInfo, ViewRect, kResultOk,
};
use vst3::{Class, ComPtr, ComWrapper, Interface};

use crate::block::{Block, Event, LONGEST_BLOCK};
use crate::diary::lock;
use crate::frame::VST3_PLATFORM;
use crate::{Plugin, RATE_HZ};
use host::Host;
use lists::{Changes, Notes, Stream};

const AUDIO: i32 = 0;
const OUTPUT: i32 = 1;

/// Every call below is safe for the same reason: we hold a reference to the object that is called,
/// and every pointer that it is given outlives the call.
pub(crate) struct Vst3 {
    view: Mutex<Option<ComPtr<IPlugView>>>,
    component: ComPtr<IComponent>,
    processor: ComPtr<IAudioProcessor>,
    controller: ComPtr<IEditController>,
    mapping: ComPtr<IMidiMapping>,
    host: ComWrapper<Host>,
}

fn pointer<C: Class, I: Interface>(object: &ComWrapper<C>) -> *mut I {
    object.as_com_ref().map_or(null_mut(), |object| object.as_ptr())
}

impl Vst3 {
    pub(crate) fn new(library: &Library, index: u32) -> Result<Self> {
        // SAFETY: these are the steps of the standard, and the library outlives its plugins.
        unsafe {
            if cfg!(windows) {
                library.get::<extern "C" fn() -> bool>(b"InitDll")?();
            } else {
                library.get::<extern "C" fn(*mut c_void) -> bool>(b"ModuleEntry")?(null_mut());
            }
            let factory =
                library.get::<extern "C" fn() -> *mut IPluginFactory>(b"GetPluginFactory")?;
            let factory = ComPtr::from_raw(factory()).context("no factory")?;
            let mut class: PClassInfo = zeroed();
            factory.getClassInfo(index as i32, &mut class);
            let mut object = null_mut();
            factory.createInstance(
                class.cid.as_ptr(),
                IComponent::IID.as_ptr().cast(),
                &mut object,
            );
            let component = ComPtr::<IComponent>::from_raw(object.cast()).context("no plugin")?;
            component.initialize(null_mut());
            let plugin = Self {
                view: Mutex::new(None),
                processor: component.cast().context("no processor")?,
                controller: component.cast().context("no controller")?,
                mapping: component.cast().context("no controllers")?,
                component,
                host: ComWrapper::new(Host::default()),
            };
            plugin.controller.setComponentHandler(pointer(&plugin.host));
            Ok(plugin)
        }
    }

    /// The parameter and the value that stand for a message other than a note.
    fn as_parameter(&self, [status, first, second]: [u8; 3]) -> Option<(u32, f64)> {
        let channel = status & 15;
        let (lane, value) = match status >> 4 {
            0xB => (first, f64::from(second) / 127.0),
            0xC => return Some((self.program_parameter(channel)?, f64::from(first) / 127.0)),
            0xE => (129, (f64::from(second) * 128.0 + f64::from(first)) / 16383.0),
            _ => return None,
        };
        let mut id = 0;
        // SAFETY: see the type.
        let result = unsafe {
            self.mapping.getMidiControllerAssignment(0, channel.into(), lane.into(), &mut id)
        };
        (result == kResultOk).then_some((id, value))
    }

    fn view(&self) -> Result<ComPtr<IPlugView>> {
        lock(&self.view).clone().context("there is no editor")
    }
}

impl Plugin for Vst3 {
    fn activate(&self, is_on: bool) -> Result<()> {
        let mut setup = ProcessSetup {
            processMode: 0,
            symbolicSampleSize: 0,
            maxSamplesPerBlock: LONGEST_BLOCK as i32,
            sampleRate: RATE_HZ,
        };
        // SAFETY: see the type.
        unsafe {
            match is_on {
                true => self.processor.setupProcessing(&mut setup),
                false => self.processor.setProcessing(0),
            };
            ensure!(self.component.setActive(is_on.into()) == kResultOk, "the plugin refused");
        }
        if is_on {
            self.set_processing(true);
        }
        Ok(())
    }

    fn set_processing(&self, is_on: bool) {
        // SAFETY: see the type.
        unsafe { self.processor.setProcessing(is_on.into()) };
    }

    fn reset(&self) {
        self.set_processing(false);
        self.set_processing(true);
    }

    fn process(&self, block: &mut Block, events: &[Event]) -> Result<bool> {
        let changes = events.iter().filter_map(|event| match *event {
            Event::Midi(message) => self.as_parameter(message),
            Event::Parameter(id, value) => Some((id, value)),
        });
        let changes = ComWrapper::new(Changes::new(changes));
        let notes = ComWrapper::new(Notes::new(events));
        let bus = |channelBuffers32| AudioBusBuffers {
            numChannels: 2,
            silenceFlags: 0,
            __field0: AudioBusBuffers__type0 { channelBuffers32 },
        };
        let mut buses: Vec<_> = block.arrays().map(bus).collect();
        // SAFETY: see the type. Zeroes are a valid block.
        unsafe {
            let mut data = ProcessData {
                numSamples: block.samples as i32,
                numOutputs: block.listed(self.component.getBusCount(AUDIO, OUTPUT) as usize) as i32,
                outputs: buses.as_mut_ptr(),
                inputParameterChanges: pointer(&changes),
                inputEvents: pointer(&notes),
                ..zeroed()
            };
            ensure!(self.processor.process(&mut data) == kResultOk, "the plugin refused a block");
            Ok(self.processor.getTailSamples() == 0)
        }
    }

    fn save(&self) -> Result<Vec<u8>> {
        let stream = ComWrapper::new(Stream::new(&[]));
        // SAFETY: see the type.
        let result = unsafe { self.component.getState(pointer(&stream)) };
        ensure!(result == kResultOk, "no state was saved");
        Ok(stream.bytes())
    }

    fn load(&self, state: &[u8]) -> Result<()> {
        let stream = ComWrapper::new(Stream::new(state));
        // SAFETY: see the type.
        let result = unsafe { self.component.setState(pointer(&stream)) };
        ensure!(result == kResultOk, "the state was refused");
        Ok(())
    }

    fn describe(&self) -> Value {
        self.description()
    }

    fn set(&self, id: u32, value: f64) {
        // SAFETY: see the type.
        unsafe { self.controller.setParamNormalized(id, value) };
    }

    fn create_editor(&self, scale: Option<f64>) -> Result<[u32; 2]> {
        // SAFETY: see the type. A new view comes with a reference for us.
        unsafe {
            *lock(&self.view) = ComPtr::from_raw(self.controller.createView(c"editor".as_ptr()));
            if let Some(scale) = scale {
                let view = self.view()?.cast::<IPlugViewContentScaleSupport>();
                view.context("the editor cannot be scaled")?.setContentScaleFactor(scale as f32);
            }
            let mut size: ViewRect = zeroed();
            self.view()?.setFrame(pointer(&self.host));
            self.view()?.getSize(&mut size);
            Ok(host::size_of(&size))
        }
    }

    fn attach_editor(&self, parent: usize, _shows: bool) -> Result<()> {
        let parent = with_exposed_provenance_mut(parent);
        // SAFETY: see the type.
        let result = unsafe { self.view()?.attached(parent, VST3_PLATFORM.as_ptr()) };
        ensure!(result == kResultOk, "there is no window");
        Ok(())
    }

    fn resize_editor(&self, [width, height]: [u32; 2]) -> [u32; 2] {
        let mut size = ViewRect { left: 0, top: 0, right: width as i32, bottom: height as i32 };
        if let Ok(view) = self.view() {
            // SAFETY: see the type.
            unsafe {
                view.checkSizeConstraint(&mut size);
                view.onSize(&mut size);
            }
        }
        host::size_of(&size)
    }

    fn close_editor(&self) {
        let view = lock(&self.view).take();
        if let Some(view) = view {
            // SAFETY: see the type.
            unsafe {
                view.removed();
                view.setFrame(null_mut());
            }
            self.host.note_leftovers();
        }
    }

    fn idle(&self) {
        self.host.run_loop();
    }
}

impl Drop for Vst3 {
    fn drop(&mut self) {
        // SAFETY: see the type.
        unsafe { self.component.terminate() };
    }
}
