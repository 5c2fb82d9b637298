//! Checks that a player really played the piece, since skipping voices would be a way to be fast.

use std::f32::consts::PI;

use anyhow::{Result, ensure};
use realfft::RealFftPlanner;

use super::RATE_HZ;
use super::pieces::{CLOSEST_CENTS, Piece};

/// A spectrum of this much audio can tell the closest two voices apart.
pub(super) const FEWEST_SECONDS: u32 = 12;
const QUIETEST_PEAK: f32 = 1e-3;
/// A voice counts if it has this share of the strongest one's amplitude.
const WEAKEST_VOICE: f32 = 0.3;

/// `audio` is one channel of a render of `piece`.
pub(super) fn sounds_fully(piece: Piece, seconds: u32, audio: &[f32]) -> Result<()> {
    let second = RATE_HZ as usize;
    let length = (seconds * RATE_HZ) as usize;
    ensure!(audio.len() >= length, "only {} of {length} frames were rendered", audio.len());
    let is_heard = |part: &[f32]| part.iter().any(|level| level.abs() > QUIETEST_PEAK);
    ensure!(audio[..length].chunks(second).all(is_heard), "part of the render is silent");
    let window = (FEWEST_SECONDS - 1) as usize * second;
    let strengths = strengths(piece, &audio[length - window..length])?;
    let strongest = strengths.iter().copied().fold(QUIETEST_PEAK / 10.0, f32::max);
    let sounding = strengths.iter().filter(|&&voice| voice > WEAKEST_VOICE * strongest).count();
    ensure!(sounding == strengths.len(), "only {sounding} of {} voices sound", strengths.len());
    Ok(())
}

/// The amplitude near each of the piece's pitches. Players round their tuning differently.
fn strengths(piece: Piece, audio: &[f32]) -> Result<Vec<f32>> {
    let length = audio.len() as f32;
    let hann = |index: usize| (PI * index as f32 / length).sin().powi(2) * 4.0 / length;
    let mut windowed: Vec<f32> =
        audio.iter().enumerate().map(|(at, level)| level * hann(at)).collect();
    let transform = RealFftPlanner::new().plan_fft_forward(audio.len());
    let mut spectrum = transform.make_output_vec();
    transform.process(&mut windowed, &mut spectrum)?;
    let tolerance = (0.35 * CLOSEST_CENTS / 1200.0).exp2();
    let bin = |hz: f64| (hz * f64::from(length) / f64::from(RATE_HZ)).round() as usize;
    let strength = |hz: f64| {
        let nearby = &spectrum[bin(hz / tolerance)..=bin(hz * tolerance)];
        nearby.iter().map(|line| line.norm()).fold(0.0, f32::max)
    };
    Ok(piece.pitches_hz().map(strength).collect())
}

#[cfg(test)]
mod tests {
    use super::{FEWEST_SECONDS, Piece, RATE_HZ, sounds_fully};

    #[test]
    fn one_missing_voice_or_silence_fails() {
        let piece = Piece::Held(16);
        let verdict = |is_playing: fn(usize) -> bool| {
            let voices = piece.pitches_hz().enumerate().filter(|&(voice, _)| is_playing(voice));
            let steps: Vec<f64> = voices.map(|(_, hz)| std::f64::consts::TAU * hz / 48e3).collect();
            let level = |at| steps.iter().map(|step| (step * f64::from(at)).sin() as f32).sum();
            let audio: Vec<f32> = (0..FEWEST_SECONDS * RATE_HZ).map(level).collect();
            sounds_fully(piece, FEWEST_SECONDS, &audio).map_err(|error| error.to_string())
        };
        assert_eq!(verdict(|_| true), Ok(()));
        assert_eq!(verdict(|voice| voice != 7).unwrap_err(), "only 15 of 16 voices sound");
        assert_eq!(verdict(|_| false).unwrap_err(), "part of the render is silent");
    }
}
