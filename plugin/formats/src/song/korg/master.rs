//! The master track: where each measure starts, and the tempi.

use std::ops::Range;

use super::FileReading;
use super::record::{self, Bar};
use super::settings::{Settings, USUAL_TEMPI};
use crate::Result;
use crate::song::score::{Meter, Tempo};

const DEFAULT_TEMPO: u16 = 12000;

pub(super) struct Measures {
    /// The number of the first measure, as it is not known whether they count from 0 or 1.
    origin: u16,
    /// Each measure's first tick, and then the song's end.
    starts: Vec<u32>,
    pub(super) meters: Vec<Meter>,
}

impl Measures {
    /// Measures past the master track's end keep its last meter.
    pub(super) fn new<'a>(
        master: &'a [Bar<'a>],
        other_bars: impl Iterator<Item = &'a Bar<'a>> + Clone,
        settings: &Settings,
        reading: &mut FileReading,
    ) -> Result<Self> {
        if master.is_empty() {
            reading.warn("no master track was found, so one meter and one tempo were assumed");
        }
        let numbers = master.iter().chain(other_bars).map(|bar| bar.opening.time());
        let origin =
            master.first().map(|bar| bar.opening.time()).or(numbers.clone().min()).unwrap_or(0);
        let mut measures = Self { origin, starts: vec![0], meters: Vec::new() };
        let count = numbers.max().map_or(0, |last| measures.index(last) + 1);
        reading.count(count)?;
        let mut changes = vec![None; count];
        for bar in master {
            changes[measures.index(bar.opening.time())] = record::meter(bar.opening.bytes[3]);
        }
        let mut meter = settings.meter().unwrap_or((4, 4));
        for change in changes {
            meter = change.unwrap_or(meter);
            let (numerator, denominator) = meter;
            measures.add_measure(numerator, denominator, settings.ticks_per_beat());
        }
        Ok(measures)
    }

    fn add_measure(&mut self, numerator: u8, denominator: u8, ticks_per_beat: u16) {
        let tick = self.end_tick();
        if self
            .meters
            .last()
            .is_none_or(|it| (it.numerator, it.denominator) != (numerator, denominator))
        {
            self.meters.push(Meter { tick, numerator, denominator });
        }
        let whole_note = 4 * u32::from(ticks_per_beat);
        self.starts.push(tick + whole_note * u32::from(numerator) / u32::from(denominator));
    }

    pub(super) fn index(&self, number: u16) -> usize {
        number.saturating_sub(self.origin).into()
    }

    pub(super) fn count(&self) -> usize {
        self.starts.len() - 1
    }

    /// `index` is below the count.
    pub(super) fn ticks(&self, index: usize) -> Range<u32> {
        self.starts[index]..self.starts[index + 1]
    }

    pub(super) fn end_tick(&self) -> u32 {
        self.starts[self.count()]
    }

    pub(super) fn tempos(
        &self,
        master: &[Bar],
        settings: &Settings,
        reading: &mut FileReading,
    ) -> Vec<Tempo> {
        let mut changes: Vec<(u32, u16)> = Vec::new();
        for bar in master {
            let start = self.ticks(self.index(bar.opening.time())).start;
            let records = bar.events.iter().filter(|record| record.may_be_tempo());
            changes
                .extend(records.map(|record| (start + u32::from(record.time()), record.amount())));
        }
        changes.sort_by_key(|&(tick, _)| tick);
        if settings.has_manual_tempo() && settings.tempo().is_some() {
            reading.warn("the tempo mode is not Auto, so the master track's tempi were left out");
            changes.clear();
        }
        if changes.first().is_none_or(|&(tick, _)| tick > 0) {
            changes.insert(0, (0, opening_tempo(settings, reading)));
        }
        if let Some((_, odd)) = changes.iter().find(|(_, tempo)| !USUAL_TEMPI.contains(tempo)) {
            let bpm = f64::from(*odd) / 100.0;
            reading.warn(format!(
                "a tempo reads as {bpm} BPM, outside 40 to 300: its unit may be wrong"
            ));
        }
        let tempo = |(tick, hundredths): (u32, u16)| {
            let microseconds = 6e9 / f64::from(hundredths.max(1));
            Tempo { tick, microseconds_per_beat: microseconds.round() as u32 }
        };
        changes.into_iter().map(tempo).collect()
    }
}

/// In beats per minute times 100.
fn opening_tempo(settings: &Settings, reading: &mut FileReading) -> u16 {
    let Some(tempo) = settings.tempo() else {
        reading.warn("no opening tempo was found, so 120 BPM was assumed");
        return DEFAULT_TEMPO;
    };
    if tempo.is_big_endian {
        reading.warn("the song's tempo made sense only with its bytes swapped, and was read so");
    }
    tempo.hundredths
}
