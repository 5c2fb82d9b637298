//! What a clip needs so that an N64 bank plays it in a DAW as the console would.

use bankshot_formats::midi::cc;
use bankshot_formats::n64::Outline;

use crate::clip::TargetSynth;
use crate::{Clip, Event, Message};

impl Clip {
    /// Has program changes written as CC 85 too. Leaves out the controllers that the console
    /// ignores and the plugin would act on, which converted MIDI files often bring along.
    pub fn suit_n64(&mut self) {
        self.target = TargetSynth::N64;
        let is_left_out = |event: &mut Event| {
            matches!(
                event.message,
                Message::Controller {
                    number: cc::SELECT_PROGRAM
                        | cc::ALL_SOUND_OFF
                        | cc::RESET
                        | cc::ALL_NOTES_OFF..,
                    ..
                }
            )
        };
        let tracks = self.tracks.iter_mut();
        if tracks.map(|it| it.events.extract_if(.., is_left_out).count()).sum::<usize>() > 0 {
            let warning =
                "CC 85 and channel mode messages, which the console ignores, were left out";
            self.warnings.push(warning.into());
        }
    }

    /// A program change sets volume and pan, but VST3 loses its order against CC 7 and CC 10 of
    /// the same time, and there the controllers win. So where they came first, the instrument's
    /// own values follow.
    pub fn restate_n64_levels(&mut self, bank: &Outline) {
        for track in &mut self.tracks {
            let mut events = Vec::with_capacity(track.events.len());
            let mut last_ticks = [None; 2];
            for event in track.events.drain(..) {
                let tick = event.tick;
                let levels = match event.message {
                    Message::Program(it) => bank.program(it.into()).map(|it| [it.volume, it.pan]),
                    _ => None,
                };
                if let Message::Controller { number: number @ (cc::VOLUME | cc::PAN), .. } =
                    event.message
                {
                    last_ticks[usize::from(number == cc::PAN)] = Some(tick);
                }
                events.push(event);
                for (which, number) in [cc::VOLUME, cc::PAN].into_iter().enumerate() {
                    let levels = levels.filter(|_| last_ticks[which] == Some(tick));
                    let message = levels.map(|it| Message::Controller { number, value: it[which] });
                    events.extend(message.map(|message| Event { tick, message }));
                }
            }
            track.events = events;
        }
    }
}
