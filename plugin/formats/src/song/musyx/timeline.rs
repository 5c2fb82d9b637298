//! Exact time, by which sections with different tempi are compared.

/// Minutes, in so fine a unit that a tick at any tempo is a whole number of them.
pub(super) type Time = u128;

/// The tempi that a section has played, by unrolled tick.
#[derive(Clone, Debug)]
pub(super) struct Timeline {
    /// Never empty, and ascending.
    spans: Vec<TempoSpan>,
}

#[derive(Clone, Copy, Debug)]
struct TempoSpan {
    tick: u64,
    time: Time,
    tick_duration: Time,
}

fn tick_duration(tempo: u32) -> Time {
    (1 << 60) / Time::from(tempo.max(1))
}

impl Timeline {
    pub(super) fn new(tempo: u32) -> Self {
        Self { spans: vec![TempoSpan { tick: 0, time: 0, tick_duration: tick_duration(tempo) }] }
    }

    /// Returns the tick from which the tempo holds, which is never before the last change.
    pub(super) fn change_tempo(&mut self, tick: u64, tempo: u32) -> u64 {
        let tick = tick.max(self.spans.last().map_or(0, |span| span.tick));
        let time = self.time_at(tick);
        self.spans.push(TempoSpan { tick, time, tick_duration: tick_duration(tempo) });
        tick
    }

    pub(super) fn time_at(&self, tick: u64) -> Time {
        let span = self.last_span(|span| span.tick <= tick);
        span.time + Time::from(tick - span.tick) * span.tick_duration
    }

    /// The nearest tick.
    pub(super) fn tick_at(&self, time: Time) -> u64 {
        let span = self.last_span(|span| span.time <= time);
        let ticks = (time - span.time + span.tick_duration / 2) / span.tick_duration;
        span.tick.saturating_add(ticks.try_into().unwrap_or(u64::MAX))
    }

    fn last_span(&self, has_begun: impl Fn(&TempoSpan) -> bool) -> TempoSpan {
        self.spans[self.spans.partition_point(has_begun).saturating_sub(1)]
    }
}
