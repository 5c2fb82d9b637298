//! One voice: a running macro with everything that it controls.

use arrayvec::ArrayVec;
use bankshot_formats::bank::{ObjectId, Runtime};

use super::gain::{Gain, PartStrip, Tremolo};
use super::input::{Input, InputSources, Inputs};
use super::oscillator::Oscillator;
use super::pitch::Pitch;
use super::plan::{Converter, SampleCue};
use super::playback::Playback;
use crate::channel::{CENTRE, Channel, FULL};
use crate::engine::Note;
use crate::event::NoteId;
use crate::sampler::Contour;

/// Voices with the same allocation share a voice limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Allocation {
    Object(ObjectId),
    Program { is_drum: bool, program: u8 },
    Effect(u16),
}

/// Where a note came from. A child voice inherits all of it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Origin {
    pub(super) note: NoteId,
    pub(super) allocation: Allocation,
    /// Whose controllers it reads: a part's, or for a game's effect a set of its own.
    pub(super) channel: usize,
    pub(super) part: usize,
    /// Whose tempo it follows. Effects have none, and count their ticks at 120 BPM.
    pub(super) section: Option<u8>,
    /// Set for an effect that is played across the keyboard.
    pub(super) transpose: Option<i32>,
    /// As the note has it.
    pub(super) detune: i32,
    pub(super) contour: Contour,
    /// The note's exact time, in host samples from its step. It is 0 or less.
    pub(super) delay: i32,
    /// Set for a one-shot, which gets its key-off at this time and not from its key.
    pub(super) key_off_ms: Option<u64>,
}

impl Origin {
    pub(super) fn of(note: Note, allocation: Allocation) -> Self {
        Self {
            note: note.id,
            allocation,
            channel: note.part,
            part: note.part,
            section: None,
            transpose: None,
            detune: note.detune,
            contour: Contour::default(),
            delay: note.delay,
            key_off_ms: None,
        }
    }
}

/// What a macro is started with.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct MacroStart {
    pub(super) at: MacroPosition,
    pub(super) key: u8,
    pub(super) velocity: u8,
    pub(super) pan: u8,
    pub(super) priority: u8,
    pub(super) voice_limit: u8,
    pub(super) wants_itd: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct MacroPosition {
    pub(super) macro_id: u16,
    pub(super) index: usize,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Trap {
    KeyOff,
    SampleEnd,
    Message,
}

/// What ends a macro's wait.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Wait {
    /// In clock units.
    pub(super) deadline: Option<u64>,
    pub(super) for_key_off: bool,
    pub(super) for_sample_end: bool,
}

/// The interpreter's state.
#[derive(Clone, Debug, Default)]
pub(super) struct Script {
    pub(super) at: MacroPosition,
    /// `None` while the macro can run.
    pub(super) wait: Option<Wait>,
    /// When it last began to wait or to run, on a counter that orders those within one step.
    pub(super) turn: u64,
    /// What tick waits count from, in clock units, so that a chain of them does not drift.
    pub(super) anchor: u64,
    pub(super) loops_left: u16,
    pub(super) calls: ArrayVec<MacroPosition, 4>,
    pub(super) traps: [Option<MacroPosition>; 3],
    pub(super) messages: ArrayVec<i32, 4>,
    pub(super) child_handle: Option<u32>,
    pub(super) key_group: u8,
    pub(super) variables: [i32; 16],
}

/// The key, the pedal and the envelope's release, which are three separate things.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Keying {
    pub(super) is_key_up: bool,
    pub(super) is_pedal_down: bool,
    /// The macro is to hear of the key-off when the pedal rises.
    pub(super) is_key_off_postponed: bool,
    /// From the start of a sample until KEYOFF takes effect.
    pub(super) is_gate_open: bool,
    /// KEYOFF was run, and waits for an open gate and a raised pedal.
    pub(super) wants_release: bool,
}

impl Keying {
    pub(super) fn is_let_go(self) -> bool {
        self.is_key_up && !self.is_pedal_down
    }
}

/// How readily a voice is stolen: the lowest priority first, then the lowest age.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Rank {
    pub(super) priority: u8,
    /// When it got that priority, on the same counter as a script's turn.
    pub(super) turn: u64,
    /// With 15 bits of fraction. It falls as the voice gets older.
    pub(super) age: u32,
    pub(super) ageing_per_ms: u32,
}

/// What a voice reads from outside itself during an update.
#[derive(Clone, Copy)]
pub(super) struct VoiceContext<'a> {
    pub(super) channel: &'a Channel,
    pub(super) globals: &'a [i32; 16],
    pub(super) now_ms: u64,
}

#[derive(Clone, Debug)]
pub(super) struct Voice {
    pub(super) origin: Origin,
    pub(super) start: MacroStart,
    pub(super) handle: u32,
    /// `None` until its macro has first run.
    pub(super) first_step_ms: Option<u64>,
    /// The channel of the voice that had this slot before.
    pub(super) previous_channel: Option<usize>,
    pub(super) script: Script,
    pub(super) keying: Keying,
    pub(super) rank: Rank,
    pub(super) pitch: Pitch,
    pub(super) gain: Gain,
    pub(super) inputs: Inputs,
    pub(super) lfos: [Oscillator; 2],
    /// The sample that is to start in this step.
    pub(super) cue: Option<SampleCue>,
    pub(super) has_own_envelope: bool,
    pub(super) converter: Converter,
    pub(super) wants_itd: bool,
    pub(super) last_pitch_ms: u64,
    pub(super) next_pitch_ms: u64,
    pub(super) last_gain_ms: u64,
    /// Set while only a command, an input or another strip can change the gains.
    pub(super) resting_strip: Option<PartStrip>,
}

impl Voice {
    /// As on the console, LFO phases and part of the tremolo stay from the slot's last voice.
    pub(super) fn new(
        origin: Origin,
        start: MacroStart,
        handle: u32,
        previous: Option<&Self>,
    ) -> Self {
        let tremolo = previous.map_or_else(Tremolo::default, |voice| voice.gain.tremolo);
        let lfo_times = previous.map_or([0; 2], |voice| voice.lfos.map(|lfo| lfo.time));
        Self {
            origin,
            start,
            handle,
            first_step_ms: None,
            previous_channel: previous
                .and_then(|voice| voice.first_step_ms.and(Some(voice.origin.channel))),
            script: Script { at: start.at, ..Script::default() },
            keying: Keying::default(),
            rank: Rank {
                priority: start.priority,
                turn: 0,
                age: 60_000 << 15,
                ageing_per_ms: 8 << 15,
            },
            pitch: Pitch::new(start.key, (origin.transpose.unwrap_or(0) << 16) + origin.detune),
            gain: Gain::new(start.velocity, start.pan, Tremolo { scale: 0, ..tremolo }),
            inputs: Inputs::default(),
            lfos: lfo_times.map(|time| Oscillator { time, ..Oscillator::default() }),
            cue: None,
            has_own_envelope: false,
            converter: Converter::default(),
            wants_itd: start.wants_itd,
            last_pitch_ms: 0,
            next_pitch_ms: 0,
            last_gain_ms: 0,
            resting_strip: None,
        }
    }

    /// What a slot holds before its first note.
    pub(super) fn unused() -> Self {
        let origin = Origin::of(Note::default(), Allocation::Effect(0));
        Self::new(origin, MacroStart::default(), 0, None)
    }

    pub(super) fn read(&mut self, input: Input, context: VoiceContext<'_>) -> u16 {
        let (inputs, sources, ..) = self.split(context);
        inputs.read(input, &sources)
    }

    pub(super) fn update_pitch(&mut self, context: VoiceContext<'_>, playback: &mut Playback) {
        let elapsed_ms =
            context.now_ms - std::mem::replace(&mut self.last_pitch_ms, context.now_ms);
        let elapsed_ms = elapsed_ms as u32;
        let is_held = self.keying.is_gate_open || self.cue.is_some();
        for (index, lfo) in self.lfos.iter_mut().enumerate() {
            if lfo.advance(elapsed_ms) {
                self.inputs.after_lfo_change(index);
            }
        }
        let (inputs, sources, pitch, gain) = self.split(context);
        gain.pan.advance(elapsed_ms);
        playback.set_speed(context.now_ms, pitch.update(elapsed_ms, is_held, inputs, &sources));
        inputs.after_update();
    }

    /// Returns the time since the last gain update.
    pub(super) fn grow_older(&mut self, now_ms: u64) -> u32 {
        let elapsed_ms = (now_ms - std::mem::replace(&mut self.last_gain_ms, now_ms)) as u32;
        self.rank.age =
            self.rank.age.saturating_sub(self.rank.ageing_per_ms.saturating_mul(elapsed_ms));
        elapsed_ms
    }

    pub(super) fn is_gain_at_rest(&self, strip: PartStrip) -> bool {
        self.resting_strip == Some(strip) && !self.inputs.are_new_to_gain
    }

    pub(super) fn update_gain(
        &mut self,
        elapsed_ms: u32,
        context: VoiceContext<'_>,
        strip: PartStrip,
        runtime: Runtime,
        playback: &mut Playback,
    ) {
        self.inputs.are_new_to_gain = false;
        let (inputs, sources, _, gain) = self.split(context);
        if let Some((gains, pan)) =
            gain.update(elapsed_ms, strip, playback.has_itd, inputs, &sources)
        {
            playback.set_gains(gains, pan);
        }
        let is_filtered =
            runtime == Runtime::Prime2 && inputs.read(Input::FilterSwitch, &sources) >= CENTRE;
        playback.cutoff_hz = is_filtered.then(|| {
            let [low_hz, high_hz] = context.channel.cutoff_range_hz.map(f32::from);
            let closed =
                f32::from(inputs.read(Input::Cutoff, &sources).min(FULL)) / f32::from(FULL);
            low_hz + ((1.0 - closed) * (high_hz - low_hz)).floor()
        });
        self.resting_strip = (!is_filtered && !self.gain.is_moving()).then_some(strip);
    }

    /// The inputs and what they read, beside the parts of the voice that read them.
    #[inline]
    fn split<'a>(
        &'a mut self,
        context: VoiceContext<'a>,
    ) -> (&'a mut Inputs, InputSources<'a>, &'a mut Pitch, &'a mut Gain) {
        let sources = InputSources {
            channel: context.channel,
            lfos: self.lfos.map(|lfo| lfo.output),
            variables: [&self.script.variables, context.globals],
            key: self.pitch.original_key,
            velocity: self.gain.velocity,
            age_ms: context.now_ms - self.first_step_ms.unwrap_or(context.now_ms),
        };
        (&mut self.inputs, sources, &mut self.pitch, &mut self.gain)
    }
}
