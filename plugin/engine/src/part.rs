//! The rack's parts, which every engine reads.

use std::sync::Arc;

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

    pub(crate) fn wave(&self, part: usize) -> Wave {
        self.sound_of(part).wave(self.all[part].program)
    }
}
