//! Level, pitch and spectrum.

use std::f64::consts::{PI, TAU};
use std::ops::Range;

use realfft::RealFftPlanner;

pub fn db(ratio: f64) -> f64 {
    20.0 * ratio.max(1e-15).log10()
}

pub fn peak(signal: &[f32]) -> f64 {
    signal.iter().fold(0.0, |peak, sample| f64::from(sample.abs()).max(peak))
}

pub fn rms(signal: &[f32]) -> f64 {
    let energy: f64 = signal.iter().map(|&sample| f64::from(sample).powi(2)).sum();
    (energy / signal.len().max(1) as f64).sqrt()
}

/// The largest step from one sample to the next, which is what a click is.
pub fn largest_step(signal: &[f32]) -> f64 {
    signal.windows(2).map(|pair| f64::from(pair[1] - pair[0]).abs()).fold(0.0, f64::max)
}

pub fn cents(hz: f64, expected_hz: f64) -> f64 {
    1200.0 * (hz / expected_hz).log2()
}

/// Amplitudes by frequency, through a window that leaks less than -140 dB beyond its main lobe.
pub struct Spectrum {
    amplitudes: Vec<f64>,
    bin_hz: f64,
}

impl Spectrum {
    /// Half the width of a line, in bins.
    const LOBE: f64 = 8.0;

    pub fn of(signal: &[f32], rate_hz: u32) -> Self {
        let length = signal.len() as f64;
        let window = |index: usize| {
            let x = 2.0 * index as f64 / length - 1.0;
            (6.0 * PI * ((1.0 - x * x).sqrt() - 1.0)).exp()
        };
        let weight: f64 = (0..signal.len()).map(window).sum();
        let weigh =
            |(index, &sample): (usize, &f32)| f64::from(sample) * window(index) * 2.0 / weight;
        let mut windowed: Vec<f64> = signal.iter().enumerate().map(weigh).collect();
        let transform = RealFftPlanner::new().plan_fft_forward(signal.len());
        let mut bins = transform.make_output_vec();
        let done = transform.process(&mut windowed, &mut bins);
        assert!(done.is_ok(), "the buffers come from the transform itself");
        Self {
            amplitudes: bins.iter().map(|bin| bin.norm()).collect(),
            bin_hz: f64::from(rate_hz) / length,
        }
    }

    /// The frequency of the strongest line, between bins.
    pub fn strongest_hz(&self) -> f64 {
        let inner = 1..self.amplitudes.len() - 1;
        let bin =
            inner.max_by(|&a, &b| self.amplitudes[a].total_cmp(&self.amplitudes[b])).unwrap_or(1);
        let [below, at, above] = [bin - 1, bin, bin + 1].map(|bin| self.amplitudes[bin].ln());
        (bin as f64 + 0.5 * (below - above) / (below - 2.0 * at + above)) * self.bin_hz
    }

    /// The amplitude of the line at about this frequency.
    pub fn at(&self, hz: f64) -> f64 {
        self.strongest_where(|other| (other - hz).abs() <= 2.0 * self.bin_hz)
    }

    /// The strongest amplitude up to `top_hz` that is not part of one of the given lines.
    pub fn strongest_besides(&self, lines_hz: &[f64], top_hz: f64) -> f64 {
        let is_line =
            |hz: f64| lines_hz.iter().any(|line| (hz - line).abs() <= Self::LOBE * self.bin_hz);
        self.strongest_where(|hz| hz <= top_hz && !is_line(hz))
    }

    pub fn energy(&self, band_hz: Range<f64>) -> f64 {
        self.lines().filter(|(hz, _)| band_hz.contains(hz)).map(|(_, energy)| energy).sum()
    }

    /// Where the energy up to `top_hz` has its centre.
    pub fn centre_hz(&self, top_hz: f64) -> f64 {
        let moments = self.lines().filter(|&(hz, _)| hz < top_hz).map(|(hz, energy)| hz * energy);
        moments.sum::<f64>() / self.energy(0.0..top_hz)
    }

    /// Each bin's frequency and energy.
    fn lines(&self) -> impl Iterator<Item = (f64, f64)> {
        (0..).zip(&self.amplitudes).map(|(bin, it)| (f64::from(bin) * self.bin_hz, it * it))
    }

    fn strongest_where(&self, test: impl Fn(f64) -> bool) -> f64 {
        let bins = self.amplitudes.iter().enumerate();
        bins.filter(|(bin, _)| test(*bin as f64 * self.bin_hz))
            .fold(0.0, |most, (_, &it)| most.max(it))
    }
}

/// Whole cycles of a sine, as 16-bit samples that loop without a seam.
pub fn sine(cycles: usize, length: usize, amplitude: f64) -> Vec<i16> {
    let sample = |index: usize| (TAU * (cycles * index % length) as f64 / length as f64).sin();
    (0..length).map(|index| (32767.0 * amplitude * sample(index)).round() as i16).collect()
}
