//! The audio thread. Once a [`Processor`] is built, nothing here allocates, frees, locks or logs.

mod events;
mod handover;
mod meters;
mod preview;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Instant;

use bankshot_engine::{Event, MidiEvent, Outputs, Rack};
use nice_plug::prelude::{Buffer, NoteEvent, ProcessStatus};

pub(crate) use handover::Handover;
pub(crate) use meters::Meters;
pub(crate) use preview::PreviewLink;

use crate::shared::Shared;
use crate::state::NewSound;
use preview::Previews;

/// The host's buffers for one block.
pub(crate) struct Block<'a, 'main, 'aux> {
    pub(crate) main: &'a mut [&'main mut [f32]],
    pub(crate) aux: &'a mut [Buffer<'aux>],
    pub(crate) tempo_bpm: Option<f64>,
}

pub(crate) struct Processor {
    shared: Arc<Shared>,
    rack: Rack,
    previews: Previews,
    /// What the rack was last told.
    tempo_bpm: Option<f64>,
    /// Whether the host stopped processing while nothing sounded.
    is_asleep: bool,
    /// When a parameter last moved.
    pub(crate) last_move: Option<Instant>,
}

impl Processor {
    /// Not for the audio thread, and neither is dropping it.
    pub(crate) fn new(shared: Arc<Shared>, rate_hz: u32, outputs: Outputs) -> Self {
        let sound = shared.params.project.patch().sound();
        let rack = Rack::new(rate_hz, outputs, sound, &shared.params.settings());
        shared.rate_hz.store(rack.rate_hz(), Ordering::Relaxed);
        let previews = Previews::new(rack.rate_hz());
        Self { shared, rack, previews, tempo_bpm: None, is_asleep: false, last_move: None }
    }

    pub(crate) fn latency(&self) -> usize {
        self.rack.latency()
    }

    /// A CLAP host may stop a silent plugin and start it for the next note.
    pub(crate) fn pause(&mut self) {
        self.is_asleep = self.is_silent();
    }

    /// nice-plug also calls this whenever processing starts. Waking from sleep is no reason to
    /// forget the song's programs and controllers. A real reset then comes as a second call.
    pub(crate) fn reset(&mut self) {
        if !std::mem::take(&mut self.is_asleep) {
            self.catch_up();
            self.restart_rack();
            self.previews.stop(&self.shared.preview);
            while self.shared.events.pop().is_some() {}
        }
    }

    /// A panic that reached the host would end it, with its unsaved work. So should a fault
    /// ever cause one, it costs the sounding notes and no more.
    pub(crate) fn process(
        &mut self,
        block: &mut Block<'_, '_, '_>,
        events: impl Iterator<Item = NoteEvent<()>>,
    ) -> ProcessStatus {
        catch_unwind(AssertUnwindSafe(|| self.play(block, events))).unwrap_or_else(|_| {
            block.main.iter_mut().for_each(|side| side.fill(0.0));
            block.aux.iter_mut().flat_map(Buffer::as_slice).for_each(|side| side.fill(0.0));
            self.previews.stop(&self.shared.preview);
            self.restart_rack();
            ProcessStatus::Normal
        })
    }

    fn play(
        &mut self,
        block: &mut Block<'_, '_, '_>,
        events: impl Iterator<Item = NoteEvent<()>>,
    ) -> ProcessStatus {
        self.catch_up();
        self.follow_tempo(block.tempo_bpm);
        for event in std::iter::from_fn(|| self.shared.events.pop()).take(self.shared.events.len())
        {
            self.rack.send(Event::Midi(event));
        }
        let (length, mut done) = (block.main.first().map_or(0, |side| side.len()), 0);
        for event in events {
            // Where automation splits a block, an event can lie just past the end.
            let due = (event.timing() as usize).clamp(done, length);
            if let Some(event) = events::translate(event) {
                self.render(block, std::mem::replace(&mut done, due)..due);
                self.rack.send(Event::Midi(event));
            }
        }
        self.render(block, done..length);
        if let [left, right] = block.main {
            self.previews.mix_into(&self.shared.preview, left, right);
        }
        self.report(block)
    }

    /// Takes what other threads and the host's automation have changed.
    fn catch_up(&mut self) {
        let params = &self.shared.params;
        let new = params.project.sounds.take();
        // A bounce straight after a state load starts as from a new instance.
        let restarts = new.as_ref().is_some_and(|new| new.is_restored) && self.rack.is_silent();
        if let Some(settings) = params.take_moved_settings() {
            self.rack.set_settings(&settings);
            self.last_move = Some(Instant::now());
        }
        if let Some(NewSound { sound, .. }) = new {
            params.project.sounds.give_back(self.rack.set_sound(sound));
        }
        if restarts {
            self.restart_rack();
        }
    }

    fn restart_rack(&mut self) {
        self.rack.reset();
        self.tempo_bpm = None;
    }

    /// If the host gives none, the last one holds.
    fn follow_tempo(&mut self, tempo_bpm: Option<f64>) {
        if let Some(bpm) = tempo_bpm.filter(|_| tempo_bpm != self.tempo_bpm) {
            self.rack.send(Event::Midi(MidiEvent::Tempo { bpm }));
            self.tempo_bpm = tempo_bpm;
        }
    }

    fn render(&mut self, block: &mut Block<'_, '_, '_>, span: Range<usize>) {
        self.rack.render(span.len(), |output, place, piece| {
            let place = span.start + place.start..span.start + place.end;
            let copy = |sides: &mut [&mut [f32]]| {
                for (side, piece) in sides.iter_mut().zip(piece) {
                    if let Some(side) = side.get_mut(place.clone()) {
                        side.copy_from_slice(piece);
                    }
                }
            };
            match output.checked_sub(1).map(|aux| block.aux.get_mut(aux)) {
                None => copy(block.main),
                Some(Some(buffer)) => copy(buffer.as_slice()),
                Some(None) => {}
            }
        });
    }

    fn is_silent(&self) -> bool {
        self.rack.is_silent() && self.previews.is_silent()
    }

    fn report(&mut self, block: &mut Block<'_, '_, '_>) -> ProcessStatus {
        self.is_asleep = false;
        self.shared.params.project.sounds.give_back(self.rack.take_spent_sound());
        let is_watched = self.shared.is_editor_open();
        if is_watched {
            let meters = &self.shared.meters;
            meters.show(&self.rack.status());
            meters.measure(block.main);
            block.aux.iter_mut().for_each(|buffer| meters.measure(buffer.as_slice()));
        }
        // `Normal` lets a host stop once the output is quiet, which a waiting macro's may be.
        if is_watched || !self.is_silent() {
            ProcessStatus::KeepAlive
        } else {
            ProcessStatus::Normal
        }
    }
}

impl Drop for Processor {
    fn drop(&mut self) {
        self.previews.stop(&self.shared.preview);
        self.shared.drop_spent();
    }
}
