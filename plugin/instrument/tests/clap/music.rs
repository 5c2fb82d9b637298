//! Sounds and tunes to test with.

use bankshot_engine::{
    AuxEffect, AuxSettings, ChorusSettings, DelaySettings, PartSettings, Quality, ReverbSettings,
    Settings, Source, VoiceMode, WaveSettings,
};
use bankshot_formats::bank::writer::{BankWriter, Recording};
use bankshot_formats::bank::{Command, Opcode, SampleFormat, SongGroup};
use bankshot_formats::song::Song;
use bankshot_host::{Message, Timed, parameter_id};
use bankshot_library::patch::{Nameable, Patch};
use bankshot_tests::{data, measure};

/// The programs of [`tones`]. Program 0 is a sine that lasts as long as its key is held.
pub(crate) const OCTAVE_UP: u8 = 1;
pub(crate) const DRONE: u8 = 2;
pub(crate) const AFTER_ONE_BEAT: u8 = 3;
/// Program 0 on middle C.
pub(crate) const TONE_HZ: f64 = 500.0;

pub(crate) fn tones() -> Patch {
    let mut bank = BankWriter::new("Tones");
    let [low, high] = [16, 32].map(|cycles| {
        let recording = Recording::new(measure::sine(cycles, 1024, 0.5));
        bank.add_sample(recording.looped_from(0).stored_as(SampleFormat::Pcm16))
    });
    let one_beat = Command::new(Opcode::WaitTicks).with_word(6, 384);
    let late = [vec![one_beat], Command::held_note(low)].concat();
    let macros = [Command::held_note(low), Command::held_note(high), Command::one_shot(low), late];
    let programs = macros.map(|commands| bank.add_macro(commands));
    bank.add_song_group(SongGroup::with_programs(programs));
    data::patch_of([bank.to_agsc()])
}

/// The main test bank with SCC waves, a knob and a name.
pub(crate) fn full_patch() -> Patch {
    let mut patch = data::patch("musyx/banks/main.prime1.agsc", 64);
    let Song::Musixx(song) = data::song("scc/ALLCMDS.SNG") else { unreachable!() };
    patch.set_waves_from(&song);
    patch.group = Some(3);
    patch.knobs[0].insert(1, 20);
    patch.rename(Nameable::Program { group: 3, program: 1 }, "Säge 鋸");
    patch
}

/// For [`tune`]: two MusyX parts, one with reverb, and an SCC part.
pub(crate) fn band() -> Settings {
    let mut settings = Settings { level_db: -1.5, ..Settings::default() };
    let [first, second, third, ..] = &mut settings.parts;
    (first.program, first.sends[0]) = (Some(0), Some(80));
    (second.program, second.pan) = (Some(1), -0.4);
    (third.source, third.program, third.level_db) = (Source::Wave, Some(1), -3.0);
    settings
}

/// No setting is at its default.
pub(crate) fn unusual_settings() -> Settings {
    let part = |part: usize| {
        let (byte, float) = (part as u8, part as f32);
        PartSettings {
            source: [Source::Kit, Source::Effect, Source::Wave][part % 3],
            program: Some(127 - byte),
            effect: Some(u16::MAX - part as u16),
            level_db: -0.7 - float,
            pan: 0.03 + float / 20.0,
            mute: true,
            solo: true,
            bend_range_semitones: 48 - byte,
            sends: [Some(byte), Some(100 + byte)],
            wave: WaveSettings {
                attack_ms: 1.5 + float,
                decay_ms: 40.0 + float,
                sustain: float / 17.0,
                release_ms: 700.0 + float,
                mode: [VoiceMode::Mono, VoiceMode::Legato][part % 2],
                glide_ms: 90.0 + float,
            },
        }
    };
    Settings {
        parts: std::array::from_fn(part),
        level_db: 11.9,
        quality: Quality::Clean,
        voices: 256,
        aux: [unusual_aux(AuxEffect::Chorus, 0), unusual_aux(AuxEffect::Delay, 1)],
        chip_limits: true,
        select_by_controller: false,
    }
}

fn unusual_aux(effect: AuxEffect, bus: u32) -> AuxSettings {
    let more = bus as f32 / 100.0;
    AuxSettings {
        effect,
        reverb: ReverbSettings {
            coloration: 0.1 + more,
            mix: 0.2 + more,
            time_s: 9.0 + more,
            damping: 0.3 + more,
            pre_delay_ms: 77.0 + more,
            crosstalk: 0.4 + more,
        },
        chorus: ChorusSettings { delay_ms: 5 + bus, variation_ms: 1 + bus, period_ms: 500 + bus },
        delay: DelaySettings {
            time_ms: [10 + bus, 4999 + bus],
            feedback_percent: 99 + bus,
            output_percent: 3 + bus,
        },
    }
}

pub(crate) fn midi(sample: usize, bytes: [u8; 3]) -> Timed {
    Timed { sample, message: Message::Midi(bytes) }
}

/// `value` counts steps from the parameter's lowest, or runs from 0 to 1 where it has none.
pub(crate) fn automation(sample: usize, id: &str, value: f64) -> Timed {
    Timed { sample, message: Message::Parameter(parameter_id(id), value) }
}

/// One second on the first three channels, with every kind of message.
/// The compatibility recording was made of this, so it has to stay as it is.
pub(crate) fn tune(rate_hz: u32) -> Vec<Timed> {
    let at = |ms: usize| ms * rate_hz as usize / 1000;
    let mut events = vec![Timed { sample: 0, message: Message::Tempo(97.0) }];
    for (channel, key) in [(0, 60), (1, 55), (2, 67)] {
        let start = 37 * usize::from(channel);
        events.extend([
            midi(at(start), [0x90 | channel, key, 110]),
            midi(at(start + 151) + 7, [0xE0 | channel, 5, 90]),
            midi(at(start + 220), [0xB0 | channel, 11, 101]),
            midi(at(start + 260), [0xD0 | channel, 33, 0]),
            midi(at(start + 403), [0x80 | channel, key, 0]),
            midi(at(start + 450), [0xC0 | channel, channel % 2, 0]),
            midi(at(start + 450), [0x90 | channel, key + 4, 77]),
            midi(at(start + 800) + 1, [0x90 | channel, key + 4, 0]),
        ]);
    }
    events.sort_by_key(|timed| timed.sample);
    events
}
