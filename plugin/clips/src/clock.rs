//! From ticks to seconds.

use crate::Tempo;

/// Gives any tick's time in seconds. `tempos` are sorted, and the first is at tick 0.
pub(crate) fn clock(tempos: &[Tempo], ticks_per_beat: u16) -> impl Fn(u32) -> f64 + use<> {
    // Summed in ticks times microseconds per beat, so that no rounding builds up.
    let elapsed_at = |(tempo, before): (Tempo, u64), tick: u32| {
        before + u64::from(tick.saturating_sub(tempo.tick)) * u64::from(tempo.microseconds_per_beat)
    };
    let mut stretches: Vec<(Tempo, u64)> = Vec::new();
    for &tempo in tempos {
        stretches.push((tempo, stretches.last().map_or(0, |&last| elapsed_at(last, tempo.tick))));
    }
    let per_second = f64::from(ticks_per_beat) * 1e6;
    move |tick| {
        let begun = &stretches[..stretches.partition_point(|(tempo, _)| tempo.tick <= tick)];
        begun.last().map_or(0.0, |&stretch| elapsed_at(stretch, tick) as f64 / per_second)
    }
}
