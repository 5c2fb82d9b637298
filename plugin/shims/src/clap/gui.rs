//! The editor's window, as a CLAP host sees it. All of this runs on the host's main thread.

use std::ffi::{CStr, c_char};
use std::rc::Rc;
use std::sync::Arc;

use bankshot_window::{Frame, Parent, Window};
use clap_sys::ext::gui::{
    CLAP_WINDOW_API_COCOA, CLAP_WINDOW_API_WIN32, CLAP_WINDOW_API_X11, clap_gui_resize_hints,
    clap_plugin_gui, clap_window,
};
use clap_sys::plugin::clap_plugin;
use nice_plug::nice_error;
use nice_plug::prelude::PluginApi;

use super::Shim;
use crate::gestures::{Gestures, parameter_ids};

const API: &CStr = if cfg!(target_os = "windows") {
    CLAP_WINDOW_API_WIN32
} else if cfg!(target_os = "macos") {
    CLAP_WINDOW_API_COCOA
} else {
    CLAP_WINDOW_API_X11
};

pub(super) static EXTENSION: clap_plugin_gui = clap_plugin_gui {
    is_api_supported: Some(is_api_supported),
    get_preferred_api: Some(get_preferred_api),
    create: Some(create),
    destroy: Some(destroy),
    set_scale: Some(set_scale),
    get_size: Some(get_size),
    can_resize: Some(can_resize),
    get_resize_hints: Some(get_resize_hints),
    adjust_size: Some(adjust_size),
    set_size: Some(set_size),
    set_parent: Some(set_parent),
    set_transient: Some(set_transient),
    suggest_title: Some(suggest_title),
    show: Some(show),
    hide: Some(hide),
};

impl Shim {
    /// A copy, since the host may call back while it is used.
    pub(super) fn window(&self) -> Option<Rc<Window>> {
        self.window.borrow().clone()
    }

    fn open(&self, parent: Parent) -> Option<()> {
        let window = self.window().filter(|window| !window.is_open())?;
        let resizer = Arc::clone(self.messenger.get()?);
        let caller = Arc::clone(&resizer);
        let frame = Frame {
            resize: Rc::new(move |size| resizer.ask_for_size(size)),
            call_back: Box::new(move || caller.call_back()),
        };
        let gestures = Arc::new(Gestures {
            api: PluginApi::Clap,
            instrument: Arc::clone(&self.instrument),
            ids: parameter_ids(&*self.instrument, |index| self.parameter_id(index)),
        });
        let result = window.open(parent, gestures.view(), frame);
        result.map_err(|cause| nice_error!("The editor's window could not be opened: {cause}")).ok()
    }
}

/// Whether there is a window, and `work` succeeds on it.
///
/// # Safety
///
/// `plugin` is one that the host has created.
unsafe fn with_window(plugin: *const clap_plugin, work: impl FnOnce(&Window) -> bool) -> bool {
    // SAFETY: the caller's promise.
    unsafe { Shim::of(plugin) }.window().is_some_and(|window| work(&window))
}

unsafe extern "C" fn is_api_supported(
    _plugin: *const clap_plugin,
    api: *const c_char,
    is_floating: bool,
) -> bool {
    // SAFETY: the name ends in a zero.
    !is_floating && !api.is_null() && unsafe { CStr::from_ptr(api) } == API
}

unsafe extern "C" fn get_preferred_api(
    _plugin: *const clap_plugin,
    api: *mut *const c_char,
    is_floating: *mut bool,
) -> bool {
    // SAFETY: the host gives room for the answers.
    let (Some(api), Some(is_floating)) = (unsafe { (api.as_mut(), is_floating.as_mut()) }) else {
        return false;
    };
    *api = API.as_ptr();
    *is_floating = false;
    true
}

/// The system's window waits for its parent, and so is never there without being shown.
unsafe extern "C" fn create(
    plugin: *const clap_plugin,
    api: *const c_char,
    is_floating: bool,
) -> bool {
    // SAFETY: the host passes its plugin, and its name for the API is passed on as it came.
    let (shim, is_supported) =
        unsafe { (Shim::of(plugin), is_api_supported(plugin, api, is_floating)) };
    let is_possible = is_supported && shim.window().is_none();
    if is_possible {
        shim.window.replace(Some(Rc::new(shim.instrument.window())));
    }
    is_possible
}

unsafe extern "C" fn destroy(plugin: *const clap_plugin) {
    // SAFETY: the host passes its plugin.
    if let Some(window) = unsafe { Shim::of(plugin) }.window.take() {
        window.close();
    }
}

unsafe extern "C" fn set_scale(plugin: *const clap_plugin, scale: f64) -> bool {
    // SAFETY: the host passes its plugin.
    unsafe { with_window(plugin, |window| window.set_scale(scale)) }
}

/// Replaces a size of the host's.
///
/// # Safety
///
/// `plugin` is one that the host has created, and the other two are null or can be written to.
unsafe fn answer_size(
    plugin: *const clap_plugin,
    [width, height]: [*mut u32; 2],
    size_of: impl FnOnce(&Window) -> [u32; 2],
) -> bool {
    // SAFETY: the caller's promise.
    unsafe {
        let answer = |window: &Window| {
            [*width, *height] = size_of(window);
            true
        };
        !width.is_null() && !height.is_null() && with_window(plugin, answer)
    }
}

unsafe extern "C" fn get_size(
    plugin: *const clap_plugin,
    width: *mut u32,
    height: *mut u32,
) -> bool {
    // SAFETY: the host passes its plugin, and gives room for the answer.
    unsafe { answer_size(plugin, [width, height], Window::size) }
}

unsafe extern "C" fn adjust_size(
    plugin: *const clap_plugin,
    width: *mut u32,
    height: *mut u32,
) -> bool {
    // SAFETY: the host passes its plugin, and a size that is read only if it is there.
    unsafe { answer_size(plugin, [width, height], |window| window.fit([*width, *height])) }
}

extern "C" fn can_resize(_plugin: *const clap_plugin) -> bool {
    true
}

unsafe extern "C" fn get_resize_hints(
    _plugin: *const clap_plugin,
    place: *mut clap_gui_resize_hints,
) -> bool {
    let hints = clap_gui_resize_hints {
        can_resize_horizontally: true,
        can_resize_vertically: true,
        preserve_aspect_ratio: false,
        aspect_ratio_width: 1,
        aspect_ratio_height: 1,
    };
    // SAFETY: the host gives room for the answer.
    (!place.is_null()).then(|| unsafe { place.write(hints) }).is_some()
}

unsafe extern "C" fn set_size(plugin: *const clap_plugin, width: u32, height: u32) -> bool {
    // SAFETY: the host passes its plugin.
    unsafe { with_window(plugin, |window| window.set_size([width, height])) }
}

unsafe extern "C" fn set_parent(plugin: *const clap_plugin, parent: *const clap_window) -> bool {
    // SAFETY: the host passes its plugin, and a window of the API that it has asked for. Every kind
    // of handle is as wide as a pointer, and the host keeps the window until `destroy`.
    unsafe { parent.as_ref().and_then(|it| Shim::of(plugin).open(Parent::new(it.specific.ptr))) }
        .is_some()
}

/// This and the next are for floating windows.
extern "C" fn set_transient(_plugin: *const clap_plugin, _window: *const clap_window) -> bool {
    false
}

extern "C" fn suggest_title(_plugin: *const clap_plugin, _title: *const c_char) {}

unsafe extern "C" fn show(plugin: *const clap_plugin) -> bool {
    // SAFETY: the host passes its plugin.
    unsafe { with_window(plugin, |window| window.set_visible(true)) }
}

unsafe extern "C" fn hide(plugin: *const clap_plugin) -> bool {
    // SAFETY: the host passes its plugin.
    unsafe { with_window(plugin, |window| window.set_visible(false)) }
}
