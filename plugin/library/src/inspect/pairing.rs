//! The facts of a MusyX song's sound. What its game does not say is `None`.

use std::fmt;

use bankshot_formats::game::{AuxSetup, Doubt};
use serde::Serialize;

use crate::catalogue::{SongEntry, SongSound};

#[derive(Debug, Serialize)]
pub(super) struct PairingFacts {
    #[serde(flatten)]
    sound: SoundFacts,
    by: &'static str,
    streamed: bool,
    volume: u8,
    voices: Option<u8>,
    aux_a: Option<AuxFacts>,
    aux_b: Option<AuxFacts>,
    /// After a guess, the candidates that would sound different.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    others: Vec<SoundFacts>,
}

#[derive(Debug, Serialize)]
struct SoundFacts {
    banks: Vec<String>,
    group: u16,
    setup: u16,
}

#[derive(Debug, Serialize)]
struct AuxFacts {
    effect: &'static str,
    values: Vec<f32>,
}

impl PairingFacts {
    pub(super) fn new(song: &SongEntry) -> Option<Self> {
        let pairing = song.pairing()?;
        let [aux_a, aux_b] = song.mixing().aux.map(|setup| AuxFacts::new(setup?));
        Some(Self {
            sound: SoundFacts::new(pairing.sound()),
            by: pairing.rule.name(),
            streamed: pairing.doubt == Some(Doubt::Streamed),
            volume: song.volume(),
            voices: song.mixing().voices,
            aux_a,
            aux_b,
            others: pairing.sounds.iter().skip(1).map(SoundFacts::new).collect(),
        })
    }

    pub(super) fn write(&self, text: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { sound: SoundFacts { banks, group, setup }, by, volume, .. } = self;
        let banks = banks.join(" + ");
        writeln!(
            text,
            "  Plays group {group}, setup {setup} of {banks} at volume {volume} (by {by})"
        )
    }
}

impl SoundFacts {
    fn new(SongSound { banks, group, setup }: &SongSound) -> Self {
        Self {
            banks: banks.iter().map(|it| it.name.clone()).collect(),
            group: *group,
            setup: *setup,
        }
    }
}

impl AuxFacts {
    fn new(setup: AuxSetup) -> Option<Self> {
        let real = |values: &[u32]| values.iter().map(|&value| value as f32).collect();
        let (effect, values) = match setup {
            AuxSetup::Standard(values) => ("standard", values.to_vec()),
            AuxSetup::Hi(values) => ("hi", values.to_vec()),
            AuxSetup::Chorus(values) => ("chorus", real(&values)),
            AuxSetup::Delay(values) => ("delay", real(&values)),
            _ => return None,
        };
        Some(Self { effect, values })
    }
}
