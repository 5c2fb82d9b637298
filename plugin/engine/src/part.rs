//! The rack's parts, which every engine reads.

use std::sync::Arc;

use bankshot_formats::n64::Outline;

use crate::capacity::PARTS;
use crate::channel::Channel;
use crate::controls::RackControls;
use crate::settings::{Settings, Source};
use crate::sound::{Sound, Wave};

/// What the latest setup, setting or message has left a part with.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Part {
    pub(crate) channel: Channel,
    pub(crate) program: u8,
    /// The last program that the banks had. One that they lack leaves it playing.
    pub(crate) instrument: Option<u8>,
    /// The ID of the effect across the keyboard, until a program change counts them instead.
    pub(crate) effect: Option<u16>,
    /// The MIDI channel that last moved its pedal or its bend.
    pub(crate) held_by: Option<u8>,
}

pub(crate) struct Parts {
    pub(crate) all: [Part; PARTS],
    pub(crate) sound: Arc<Sound>,
    pub(crate) settings: Settings,
    pub(crate) controls: RackControls,
    /// The host sample that is rendered next, at which events take effect.
    pub(crate) now: u64,
    /// Whether the controllers of one sample come in their true order.
    pub(crate) keeps_controller_order: bool,
}

impl Parts {
    pub(crate) fn channel(&self, part: usize) -> &Channel {
        &self.all[part].channel
    }

    pub(crate) fn sound_of(&self, part: usize) -> &Sound {
        self.sound.of_part(part)
    }

    /// What a part plays in truth.
    pub(crate) fn source(&self, part: usize) -> Source {
        self.sound_of(part).true_source(self.settings.parts[part].source)
    }

    pub(crate) fn has_drums(&self, part: usize) -> bool {
        self.controls.parts[part].has_drums
    }

    /// The N64 bank whose programs a part plays, if it does.
    pub(crate) fn n64_programs(&self, part: usize) -> Option<&Outline> {
        self.sound_of(part).n64_outline().filter(|_| self.source(part) == Source::Program)
    }

    /// Whether a part has an N64 bank's percussion as its drum program 0. It has no number in the
    /// bank, so a part that plays it has no [`Part::instrument`].
    pub(crate) fn has_n64_percussion(&self, part: usize) -> bool {
        self.has_drums(part) && self.n64_programs(part).is_some_and(|it| it.percussion.is_some())
    }

    pub(crate) fn wave(&self, part: usize) -> Wave {
        self.sound_of(part).wave(self.all[part].program)
    }
}
