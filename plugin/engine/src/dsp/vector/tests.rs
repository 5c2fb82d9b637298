//! Every vector path that this processor can run, against a plain version of each loop.

use fearless_simd::Level;

use super::{Abreast, Course, FOUR_TAP_WINDOW, Ramp, Swell, Vector};
use crate::dsp::{BandLimitedStep, EightTapTable, FourTapTable, Kernel, ONE_SAMPLE, VoiceKernels};

fn paths() -> Vec<Vector> {
    let best = Level::new();
    let mut levels = vec![Level::fallback(), Level::baseline(), best];
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    levels.extend(
        [best.as_sse4_2().map(Level::Sse4_2), best.as_avx2().map(Level::Avx2)]
            .into_iter()
            .flatten(),
    );
    levels.dedup_by_key(|level| std::mem::discriminant(level));
    levels.into_iter().map(Vector).collect()
}

fn noise(length: usize) -> Vec<f32> {
    (1..=length as u32)
        .map(|at| (at.wrapping_mul(at).wrapping_mul(2_654_435_761) >> 8) as f32 / 8_388_608.0 - 1.0)
        .collect()
}

fn loud_noise(length: usize) -> Vec<i16> {
    noise(length).into_iter().map(|sample| (sample * 32767.0) as i16).collect()
}

/// Runs a loop on each path, over a buffer that starts out as `initial`.
fn assert_paths_give(plain: &[f32], initial: &[f32], run: impl Fn(Vector, &mut [f32])) {
    assert!(plain.iter().zip(initial).any(|(plain, initial)| (plain - initial).abs() > 0.01));
    for vector in paths() {
        let mut output = initial.to_vec();
        run(vector, &mut output);
        let worst = output.iter().zip(plain).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max);
        assert!(worst < 2e-6, "{vector:?} is off by {worst}");
    }
}

fn weights(kernel: &Kernel, position: u64) -> impl Iterator<Item = f32> {
    let phase =
        (position % ONE_SAMPLE) as f64 / ONE_SAMPLE as f64 * f64::from(1 << kernel.phase_bits);
    let row = kernel.rows.chunks(kernel.blocks).nth(phase as usize).unwrap();
    let pairs = row.iter().flat_map(|[values, slopes]| values.0.into_iter().zip(slopes.0));
    pairs.map(move |(value, slope)| value + slope * phase.fract() as f32)
}

#[test]
fn the_consoles_converter_agrees() {
    let table = FourTapTable::of(FourTapTable::USUAL);
    let window = loud_noise(FOUR_TAP_WINDOW);
    for (start, speed) in [
        (0, 0),
        (9, 16),
        (65_535, 45_152),
        (77, 65_536),
        (300, 110_000),
        (60_000, 122_000),
        (1, 262_128),
    ] {
        let plain = Vec::from_iter((0..160).map(|count| {
            let position = (start + count * speed) as usize;
            let taps = table.0[position % 65_536 / 512].iter().zip(&window[position / 65_536..]);
            taps.map(|(&w, &x)| f32::from(w) * f32::from(x) / 2f32.powi(30)).sum()
        }));
        assert_paths_give(&plain, &[9.0; 160], |vector, output| {
            vector.four_tap(table, &window, start, speed, output);
            output.iter_mut().for_each(|sample| *sample /= 32768.0);
        });
    }
}

#[test]
fn the_converter_of_eight_taps_agrees() {
    let entries = [vec![i16::MAX; 20], loud_noise(300)].concat();
    let gain = 2f32.powi(-31);
    for (start, speed) in [(0, 0), (77, 3_000_000_001), (ONE_SAMPLE - 1, 3 * ONE_SAMPLE + 9)] {
        let plain = Vec::from_iter((0..80).map(|count| {
            let position = start + count * speed;
            let phase = (position % ONE_SAMPLE) as f64 / f64::from(1 << 25);
            let (values, slopes) = EightTapTable::shared().0[phase as usize].split_at(8);
            let weight =
                |tap: usize| f64::from(values[tap]) + phase.fract() * f64::from(slopes[tap]);
            let taps = entries[(position >> 32) as usize..][..8].iter().enumerate();
            gain * taps.map(|(tap, &x)| weight(tap) * f64::from(x)).sum::<f64>() as f32
        }));
        assert_paths_give(&plain, &[9.0; 80], |vector, output| {
            vector.eight_tap(&entries, gain, start, speed, output)
        });
    }
}

#[test]
fn the_short_converters_never_read_past_their_input() {
    let table = FourTapTable::of(FourTapTable::USUAL);
    let reads = |taps: usize, length: usize| {
        let read = || match (taps, &loud_noise(length), &mut [0.0; 16]) {
            (4, pcm, output) => Vector::detect().four_tap(table, pcm, 0, 1 << 16, output),
            (_, pcm, output) => Vector::detect().eight_tap(pcm, 1.0, 0, ONE_SAMPLE, output),
        };
        std::panic::catch_unwind(read).is_ok()
    };
    assert!(reads(4, 19) && !reads(4, 18) && reads(8, 23) && !reads(8, 22));
}

#[test]
fn the_spline_agrees() {
    let cycle = Vec::from_iter(noise(64 + 3).into_iter().map(|level| level / 6.0));
    let speed = 0x1234_5600u32;
    let plain = Vec::from_iter((0..48).map(|count| {
        let place = f64::from(speed.wrapping_mul(count)) / f64::from(1 << 26);
        let weight = |tap: usize| match (tap as f64 - 1.0 - place.fract()).abs() {
            near @ ..1.0 => 4.0 - 6.0 * near.powi(2) + 3.0 * near.powi(3),
            far => (2.0 - far).powi(3),
        };
        (0..4).map(|tap| weight(tap) as f32 * cycle[place as usize + tap]).sum()
    }));
    assert_paths_give(&plain, &[9.0; 48], |vector, output| vector.spline(&cycle, 0, speed, output));
}

#[test]
fn converting_abreast_agrees() {
    let kernel = Kernel::low_pass(64, 7, 0.5, 9.5);
    let signals = noise(4 * 120);
    let signals: [&[f32]; 4] = std::array::from_fn(|index| &signals[120 * index..][..120]);
    for speed in [2 * ONE_SAMPLE / 3, 320 * ONE_SAMPLE / 441, ONE_SAMPLE] {
        let plain = Vec::from_iter(signals.iter().flat_map(|signal| {
            let input = |position: u64| &signal[(position >> 32) as usize..];
            let output = |at: u64| weights(&kernel, at).zip(input(at)).map(|(w, x)| w * x).sum();
            Vec::<f32>::from_iter((0..47).map(|count| output(count * speed)))
        }));
        assert_paths_give(&plain, &[9.0; 4 * 47], |vector, output| {
            let mut groups = [Abreast::new(120, 47)];
            let mut converted = [(); 4].map(|()| vec![0.0; 48]);
            let course = Course { position: 0, speed, length: 47 };
            vector.take_abreast(&mut groups[0], 8, signals);
            vector.convert_abreast(
                &kernel,
                course,
                &mut groups,
                &mut [(); 4].map(|()| vec![9.0; 99]),
            );
            vector.give_abreast(&groups[0], 8, &mut converted);
            output.copy_from_slice(&converted.each_ref().map(|it| &it[..47]).concat());
        });
    }
}

#[test]
fn convolving_and_crossfading_agree() {
    let input = noise(128 + 68);
    let weights = Vec::from_iter(noise(69).into_iter().map(|weight| weight / 16.0));
    let weighed = |run: &[f32]| 0.5 + run.iter().zip(&weights).map(|(x, w)| x * w).sum::<f32>();
    let plain = Vec::from_iter(input.windows(weights.len()).map(weighed));
    assert_paths_give(&plain, &[0.5; 128], |vector, output| {
        vector.convolve(&weights, &input, output)
    });
    let faded = |at: usize| 0.5 + (input[at] - 0.5) * at.min(20) as f32 / 20.0;
    let plain = Vec::from_iter((0..32).map(faded));
    assert_paths_give(&plain, &[0.5; 32], |vector, output| vector.crossfade(output, &input, 20));
}

#[test]
fn the_band_limited_converter_agrees() {
    let input = noise(8000);
    for speed in [0.001, 0.667, 1.0, 1.01, 1.5, 2.0, 2.7, 63.0] {
        let kernel = VoiceKernels::shared().at_speed(speed).unwrap();
        let start = 5 * ONE_SAMPLE - u64::from(speed != 1.5);
        let speed = (f64::from(speed) * ONE_SAMPLE as f64) as u64;
        let plain = Vec::from_iter((0..80).map(|count| start + count * speed).map(|position| {
            weights(kernel, position)
                .zip(&input[(position >> 32) as usize..])
                .map(|(w, x)| w * x)
                .sum()
        }));
        assert_paths_give(&plain, &[9.0; 80], |vector, output| {
            vector.interpolate(kernel, &input, start, speed, output)
        });
    }
}

#[test]
fn the_band_limited_converter_never_reads_past_its_input() {
    let kernel = VoiceKernels::shared().at_speed(1.0).unwrap();
    let reads = |length: usize, position: u64| {
        let input = noise(length);
        let read =
            || Vector::detect().interpolate(kernel, &input, position, ONE_SAMPLE, &mut [0.0; 16]);
        std::panic::catch_unwind(read).is_ok()
    };
    assert!(reads(15 + kernel.taps(), 0));
    assert!(!reads(14 + kernel.taps(), 0) && !reads(100, u64::MAX));
}

#[test]
fn the_band_limited_steps_agree() {
    let edges = [(0, 1.0), (ONE_SAMPLE / 3, -0.5), (17 * ONE_SAMPLE - 1, 0.25)];
    let mut plain = noise(80);
    for (position, height) in edges {
        let (_, [this, next], between) = BandLimitedStep::shared().rows(position % ONE_SAMPLE);
        for (sum, (this, next)) in
            plain[(position >> 32) as usize..].iter_mut().zip(this.iter().zip(next))
        {
            *sum += height * (this + between * (next - this));
        }
    }
    assert_paths_give(&plain, &noise(80), |vector, output| vector.add_steps(&edges, output));
}

#[test]
fn the_leaky_sum_agrees() {
    let changes = Vec::from_iter(noise(96).into_iter().map(|change| change / 4.0));
    let plain = Vec::from_iter(changes.iter().scan(0.5, |sum, change| {
        *sum = *sum * 0.9 + change;
        Some(*sum)
    }));
    assert_paths_give(&plain, &[9.0; 96], |vector, output| {
        vector.leaky_sum(&changes, 0.5, 0.9, output)
    });
}

#[test]
fn widening_agrees_at_every_length() {
    for length in 1..70 {
        let pcm = Vec::from_iter(noise(length).into_iter().map(|sample| (sample * 32768.0) as i16));
        let plain = Vec::from_iter(pcm.iter().map(|&sample| f32::from(sample)).chain([9.0]));
        assert_paths_give(&plain, &vec![9.0; length + 1], |vector, output| {
            vector.widen(&pcm, output)
        });
    }
}

#[test]
fn ramps_and_mixing_agree() {
    let (signal, bus) = (noise(96), noise(192).split_off(96));
    for ramp in
        [Ramp::between(0.5, 0.5, 96), Ramp::between(0.9, 0.1, 96), Ramp::between(0.0, 1.0, 37)]
    {
        let factors = Vec::from_iter((0..96).map(|index| ramp.at(index)));
        let scaled = Vec::from_iter(signal.iter().zip(&factors).map(|(x, factor)| x * factor));
        let mixed = Vec::from_iter(scaled.iter().zip(&bus).map(|(x, bus)| x + bus));
        assert_paths_give(&factors, &bus, |vector, output| vector.write_ramp(ramp, output));
        assert_paths_give(&scaled, &signal, |vector, output| vector.multiply(&factors, output));
        assert_paths_give(&mixed, &bus, |vector, output| vector.mix(&signal, ramp, output));
    }
}

#[test]
fn a_swell_agrees() {
    let signal = noise(64);
    for is_whole in [false, true] {
        let gains: [f32; 16] = std::array::from_fn(|lane| 0.125 * lane as f32);
        let swell = Swell { gains, factor: 1.5, increment: 0.25, least: 0.5, most: 3.5, is_whole };
        let gain = |index: usize| {
            let grown =
                (0..index / 16).fold(gains[index % 16], |it, _| it.clamp(0.5, 3.5) * 1.5 + 0.25);
            let bounded = grown.clamp(0.5, 3.5);
            if is_whole { bounded.floor() } else { bounded }
        };
        let plain = Vec::from_iter((0..64).map(|index| signal[index] * gain(index)));
        assert_paths_give(&plain, &[0.0; 64], |vector, output| {
            let mut swell = swell.clone();
            let (first, second) = output.split_at_mut(32);
            vector.swell(&mut swell, &signal[..32], first);
            vector.swell(&mut swell, &signal[32..], second);
        });
    }
}

#[test]
fn mixing_to_both_sides_agrees() {
    let signal = noise(32);
    let plain = [0.5, -0.25].map(|gain| signal.iter().map(move |it| 0.125 + gain * it));
    assert_paths_give(
        &Vec::from_iter(plain.into_iter().flatten()),
        &[0.125; 64],
        |vector, both| {
            let (left, right) = both.split_at_mut(32);
            vector.mix_both(&signal, [0.5, -0.25].map(Ramp::steady), [left, right]);
        },
    );
}
