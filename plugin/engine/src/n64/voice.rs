//! A note that sounds. It is rendered up to each change before that is made, so no order has to
//! wait in a queue.

use bankshot_formats::n64::{Bank, Sample};

use super::gains::{Gains, Levels};
use super::pitch;
use super::play::{Order, Play};
use super::stream::{Converters, LONGEST_RUN, Stream};
use super::studio::{Booking, Studio, THIEF_DELAY_FRAMES};
use super::timeline::Timeline;
use super::trace::N64VoiceEvent;
use crate::clock::Clock;
use crate::dsp::{Ramp, Vector};
use crate::engine::Note;
use crate::sampler::Contour;
use crate::settings::Quality;

const VICTIM_RAMP_FRAMES: u64 = 448;

/// What all voices are rendered with.
pub(super) struct Renderer {
    vector: Vector,
    converters: Converters,
    signal: [f32; LONGEST_RUN],
    swollen: [f32; LONGEST_RUN],
    /// `None` unless a trace has been asked for.
    pub(super) trace: Option<Vec<N64VoiceEvent>>,
}

/// What a voice needs in order to sound.
pub(super) struct SoundPath<'a> {
    pub(super) bank: &'a Bank,
    pub(super) studio: &'a mut Studio,
    pub(super) renderer: &'a mut Renderer,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum VoiceState {
    KeyDown,
    WaitsForPedal,
    /// Released, or playing on as a one-shot or under the part's own release.
    KeyUp,
    /// It fades at the end of the rack's frame, and no longer counts.
    Cut,
    /// It is silent, but a thief is not free before this frame.
    Stopped {
        until: u64,
    },
}

pub(super) struct Voice {
    pub(super) note: Note,
    /// Counts the notes, so the lowest is the oldest.
    pub(super) number: u64,
    pub(super) play: Play,
    pub(super) contour: Contour,
    pub(super) state: VoiceState,
    pub(super) priority: u8,
    pub(super) is_thief: bool,
    pub(super) is_one_shot: bool,
    /// A place among the engine's studios.
    pub(super) studio: usize,
    pub(super) gains: Gains,
    stream: Stream,
    timeline: Timeline,
    /// The first frame that has not been rendered, and how much later its frames are heard.
    next_frame: u64,
    delay_frames: u64,
}

impl Renderer {
    pub(super) fn new(clock: Clock) -> Self {
        Self {
            vector: Vector::detect(),
            converters: Converters::new(clock),
            signal: [0.0; LONGEST_RUN],
            swollen: [0.0; LONGEST_RUN],
            trace: None,
        }
    }
}

impl Voice {
    /// The caller gives it its number, priority and studio.
    pub(super) fn new(
        note: Note,
        play: Play,
        contour: Contour,
        wave: usize,
        booking: Booking,
        now_us: u64,
    ) -> Self {
        let timeline = booking.timeline;
        let levels = Levels {
            volume: play.volume(),
            ramp_frames: timeline.bank_frames(play.attack_us()),
            pan: play.pan(),
            mix: play.controls.mix,
        };
        let is_clean = timeline.quality == Quality::Clean;
        Self {
            note,
            number: 0,
            contour,
            state: VoiceState::KeyDown,
            priority: 0,
            is_thief: false,
            is_one_shot: false,
            studio: 0,
            gains: Gains::new(
                levels,
                booking,
                play.controls.fader * contour.gain_at(now_us / 1000),
            ),
            stream: Stream::new(wave, play.pitch_ratio()),
            play,
            timeline,
            next_frame: timeline.frame(now_us),
            delay_frames: if is_clean { timeline.frames_past_grid(now_us) } else { 0 },
        }
    }

    pub(super) fn sample<'a>(&self, bank: &'a Bank) -> &'a Sample {
        &bank.samples()[self.stream.wave]
    }

    /// Whether its note goes on.
    pub(super) fn is_playing(&self) -> bool {
        !matches!(self.state, VoiceState::Cut | VoiceState::Stopped { .. })
    }

    /// A note that has been let go is the first to give way.
    pub(super) fn rank(&self) -> u8 {
        if self.play.is_released() || self.state == VoiceState::KeyUp { 0 } else { self.priority }
    }

    /// Whether it counts against the ceiling on voices.
    pub(super) fn is_taken(&self, now_us: u64) -> bool {
        match self.state {
            VoiceState::Stopped { until } => self.timeline.frame(now_us) < until,
            state => state != VoiceState::Cut,
        }
    }

    /// On the console a thief has to wait for its victim's fade, and is that late to its end.
    pub(super) fn become_thief(&mut self) {
        self.is_thief = true;
        if self.timeline.quality == Quality::Console {
            self.delay_frames = THIEF_DELAY_FRAMES;
        }
    }

    /// Runs the timers that are due.
    pub(super) fn catch_up(&mut self, now_us: u64, path: &mut SoundPath<'_>) {
        while self.is_playing()
            && self.play.has_timer_due(now_us)
            && let Some((due_us, order)) = self.play.run_timer(now_us)
        {
            self.obey(order, due_us, path);
        }
    }

    pub(super) fn release(&mut self, now_us: u64, path: &mut SoundPath<'_>) {
        self.state = VoiceState::KeyUp;
        if !self.play.is_released() {
            let order = self.play.release(now_us);
            self.obey(order, now_us, path);
        }
    }

    pub(super) fn obey(&mut self, order: Order, now_us: u64, path: &mut SoundPath<'_>) {
        self.render_until(self.timeline.frame(now_us), path);
        match order {
            Order::Volume { ramp_us } => {
                self.gains.set_volume(self.play.volume(), self.timeline.bank_frames(ramp_us));
            }
            Order::Pan => self.gains.set_pan_and_mix(self.play.pan(), self.gains.levels.mix),
            Order::Mix => self.gains.set_pan_and_mix(self.gains.levels.pan, self.play.controls.mix),
            Order::Pitch => self.stream.pitch_ratio = self.play.pitch_ratio(),
            Order::Stop => {
                let waits = self.is_thief && self.timeline.quality == Quality::Console;
                let until = if waits { self.next_frame + self.delay_frames } else { 0 };
                self.state = VoiceState::Stopped { until };
            }
        }
        self.record(order.name(), path.bank, path.renderer);
    }

    /// Renders all that is left of a voice that another note takes.
    pub(super) fn give_way(&mut self, now_us: u64, path: &mut SoundPath<'_>) {
        self.render_until(self.timeline.frame(now_us), path);
        if self.timeline.quality == Quality::Clean {
            return self.fade_out(path);
        }
        self.gains.set_volume(0, VICTIM_RAMP_FRAMES);
        self.record("stolen", path.bank, path.renderer);
        self.render_until(self.next_frame + THIEF_DELAY_FRAMES, path);
        self.record("stop", path.bank, path.renderer);
    }

    pub(super) fn fade_out(&mut self, path: &mut SoundPath<'_>) {
        self.gains.set_fader(0.0);
        self.render_until(self.next_frame + self.timeline.glide_frames(), path);
        self.state = VoiceState::Stopped { until: 0 };
    }

    /// Brings it up to the end of the rack's frame.
    pub(super) fn finish_frame(
        &mut self,
        now_us: u64,
        is_pedal_down: bool,
        path: &mut SoundPath<'_>,
    ) {
        let now_ms = now_us / 1000;
        self.contour.follow_pedal(is_pedal_down, now_ms);
        self.gains.set_fader(self.play.controls.fader * self.contour.gain_at(now_ms));
        self.catch_up(now_us, path);
        if self.is_playing() {
            self.render_until(self.timeline.frame(now_us), path);
        }
        let has_run_out = || self.stream.has_run_out(self.sample(path.bank));
        let is_over = self.contour.is_over(now_ms) || (self.is_one_shot && has_run_out());
        if is_over && self.state == VoiceState::KeyUp {
            self.obey(Order::Stop, now_us, path);
        }
    }

    pub(super) fn record(&self, event: &'static str, bank: &Bank, renderer: &mut Renderer) {
        let Some(trace) = &mut renderer.trace else { return };
        let Levels { volume, ramp_frames, pan, mix } = self.gains.levels;
        trace.push(N64VoiceEvent {
            frame: self.next_frame + self.delay_frames,
            event,
            play: self.number,
            channel: self.note.part,
            key: self.note.key,
            sample: bank.outline().waves[self.stream.wave].offset,
            step: pitch::step(self.stream.pitch_ratio),
            volume,
            ramp_frames,
            pan,
            mix,
        });
    }

    fn render_until(&mut self, frame: u64, path: &mut SoundPath<'_>) {
        // The shared converter of Clean quality takes no more than a frame of the rack.
        let longest = match self.timeline.quality {
            Quality::Console => LONGEST_RUN as u64,
            Quality::Clean => self.timeline.glide_frames().min(LONGEST_RUN as u64),
        };
        while self.next_frame < frame {
            let length = (frame - self.next_frame).min(longest) as usize;
            let sample = self.sample(path.bank);
            if !self.stream.has_run_out(sample) {
                let Renderer { converters, signal, .. } = path.renderer;
                converters.convert(&mut self.stream, sample, self.timeline, &mut signal[..length]);
                self.mix(length, path);
            }
            self.gains.advance(length);
            self.next_frame += length as u64;
        }
    }

    fn mix(&mut self, length: usize, path: &mut SoundPath<'_>) {
        let Renderer { vector, signal, swollen, .. } = path.renderer;
        let signal = &signal[..length];
        let first = self.next_frame + self.delay_frames;
        let frames = first..first + length as u64;
        if let Some([dry, wet]) = self.gains.steady() {
            if dry != [0.0; 2] {
                vector.mix_both(
                    signal,
                    dry.map(Ramp::steady),
                    path.studio.dry(self.note.part, frames.clone()),
                );
            }
            if wet != [0.0; 2] {
                vector.mix_both(signal, wet.map(Ramp::steady), path.studio.wet(frames));
            }
            return;
        }
        for side in 0..2 {
            let swollen = &mut swollen[..length];
            let (signal, [dry, wet]) = self.gains.shape(side, *vector, signal, swollen);
            vector.mix(signal, dry, path.studio.dry(self.note.part, frames.clone())[side]);
            if wet.start != 0.0 || wet.slope != 0.0 {
                vector.mix(signal, wet, path.studio.wet(frames.clone())[side]);
            }
        }
    }
}
