//! What the voices are told, for `bankshot trace`.

/// One thing that the player has told a voice, with all of the voice's values from then on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct N64VoiceEvent {
    /// When it takes effect, at the bank's rate.
    pub frame: u64,
    /// `start`, `volume`, `pan`, `mix`, `pitch`, `stop`, `stolen`, or `dropped`.
    pub event: &'static str,
    /// Which note this is, from 0, among those that found a sound.
    pub play: u64,
    pub channel: usize,
    pub key: u8,
    /// Where its wave lies in the sample data.
    pub sample: usize,
    /// The pitch ratio times 32768.
    pub step: u32,
    /// Before it is squared, and the frames to reach it in.
    pub volume: i32,
    pub ramp_frames: u64,
    pub pan: u8,
    pub mix: u8,
}
