//! The list of plugins that a host scans.

use std::ffi::c_void;

use nice_plug::prelude::Vst3Plugin;
use nice_plug::wrapper::vst3::PluginInfo;
use vst3::Steinberg::{
    FIDString, FUnknown, IPluginFactory, IPluginFactory2, IPluginFactory2Trait, IPluginFactory3,
    IPluginFactory3Trait, IPluginFactoryTrait, PClassInfo, PClassInfo2, PClassInfoW, PFactoryInfo,
    kInvalidArgument, kResultOk, tresult,
};
use vst3::{Class, ComPtr, ComWrapper};

use super::{Shim, answer};

/// One of a library's plugins.
pub struct Kind {
    info: PluginInfo,
    create: fn() -> Option<ComPtr<FUnknown>>,
}

impl Kind {
    pub fn of<P: Vst3Plugin>() -> Self {
        let create = || ComWrapper::new(Shim::<P>::new()?).to_com_ptr();
        Self { info: PluginInfo::for_plugin::<P>(), create }
    }
}

/// What `GetPluginFactory` returns.
pub fn factory(kinds: Vec<Kind>) -> *mut c_void {
    let factory = ComWrapper::new(Factory(kinds)).to_com_ptr::<IPluginFactory>();
    factory.map_or(std::ptr::null_mut(), |factory| factory.into_raw().cast())
}

struct Factory(Vec<Kind>);

impl Class for Factory {
    type Interfaces = (IPluginFactory, IPluginFactory2, IPluginFactory3);
}

impl Factory {
    fn info(&self, index: i32) -> Option<&PluginInfo> {
        Some(&self.0.get(usize::try_from(index).ok()?)?.info)
    }
}

impl IPluginFactoryTrait for Factory {
    unsafe fn getFactoryInfo(&self, info: *mut PFactoryInfo) -> tresult {
        // SAFETY: the host gives room for the answer.
        unsafe { answer(info, self.info(0).map(PluginInfo::create_factory_info)) }
    }

    unsafe fn countClasses(&self) -> i32 {
        self.0.len() as i32
    }

    unsafe fn getClassInfo(&self, index: i32, info: *mut PClassInfo) -> tresult {
        // SAFETY: the host gives room for the answer.
        unsafe { answer(info, self.info(index).map(PluginInfo::create_class_info)) }
    }

    unsafe fn createInstance(
        &self,
        class: FIDString,
        interface: FIDString,
        object: *mut *mut c_void,
    ) -> tresult {
        if interface.is_null() || object.is_null() {
            return kInvalidArgument;
        }
        // SAFETY: a class ID is 16 bytes.
        let class = unsafe { class.cast::<[u8; 16]>().as_ref() };
        let kind = self.0.iter().find(|kind| Some(kind.info.cid) == class);
        let Some(plugin) = kind.and_then(|kind| (kind.create)()) else { return kInvalidArgument };
        let unknown = plugin.as_ptr();
        // SAFETY: `plugin` keeps the object alive, and the host's two pointers are not null.
        unsafe { ((*(*unknown).vtbl).queryInterface)(unknown, interface.cast(), object) }
    }
}

impl IPluginFactory2Trait for Factory {
    unsafe fn getClassInfo2(&self, index: i32, info: *mut PClassInfo2) -> tresult {
        // SAFETY: the host gives room for the answer.
        unsafe { answer(info, self.info(index).map(PluginInfo::create_class_info_2)) }
    }
}

impl IPluginFactory3Trait for Factory {
    unsafe fn getClassInfoUnicode(&self, index: i32, info: *mut PClassInfoW) -> tresult {
        // SAFETY: the host gives room for the answer.
        unsafe { answer(info, self.info(index).map(PluginInfo::create_class_info_unicode)) }
    }

    unsafe fn setHostContext(&self, _context: *mut FUnknown) -> tresult {
        kResultOk
    }
}
