//! Thin VST3 and CLAP layers in front of nice-plug's wrappers, for an instrument with 16 MIDI
//! channels and stereo outputs.
//!
//! nice-plug keeps the parameters, the state and the splitting of blocks. The shims mend each
//! block on its way there, own the editor's window, and add program lists and key names.
//!
//! nice-plug is built without its `editor` feature. With it, each automated value becomes a task
//! for a thread that all instances share, and one that outlives its instance aborts the host.
//!
//! Every `unsafe` here rests on one promise: the host keeps to its standard about pointers and
//! threads. A pointer is checked where the standard lets it be null, or hosts make it so.

#![expect(unsafe_code, reason = "hosts call in through C interfaces")]

pub mod clap;
mod edit;
mod gestures;
mod instrument;
mod link;
mod outputs;
mod table;
pub mod vst3;

pub use instrument::{Instrument, KeyName, introduce};
pub use link::HostLink;
pub use table::ParameterTable;

const CHANNELS: u8 = 16;
/// Events that wait for a block with a length. nice-plug takes as many without allocating.
const MOST_HELD_EVENTS: usize = 2048;

/// What stands in for held events once there are too many, so that no note hangs.
fn all_notes_off() -> impl Iterator<Item = [u8; 3]> {
    (0..CHANNELS).map(|channel| [0xB0 | channel, 123, 0])
}

/// Exports plugins as CLAP and as VST3. Hosts that see only one take the first.
#[macro_export]
macro_rules! export {
    ($($plugin:ty),+) => {
        #[expect(unsafe_code, reason = "hosts find these by their names")]
        const _: () = {
            use ::std::ffi::c_void;

            struct Library;

            impl $crate::clap::Library for Library {
                const PLUGINS: &[$crate::clap::Kind] = &[$($crate::clap::Kind::of::<$plugin>()),+];
            }

            #[unsafe(export_name = "clap_entry")]
            static CLAP_ENTRY: $crate::clap::Entry = $crate::clap::entry::<Library>();

            #[unsafe(export_name = "GetPluginFactory")]
            extern "system" fn vst3_factory() -> *mut c_void {
                $crate::vst3::factory(vec![$($crate::vst3::Kind::of::<$plugin>()),+])
            }

            #[cfg_attr(target_os = "linux", unsafe(export_name = "ModuleEntry"))]
            #[cfg_attr(target_os = "macos", unsafe(export_name = "bundleEntry"))]
            #[cfg_attr(target_os = "windows", unsafe(export_name = "InitDll"))]
            extern "system" fn vst3_enter(#[cfg(not(windows))] _module: *mut c_void) -> bool {
                true
            }

            #[cfg_attr(target_os = "linux", unsafe(export_name = "ModuleExit"))]
            #[cfg_attr(target_os = "macos", unsafe(export_name = "bundleExit"))]
            #[cfg_attr(target_os = "windows", unsafe(export_name = "ExitDll"))]
            extern "system" fn vst3_exit() -> bool {
                true
            }
        };
    };
}
