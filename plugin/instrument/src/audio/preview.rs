//! Auditions and song previews, which play beside the rack and leave it untouched.

use std::sync::atomic::Ordering;

use bankshot_engine::{Event, MidiEvent, Player, Settings, Status};

use crate::shared::{Preview, PreviewKind, PreviewLink};

const FADE_MS: u32 = 5;
/// How many samples are rendered at a time, on the stack.
const PIECE: usize = 128;

pub(super) struct Previews {
    rate_hz: u32,
    playing: Option<Preview>,
    fading: Option<Preview>,
    fade_samples_left: usize,
}

impl Previews {
    pub(super) fn new(rate_hz: u32) -> Self {
        Self { rate_hz, playing: None, fading: None, fade_samples_left: 0 }
    }

    pub(super) fn is_silent(&self) -> bool {
        self.playing.is_none() && self.fading.is_none()
    }

    pub(super) fn stop(&mut self, link: &PreviewLink) {
        link.end(self.playing.take());
        link.end(self.fading.take());
    }

    /// Passes a message on to an instrument that takes the keys. Returns whether it has taken a
    /// note, which the rack is then not to play.
    pub(super) fn play_key(&mut self, link: &PreviewLink, event: MidiEvent) -> bool {
        let Some(Preview { player, kind: PreviewKind::Instrument, .. }) = &mut self.playing else {
            return false;
        };
        let is_note = matches!(event, MidiEvent::NoteOn { velocity: 1.., .. });
        if is_note && link.takes_keys.load(Ordering::Relaxed) {
            player.break_off();
        } else if event.channel_in_use().is_some()
            && !matches!(event, MidiEvent::NoteOn { velocity: 0, .. })
        {
            return false;
        }
        player.rack().send(Event::Midi(event));
        is_note
    }

    pub(super) fn follow_mutes(&mut self, rack: &Settings) {
        if let Some(Preview { player, kind: PreviewKind::Song, .. }) = &mut self.playing {
            let mut settings = *player.rack().settings();
            for (own, part) in settings.parts.iter_mut().zip(&rack.parts) {
                own.mute = part.mute;
                own.solo = part.solo;
            }
            player.rack().set_settings(&settings);
        }
    }

    pub(super) fn add_activity(&mut self, status: &mut Status) {
        let Some(Preview { player, kind, .. }) = &mut self.playing else { return };
        let own = player.rack().status();
        status.voices += own.voices;
        for (part, own) in
            status.parts.iter_mut().zip(own.parts).filter(|_| *kind == PreviewKind::Song)
        {
            part.level = part.level.max(own.level);
        }
    }

    pub(super) fn mix_into(&mut self, link: &PreviewLink, left: &mut [f32], right: &mut [f32]) {
        if let Some(Preview { player, position, .. }) = &mut self.playing {
            add(player, left, right, |_| 1.0);
            position.store(player.position(), Ordering::Relaxed);
        }
        let whole = self.fade_samples() as f32;
        let left_over = self.fade_samples_left;
        if let Some(Preview { player, .. }) = &mut self.fading {
            let length = left_over.min(left.len()).min(right.len());
            let gain = |sample: usize| (left_over - sample) as f32 / whole;
            add(player, &mut left[..length], &mut right[..length], gain);
            self.fade_samples_left -= length;
        }
        let takes_keys = link.takes_keys.load(Ordering::Relaxed);
        let stays = |preview: &Preview| takes_keys && preview.kind == PreviewKind::Instrument;
        link.end(self.playing.take_if(|preview| !stays(preview) && preview.player.is_over()));
        link.end(self.fading.take_if(|_| self.fade_samples_left == 0));
    }

    /// A request waits for the fade before it.
    pub(super) fn receive(&mut self, link: &PreviewLink) {
        if self.fading.is_none()
            && let Some(mut next) = link.take()
        {
            link.end(next.take_if(|preview| preview.player.rack().rate_hz() != self.rate_hz));
            self.fading = std::mem::replace(&mut self.playing, next);
            self.fade_samples_left = self.fade_samples();
        }
    }

    fn fade_samples(&self) -> usize {
        (self.rate_hz * FADE_MS / 1000) as usize
    }
}

fn add(player: &mut Player, left: &mut [f32], right: &mut [f32], gain: impl Fn(usize) -> f32) {
    let pieces = left.chunks_mut(PIECE).zip(right.chunks_mut(PIECE));
    for (start, (left, right)) in (0..).step_by(PIECE).zip(pieces) {
        let [mut own_left, mut own_right] = [[0.0; PIECE]; 2];
        player.render(&mut own_left[..left.len()], &mut own_right[..right.len()]);
        for (side, own) in [(left, own_left), (right, own_right)] {
            for (place, (sample, own)) in (start..).zip(side.iter_mut().zip(own)) {
                *sample += own * gain(place);
            }
        }
    }
}
