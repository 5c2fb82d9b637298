//! A program as far as a SoundFont can have it, before room is found for its recordings.

use std::collections::BTreeSet;

use super::layer::Layer;
use super::recording::RecordingPlan;
use super::regions::Region;

#[derive(Clone, Debug)]
pub(super) struct Description {
    pub(super) sounds: Vec<RegionSound>,
    pub(super) losses: BTreeSet<Loss>,
    /// The level goes with these powers of CC 7 and CC 11.
    pub(super) volume_exponent: f32,
    pub(super) expression_exponent: f32,
    /// `None` if it is the channel's.
    pub(super) bend_range_cents: Option<f32>,
}

/// If it has both layers and a recording, the layers are rough, and serve when room is short.
#[derive(Clone, Debug)]
pub(super) struct RegionSound {
    pub(super) region: Region,
    pub(super) layers: Vec<Layer>,
    pub(super) recording: Option<RecordingPlan>,
    pub(super) key_group: Option<u8>,
}

/// How a preset differs from its program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Loss {
    Recorded,
    SharedRecordings,
    ShortRecordings,
    Envelope,
    CurvedRelease,
    MovingPan,
    Glide,
    Chance,
    WheelSplit,
    KeyUpSound,
    LateRelease,
    OtherEnvelopes,
    WaveVoicing,
    Detail,
    Silent,
}

impl Loss {
    /// The programs follow.
    pub(super) fn words(self) -> &'static str {
        match self {
            Self::Recorded => "recorded from the engine, as a SoundFont cannot describe them",
            Self::SharedRecordings => {
                "approximated to save room, with one recording for several keys"
            }
            Self::ShortRecordings => "approximated, with recordings that are cut short",
            Self::Envelope => "approximated, with the nearest envelope",
            Self::CurvedRelease => "approximated, with a curve for a straight release",
            Self::MovingPan => "approximated, with a fixed pan for a moving one",
            Self::Glide => "approximated, without the glide from note to note",
            Self::Chance => "approximated, with one outcome of what is left to chance",
            Self::WheelSplit => "approximated, with the sound that the mod wheel chooses at rest",
            Self::KeyUpSound => "approximated, without the sound that starts when the key comes up",
            Self::LateRelease => "approximated, with a short note released at once and not later",
            Self::OtherEnvelopes => "approximated, with the envelope of most of the song's notes",
            Self::WaveVoicing => "approximated, without chip limits, glide or a single voice",
            Self::Detail => "approximated, as they are too intricate to be tried in full",
            Self::Silent => "left out, as they make no sound",
        }
    }
}
