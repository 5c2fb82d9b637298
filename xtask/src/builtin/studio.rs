//! The bank in the making, with the sounds that instruments, drums and effects share.

use bankshot_formats::bank::writer::{BankWriter, Recording};
use bankshot_formats::bank::{Command, ObjectId, Opcode, Table};

use super::macros::wheel_vibrato;
use super::percussion;
use super::tones::{self, Spectrum, Strike, Zone, listed, low_pass};

/// Each sound is the command that starts it.
pub(super) struct Studio {
    pub(super) bank: BankWriter,
    pub(super) sine: Command,
    pub(super) saw: Command,
    pub(super) mellow_saw: Command,
    pub(super) square: Command,
    pub(super) string: Command,
    pub(super) noise: Command,
    pub(super) kick: Command,
}

impl Studio {
    pub(super) fn new() -> Self {
        let mut bank = BankWriter::new("Built-in");
        let mut steady = |spectrum| add_steady(&mut bank, spectrum);
        let sine = steady(|harmonic, _| listed(harmonic, &[1.0]));
        let saw = steady(|harmonic, hz| low_pass(hz, 6000.0) / harmonic);
        let mellow_saw = steady(|harmonic, hz| low_pass(hz, 1300.0) / harmonic);
        let square = steady(|harmonic, hz| harmonic % 2.0 * low_pass(hz, 7000.0) / harmonic);
        let pluck = Strike {
            attack: |harmonic, _| (0.55 * harmonic).sin() / harmonic.powf(1.1),
            body: |harmonic, _| harmonic.powf(-2.0),
            seconds: 0.32,
            follows_velocity: false,
        };
        let string = add_struck(&mut bank, &pluck);
        let noise = Command::start_sample(bank.add_sample(percussion::noise()));
        let kick = Command::start_sample(bank.add_sample(percussion::kick()));
        Self { bank, sine, saw, mellow_saw, square, string, noise, kick }
    }

    pub(super) fn sample(&mut self, recording: Recording) -> Command {
        Command::start_sample(self.bank.add_sample(recording))
    }

    pub(super) fn steady(&mut self, spectrum: Spectrum) -> Command {
        add_steady(&mut self.bank, spectrum)
    }

    pub(super) fn struck(&mut self, strike: &Strike) -> Command {
        add_struck(&mut self.bank, strike)
    }

    /// An envelope with straight slopes, for bowed and blown sounds. It sustains at full level.
    pub(super) fn swell(&mut self, attack_ms: u16, release_ms: u16) -> Command {
        Command::linear_adsr(self.table(Table::from_linear_adsr(attack_ms, 0, 0x1000, release_ms)))
    }

    /// An envelope that falls by 96 dB in `decay_ms`, whatever the key.
    pub(super) fn fall(&mut self, attack_ms: u16, decay_ms: u16) -> Command {
        Command::dls_adsr(self.table(Table::from_dls_adsr(attack_ms, decay_ms, 0, decay_ms)))
    }

    /// An envelope like a string's or a bar's. The decay given is that of key 64.
    pub(super) fn ring(&mut self, decay_ms: u16, sustain: u16, release_ms: u16) -> Command {
        let table = Table::from_dls_adsr(2, 2 * decay_ms, sustain, release_ms);
        Command::dls_adsr(self.table(table.with_shorter_high_notes(2)))
    }

    /// Starts the pitch away from the key, and lets it settle there.
    pub(super) fn settle(&mut self, semitones: i8, cents: i8, decay_ms: u16) -> Command {
        let table = self.table(Table::from_dls_adsr(0, decay_ms, 0, decay_ms));
        let envelope = Command::new(Opcode::SetPitchAdsr).with_word(1, table);
        envelope.with_signed_byte(4, semitones).with_signed_byte(5, cents)
    }

    /// A macro of `parts`, one after another.
    pub(super) fn voice(&mut self, parts: &[&[Command]]) -> ObjectId {
        self.bank.add_macro(parts.concat())
    }

    /// A macro that gives the mod wheel vibrato, runs `opening`, and lasts until the key's release.
    pub(super) fn held(&mut self, opening: &[Command]) -> ObjectId {
        let wheel = [Command::vibrato(0, 180), wheel_vibrato()];
        self.voice(&[&wheel, opening, &Command::hold_and_release()])
    }

    fn table(&mut self, table: Table) -> u16 {
        let twin = self.bank.pool.tables.iter().find(|(_, other)| **other == table);
        twin.map(|(&id, _)| id).unwrap_or_else(|| self.bank.add_table(table))
    }
}

fn add_steady(bank: &mut BankWriter, spectrum: Spectrum) -> Command {
    add_zones(bank, 0, |zone| zone.steady(spectrum))
}

fn add_struck(bank: &mut BankWriter, strike: &Strike) -> Command {
    add_zones(bank, if strike.follows_velocity { 75 } else { 0 }, |zone| zone.struck(strike))
}

/// Adds a subroutine that starts the sample for the voice's key, and returns the call to it.
/// The softest note skips `skipped_percent` of the sample, and the loudest none.
fn add_zones(
    bank: &mut BankWriter,
    skipped_percent: usize,
    record: impl Fn(Zone) -> Recording,
) -> Command {
    let mut splits = Vec::new();
    let mut lowest_key = 0;
    for zone in tones::zones() {
        let recording = record(zone);
        let skipped = (recording.pcm.len() * skipped_percent / 100) as u16;
        let start = Command::start_sample(bank.add_sample(recording));
        let start = start.with_byte(3, 1).with_word(4, skipped);
        let starter = bank.add_macro([start, Command::new(Opcode::Return)]);
        splits.push(Command::new(Opcode::SplitKey).with_byte(1, lowest_key).with_target(starter));
        lowest_key = zone.highest_key + 1;
    }
    Command::new(Opcode::Gosub).with_target(bank.add_macro(splits.into_iter().rev()))
}
