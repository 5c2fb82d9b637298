//! Console quality against the output of the console's own microcode, sample by sample.

use bankshot_engine::{AuxEffect, AuxSettings, Settings};
use bankshot_library::event_list::EventList;
use bankshot_library::performance::{Input, Options, Performance};
use bankshot_library::render::render;
use bankshot_tests::{console_audio, data};

fn aux(effect: &str, parameters: &str) -> AuxSettings {
    let effect = match effect {
        "reverb" => AuxEffect::Reverb,
        "hi_reverb" => AuxEffect::HiReverb,
        "chorus" => AuxEffect::Chorus,
        "delay" => AuxEffect::Delay,
        _ => AuxEffect::Off,
    };
    let mut aux = AuxSettings { effect, ..AuxSettings::default() };
    for (name, value) in console_audio::named_values(parameters) {
        match name {
            "reverb_coloration" => aux.reverb.coloration = value,
            "reverb_mix" => aux.reverb.mix = value,
            "reverb_time" => aux.reverb.time_s = value,
            "reverb_damping" => aux.reverb.damping = value,
            "reverb_pre_delay" => aux.reverb.pre_delay_ms = value,
            "reverb_crosstalk" => aux.reverb.crosstalk = value,
            "chorus_delay" => aux.chorus.delay_ms = value as u32,
            "chorus_variation" => aux.chorus.variation_ms = value as u32,
            "chorus_period" => aux.chorus.period_ms = value as u32,
            "delay_left" => aux.delay.time_ms[0] = value as u32,
            "delay_right" => aux.delay.time_ms[1] = value as u32,
            "delay_feedback" => aux.delay.feedback_percent = value as u32,
            "delay_output" => aux.delay.output_percent = value as u32,
            _ => panic!("there is no parameter {name}"),
        }
    }
    aux
}

/// `row` is one of the index.
fn error_db(row: &[&str]) -> f64 {
    let events = EventList::read(&data::read(&format!("dsp/cases/{}.events.csv", row[0]))).unwrap();
    let seconds = Some(row[2].parse::<f64>().unwrap() / 1000.0);
    let options = Options { rate_hz: 32_000, seconds, ..Options::default() };
    let performance = Performance::new(Input::Events(&events), &options).unwrap();
    let mut settings = Settings::default();
    settings.aux[0] = aux(row[3], row[4]);
    let audio = render(performance, data::patch(&format!("dsp/{}", row[1]), 0).sound(), &settings);
    console_audio::error_db(&audio, &console_audio::read(&format!("dsp/cases/{}.wav", row[0])))
}

#[test]
fn every_required_case_is_within_50_db() {
    let index = data::text("dsp/cases/index.csv");
    let rows = index.lines().map(|line| Vec::from_iter(line.split(',')));
    let required = rows.filter(|row| row[5] == "yes");
    let mut errors = Vec::from_iter(required.map(|row| (error_db(&row), row[0])));
    errors.sort_by(|a, b| a.0.total_cmp(&b.0));
    errors.iter().for_each(|(db, case)| println!("{case}: {db:.1} dB"));
    assert_eq!(errors.len(), 48);
    assert!(errors.iter().all(|(db, _)| *db < -50.0));
}

#[test]
fn the_measure_notices_silence_and_one_sample_of_delay() {
    let reference = console_audio::read("dsp/cases/chord.wav");
    let silence = reference.clone().map(|side| vec![0.0; side.len()]);
    let late = reference.clone().map(|side| [vec![0.0], side].concat());
    assert_eq!(console_audio::error_db(&silence, &reference), 0.0);
    assert!(console_audio::error_db(&late, &reference) > -30.0);
}
