//! Auditions and song previews, which play beside the rack and leave it untouched.

use std::sync::atomic::Ordering;

use bankshot_engine::Player;

use crate::shared::{Preview, PreviewLink};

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

    pub(super) fn mix_into(&mut self, link: &PreviewLink, left: &mut [f32], right: &mut [f32]) {
        self.receive(link);
        if let Some(Preview { player, position }) = &mut self.playing {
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
        link.end(self.playing.take_if(|preview| preview.player.is_over()));
        link.end(self.fading.take_if(|_| self.fade_samples_left == 0));
    }

    /// A request waits for the fade before it.
    fn receive(&mut self, link: &PreviewLink) {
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
