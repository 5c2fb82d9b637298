//! Plays a tune through the built CLAP plugin, as a DAW would.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use bankshot_engine::Outputs;
use bankshot_host::{Instance, Timed};
use bankshot_library::preset;

use crate::bundle::Bundles;
use crate::{tunes, wav, workspace};

const RATE_HZ: u32 = 48_000;
const BLOCK: usize = 512;
/// For the last chord and the reverb to die away.
const TAIL_SECONDS: u32 = 4;

pub(crate) fn run() -> Result<()> {
    let bundles = Bundles::build()?;
    let tune = tunes::harbour();
    let [left, right] = play(&bundles.clap, &tune.to_host_events(RATE_HZ))?;
    ensure!(left.iter().any(|level| level.abs() > 0.01), "the plugin made no sound");
    let folder = workspace::bundles_folder()?;
    let audio = folder.join("demo.wav");
    let midi = folder.join("demo.mid");
    wav::write(&audio, RATE_HZ, &left, &right)?;
    workspace::write(&midi, tune.to_midi_file()?)?;
    let seconds = left.len() / RATE_HZ as usize;
    println!("\nThe CLAP plugin played {seconds} seconds of music on its built-in bank.\n");
    println!("Listen to:   {}\nMIDI file:   {}", audio.display(), midi.display());
    bundles.announce();
    println!("\n`cargo xtask install` puts the plugins where your DAW looks for them.");
    Ok(())
}

/// Left and right, with the plugin's latency taken out.
fn play(plugin: &Path, events: &[Timed]) -> Result<[Vec<f32>; 2]> {
    let mut instance = Instance::load(plugin, preset::clap_id(Outputs::Stereo))?;
    let mut processor = instance.activate(RATE_HZ)?;
    let latency = instance.latency()?;
    let end = events.last().map_or(0, |last| last.sample) + (TAIL_SECONDS * RATE_HZ) as usize;
    let mut outputs = processor.render(events, end + latency, &[BLOCK])?;
    instance.deactivate(processor);
    let stereo = outputs.pop().context("the plugin has no output")?;
    Ok(stereo.map(|mut side| side.split_off(latency)))
}
