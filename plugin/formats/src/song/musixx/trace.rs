//! The replayer's register writes as CSV.

use std::io::{self, Write};

use super::{CHANNELS, Song, Tick, Wave};

impl Song {
    /// Writes what changes in each of the first `ticks` ticks. An empty field means no change.
    pub fn write_trace(&self, ticks: u32, output: &mut impl Write) -> io::Result<()> {
        writeln!(output, "tick,ch,period,volume,wave,event")?;
        let mut previous: Option<Tick> = None;
        for (number, tick) in (0..ticks).zip(self.replay()) {
            let events = events(&previous.unwrap_or_default(), &tick);
            if !events.is_empty() {
                writeln!(output, "{number},0,,,,{}", events.join(" "))?;
            }
            for channel in 0..CHANNELS {
                let old = previous.as_ref().map(|previous| self.written(previous, channel));
                let new = self.written(&tick, channel);
                if old != Some(new) {
                    writeln!(output, "{number},{},{},", channel + 1, changed_fields(old, new))?;
                }
            }
            previous = Some(tick);
        }
        writeln!(output, "{ticks},0,,,,end")
    }

    fn written(&self, tick: &Tick, channel: usize) -> WrittenRegisters {
        WrittenRegisters {
            period: tick.registers.periods[channel],
            volume: tick.registers.volumes[channel],
            wave: self.wave(tick.chosen_instruments[channel.min(3)]),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct WrittenRegisters {
    period: u16,
    volume: u8,
    wave: Wave,
}

fn changed_fields(old: Option<WrittenRegisters>, new: WrittenRegisters) -> String {
    let hex = || new.wave.iter().map(|sample| format!("{sample:02x}")).collect();
    let fields: [Option<String>; 3] = [
        old.is_none_or(|old| old.period != new.period).then(|| new.period.to_string()),
        old.is_none_or(|old| old.volume != new.volume).then(|| new.volume.to_string()),
        old.is_none_or(|old| old.wave != new.wave).then(hex),
    ];
    fields.map(Option::unwrap_or_default).join(",")
}

fn events(old: &Tick, new: &Tick) -> Vec<String> {
    let settings = [
        ("speed", old.speed, new.speed),
        ("deform", old.registers.deformation, new.registers.deformation),
        ("timer", old.timer, new.timer),
        ("caps", old.caps_lamp.into(), new.caps_lamp.into()),
    ];
    let changed = settings.into_iter().filter(|(_, old, new)| old != new);
    let position = new.entered_position.map(|position| format!("pos={position}"));
    position.into_iter().chain(changed.map(|(name, _, value)| format!("{name}={value}"))).collect()
}
