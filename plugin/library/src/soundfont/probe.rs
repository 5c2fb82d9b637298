//! Playing a note, and reading from the engine's traces what each of its samples does.

use std::collections::BTreeMap;
use std::f32::consts::{FRAC_PI_4, SQRT_2};

use bankshot_engine::{MidiEvent, N64VoiceEvent, Quality, VoiceStep};
use bankshot_formats::midi::{cc, rpn};

use super::samples::{self, SampleStore};
use super::stage::{Note, Stage, Subject};
use super::take::{FRAME_MS, Strand, Take};

const CONSOLE_RATE_HZ: u32 = 32_000;
/// Only levels are read from an N64 rack, and those do not depend on its rate.
const N64_RATE_HZ: u32 = 16_000;
/// In the traces' units: the speed of a sample's own pitch, and the fastest that they can tell.
const MUSYX_UNIT_SPEED: f32 = 4096.0;
const MUSYX_FASTEST: u32 = 15_000;
const N64_UNIT_SPEED: f32 = 32_768.0;
const N64_FASTEST: u32 = 60_000;
const DEEPEST_DROP_SEMITONES: u8 = 60;
const FRAMES_AT_ONCE: usize = 50;
/// For one program, in frames of one voice. Ordinary ones take a tenth of it.
const MOST_WORK: usize = 1_500_000;
const HURRIED_FRAMES: usize = 100;

/// What is done with a note, and for how long it is listened to at most.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Gesture {
    pub(super) frames: usize,
    pub(super) key_up_frame: Option<usize>,
    /// Its number and its value.
    pub(super) controller: Option<(u8, u8)>,
    pub(super) is_bent_down: bool,
}

impl Gesture {
    pub(super) fn held(ms: usize) -> Self {
        Self { frames: ms / FRAME_MS, ..Self::default() }
    }
}

pub(super) struct Probe<'a> {
    stage: Stage<'a>,
    store: &'a SampleStore,
    /// By key. The traces end at the console's highest pitch, which Clean quality passes, so such
    /// a note is tuned down by this much.
    drops_semitones: [u8; 128],
    work: usize,
}

/// A take in the making.
struct Listening {
    note: Note,
    take: Take,
    /// Each strand's place and its first millisecond, by the engine's count of starts.
    starts: BTreeMap<u64, (usize, u64)>,
    origin_ms: u64,
    drop_cents: f32,
    is_too_high: bool,
    n64_voice: Option<N64VoiceEvent>,
}

impl<'a> Probe<'a> {
    pub(super) fn new(subject: Subject<'a>, store: &'a SampleStore) -> Self {
        let stage = match subject.sound().n64 {
            Some(_) => Stage::new(subject, Quality::Clean, N64_RATE_HZ),
            None => Stage::new(subject, Quality::Console, CONSOLE_RATE_HZ).muted(),
        };
        Self { stage, store, drops_semitones: [0; 128], work: 0 }
    }

    pub(super) fn subject(&self) -> Subject<'a> {
        self.stage.subject
    }

    /// Whether the program has taken so long that it gets only short takes from now on.
    pub(super) fn is_hurried(&self) -> bool {
        self.work > MOST_WORK
    }

    pub(super) fn listen(&mut self, note: Note, mut gesture: Gesture) -> Take {
        if self.is_hurried() {
            gesture.frames = gesture.frames.min(HURRIED_FRAMES);
        }
        let key = usize::from(note.key);
        // Far above its limit the console's speed wraps round, and would pass for a low one.
        let neighbours = self.drops_semitones[key.saturating_sub(1)].saturating_sub(12);
        self.drops_semitones[key] = self.drops_semitones[key].max(neighbours);
        loop {
            match self.try_to_listen(note, gesture, self.drops_semitones[key]) {
                Some(take) => return take,
                None => self.drops_semitones[key] += 12,
            }
        }
    }

    /// `None` if the note starts too high, and can be tuned down further.
    fn try_to_listen(&mut self, note: Note, gesture: Gesture, drop_semitones: u8) -> Option<Take> {
        let mut listening = self.start(note, gesture, drop_semitones);
        while listening.take.frames < gesture.frames {
            let now = listening.take.frames;
            if gesture.key_up_frame == Some(now) {
                self.stage.send(MidiEvent::note_off(self.stage.channel(), note.key));
            }
            let key_up = gesture.key_up_frame.filter(|&frame| frame > now);
            let frames = (key_up.unwrap_or(gesture.frames) - now).min(FRAMES_AT_ONCE);
            match self.subject().sound().n64 {
                Some(_) => (0..frames).for_each(|_| self.follow_n64(&mut listening)),
                None => self.follow_musyx(&mut listening, frames),
            }
            if listening.is_too_high && drop_semitones < DEEPEST_DROP_SEMITONES {
                return None;
            }
            if self.stage.rack.is_silent() {
                // What has ended is told from what goes on by the silence after it.
                listening.take.frames += FRAMES_AT_ONCE;
                break;
            }
            if key_up.is_none() && listening.take.has_settled() {
                break;
            }
        }
        Some(listening.take)
    }

    fn start(&mut self, note: Note, gesture: Gesture, drop_semitones: u8) -> Listening {
        self.stage.clear();
        self.tune_down(drop_semitones);
        if let Some((number, value)) = gesture.controller {
            self.stage.control(number, value);
        }
        if gesture.is_bent_down {
            self.stage.send(MidiEvent::Bend { channel: self.stage.channel(), value: 0 });
        }
        let origin_ms = (self.stage.preclude_glide(note) * FRAME_MS) as u64;
        self.stage.rack.take_trace();
        self.stage.rack.take_n64_trace();
        self.stage.press(note);
        Listening {
            note,
            take: Take::default(),
            starts: BTreeMap::new(),
            origin_ms,
            drop_cents: 100.0 * f32::from(drop_semitones),
            is_too_high: false,
            n64_voice: None,
        }
    }

    /// By means that leave the choice of samples alone. An N64 bank knows no RPN.
    fn tune_down(&mut self, semitones: u8) {
        if self.subject().sound().n64.is_none() {
            self.stage.control(cc::RPN, rpn::COARSE_TUNING.0);
            self.stage.control(cc::RPN_FINE, rpn::COARSE_TUNING.1);
            self.stage.control(cc::DATA_ENTRY, 64 - semitones);
        } else if semitones > 0 {
            let mut settings = *self.stage.rack.settings();
            settings.parts[self.subject().part()].bend_range_semitones = semitones;
            self.stage.rack.set_settings(&settings);
            self.stage.send(MidiEvent::Bend { channel: self.stage.channel(), value: 0 });
        }
    }

    fn follow_musyx(&mut self, listening: &mut Listening, frames: usize) {
        self.stage.pass(frames);
        listening.take.frames += frames;
        let steps = self.stage.rack.take_trace();
        self.work += frames + steps.len() / FRAME_MS;
        steps.iter().for_each(|step| _ = self.add_step(listening, step));
    }

    fn add_step(&self, listening: &mut Listening, step: &VoiceStep) -> Option<()> {
        if !listening.starts.contains_key(&step.play) {
            let strand = self.musyx_strand(step, step.ms.saturating_sub(listening.origin_ms))?;
            listening.is_too_high |= strand.first_frame < 2 && step.pitch / 16 > MUSYX_FASTEST;
            listening.starts.insert(step.play, (listening.take.strands.len(), step.ms));
            listening.take.strands.push(strand);
        }
        let &(place, first_ms) = listening.starts.get(&step.play)?;
        let strand = &mut listening.take.strands[place];
        let points_per_ms = step.pitch as usize * (CONSOLE_RATE_HZ as usize / 1000) / 65_536;
        let is_last = |point: usize| point + FRAME_MS * points_per_ms >= strand.sample.pcm.len();
        strand.has_run_out =
            strand.sample.loop_range.is_none() && step.position.is_none_or(is_last);
        if (step.ms - first_ms).is_multiple_of(FRAME_MS as u64) && step.position.is_some() {
            let [left, right] = step.gains.map(|gain| f32::from(gain) / 32_767.0);
            let level = left.hypot(right) * f32::from(step.envelope) / 32_767.0;
            let (cents, _) = true_cents(step.pitch / 16, strand.sample.rate_hz);
            let [left, right, ..] = step.target_gains.map(f32::from);
            strand.push(level, right.atan2(left) / FRAC_PI_4 - 1.0, cents + listening.drop_cents);
        }
        Some(())
    }

    fn musyx_strand(&self, step: &VoiceStep, start_ms: u64) -> Option<Strand> {
        let subject = self.subject();
        let sample = subject.sound().banks().sample(step.sample_id).filter(|it| it.rate_hz > 0)?;
        let set = subject.selection.patch.set_of_part(subject.part());
        let sample = self.store.get(set, step.sample_id.into(), || samples::of_musyx(sample));
        let [left, right, ..] = step.target_gains.map(f32::from);
        let mut strand = Strand::new(sample, start_ms as usize / FRAME_MS);
        strand.first_point = step.position?;
        strand.gain = left.hypot(right) / 32_767.0;
        strand.grain_cents = true_cents(step.pitch / 16, strand.sample.rate_hz).1;
        Some(strand)
    }

    /// An N64 note is one voice. Its ramps are not in the trace, but the part's meter has them.
    fn follow_n64(&mut self, listening: &mut Listening) {
        self.stage.pass(1);
        self.work += 2;
        listening.take.frames += 1;
        for event in self.stage.rack.take_n64_trace() {
            listening.n64_voice = Some(event).filter(|_| event.event != "stop");
            if event.event == "start" {
                listening.is_too_high |= event.step > N64_FASTEST;
                listening.take.strands.extend(self.n64_strand(&event, listening.note));
            }
        }
        let (Some(voice), [strand]) = (listening.n64_voice, &mut listening.take.strands[..]) else {
            return;
        };
        let level = SQRT_2 * self.stage.rack.status().parts[voice.channel].level;
        let cents = 1200.0 * ((voice.step as f32 + 0.5) / N64_UNIT_SPEED).log2();
        // The meter is read at each frame's end, so the first reading stands for the start too.
        for _ in strand.levels.len()..=listening.take.frames {
            strand.push(level, f32::from(voice.pan) / 63.5 - 1.0, cents + listening.drop_cents);
        }
    }

    fn n64_strand(&self, start: &N64VoiceEvent, note: Note) -> Option<Strand> {
        let subject = self.subject();
        let n64 = subject.sound().n64.as_ref()?;
        // Two waves can share their data and differ in their loops.
        let zone = subject.n64_instrument().and_then(|it| it.zone_for(note.key, note.velocity));
        let by_data = || n64.bank().outline().waves.iter().position(|it| it.offset == start.sample);
        let wave = zone.map(|zone| zone.wave).or_else(by_data)?;
        let decoded = n64.bank().samples().get(wave)?;
        let set = subject.selection.patch.set_of_part(subject.part());
        let convert = || samples::of_n64(wave, decoded, n64.playback.limited_rate_hz());
        let mut strand = Strand::new(self.store.get(set, wave, convert), 0);
        strand.grain_cents = 1200.0 * (1.0 + 1.0 / start.step.max(1) as f32).log2();
        Some(strand)
    }
}

/// The pitch that a MusyX speed stands for, and the cents in one unit of it. The console rounds
/// each semitone down and draws a straight line to the next, which is undone here.
fn true_cents(speed: u32, rate_hz: u32) -> (f32, f32) {
    let speed = speed as f32;
    let own = MUSYX_UNIT_SPEED * rate_hz as f32 / CONSOLE_RATE_HZ as f32;
    let semitone = (12.0 * ((speed + 0.99) / own).log2()).floor();
    let lower = (own * (semitone / 12.0).exp2()).floor();
    let grain_cents = 100.0 / ((1.059_463_1 * lower).floor() - lower).max(1.0);
    let above = if speed > lower { speed + 0.5 - lower } else { 0.0 };
    (100.0 * semitone + above * grain_cents, grain_cents)
}
