//! rustysynth is only a library. This makes it a program like the other players.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;
use rustysynth::{MidiFile, MidiFileSequencer, SoundFont, Synthesizer, SynthesizerSettings};

use super::{RATE_HZ, VOICES};
use crate::{wav, workspace};

#[derive(clap::Args)]
pub(crate) struct RustySynth {
    soundfont: PathBuf,
    midi: PathBuf,
    #[arg(short)]
    output: PathBuf,
    #[arg(long)]
    seconds: u32,
    #[arg(long)]
    reverb: bool,
}

impl RustySynth {
    pub(crate) fn run(&self) -> Result<()> {
        let soundfont = SoundFont::new(&mut workspace::read(&self.soundfont)?.as_slice())?;
        let midi = MidiFile::new(&mut workspace::read(&self.midi)?.as_slice())?;
        let mut settings = SynthesizerSettings::new(RATE_HZ as i32);
        settings.maximum_polyphony = VOICES.into();
        settings.enable_reverb_and_chorus = self.reverb;
        let mut sequencer =
            MidiFileSequencer::new(Synthesizer::new(&Arc::new(soundfont), &settings)?);
        sequencer.play(&Arc::new(midi), false);
        let [mut left, mut right] = [(); 2].map(|()| vec![0.0; (self.seconds * RATE_HZ) as usize]);
        sequencer.render(&mut left, &mut right);
        wav::write(&self.output, RATE_HZ, &left, &right)
    }
}
