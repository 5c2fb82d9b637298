//! An ADPCM encoder. It fits eight predictors to the audio, then codes each frame with the best.

use crate::bank::adpcm::FRAME_SAMPLES;

/// A predictor weight of 1.
const UNITY: f64 = 2048.0;
const LARGEST_EXPONENT: u8 = 15;
const FITTING_ROUNDS: usize = 4;
/// Weights of the newer and the older sample that suit anything from hiss to a low hum.
const FIRST_GUESSES: [Weights; 8] = [
    [-0.8, -0.3],
    [0.0, 0.0],
    [0.5, -0.6],
    [0.9, 0.0],
    [1.2, -0.7],
    [1.5, -0.6],
    [1.8, -0.9],
    [1.98, -0.99],
];

type Weights = [f64; 2];
type Frame = [u8; 8];
type FramePcm = [i16; FRAME_SAMPLES];

pub(super) struct EncodedSample {
    pub(super) predictors: [[i16; 2]; 8],
    pub(super) frames: Vec<Frame>,
    /// What a decoder makes of `frames`, after the two zeros that it starts from.
    decoded: Vec<i16>,
}

impl EncodedSample {
    /// The header of the frame that holds sample `index`.
    pub(super) fn header_at(&self, index: usize) -> u8 {
        self.frames.get(index / FRAME_SAMPLES).map_or(0, |frame| frame[0])
    }

    /// The two decoded samples before sample `index`, the older first.
    pub(super) fn history_at(&self, index: usize) -> [i16; 2] {
        self.decoded.get(index..).and_then(<[i16]>::first_chunk).copied().unwrap_or_default()
    }
}

pub(super) fn encode(pcm: &[i16]) -> EncodedSample {
    let mut padded = [&[0, 0], pcm].concat();
    padded.resize(2 + (pcm.len() + 1).next_multiple_of(FRAME_SAMPLES), 0);
    let windows = || padded.windows(2 + FRAME_SAMPLES).step_by(FRAME_SAMPLES);
    let moments: Vec<Moments> = windows().map(Moments::of).collect();
    let weights = (0..FITTING_ROUNDS).fold(FIRST_GUESSES, |weights, _| refit(weights, &moments));
    let predictors = weights.map(|pair| pair.map(|weight| (weight * UNITY).round() as i16));
    let mut encoded = EncodedSample { predictors, frames: Vec::new(), decoded: vec![0, 0] };
    for (window, moments) in windows().zip(&moments) {
        let choice = moments.best_of(&weights);
        let history = encoded.history_at(encoded.frames.len() * FRAME_SAMPLES);
        let mut best = CodedFrame::best(window, predictors[choice], history);
        best.frame[0] |= (choice as u8) << 4;
        encoded.frames.push(best.frame);
        encoded.decoded.extend(best.decoded);
    }
    encoded
}

/// Moves each predictor to the least-squares fit of the frames that prefer it.
fn refit(weights: [Weights; 8], frames: &[Moments]) -> [Weights; 8] {
    let mut sums = [Moments::default(); 8];
    for frame in frames {
        let sum = &mut sums[frame.best_of(&weights)];
        sum.0 = std::array::from_fn(|index| sum.0[index] + frame.0[index]);
    }
    std::array::from_fn(|index| sums[index].best_fit().unwrap_or(weights[index]))
}

/// Sums of products of a sample x and the two before it, n (newer) and o: xn, xo, nn, no, oo.
#[derive(Clone, Copy, Default)]
struct Moments([f64; 5]);

impl Moments {
    fn of(window: &[i16]) -> Self {
        let mut sums = [0.0; 5];
        for run in window.array_windows() {
            let [o, n, x] = run.map(f64::from);
            let [xn, xo, nn, no, oo] = sums;
            sums = [xn + x * n, xo + x * o, nn + n * n, no + n * o, oo + o * o];
        }
        Self(sums)
    }

    /// The index of the weights that leave the least error.
    fn best_of(&self, weights: &[Weights; 8]) -> usize {
        let [xn, xo, nn, no, oo] = self.0;
        let mut best = (0, f64::INFINITY);
        for (index, &[a, b]) in weights.iter().enumerate() {
            let error = a * (a * nn + 2.0 * (b * no - xn)) + b * (b * oo - 2.0 * xo);
            if error < best.1 {
                best = (index, error);
            }
        }
        best.0
    }

    fn best_fit(&self) -> Option<Weights> {
        let [xn, xo, nn, no, oo] = self.0;
        let determinant = nn * oo - no * no;
        let fit = [xn * oo - xo * no, xo * nn - xn * no].map(|part| part / determinant);
        (determinant > 0.0).then(|| [fit[0].clamp(-2.0, 2.0), fit[1].clamp(-1.0, 1.0)])
    }
}

/// One frame, coded at one step size.
struct CodedFrame {
    frame: Frame,
    decoded: FramePcm,
    squared_error: i64,
}

impl CodedFrame {
    /// Starts at the finest step that could do, and coarsens it for as long as that helps.
    fn best(window: &[i16], predictor: [i16; 2], history: [i16; 2]) -> Self {
        let miss = |&[older, newer, sample]: &[i16; 3]| {
            i32::from(sample).abs_diff(predict(predictor, [older, newer]))
        };
        let largest_miss = window.array_windows().map(miss).max().unwrap_or(0);
        let finest =
            ((largest_miss / 9 + 1).next_power_of_two().ilog2() as u8).min(LARGEST_EXPONENT);
        let mut best = Self::new(&window[2..], predictor, history, finest);
        for exponent in finest + 1..=LARGEST_EXPONENT {
            let attempt = Self::new(&window[2..], predictor, history, exponent);
            if attempt.squared_error >= best.squared_error {
                break;
            }
            best = attempt;
        }
        best
    }

    fn new(pcm: &[i16], predictor: [i16; 2], mut history: [i16; 2], exponent: u8) -> Self {
        let frame = [exponent, 0, 0, 0, 0, 0, 0, 0];
        let mut attempt = Self { frame, decoded: FramePcm::default(), squared_error: 0 };
        for (index, &sample) in pcm.iter().enumerate() {
            let sample = i32::from(sample);
            let predicted = predict(predictor, history);
            let code = ((sample - predicted + (1 << exponent >> 1)) >> exponent).clamp(-8, 7);
            let decoded = (predicted + (code << exponent)).clamp(i16::MIN.into(), i16::MAX.into());
            history = [history[1], decoded as i16];
            attempt.frame[1 + index / 2] |= (code as u8) << 4 >> (4 * (index % 2));
            attempt.decoded[index] = decoded as i16;
            attempt.squared_error += i64::from(sample - decoded).pow(2);
        }
        attempt
    }
}

fn predict([newer_weight, older_weight]: [i16; 2], [older, newer]: [i16; 2]) -> i32 {
    let product = |weight: i16, sample: i16| i32::from(weight) * i32::from(sample);
    (product(newer_weight, newer) + product(older_weight, older) + 1024) >> 11
}
