//! The MIDI numbers on which songs, clips and the engine have to agree.

/// MIDI channel 10, which plays drum programs.
pub const DRUM_CHANNEL: usize = 9;
pub const MIDDLE_C: u8 = 60;
/// The most semitones that the console takes from a song as a bend range.
pub const WIDEST_SONG_BEND_RANGE: u8 = 24;

/// Controller numbers that mean something by themselves.
pub mod cc {
    pub const BANK: u8 = 0;
    pub const MODULATION: u8 = 1;
    pub const DATA_ENTRY: u8 = 6;
    pub const VOLUME: u8 = 7;
    pub const PAN: u8 = 10;
    pub const EXPRESSION: u8 = 11;
    /// Under chip limits, a silent channel runs at this 14-bit value less 1, unless it is 0.
    pub const SILENT_PERIOD: u8 = 14;
    /// Under chip limits, while this is on, every new period starts the wave again.
    pub const RESTART_WAVES: u8 = 15;
    pub const CUTOFF: u8 = 31;
    /// Added to a controller below 32, this gives the one that holds its low seven bits.
    pub const FINE: u8 = 32;
    pub const DATA_ENTRY_FINE: u8 = DATA_ENTRY + FINE;
    pub const PEDAL: u8 = 64;
    pub const PORTAMENTO: u8 = 65;
    pub const FILTER_SWITCH: u8 = 79;
    /// These two stand for a program change and a bend range, which VST3 does not deliver.
    pub const SELECT_PROGRAM: u8 = 85;
    pub const SELECT_BEND_RANGE: u8 = 86;
    pub const SENDS: [u8; 2] = [91, 93];
    /// The console has these two the other way round.
    pub const INCREMENT: u8 = 96;
    pub const DECREMENT: u8 = 97;
    pub const NRPN_FINE: u8 = 98;
    pub const NRPN: u8 = 99;
    pub const RPN_FINE: u8 = 100;
    pub const RPN: u8 = 101;
    /// These two mean nothing to the console. amuse marks a loop with them in a MIDI file.
    pub const LOOP_START: u8 = 102;
    pub const LOOP_END: u8 = 103;
    pub const CUE: u8 = 104;
    pub const LOW_PRIORITY: u8 = 105;
    pub const HIGH_PRIORITY: u8 = 106;
    pub const ALL_SOUND_OFF: u8 = 120;
    pub const RESET: u8 = 121;
    pub const ALL_NOTES_OFF: u8 = 123;
}

/// Registered parameters, as the values of CC 101 and CC 100.
pub mod rpn {
    pub const BEND_RANGE: (u8, u8) = (0, 0);
    pub const FINE_TUNING: (u8, u8) = (0, 1);
    pub const COARSE_TUNING: (u8, u8) = (0, 2);
    /// MusyX's own: the low-pass frequencies at the two ends of the cutoff controller.
    pub const CUTOFF_RANGE: [(u8, u8); 2] = [(127, 125), (127, 126)];
    /// After this, data entry changes nothing.
    pub const NONE: (u8, u8) = (127, 127);
}

/// Middle C is "C4".
pub fn key_name(key: u8) -> String {
    const NAMES: [&str; 12] = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];
    format!("{}{}", NAMES[usize::from(key % 12)], i32::from(key / 12) - 1)
}
