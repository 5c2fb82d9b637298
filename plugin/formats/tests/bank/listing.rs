//! Commands in words.

use bankshot_formats::bank::Command;
use bankshot_formats::bank::listing::Line;

#[test]
fn all_82_commands_are_described_whatever_their_arguments() {
    for filler in 0..=u8::MAX {
        let line = |opcode| Line::new(Command([filler; 8]).with_byte(0, opcode));
        let known: Vec<Line> = (0..128).map(line).filter(|line| line.name != "UNKNOWN").collect();
        assert_eq!(known.len(), 82);
        assert_eq!(known.iter().find(|line| line.description.is_empty()), None);
    }
}

#[test]
fn arguments_are_given_with_their_units() {
    let lines = [
        (0x0701_0001_0000_FFFF, "WAIT_MS: wait for key-off or the sample's end"),
        (0x0401_0100_0000_6000, "WAIT_TICKS: wait a random time under 96 ticks, or until key-off"),
        (0x023C_0501_0200_0000, "SPLITKEY: from key 60 (C4) up, go to macro 261 step 2"),
        (0x0500_0000_0300_0400, "LOOP: go back to step 3, 4 times"),
        (0x13C0_0700_0000_0000, "SPLITRND: 25% of the time, go to macro 7"),
        (0x1022_0000_0001_0000, "STARTSAMPLE: play sample 34, skipping 256 samples"),
        (0x0F40_0009_0001_F401, "ENVELOPE: ramp to 50% of the volume on curve 9 in 500 ms"),
        (0x18F4_0500_0001_1400, "ADDNOTE: -12 semitones, +5 cents, then wait 20 ms"),
        (0x1CFF_1400_0001_C800, "VIBRATO: 120 cents deep, period 200 ms"),
        (0x2003_0000_FE32_0000, "SETPITCHADSR: pitch envelope of -250 cents from table 3"),
        (0x0E0A_E803_6400_0000, "PANNING: pan 10, to 110 in 1000 ms"),
        (0x4182_CEFF_0100_0000, "PAN_SELECT: pan adds LFO 0 at -50%"),
        (0x6001_0700_1101_8100, "ADD_VARS: CC 7 = global 1 + pitch bend"),
        (0xFF00_0000_0000_0000_u64, "UNKNOWN: opcode 0x7f does nothing"),
    ];
    for (bytes, text) in lines {
        assert_eq!(Line::new(Command(bytes.to_be_bytes())).to_string(), text);
    }
}
