//! The one place that knows every engine.

use crate::clock::Clock;
use crate::engine::{Engine, Note};
use crate::mixer::Outputs;
use crate::part::Parts;
use crate::settings::Source;
use crate::{musyx, n64, scc};

const COUNT: usize = 3;

pub(super) struct Engines {
    pub(super) musyx: musyx::Synth,
    pub(super) scc: scc::Synth,
    pub(super) n64: n64::Synth,
}

impl Engines {
    pub(super) fn new(clock: Clock, outputs: Outputs) -> Self {
        Self {
            musyx: musyx::Synth::new(clock),
            scc: scc::Synth::new(clock),
            n64: n64::Synth::new(clock, outputs),
        }
    }

    pub(super) fn all(&self) -> [&dyn Engine; COUNT] {
        [&self.musyx, &self.scc, &self.n64]
    }

    pub(super) fn each(&mut self, call: impl FnMut(&mut dyn Engine)) {
        let all: [&mut dyn Engine; COUNT] = [&mut self.musyx, &mut self.scc, &mut self.n64];
        all.into_iter().for_each(call);
    }

    /// Hands a note to the engine that plays its part.
    pub(super) fn note_on(&mut self, note: Note, parts: &Parts) {
        match parts.source(note.part) {
            Source::Wave => self.scc.note_on(note, parts),
            _ if parts.sound_of(note.part).n64.is_some() => self.n64.note_on(note, parts),
            Source::Program | Source::Kit | Source::Effect => self.musyx.note_on(note, parts),
        }
    }

    /// Ends whatever plays samples of the banks that those parts have left.
    pub(super) fn leave_banks(&mut self, has_left: &dyn Fn(usize) -> bool) {
        self.musyx.leave_banks(has_left);
        self.n64.leave_banks(has_left);
    }

    pub(super) fn are_idle(&self) -> bool {
        self.all().iter().all(|engine| engine.is_idle())
    }
}
