//! An SCC-Musixx song as writes to the chip's registers.

use bankshot_engine::{ChipEvent, Event};
use bankshot_formats::limits;
use bankshot_formats::song::musixx::{self, Registers};

use super::Performance;
use crate::Result;

impl Performance {
    pub(super) fn add_musixx(&mut self, song: &musixx::Song) -> Result<()> {
        let tick_rate = u64::from(self.options.tick_rate.hertz());
        let ticks = match self.options.looping_until_ms() {
            Some(ms) => ms.saturating_mul(tick_rate).div_ceil(1000),
            None => song.length(self.options.passes())?.ticks.into(),
        };
        limits::REPLAYER_TICKS.check(ticks as usize)?;
        let mut chip = Registers::default();
        for (tick, state) in (0..=ticks).zip(song.replay()) {
            let stopped = Registers { volumes: Default::default(), ..chip };
            let before =
                std::mem::replace(&mut chip, if tick < ticks { state.registers } else { stopped });
            for write in register_writes(&before, &chip) {
                self.add((1000 * tick).div_ceil(tick_rate), Event::Chip(write));
            }
            limits::EVENTS.check(self.events.len())?;
        }
        self.end_sample = self.sample_of((1000 * ticks).div_ceil(tick_rate));
        Ok(())
    }
}

fn register_writes<'a>(
    old: &'a Registers,
    new: &'a Registers,
) -> impl Iterator<Item = ChipEvent> + 'a {
    let waves =
        changes(&old.waves, &new.waves).map(|(channel, wave)| ChipEvent::Wave { channel, wave });
    let volumes = changes(&old.volumes, &new.volumes)
        .map(|(channel, volume)| ChipEvent::Volume { channel, volume });
    let periods = changes(&old.periods, &new.periods)
        .map(|(channel, period)| ChipEvent::Period { channel, period });
    let deformation =
        (old.deformation != new.deformation).then_some(ChipEvent::Deformation(new.deformation));
    waves.chain(volumes).chain(periods).chain(deformation)
}

fn changes<'a, T: Copy + PartialEq>(
    old: &'a [T],
    new: &'a [T],
) -> impl Iterator<Item = (u8, T)> + 'a {
    (0..)
        .zip(old.iter().zip(new))
        .filter(|(_, (old, new))| old != new)
        .map(|(channel, (_, new))| (channel, *new))
}
