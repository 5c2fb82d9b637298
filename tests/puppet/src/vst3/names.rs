//! What a VST3 plugin says of its parameters, outputs and programs.

use std::mem::zeroed;

use serde_json::{Value, json};
use vst3::Steinberg::Vst::ParameterInfo_::ParameterFlags_::{
    kCanAutomate, kIsHidden, kIsProgramChange,
};
use vst3::Steinberg::Vst::{
    BusInfo, IComponentTrait, IEditControllerTrait, IUnitInfo, IUnitInfoTrait, ParameterInfo,
    String128, UnitInfo,
};
use vst3::Steinberg::kResultOk;

use super::{AUDIO, OUTPUT, Vst3};

const EVENTS: i32 = 1;
const INPUT: i32 = 0;

/// What a call writes to the room that it is given, if it succeeds.
///
/// # Safety
///
/// Zeroes are a valid `T`.
unsafe fn ask<T>(call: impl FnOnce(*mut T) -> i32) -> Option<T> {
    // SAFETY: the caller's promise.
    let mut answer = unsafe { zeroed() };
    (call(&mut answer) == kResultOk).then_some(answer)
}

fn text(wide: String128) -> String {
    String::from_utf16_lossy(wide.split(|&unit| unit == 0).next().unwrap_or_default())
}

impl Vst3 {
    fn parameters(&self) -> impl Iterator<Item = ParameterInfo> {
        // SAFETY: see the type.
        unsafe {
            let indexes = 0..self.controller.getParameterCount();
            indexes.filter_map(|index| ask(|it| self.controller.getParameterInfo(index, it)))
        }
    }

    fn unit_of(&self, channel: u8) -> Option<UnitInfo> {
        let units = self.controller.cast::<IUnitInfo>()?;
        // SAFETY: see the type.
        unsafe {
            let id = ask(|it| units.getUnitByBus(EVENTS, INPUT, 0, channel.into(), it))?;
            let unit = |index| ask(|it| units.getUnitInfo(index, it));
            (0..units.getUnitCount()).filter_map(unit).find(|unit| unit.id == id)
        }
    }

    /// Found as the standard says: from the channel to its unit, and from that to its parameter.
    pub(super) fn program_parameter(&self, channel: u8) -> Option<u32> {
        let unit = self.unit_of(channel)?.id;
        let found =
            self.parameters().find(|it| it.unitId == unit && it.flags & kIsProgramChange != 0);
        Some(found?.id)
    }

    fn program_names(&self, channel: u8) -> Option<Vec<String>> {
        let units = self.controller.cast::<IUnitInfo>()?;
        let list = self.unit_of(channel)?.programListId;
        // SAFETY: see the type.
        let name = |program| unsafe { ask(|it| units.getProgramName(list, program, it)) }.map(text);
        Some((0..).map_while(name).collect())
    }

    /// Those of each channel's first program.
    fn key_names(&self, channel: u8) -> Option<Vec<Value>> {
        let units = self.controller.cast::<IUnitInfo>()?;
        let list = self.unit_of(channel)?.programListId;
        // SAFETY: see the type.
        unsafe {
            let name = |key| ask(|it| units.getProgramPitchName(list, 0, key, it)).map(text);
            let names = (0..128).filter_map(|key| Some(json!([channel, key, name(key)?])));
            (units.hasProgramPitchNames(list, 0) == kResultOk).then(|| names.collect())
        }
    }

    pub(super) fn description(&self) -> Value {
        // SAFETY: see the type.
        unsafe {
            let parameter = |info: ParameterInfo| {
                json!({
                    "id": info.id,
                    "name": text(info.title),
                    "value": self.controller.getParamNormalized(info.id),
                    "is_automatable": info.flags & kCanAutomate != 0,
                    "is_hidden": info.flags & kIsHidden != 0,
                })
            };
            let bus =
                |index| ask::<BusInfo>(|it| self.component.getBusInfo(AUDIO, OUTPUT, index, it));
            json!({
                "parameters": Vec::from_iter(self.parameters().map(parameter)),
                "main_outputs": (0..).map_while(bus).filter(|bus| bus.busType == 0).count(),
                "programs": Vec::from_iter((0..16).filter_map(|it| self.program_names(it))),
                "keys": Vec::from_iter((0..16).filter_map(|it| self.key_names(it)).flatten()),
            })
        }
    }
}
