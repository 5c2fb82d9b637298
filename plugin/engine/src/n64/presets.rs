//! The library's five effects, as sections of one delay line.

use bankshot_formats::n64::Effect;

pub(super) const MOST_SECTIONS: usize = 4;

/// Places are in the console's frames behind the line's head, and factors in 32768ths.
#[derive(Clone, Copy, Debug)]
pub(super) struct SectionPreset {
    pub(super) near: u16,
    pub(super) far: u16,
    pub(super) back: i16,
    pub(super) forward: i16,
    pub(super) gain: i16,
    pub(super) low_pass: i16,
    pub(super) sweep: Option<SweepPreset>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct SweepPreset {
    pub(super) rate: u16,
    pub(super) depth: u16,
}

const fn section(near: u16, far: u16, back: i16, forward: i16, gain: i16) -> SectionPreset {
    SectionPreset { near, far, back, forward, gain, low_pass: 0, sweep: None }
}

const fn damped(far: u16, back: i16) -> SectionPreset {
    SectionPreset { low_pass: 20_480, ..section(0, far, back, 0, 0) }
}

const fn swept(back: i16, forward: i16, sweep: SweepPreset) -> SectionPreset {
    SectionPreset { sweep: Some(sweep), ..section(0, 200, back, forward, 32_767) }
}

const SMALL_ROOM: [SectionPreset; 3] =
    [section(0, 2160, 9830, -9830, 0), section(760, 1520, 3276, -3276, 16_383), damped(2400, 5000)];
const BIG_ROOM: [SectionPreset; MOST_SECTIONS] = [
    section(0, 2640, 9830, -9830, 0),
    section(880, 2160, 3276, -3276, 16_383),
    section(2640, 3640, 3276, -3276, 16_383),
    damped(3760, 8000),
];
const ECHO: [SectionPreset; 1] = [section(0, 7160, 12_000, 0, 32_767)];
const CHORUS: [SectionPreset; 1] = [swept(16_384, 0, SweepPreset { rate: 7600, depth: 700 })];
const FLANGE: [SectionPreset; 1] = [swept(0, 24_575, SweepPreset { rate: 380, depth: 500 })];

pub(super) fn sections(effect: Effect) -> &'static [SectionPreset] {
    match effect {
        Effect::SmallRoom => &SMALL_ROOM,
        Effect::BigRoom => &BIG_ROOM,
        Effect::Echo => &ECHO,
        Effect::Chorus => &CHORUS,
        Effect::Flange => &FLANGE,
        _ => &[],
    }
}
