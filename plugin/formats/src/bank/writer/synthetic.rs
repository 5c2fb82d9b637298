//! A bank as large as a game's, for measuring speed and for trying an editor with long lists.

use std::f64::consts::TAU;

use super::{BankWriter, Recording};
use crate::bank::{
    ChannelSetup, Command, Effect, KeymapEntry, LayerEntry, ObjectId, Page, SampleFormat, Setup,
    SongGroup, Table,
};

const PROGRAMS: usize = 100;
const ZONES_PER_PROGRAM: u8 = 3;
const EFFECTS: u16 = 300;
const SETUPS: u16 = 74;

/// Once written, about 5 MB: 600 ADPCM samples, 100 programs that take their envelope from
/// controllers, a drum program, 74 setups and 300 effects.
pub fn real_size_bank() -> BankWriter {
    let mut bank = BankWriter::new("Real size");
    let programs: Vec<ObjectId> = (0..PROGRAMS).map(|_| add_program(&mut bank)).collect();
    let envelope = Command::dls_adsr(bank.add_table(Table::from_dls_adsr(0, 4000, 0, 200)));
    let mut add_effect = |id| {
        let sample = bank.add_sample(tone(bank.samples.len()));
        Effect::new(id, bank.add_macro([envelope].into_iter().chain(Command::one_shot(sample))))
    };
    let effects: Vec<Effect> = (0..EFFECTS).map(&mut add_effect).collect();
    let drums = effects.iter().map(|effect| KeymapEntry::new(effect.page.object));
    let kit = bank.add_keymap((35..82).zip(drums));
    bank.add_song_group(SongGroup {
        drum_pages: [(0, Page::new(kit))].into(),
        setups: (0..SETUPS).map(setup).collect(),
        ..SongGroup::with_programs(programs)
    });
    bank.add_effect_group(effects);
    bank
}

/// A layer that splits the keyboard between looped samples.
fn add_program(bank: &mut BankWriter) -> ObjectId {
    let keys = 128_u8.div_ceil(ZONES_PER_PROGRAM);
    let mut add_zone = |zone: u8| {
        let recording = tone(bank.samples.len());
        let lowest_key = zone * keys;
        let loop_start = recording.pcm.len() / 2;
        let sample = bank.add_sample(recording.looped_from(loop_start));
        let opening = [Command::controller_adsr(), Command::vibrato(8, 190)];
        let object = bank.add_macro(opening.into_iter().chain(Command::held_note(sample)));
        let highest_key = (lowest_key + keys - 1).min(127);
        LayerEntry { lowest_key, highest_key, ..LayerEntry::new(object) }
    };
    let zones: Vec<LayerEntry> = (0..ZONES_PER_PROGRAM).map(&mut add_zone).collect();
    bank.add_layer(zones)
}

fn setup(id: u16) -> Setup {
    let channel = |channel: usize| {
        let program = if channel == 9 { 0 } else { (usize::from(id) * 7 + channel) % PROGRAMS };
        ChannelSetup { program: program as u8, volume: 100, reverb: 30, ..ChannelSetup::default() }
    };
    Setup { id, channels: std::array::from_fn(channel) }
}

/// Middle C, with a length and a colour that depend on `number`. Each half holds whole cycles.
/// A little noise keeps it from compressing better than a recording does.
fn tone(number: usize) -> Recording {
    const CYCLE: usize = 84;
    let overtone = (2 + number % 7) as f64;
    let cycle: [i16; CYCLE] = std::array::from_fn(|index| {
        let phase = TAU * index as f64 / CYCLE as f64;
        (9000.0 * phase.sin() + 4000.0 * (overtone * phase).sin()) as i16
    });
    let mut noise = number as u32;
    let sample = |&level: &i16| {
        noise = noise.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        level + i16::from((noise >> 24) as i8)
    };
    let length = 2 * CYCLE * (26 + number * 37 % 120);
    let pcm = cycle.iter().cycle().take(length).map(sample).collect();
    Recording { rate_hz: 21_977, ..Recording::new(pcm).stored_as(SampleFormat::Adpcm) }
}
