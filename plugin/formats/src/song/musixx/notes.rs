//! Periods as pitches: by the chip's clock, and by the editor's note table.

/// Below this a channel halts, and holds its level.
pub const SHORTEST_PERIOD: u16 = 9;
pub const LONGEST_PERIOD: u16 = 0xFFF;
/// The chip's clock over the 32 samples of a wave.
const WAVE_CLOCK_HZ: f64 = 3_579_545.0 / 32.0;
const LOWEST_KEY: u8 = 24;

/// The period of each note from C-1 to B-8. The table was made for the MSX's other sound chip,
/// and is flat on this one: by more than half a semitone at the top.
#[rustfmt::skip]
const PERIODS: [u16; 96] = [
    0xD5D, 0xC9C, 0xBE7, 0xB3C, 0xA9B, 0xA02, 0x973, 0x8EB, 0x86B, 0x7F2, 0x780, 0x714,
    0x6AF, 0x64E, 0x5F4, 0x59E, 0x54E, 0x501, 0x4BA, 0x476, 0x436, 0x3F9, 0x3C0, 0x38A,
    0x357, 0x327, 0x2FA, 0x2CF, 0x2A7, 0x281, 0x25D, 0x239, 0x21B, 0x1FD, 0x1E0, 0x1C5,
    0x1AC, 0x194, 0x17D, 0x168, 0x153, 0x140, 0x12E, 0x11D, 0x10D, 0x0FE, 0x0F0, 0x0E3,
    0x0D6, 0x0CA, 0x0BE, 0x0B4, 0x0AA, 0x0A0, 0x097, 0x08F, 0x087, 0x07F, 0x078, 0x071,
    0x06B, 0x065, 0x05F, 0x05A, 0x055, 0x050, 0x04C, 0x047, 0x043, 0x040, 0x03C, 0x039,
    0x035, 0x032, 0x030, 0x02D, 0x02A, 0x028, 0x026, 0x024, 0x022, 0x020, 0x01E, 0x01C,
    0x01B, 0x019, 0x018, 0x016, 0x015, 0x014, 0x013, 0x012, 0x011, 0x010, 0x00F, 0x00E,
];

pub fn period_hz(period: u16) -> f64 {
    WAVE_CLOCK_HZ / (f64::from(period) + 1.0)
}

/// The running period that comes closest to a frequency.
pub fn nearest_period(hz: f64) -> u16 {
    let period = (WAVE_CLOCK_HZ / hz).round() - 1.0;
    (period as u16).clamp(SHORTEST_PERIOD, LONGEST_PERIOD)
}

/// The MIDI key of the table's note that is nearest to a period as written in a cell.
pub fn key_of_period(period: u16) -> u8 {
    let period = u32::from(period & LONGEST_PERIOD);
    let passed = PERIODS.windows(2).take_while(|pair| {
        // Halfway in pitch is the geometric mean.
        period * period < u32::from(pair[0]) * u32::from(pair[1])
    });
    LOWEST_KEY + passed.count() as u8
}
