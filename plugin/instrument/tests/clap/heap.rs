//! The plugin's use of the heap, seen from outside by standing in for glibc's allocator.
//!
//! On every system, a debug build of the plugin also aborts if it allocates while processing.

use std::cell::Cell;

use bankshot_engine::Outputs;
use bankshot_host::Timed;
use bankshot_tests::data;

use crate::music::{band, full_patch, midi, tones};
use crate::rig::{RATE_HZ, Rig, stream};
use crate::stress::{any_automation, any_midi, block, play_for_an_hour, random};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Use {
    /// To allocate or to free.
    calls: usize,
    growth_bytes: isize,
}

thread_local! {
    static USE: Cell<Use> = const { Cell::new(Use { calls: 0, growth_bytes: 0 }) };
}

/// What this thread does to the heap meanwhile.
fn watch(action: impl FnOnce()) -> Use {
    USE.set(Use::default());
    action();
    USE.get()
}

#[expect(unsafe_code, reason = "the test host has to see the plugin's calls to the allocator")]
mod allocator {
    use std::ffi::{c_int, c_void};

    use super::{USE, Use};

    type Block = *mut c_void;

    unsafe extern "C" {
        safe fn __libc_malloc(size: usize) -> Block;
        safe fn __libc_calloc(count: usize, size: usize) -> Block;
        safe fn __libc_memalign(alignment: usize, size: usize) -> Block;
        fn __libc_realloc(block: Block, size: usize) -> Block;
        fn __libc_free(block: Block);
        fn malloc_usable_size(block: Block) -> usize;
    }

    fn count(block: Block, sign: isize) -> Block {
        // SAFETY: every caller passes null or a block of glibc's that has not been freed.
        let size = unsafe { malloc_usable_size(block) } as isize;
        let Use { calls, growth_bytes } = USE.get();
        USE.set(Use { calls: calls + 1, growth_bytes: growth_bytes + sign * size });
        block
    }

    #[unsafe(no_mangle)]
    extern "C" fn malloc(size: usize) -> Block {
        count(__libc_malloc(size), 1)
    }

    #[unsafe(no_mangle)]
    extern "C" fn calloc(number: usize, size: usize) -> Block {
        count(__libc_calloc(number, size), 1)
    }

    #[unsafe(no_mangle)]
    extern "C" fn posix_memalign(block: &mut Block, alignment: usize, size: usize) -> c_int {
        const OUT_OF_MEMORY: c_int = 12;
        *block = count(__libc_memalign(alignment, size), 1);
        if block.is_null() { OUT_OF_MEMORY } else { 0 }
    }

    #[unsafe(no_mangle)]
    unsafe extern "C" fn realloc(block: Block, size: usize) -> Block {
        // SAFETY: the caller keeps to the rules of `realloc`.
        count(unsafe { __libc_realloc(count(block, -1), size) }, 1)
    }

    #[unsafe(no_mangle)]
    unsafe extern "C" fn free(block: Block) {
        // SAFETY: the caller keeps to the rules of `free`.
        unsafe { __libc_free(count(block, -1)) }
    }
}

fn controllers(count: usize) -> impl Iterator<Item = Timed> {
    (0..count).map(|index| midi(0, [0xB0 | (index % 16) as u8, (index / 16 % 120) as u8, 64]))
}

#[test]
fn processing_never_touches_the_heap() {
    let n64 = data::n64_patch("n64/main.ctl", 0, |_| ());
    let states = [full_patch(), tones(), n64].map(|patch| stream(&patch, &band()));
    for outputs in [Outputs::Stereo, Outputs::Multi] {
        let (mut rig, mut random) = (Rig::new(outputs, RATE_HZ), random(5));
        let parameters = rig.instance.parameters().unwrap();
        for state in states.iter().cycle().take(20) {
            rig.instance.load_state(state).unwrap();
            let used = watch(|| {
                rig.processor.reset();
                assert!(block(&mut rig.processor, [midi(0, [0x90, 60, 127])], 2400) > 0.01);
            });
            assert_eq!(used, Use::default());
            rig.instance.load_state(state).unwrap();
            let used = watch(|| {
                for _ in 0..50 {
                    let messages =
                        [any_midi(&mut random), any_automation(&mut random, &parameters)];
                    let events = messages.map(|message| Timed { sample: 99, message });
                    block(&mut rig.processor, events, 256);
                }
            });
            assert_eq!(used, Use::default());
            rig.instance.idle();
        }
    }
}

/// nice-plug's queue grows if it has to, which proves that the watch sees into the plugin.
#[test]
fn only_far_more_events_than_ardour_sends_make_the_plugin_allocate() {
    let mut rig = Rig::playing(&full_patch(), &band());
    let mut flood = |count| watch(|| _ = block(&mut rig.processor, controllers(count), 64));
    assert_eq!(flood(2080), Use::default());
    assert!(flood(5000).growth_bytes > 0);
}

#[test]
fn banks_that_have_been_replaced_are_freed() {
    let states = [full_patch(), tones()].map(|patch| stream(&patch, &band()));
    let mut rig = Rig::from_stream(&states[1]);
    let mut swap = |times| {
        watch(|| {
            for state in states.iter().cycle().take(times) {
                rig.instance.load_state(state).unwrap();
                assert!(block(&mut rig.processor, [midi(0, [0x90, 60, 127])], 2400) > 0.01);
            }
        })
    };
    swap(4);
    let used = swap(1000);
    assert!(used.calls > 1000 && used.growth_bytes < states[0].len() as isize, "{used:?}");
}

#[test]
fn an_hour_of_dense_midi_takes_no_memory_and_leaves_no_stuck_voice() {
    play_for_an_hour(|hour| assert_eq!(watch(hour), Use::default()));
}
