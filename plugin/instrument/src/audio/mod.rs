//! The audio thread. Once a [`Processor`] is built, nothing here allocates, frees, locks or logs.

mod events;
mod input;
mod preview;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use bankshot_engine::{Event, MidiEvent, Rack};
use nice_plug::prelude::{Buffer, NoteEvent, ProcessStatus};

use crate::shared::Shared;
use events::HostEvent;
use preview::Previews;

/// Events of one sample that are looked at together. Any more follow by themselves.
const MOST_WAITING: usize = 4096;

/// The host's buffers for one block.
pub(crate) struct Block<'a, 'main, 'aux> {
    pub(crate) main: &'a mut [&'main mut [f32]],
    pub(crate) aux: &'a mut [Buffer<'aux>],
    pub(crate) tempo_bpm: Option<f64>,
    pub(crate) is_playing: bool,
}

pub(crate) struct Processor {
    shared: Arc<Shared>,
    rack: Rack,
    previews: Previews,
    /// What the rack was last told.
    tempo_bpm: Option<f64>,
    waiting: Vec<HostEvent>,
    /// Whether the host stopped processing while nothing sounded.
    is_asleep: bool,
    /// Whether the host delivers the controllers of one sample in their true order.
    pub(crate) has_ordered_controllers: bool,
}

/// Building, resting and dropping it are not for the audio thread.
impl Processor {
    pub(crate) fn new(shared: Arc<Shared>, rate_hz: u32) -> Self {
        let sound = shared.project.patch().sound();
        sound.prepare();
        let mut rack = Rack::new(rate_hz, shared.outputs, sound, &shared.params.settings());
        rack.set_controls(&shared.params.controls());
        Self::around(rack, shared)
    }

    /// A silent one that goes on with this one's programs and controllers.
    pub(crate) fn at_rate(mut self, rate_hz: u32) -> Self {
        Self::around(self.rack.at_rate(rate_hz), Arc::clone(&self.shared))
    }

    fn around(rack: Rack, shared: Arc<Shared>) -> Self {
        shared.rate_hz.store(rack.rate_hz(), Ordering::Relaxed);
        let previews = Previews::new(rack.rate_hz());
        let mut processor = Self {
            shared,
            rack,
            previews,
            tempo_bpm: None,
            waiting: Vec::with_capacity(MOST_WAITING),
            is_asleep: false,
            has_ordered_controllers: false,
        };
        processor.catch_up();
        // Other banks that came in the meantime have nothing to fade out.
        processor.silence();
        processor
    }

    /// Lets go of what only an active plugin needs.
    pub(crate) fn rest(&mut self) {
        self.previews.stop(&self.shared.preview);
        self.shared.drop_spent();
    }

    pub(crate) fn latency(&self) -> usize {
        self.rack.latency()
    }

    /// A CLAP host may stop a silent plugin and start it for the next note.
    pub(crate) fn pause(&mut self) {
        self.is_asleep = self.is_silent();
    }

    /// Ends all sound, and keeps programs and controllers.
    ///
    /// nice-plug also calls this whenever processing starts. Waking from sleep is no reason to
    /// lift the pedal, or to drop what the editor woke us for. A real reset comes as a second call.
    pub(crate) fn reset(&mut self) {
        if !std::mem::take(&mut self.is_asleep) {
            self.catch_up();
            self.silence();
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
            self.waiting.clear();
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
        self.rack.keep_controller_order(self.has_ordered_controllers);
        self.follow_tempo(block.tempo_bpm);
        self.previews.receive(&self.shared.preview);
        self.previews.follow_mutes(self.rack.settings());
        self.send_editors_events();
        let length = block.main.first().map_or(0, |side| side.len());
        let mut done = 0;
        for event in events {
            // Where automation splits a block, an event can lie just past the end.
            let due = (event.timing() as usize).clamp(done, length);
            let Some(event) = HostEvent::new(event) else { continue };
            if due > done || self.waiting.len() == MOST_WAITING {
                self.send_waiting(block.is_playing);
                self.render(block, std::mem::replace(&mut done, due)..due);
            }
            self.waiting.push(event);
        }
        self.send_waiting(block.is_playing);
        self.render(block, done..length);
        if let [left, right] = block.main {
            self.previews.mix_into(&self.shared.preview, left, right);
        }
        self.report(block)
    }

    /// Takes what other threads and the host's automation have changed.
    fn catch_up(&mut self) {
        // First, so that the whole of that state is taken below.
        let has_new_state = self.shared.has_new_state.swap(false, Ordering::AcqRel);
        let was_silent = self.rack.is_silent();
        self.follow_parameters();
        let project = &self.shared.project;
        if let Some(sound) = project.sounds.take() {
            project.sounds.give_back(self.rack.set_sound(sound));
        }
        match (has_new_state, was_silent) {
            // A bounce straight after a state load starts as from a new instance.
            (true, true) => self.restart_rack(),
            (true, false) => self.rack.return_to_setup(),
            (false, _) => {}
        }
    }

    fn follow_parameters(&mut self) {
        let params = &self.shared.params;
        if params.take_have_moved() {
            self.rack.set_controls(&params.controls());
            self.rack.set_settings(&params.settings());
        }
    }

    fn silence(&mut self) {
        self.rack.silence();
        self.tempo_bpm = None;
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
        self.shared.project.sounds.give_back(self.rack.take_spent_sound());
        if self.shared.programs.follow(&self.rack) {
            self.shared.link.note_new_names();
        }
        let is_watched = self.shared.is_editor_open();
        if is_watched {
            let meters = &self.shared.meters;
            let mut status = self.rack.status();
            self.previews.add_activity(&mut status);
            meters.show(&status);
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
        self.rest();
    }
}
