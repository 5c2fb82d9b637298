//! The macro commands that the built-in sounds use, by name.

use bankshot_formats::bank::{Command, ObjectId, Opcode, Page};

/// A tick is 1/384 of a beat.
pub(super) const SIXTEENTH_TICKS: u16 = 96;
const LFO: u8 = 130;

/// Moves to an interval from the key that was played, and stays there for a while.
pub(super) fn interval(semitones: i8, wait_ms: u16) -> Command {
    Command::new(Opcode::AddNote).with_signed_byte(1, semitones).with_byte(3, 1).with_ms(wait_ms)
}

pub(super) fn detune(cents: i8) -> Command {
    Command::new(Opcode::AddNote).with_signed_byte(2, cents)
}

/// How much vibrato the mod wheel adds to a running one.
pub(crate) fn wheel_vibrato() -> Command {
    Command::new(Opcode::WheelVibratoRange).with_byte(2, 50)
}

/// Raises the playback rate every 16 ms, and starts over after that many steps.
pub(super) fn sweep(step_hz: i16, steps: u8) -> Command {
    Command::new(Opcode::PitchSweep1).with_byte(1, steps).with_signed_word(2, step_hz)
}

pub(super) fn pan(from: u8, by: i8, ms: u16) -> Command {
    Command::new(Opcode::Panning).with_byte(1, from).with_word(2, ms).with_signed_byte(4, by)
}

/// Low keys to the left and high keys to the right.
pub(super) fn keyboard_pan() -> Command {
    Command::new(Opcode::PianoPan).with_byte(1, 90).with_byte(2, 64).with_byte(3, 64)
}

pub(super) fn lfo(period_ms: u16) -> Command {
    Command::new(Opcode::SetupLfo).with_word(2, period_ms)
}

/// The LFO lowers the volume as far as `floor_percent`.
pub(super) fn lfo_tremolo(floor_percent: u16) -> [Command; 2] {
    let depth = Command::new(Opcode::SetupTremolo).with_word(1, floor_percent * 41);
    [depth.with_word(4, 4096), select(Opcode::SelectTremolo, LFO, 100)]
}

/// The LFO swings the sound about the channel's own pan.
pub(super) fn lfo_pan(percent: i16) -> [Command; 2] {
    let added = select(Opcode::SelectPan, LFO, percent).with_byte(4, 1);
    [select(Opcode::SelectPan, 10, 100), added]
}

fn select(input: Opcode, source: u8, percent: i16) -> Command {
    Command::new(input).with_byte(1, source).with_signed_word(2, percent)
}

/// Starts a child voice at this voice's volume and pan.
pub(super) fn add_voice(child: ObjectId, semitones: i8) -> Command {
    let Page { priority, voice_limit, .. } = Page::new(child);
    let start = Command::new(Opcode::PlayMacro).with_target(child).with_signed_byte(1, semitones);
    start.with_byte(6, priority).with_byte(7, voice_limit)
}

pub(super) fn wait_ticks(ticks: u16) -> Command {
    Command::new(Opcode::WaitTicks).with_word(6, ticks)
}

/// Waits, unless the key is released first.
pub(super) fn hold_ms(ms: u16) -> Command {
    Command::wait_for_key_off().with_word(6, ms)
}

/// Goes back to `step`, that many times.
pub(super) fn repeat_from(step: usize, times: u16) -> Command {
    Command::new(Opcode::Loop).with_word(4, step as u16).with_word(6, times)
}

/// Ends the macro once its envelope has run out.
pub(super) fn ring_out() -> [Command; 2] {
    [Command::wait_for_sample_end(), Command::new(Opcode::End)]
}

/// Releases the envelope now, and ends the macro with it.
pub(super) fn release() -> [Command; 3] {
    let [wait, end] = ring_out();
    [Command::new(Opcode::KeyOff), wait, end]
}
