//! What the voices do, as CSV, read from the engine while it makes the audio.

mod n64;

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::Arc;

use bankshot_engine::{Quality, RackControls, Settings, Sound, VoiceStep};
use bankshot_formats::song::Song;

use crate::Result;
use crate::performance::{Clock, Input, Options, Performance};

const HEADER: &str = "t_ms,play,event,slot,channel,key,macro,sample,pos,pitch,env,\
                      vol_l,vol_r,vol_s,auxa_l,auxa_r,auxb_l,auxb_r,gain_l,gain_r";
const RATE_HZ: u32 = 32_000;
const FRAME_MS: u64 = 5;

/// An input, ready to be traced for a number of milliseconds.
pub struct Trace {
    performance: Performance,
    /// The same for an N64 bank, unless the input has a sequencer of its own.
    finely_timed: Option<Performance>,
    ms: u64,
}

impl Trace {
    /// An error does not name the input's file: the caller knows it.
    pub fn new(input: Input<'_>, ms: u64) -> Result<Self> {
        let seconds = Some(ms.next_multiple_of(FRAME_MS) as f64 / 1000.0);
        let options = Options { rate_hz: RATE_HZ, seconds, ..Options::default() };
        let performance = Performance::with_clock(input, &options, Clock::Console)?;
        let is_midi = matches!(input, Input::Midi(_) | Input::Song(Song::N64(_) | Song::Midi(_)));
        let fine = Options { rate_hz: n64::RATE_HZ, ..options };
        let finely_timed = is_midi.then(|| Performance::new(input, &fine)).transpose()?;
        Ok(Self { performance, finely_timed, ms })
    }

    #[must_use]
    pub fn with_controls(mut self, controls: RackControls) -> Self {
        self.performance.controls = controls;
        self
    }

    pub fn performance(&self) -> &Performance {
        &self.performance
    }

    /// The columns are the console's, so this runs at Console quality whatever the settings say.
    /// They are the N64's if the sound's own bank is.
    pub fn write(
        self,
        sound: Arc<Sound>,
        settings: &Settings,
        csv: &mut impl Write,
    ) -> io::Result<()> {
        let settings = Settings { quality: Quality::Console, ..*settings };
        if let Some(bank) = &sound.n64 {
            let rate_hz = bank.playback.limited_rate_hz();
            let controls = self.performance.controls;
            let mut performance = self.finely_timed.unwrap_or(self.performance);
            performance.controls = controls;
            return n64::write(performance.into_player(sound, &settings), rate_hz, self.ms, csv);
        }
        let mut player = self.performance.into_player(sound, &settings);
        let mut rows = Rows::default();
        let [mut left, mut right] = [[0.0; (RATE_HZ as u64 * FRAME_MS / 1000) as usize]; 2];
        writeln!(csv, "{HEADER}")?;
        player.rack().take_trace();
        for frame_ms in (0..self.ms).step_by(FRAME_MS as usize) {
            if player.is_over() && rows.sounding.is_empty() {
                break;
            }
            player.render(&mut left, &mut right);
            let steps = player.rack().take_trace();
            for ms in frame_ms..self.ms.min(frame_ms + FRAME_MS) {
                rows.write(ms, steps.iter().filter(|step| step.ms == ms), csv)?;
            }
        }
        Ok(())
    }
}

#[derive(Default)]
struct Rows {
    /// By the engine's count of plays: the number in the trace, and the last millisecond.
    sounding: BTreeMap<u64, (u64, VoiceStep)>,
    started: u64,
}

impl Rows {
    fn write<'a>(
        &mut self,
        ms: u64,
        steps: impl Iterator<Item = &'a VoiceStep>,
        csv: &mut impl Write,
    ) -> io::Result<()> {
        let steps: BTreeMap<u64, VoiceStep> = steps.map(|step| (step.play, *step)).collect();
        for (_, (number, last)) in self.sounding.extract_if(.., |play, _| !steps.contains_key(play))
        {
            writeln!(csv, "{ms},{number},stop,{},,,,,,,,,,,,", identity(&last))?;
        }
        for (play, step) in steps {
            let (number, event) = match self.sounding.get(&play) {
                Some((number, last)) => (*number, (state(last) != state(&step)).then_some("set")),
                None => (self.started, Some("start")),
            };
            self.started = self.started.max(number + 1);
            self.sounding.insert(play, (number, step));
            if let Some(event) = event {
                writeln!(csv, "{ms},{number},{event},{},{}", identity(&step), values(&step))?;
            }
        }
        Ok(())
    }
}

fn or_minus_one(value: Option<usize>) -> i64 {
    value.map_or(-1, |value| value as i64)
}

fn identity(VoiceStep { slot, channel, key, macro_id, sample_id, .. }: &VoiceStep) -> String {
    format!("{slot},{},{key},{macro_id},{sample_id}", or_minus_one(*channel))
}

/// A row is written when any of this changes.
fn state(step: &VoiceStep) -> impl PartialEq {
    (step.pitch, step.envelope, step.target_gains, step.gains)
}

/// In stereo the surround gain is always 0.
fn values(VoiceStep { position, pitch, envelope, target_gains, gains, .. }: &VoiceStep) -> String {
    let [left, right, a_left, a_right, b_left, b_right] = target_gains;
    let targets = format!("{left},{right},0,{a_left},{a_right},{b_left},{b_right}");
    format!("{},{pitch},{envelope},{targets},{},{}", or_minus_one(*position), gains[0], gains[1])
}
