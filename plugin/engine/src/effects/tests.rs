//! Each effect by itself, against what the console's own code makes of the same input.

use bankshot_formats::bank::Runtime;
use bankshot_tests::{console_audio, data};

use super::Aux;
use crate::capacity::FRAME_SAMPLES;
use crate::settings::{AuxEffect, AuxSettings, Quality};

fn settings(effect: &str, values: &str) -> AuxSettings {
    let effect = match effect {
        "reverb" => AuxEffect::Reverb,
        "hi_reverb" => AuxEffect::HiReverb,
        "chorus" => AuxEffect::Chorus,
        _ => AuxEffect::Delay,
    };
    let mut aux = AuxSettings { effect, ..AuxSettings::default() };
    for (name, value) in console_audio::named_values(values) {
        match name {
            "coloration" => aux.reverb.coloration = value,
            "mix" => aux.reverb.mix = value,
            "time_s" => aux.reverb.time_s = value,
            "damping" => aux.reverb.damping = value,
            "pre_delay_s" => aux.reverb.pre_delay_ms = 1000.0 * value,
            "crosstalk" => aux.reverb.crosstalk = value,
            "delay_ms" => aux.chorus.delay_ms = value as u32,
            "variation_ms" => aux.chorus.variation_ms = value as u32,
            "period_ms" => aux.chorus.period_ms = value as u32,
            "left_ms" => aux.delay.time_ms[0] = value as u32,
            "right_ms" => aux.delay.time_ms[1] = value as u32,
            "feedback_percent" => aux.delay.feedback_percent = value as u32,
            _ => aux.delay.output_percent = value as u32,
        }
    }
    aux
}

fn error_db(row: &str) -> f64 {
    let fields = Vec::from_iter(row.split(','));
    let runtime = if fields[3] == "2.0.0" { Runtime::Prime1 } else { Runtime::Prime2 };
    let reference = console_audio::read(&format!("dsp/effects/{}", fields[0]));
    let mut audio = console_audio::read(&format!("dsp/effects/{}", fields[1]));
    audio.iter_mut().for_each(|side| side.resize(reference[0].len(), 0.0));
    let mut aux = Aux::new();
    aux.set(settings(fields[2], fields[4]), Quality::Console);
    let [left, right] = audio.each_mut().map(|side| side.as_chunks_mut::<FRAME_SAMPLES>().0);
    for (frame, (left, right)) in (0..).zip(left.iter_mut().zip(right)) {
        let mut sides = [*left, *right];
        aux.process(&mut sides, frame, runtime);
        [*left, *right] = sides;
    }
    console_audio::error_db(&audio, &reference)
}

#[test]
fn every_effect_is_within_50_db_of_the_consoles() {
    let index = data::text("dsp/effects/index.csv");
    let errors = index.lines().skip(1).map(|row| (error_db(row), row));
    let errors = Vec::from_iter(errors.inspect(|(db, row)| println!("{db:.1} dB: {row}")));
    assert_eq!(errors.len(), 11);
    assert!(errors.iter().all(|(db, _)| *db < -50.0));
}
