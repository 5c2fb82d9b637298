//! The copies of a sound's samples from which Clean quality plays.

use bankshot_formats::bank::Runtime;

use super::{Banks, Sound};
use crate::sampler::{Octaves, UnrolledSample};

/// In source samples: more than the console's 16 MiB of sound memory hold. It bounds the copies
/// to about 200 MB. Any further samples are played as they are.
const MOST_EFFORT: usize = 32 << 20;

impl Sound {
    /// Makes Clean quality cost the same at every pitch, for three times the memory of the
    /// samples. Without it a high note costs several times as much. The work is done once for
    /// all sounds that share their banks. Not for the audio thread.
    pub fn prepare(&self) {
        for banks in [self].into_iter().chain(&self.others).map(Self::banks) {
            banks.octaves.get_or_init(|| banks.make_octaves());
        }
    }
}

impl Banks {
    pub(crate) fn octaves_at(&self, index: usize) -> Option<&Octaves> {
        self.octaves.get()?[index].as_ref()
    }

    fn make_octaves(&self) -> Vec<Option<Octaves>> {
        let overruns = self.groups.first().is_none_or(|group| group.1 == Runtime::Prime1);
        let mut effort = 0;
        let passes = self.samples.iter().map(|sample| sample.passes(overruns));
        passes
            .map(|(once, repeated)| {
                let line = UnrolledSample { first_index: 0, once, repeated };
                effort += Octaves::effort(&line);
                (effort <= MOST_EFFORT).then(|| Octaves::new(&line))
            })
            .collect()
    }
}
