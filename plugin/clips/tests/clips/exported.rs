//! A clip as another program finds it in the file.

use std::collections::{HashMap, VecDeque};

use bankshot_clips::{Clip, Options};
use bankshot_formats::song;
use midly::{Format, MetaMessage, MidiMessage, Smf, Timing, TrackEventKind};

#[derive(Default)]
pub(crate) struct Exported {
    pub(crate) ticks_per_beat: u16,
    pub(crate) names: Vec<String>,
    pub(crate) tempos: Vec<(u32, u32)>,
    pub(crate) markers: Vec<(u32, String)>,
    /// Each with its tick and channel, in the order in which a host sends them.
    pub(crate) messages: Vec<(u32, u8, MidiMessage)>,
}

pub(crate) fn clip(bytes: &[u8], options: Options) -> Clip {
    Clip::from_song(&song::read(bytes).unwrap().songs[0].song, &options).unwrap()
}

pub(crate) fn export(bytes: &[u8], loops: u32) -> Exported {
    Exported::from(&clip(bytes, Options { loops, ..Options::default() }))
}

impl From<&Clip> for Exported {
    fn from(clip: &Clip) -> Self {
        let bytes = clip.to_midi().unwrap();
        let smf = Smf::parse(&bytes).unwrap();
        assert_eq!(smf.header.format, Format::Parallel);
        let Timing::Metrical(ticks_per_beat) = smf.header.timing else { panic!("SMPTE time") };
        let mut file = Self { ticks_per_beat: ticks_per_beat.into(), ..Self::default() };
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        for track in &smf.tracks {
            let mut tick = 0;
            for event in track {
                tick += event.delta.as_int();
                match event.kind {
                    TrackEventKind::Midi { channel, message } => {
                        file.messages.push((tick, channel.into(), message))
                    }
                    TrackEventKind::Meta(MetaMessage::Tempo(tempo)) => {
                        file.tempos.push((tick, tempo.into()))
                    }
                    TrackEventKind::Meta(MetaMessage::Marker(name)) => {
                        file.markers.push((tick, text(name)))
                    }
                    TrackEventKind::Meta(MetaMessage::TrackName(name)) => {
                        file.names.push(text(name))
                    }
                    _ => {}
                }
            }
            assert_eq!(track.last().unwrap().kind, TrackEventKind::Meta(MetaMessage::EndOfTrack));
        }
        file.messages.sort_by_key(|&(tick, ..)| tick);
        file
    }
}

impl Exported {
    /// Each note's tick, key and length, the oldest being released first. Every note must end.
    pub(crate) fn notes(&self, channel: u8) -> Vec<(u32, u8, u32)> {
        let mut notes = Vec::new();
        let mut held = HashMap::<_, VecDeque<usize>>::new();
        for (tick, message) in self.on(channel) {
            if let MidiMessage::NoteOn { key, vel } = message {
                assert!(vel > 0);
                held.entry(key).or_default().push_back(notes.len());
                notes.push((tick, key.as_int(), 0));
            } else if let MidiMessage::NoteOff { key, .. } = message {
                let note = &mut notes[held.get_mut(&key).unwrap().pop_front().unwrap()];
                note.2 = tick - note.0;
            }
        }
        assert!(held.values().all(VecDeque::is_empty));
        notes
    }

    pub(crate) fn starts(&self, channel: u8) -> Vec<u32> {
        self.notes(channel).iter().map(|note| note.0).collect()
    }

    pub(crate) fn on(&self, channel: u8) -> impl Iterator<Item = (u32, MidiMessage)> {
        self.messages
            .iter()
            .filter(move |it| it.1 == channel)
            .map(|&(tick, _, message)| (tick, message))
    }

    pub(crate) fn controller(&self, channel: u8, number: u8) -> Vec<(u32, u8)> {
        let points = self.on(channel).filter_map(|(tick, message)| match message {
            MidiMessage::Controller { controller, value } if controller == number => {
                Some((tick, value.into()))
            }
            _ => None,
        });
        points.collect()
    }

    pub(crate) fn programs(&self, channel: u8) -> Vec<(u32, u8)> {
        let points = self.on(channel).filter_map(|(tick, message)| match message {
            MidiMessage::ProgramChange { program } => Some((tick, program.into())),
            _ => None,
        });
        points.collect()
    }

    pub(crate) fn bends(&self, channel: u8) -> Vec<(u32, u16)> {
        let points = self.on(channel).filter_map(|(tick, message)| match message {
            MidiMessage::PitchBend { bend } => Some((tick, bend.0.into())),
            _ => None,
        });
        points.collect()
    }

    pub(crate) fn loop_ticks(&self) -> (u32, u32) {
        let [(start, first), (end, second)] = &self.markers[..] else {
            panic!("{:?}", self.markers)
        };
        assert_eq!([first, second], ["loopStart", "loopEnd"]);
        (*start, *end)
    }

    /// Every message as its tick and its bytes, sorted. Note-offs have velocity 0.
    pub(crate) fn rows(&self) -> Vec<(u32, [u8; 3])> {
        let row = |&(tick, channel, message): &(u32, u8, MidiMessage)| {
            let mut bytes = Vec::new();
            midly::live::LiveEvent::Midi { channel: channel.into(), message }
                .write_std(&mut bytes)
                .unwrap();
            (tick, [bytes[0], bytes[1], *bytes.get(2).filter(|_| bytes[0] >= 0x90).unwrap_or(&0)])
        };
        let mut rows = Vec::from_iter(self.messages.iter().map(row));
        rows.sort();
        rows
    }
}
