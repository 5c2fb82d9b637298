//! SCC-Musixx songs: from the chip's registers, tick by tick, to notes, bends and expression.

use bankshot_formats::Result;
use bankshot_formats::limits::{CLIP_LENGTH, EVENTS};
use bankshot_formats::midi::cc;
use bankshot_formats::song::musixx::{
    CHANNELS, SHORTEST_PERIOD, Song, Tick, TickRate, key_of_period, period_hz,
};

use super::Options;
use crate::clip::{SLOWEST_TEMPO, TargetSynth, channel_name};
use crate::{Clip, Event, Message, Meter, Tempo, Track};

/// Ardour's own resolution, and fine enough for 255 replayer ticks in a row.
const TICKS_PER_BEAT: u16 = 1920;
/// Stands for a channel that has loaded no wave yet, which plays zeros.
const NO_WAVE: u8 = 127;

pub(super) fn convert(song: &Song, options: &Options) -> Result<Clip> {
    let length = song.length(options.loops)?;
    let mut grid = Grid::default();
    let mut channels: [Channel; CHANNELS] = Default::default();
    let mut loop_start = 0;
    for (number, state) in (0..length.ticks).zip(song.replay()) {
        let tick = grid.place(&state, options.tick_rate);
        if number == length.loop_start_tick {
            loop_start = tick;
        }
        for (index, channel) in channels.iter_mut().enumerate() {
            channel.follow(tick, &state, index);
        }
        CLIP_LENGTH.check(grid.row_end as usize)?;
        EVENTS.check(channels.iter().map(|it| it.events.len() + it.pitches.len()).sum())?;
    }
    let lost_wave = channels.iter().find_map(|channel| channel.unreachable_instrument);
    let warning =
        |number: u8| format!("instrument {number} is beyond MIDI's programs, and is silent");
    let track = |(number, channel): (u8, Channel)| Track {
        name: channel_name(number),
        channel: number,
        events: channel.finish(grid.row_end),
    };
    Ok(Clip {
        ticks_per_beat: TICKS_PER_BEAT,
        meters: vec![Meter { tick: 0, numerator: 4, denominator: 4 }],
        tracks: (0..).zip(channels).map(track).collect(),
        loop_ticks: Some(loop_start..grid.row_end),
        end_tick: grid.row_end,
        tempos: grid.tempos,
        warnings: Vec::from_iter(lost_wave.map(warning)),
        target: TargetSynth::Scc,
        instrument_names: song.instruments.iter().map(|it| it.name.clone()).collect(),
        ..Clip::default()
    })
}

/// Lays rows on sixteenth notes. Both roundings go down: the plugin plays an event in the first
/// millisecond at or after it, so early is absorbed and late is not.
#[derive(Default)]
struct Grid {
    row_start: u32,
    row_end: u32,
    tempos: Vec<Tempo>,
}

impl Grid {
    /// The clip's tick for the replayer's next.
    fn place(&mut self, state: &Tick, rate: TickRate) -> u32 {
        if state.tick_in_row == 0 {
            let tempo = |rows_per_beat: u32| {
                rows_per_beat * u32::from(state.speed) * 1_000_000 / rate.hertz()
            };
            // A row of over four seconds has to be an eighth note.
            let rows_per_beat = if tempo(4) > SLOWEST_TEMPO { 2 } else { 4 };
            self.row_start = self.row_end;
            self.row_end += u32::from(TICKS_PER_BEAT) / rows_per_beat;
            let microseconds_per_beat = tempo(rows_per_beat);
            if self.tempos.last().is_none_or(|it| it.microseconds_per_beat != microseconds_per_beat)
            {
                self.tempos.push(Tempo { tick: self.row_start, microseconds_per_beat });
            }
        }
        let scaled = (self.row_end - self.row_start) * u32::from(state.tick_in_row);
        self.row_start + scaled / u32::from(state.speed)
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Pitch {
    /// `None` before the channel's first note.
    key: Option<u8>,
    period: u16,
    is_audible: bool,
}

impl Pitch {
    /// `None` where a bend means nothing: on a halted channel, or without a key.
    fn semitones_above_key(self) -> Option<f64> {
        let key = self.key.filter(|_| self.period >= SHORTEST_PERIOD)?;
        Some(69.0 + 12.0 * (period_hz(self.period) / 440.0).log2() - f64::from(key))
    }

    fn bend(self, range: u8) -> Option<u16> {
        let value = (8192.0 + 8192.0 * self.semitones_above_key()? / f64::from(range)).round();
        (0.0..16384.0).contains(&value).then_some(value as u16)
    }
}

#[derive(Default)]
struct Channel {
    events: Vec<Event>,
    /// These become bends once the range that they need is known.
    pitches: Vec<(u32, Pitch)>,
    /// The key of the last cell with a note, and of the last note that sounded.
    written_key: Option<u8>,
    played_key: Option<u8>,
    /// The index of the note that is sounding.
    held: Option<usize>,
    program: Option<u8>,
    expression: Option<u8>,
    restarts_wave: bool,
    unreachable_instrument: Option<u8>,
}

impl Channel {
    fn follow(&mut self, tick: u32, state: &Tick, index: usize) {
        let period = state.registers.sounding_period(index);
        let volume = state.registers.volumes[index];
        let runs = period >= SHORTEST_PERIOD;
        self.select(tick, state.instruments[index.min(3)]);
        let value = if runs { ((u16::from(volume) * 127 + 7) / 15) as u8 } else { 0 };
        if self.expression.replace(value) != Some(value) {
            self.events.push(Event {
                tick,
                message: Message::Controller { number: cc::EXPRESSION, value },
            });
        }
        let restarts_wave = state.registers.restarts_waves();
        if std::mem::replace(&mut self.restarts_wave, restarts_wave) != restarts_wave {
            let value = 127 * u8::from(restarts_wave);
            let message = Message::Controller { number: cc::RESTART_WAVES, value };
            self.events.push(Event { tick, message });
        }
        if state.notes[index].is_some() || volume == 0 {
            self.release(tick);
        }
        self.written_key = state.notes[index].map(key_of_period).or(self.written_key);
        // A slide can set a channel going that has never had a note.
        let key = self.written_key.or_else(|| runs.then(|| key_of_period(period)));
        if let Some(key) = key.filter(|_| volume > 0 && self.held.is_none()) {
            self.held = Some(self.events.len());
            self.played_key = Some(key);
            self.events
                .push(Event { tick, message: Message::Note { key, velocity: 127, length: 0 } });
        }
        let pitch = Pitch { key: self.played_key, period, is_audible: volume > 0 };
        if self.pitches.last().map_or(period != 0, |&(_, old)| old != pitch) {
            self.pitches.push((tick, pitch));
        }
    }

    fn select(&mut self, tick: u32, instrument: u8) {
        if instrument > NO_WAVE {
            self.unreachable_instrument = Some(instrument);
        }
        let program = instrument.wrapping_sub(1).min(NO_WAVE);
        if self.program.replace(program) != Some(program) {
            self.events.push(Event { tick, message: Message::Program(program) });
        }
    }

    fn release(&mut self, tick: u32) {
        if let Some(index) = self.held.take() {
            self.events[index].end_at(tick);
        }
    }

    fn finish(mut self, end_tick: u32) -> Vec<Event> {
        if self.played_key.is_none() {
            return Vec::new();
        }
        self.release(end_tick);
        let range = bend_range(&self.pitches);
        let settings = [(cc::VOLUME, 127), (cc::PAN, 64), (cc::SELECT_BEND_RANGE, range)];
        let settings = settings.map(|(number, value)| Message::Controller { number, value });
        let opening = Message::bend_range(range).into_iter().chain(settings);
        let opening = opening.map(|message| Event { tick: 0, message });
        let mut events: Vec<Event> =
            opening.chain(pitch_events(&self.pitches, range)).chain(self.events).collect();
        events.sort_by_key(|event| event.tick);
        events
    }
}

/// The range in semitones that the audible pitches need.
fn bend_range(pitches: &[(u32, Pitch)]) -> u8 {
    let audible = pitches.iter().filter(|(_, pitch)| pitch.is_audible);
    let widest = audible
        .filter_map(|(_, pitch)| pitch.semitones_above_key())
        .map(f64::abs)
        .fold(0.0, f64::max);
    // The wheel has one step less upwards than downwards.
    (widest * 8192.0 / 8191.0).ceil().max(2.0) as u8
}

/// The chip's phase runs on through rests, and decides how channels beat against each other.
/// So bends go on through them, and a period that no bend reaches is stated outright.
fn pitch_events(pitches: &[(u32, Pitch)], range: u8) -> Vec<Event> {
    let mut events = Vec::new();
    let mut last_bend = None;
    let mut last_stated = 0;
    for &(tick, pitch) in pitches {
        let mut add = |message: Message| events.push(Event { tick, message });
        let bend = pitch.bend(range);
        if let Some(bend) = bend.filter(|&bend| last_bend.replace(bend) != Some(bend)) {
            add(Message::Bend(bend));
        }
        let stated = if bend.is_some() { 0 } else { pitch.period + 1 };
        if std::mem::replace(&mut last_stated, stated) != stated {
            let coarse = cc::SILENT_PERIOD;
            let fine = cc::SILENT_PERIOD + cc::FINE;
            add(Message::Controller { number: coarse, value: (stated >> 7) as u8 });
            add(Message::Controller { number: fine, value: (stated & 127) as u8 });
        }
    }
    events
}
