//! Buffers for every output, whichever of them the host has left out.

use nice_plug::prelude::Plugin;

const SIDES: usize = 2;

/// nice-plug reads past a short list of outputs, and follows null pointers.
#[derive(Default)]
pub(crate) struct Outputs {
    sides: Vec<[*mut f32; SIDES]>,
    /// What is written here is never heard.
    spare: Vec<[Vec<f32>; SIDES]>,
    longest_block: usize,
}

impl Outputs {
    pub(crate) fn count<P: Plugin>() -> usize {
        P::AUDIO_IO_LAYOUTS.first().map_or(0, |layout| 1 + layout.aux_output_ports.len())
    }

    pub(crate) fn new(count: usize, longest_block: usize) -> Self {
        Self {
            sides: vec![[std::ptr::null_mut(); SIDES]; count],
            spare: (0..count).map(|_| [(); SIDES].map(|()| vec![0.0; longest_block])).collect(),
            longest_block,
        }
    }

    /// The channel pointers of each output. `given` returns the host's own and their number.
    /// `None` if a buffer is missing from a block that is longer than the host has announced.
    ///
    /// # Safety
    ///
    /// What `given` returns is null, or an array of that many pointers.
    pub(crate) unsafe fn complete(
        &mut self,
        length: usize,
        given: impl Fn(usize) -> Option<(*mut *mut f32, usize)>,
    ) -> Option<impl Iterator<Item = *mut *mut f32>> {
        for (output, (sides, spare)) in self.sides.iter_mut().zip(&mut self.spare).enumerate() {
            // SAFETY: the caller's promise.
            let given =
                given(output).map_or(&[][..], |(array, count)| unsafe { list(array, count) });
            for (index, (side, spare)) in sides.iter_mut().zip(spare).enumerate() {
                *side = match given.get(index) {
                    Some(&side) if !side.is_null() => side,
                    _ if length <= self.longest_block => spare.as_mut_ptr(),
                    _ => return None,
                };
            }
        }
        Some(self.sides.iter_mut().map(|sides| sides.as_mut_ptr()))
    }
}

/// A host's array, which is empty if it is null.
///
/// # Safety
///
/// Otherwise it holds `count` values, which nothing else uses while the result lives.
pub(crate) unsafe fn list<'a, T>(first: *mut T, count: usize) -> &'a mut [T] {
    // SAFETY: the caller's promise.
    if first.is_null() { &mut [] } else { unsafe { std::slice::from_raw_parts_mut(first, count) } }
}
