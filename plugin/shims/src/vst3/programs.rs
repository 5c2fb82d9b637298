//! A unit and a program list for each MIDI channel, which is how VST3 delivers program changes.

use std::sync::atomic::Ordering;

use nice_plug::prelude::Vst3Plugin;
use vst3::ComRef;
use vst3::Steinberg::Vst::BusDirections_::kInput;
use vst3::Steinberg::Vst::MediaTypes_::kEvent;
use vst3::Steinberg::Vst::{
    CString, IHostApplication, IHostApplicationTrait, IUnitInfoTrait, ProgramListInfo, String128,
    UnitInfo, kNoParentUnitId, kNoProgramListId, kRootUnitId,
};
use vst3::Steinberg::{FUnknown, IBStream, kResultFalse, kResultOk, tresult};

use super::midi::LAST_PROGRAM;
use super::{Shim, answer, verdict, wide};
use crate::KeyName;

/// Far above the units that nice-plug makes of the parameters' groups.
const FIRST_UNIT: i32 = 1000;

/// It is also the ID of the channel's program list.
pub(super) fn unit_of(channel: u8) -> i32 {
    FIRST_UNIT + i32::from(channel)
}

/// Ardour takes the last channel's programs for presets, and answers a program change on any
/// channel by choosing the first of them. It and its kin are better off without the lists.
pub(super) fn mixes_up_channels(context: ComRef<'_, FUnknown>) -> bool {
    let mut name = [0; 128];
    if let Some(host) = context.cast::<IHostApplication>() {
        // SAFETY: we hold a reference to the host, and the pointer is to a local.
        unsafe { host.getName(&mut name) };
    }
    let name = String::from_utf16_lossy(&name);
    ["Ardour", "Mixbus", "LiveTrax"].iter().any(|kin| name.contains(kin))
}

fn channel_title(channel: u8) -> String128 {
    wide(&format!("Channel {}", channel + 1))
}

impl<P: Vst3Plugin> Shim<P> {
    pub(super) fn list_count(&self) -> i32 {
        self.messenger.program_lists.load(Ordering::Relaxed).into()
    }

    pub(super) fn channel_at(&self, index: i32) -> Option<u8> {
        u8::try_from(index).ok().filter(|_| index < self.list_count())
    }

    /// A list's channel, and a program in that list.
    fn entry(&self, list: i32, program: i32) -> Option<(u8, u8)> {
        let program = u8::try_from(program).ok().filter(|&program| program <= LAST_PROGRAM)?;
        Some((self.channel_at(list.checked_sub(FIRST_UNIT)?)?, program))
    }

    pub(super) fn program_title(&self, channel: u8, program: u8) -> String128 {
        wide(&match self.instrument.program_name(channel, program) {
            Some(name) => format!("{program} {name}"),
            None => program.to_string(),
        })
    }

    fn key_names(&self, list: i32, program: i32) -> Vec<KeyName> {
        let names = |(channel, program)| self.instrument.key_names(channel, program);
        self.entry(list, program).map(names).unwrap_or_default()
    }
}

/// The root comes first, which nice-plug leaves out, then the channels, then nice-plug's units.
impl<P: Vst3Plugin> IUnitInfoTrait for Shim<P> {
    forward! { IUnitInfoTrait:
        fn getProgramInfo(list: i32, program: i32, attribute: CString, value: *mut String128) -> tresult;
        fn getSelectedUnit() -> i32;
        fn selectUnit(unit: i32) -> tresult;
        fn setUnitProgramData(list: i32, program: i32, data: *mut IBStream) -> tresult;
    }

    unsafe fn getUnitCount(&self) -> i32 {
        // SAFETY: it takes no pointer.
        1 + self.list_count() + unsafe { self.wrapper.getUnitCount() }
    }

    unsafe fn getUnitInfo(&self, index: i32, info: *mut UnitInfo) -> tresult {
        if index > self.list_count() {
            // SAFETY: the host's pointer is passed on as it came.
            return unsafe { self.wrapper.getUnitInfo(index - 1 - self.list_count(), info) };
        }
        let root = (index == 0).then(|| UnitInfo {
            id: kRootUnitId,
            parentUnitId: kNoParentUnitId,
            name: wide(P::NAME),
            programListId: kNoProgramListId,
        });
        let channel = self.channel_at(index.saturating_sub(1)).map(|channel| UnitInfo {
            id: unit_of(channel),
            parentUnitId: kRootUnitId,
            name: channel_title(channel),
            programListId: unit_of(channel),
        });
        // SAFETY: the host gives room for the answer.
        unsafe { answer(info, root.or(channel)) }
    }

    unsafe fn getProgramListCount(&self) -> i32 {
        self.list_count()
    }

    unsafe fn getProgramListInfo(&self, index: i32, info: *mut ProgramListInfo) -> tresult {
        let list = self.channel_at(index).map(|channel| ProgramListInfo {
            id: unit_of(channel),
            name: channel_title(channel),
            programCount: i32::from(LAST_PROGRAM) + 1,
        });
        // SAFETY: the host gives room for the answer.
        unsafe { answer(info, list) }
    }

    unsafe fn getProgramName(&self, list: i32, program: i32, name: *mut String128) -> tresult {
        let title = self.entry(list, program).map(|(channel, it)| self.program_title(channel, it));
        // SAFETY: the host gives room for the answer.
        unsafe { answer(name, title) }
    }

    unsafe fn hasProgramPitchNames(&self, list: i32, program: i32) -> tresult {
        verdict(!self.key_names(list, program).is_empty())
    }

    unsafe fn getProgramPitchName(
        &self,
        list: i32,
        program: i32,
        key: i16,
        name: *mut String128,
    ) -> tresult {
        let found = self.key_names(list, program).into_iter().find(|it| i16::from(it.key) == key);
        // SAFETY: the host gives room for the answer.
        verdict(unsafe { answer(name, found.map(|found| wide(&found.name))) } == kResultOk)
    }

    unsafe fn getUnitByBus(
        &self,
        media: i32,
        direction: i32,
        bus: i32,
        channel: i32,
        unit: *mut i32,
    ) -> tresult {
        let is_midi_input = media == kEvent as i32 && direction == kInput as i32 && bus == 0;
        match self.channel_at(channel).filter(|_| is_midi_input) {
            // SAFETY: the host gives room for the answer.
            Some(channel) => unsafe { answer(unit, Some(unit_of(channel))) },
            None => kResultFalse,
        }
    }
}
