//! The N64 engine against the console's own library and microcode.

use std::io::Cursor;

use bankshot_clips::{Playback, TimedKind};
use bankshot_engine::{
    Event, MidiEvent, N64VoiceEvent, Outputs, Player, Quality, Rack, Settings, TimedEvent,
    TimedKeyPressure,
};
use bankshot_formats::n64::{Effect, Mixer};
use bankshot_tests::data;
use bankshot_tests::likeness::{Likeness, NOTES};

const RATE_HZ: u32 = 22_050;

struct Case {
    name: String,
    midi: String,
    seconds: f64,
    voices: usize,
    effect: Effect,
    mixer: Mixer,
}

fn cases() -> Vec<Case> {
    let index = data::text("n64/cases/index.csv");
    let case = |row: &str| {
        let fields = Vec::from_iter(row.split(','));
        Case {
            name: fields[0].to_owned(),
            midi: fields[1].to_owned(),
            seconds: fields[2].parse().unwrap(),
            voices: fields[3].parse().unwrap(),
            effect: *Effect::ALL.iter().find(|it| it.name() == fields[4]).unwrap(),
            mixer: *Mixer::ALL.iter().find(|it| it.name() == fields[5]).unwrap(),
        }
    };
    let cases = Vec::from_iter(index.lines().skip(1).map(case));
    assert_eq!(cases.len(), 24);
    cases
}

impl Case {
    fn player(&self, rate_hz: u32, quality: Quality) -> Player {
        let sound = data::n64_sound("n64/main.ctl", 0, |playback| {
            playback.effect = self.effect;
            playback.mixer = self.mixer;
        });
        let settings = Settings { voices: self.voices, quality, ..Settings::default() };
        let mut rack = Rack::new(rate_hz, Outputs::Stereo, sound.into(), &settings);
        rack.keep_controller_order(true);
        let mut events = Vec::new();
        let mut pressures = Vec::new();
        for timed in
            Playback::read(&data::read(&format!("n64/cases/{}", self.midi))).unwrap().events
        {
            let TimedKind::Midi(bytes) = timed.kind else { continue };
            let sample = (timed.seconds * f64::from(rate_hz)).round() as u64;
            let event = MidiEvent::from_bytes(bytes).map(Event::Midi);
            events.extend(event.map(|event| TimedEvent { sample, event }));
            pressures.extend(TimedKeyPressure::from_bytes(sample, bytes));
        }
        Player::new(rack, events).with_key_pressures(pressures)
    }

    /// Without the latency.
    fn render(&self, player: &mut Player) -> [Vec<f32>; 2] {
        let latency = player.rack().latency();
        let length = (self.seconds * f64::from(player.rack().rate_hz())).round() as usize;
        let [mut left, mut right] = [(); 2].map(|()| vec![0.0; latency + length]);
        player.render(&mut left, &mut right);
        [left.split_off(latency), right.split_off(latency)]
    }

    fn expected(&self) -> [Vec<f32>; 2] {
        let wav = data::gunzipped(&format!("n64/cases/{}.wav.gz", self.name));
        let samples = hound::WavReader::new(Cursor::new(wav)).unwrap().into_samples::<i16>();
        let both = Vec::from_iter(samples.map(|it| f32::from(it.unwrap()) / 32768.0));
        [0, 1].map(|side| both.iter().skip(side).step_by(2).copied().collect())
    }
}

fn row(event: &N64VoiceEvent) -> String {
    let N64VoiceEvent { frame, event: what, play, channel, key, sample, step, .. } = event;
    let N64VoiceEvent { volume, ramp_frames, pan, mix, .. } = event;
    format!(
        "{frame},{what},{play},{channel},{key},{sample},{step},{volume},{ramp_frames},{pan},{mix}"
    )
}

/// On one frame, only the order within a play counts.
fn in_order(mut rows: Vec<String>) -> Vec<String> {
    let number =
        |row: &str, column: usize| row.split(',').nth(column).unwrap().parse::<u64>().unwrap();
    rows.sort_by_key(|row| (number(row, 0), number(row, 2)));
    rows
}

#[test]
fn every_voice_is_told_what_the_consoles_player_tells_it() {
    for case in cases() {
        // Every event of the cases lies on a millisecond.
        let mut player = case.player(32_000, Quality::Console);
        player.rack().take_n64_trace();
        case.render(&mut player);
        let mut events = player.rack().take_n64_trace();
        events.retain(|event| (event.frame as f64) < case.seconds * f64::from(RATE_HZ));
        let expected = data::text(&format!("n64/cases/{}.trace.csv", case.name));
        let expected = in_order(expected.lines().skip(1).map(str::to_owned).collect());
        let rows = in_order(events.iter().map(row).collect());
        for (row, expected) in rows.iter().zip(&expected) {
            assert_eq!(row, expected, "{}", case.name);
        }
        assert_eq!(rows.len(), expected.len(), "{}", case.name);
    }
}

#[test]
fn every_case_sounds_as_on_the_microcode() {
    let mut failures = Vec::new();
    for case in cases() {
        let expected = case.expected();
        for rate_hz in [RATE_HZ, 44_100, 48_000] {
            let audio = case.render(&mut case.player(rate_hz, Quality::Console));
            let likeness = Likeness::of(&audio, rate_hz, &expected, RATE_HZ, NOTES);
            println!("{} at {rate_hz} Hz: {likeness}", case.name);
            if !likeness.is_enough() {
                failures.push(format!("{} at {rate_hz} Hz: {likeness}", case.name));
            }
        }
        let silence = [(); 2].map(|()| vec![0.0; expected[0].len()]);
        assert!(!Likeness::of(&silence, RATE_HZ, &expected, RATE_HZ, NOTES).is_enough());
    }
    assert_eq!(failures, [""; 0]);
}

#[test]
fn another_mixer_or_effect_is_told_apart() {
    let mut cases = cases();
    cases.retain(|case| ["envelope", "envelope-straight", "smallroom"].contains(&&*case.name));
    for (case, (mixer, effect)) in cases.into_iter().zip([
        (Mixer::Straight, Effect::None),
        (Mixer::Rare, Effect::None),
        (Mixer::Curved, Effect::BigRoom),
    ]) {
        let case = Case { mixer, effect, ..case };
        let audio = case.render(&mut case.player(RATE_HZ, Quality::Console));
        assert!(!Likeness::of(&audio, RATE_HZ, &case.expected(), RATE_HZ, NOTES).is_enough());
    }
}

#[test]
fn clean_quality_keeps_the_envelopes_and_the_effects() {
    let kept = ["envelope", "envelope-rare", "slow", "tremolo", "loops", "echo", "smallroom"];
    for case in cases().into_iter().filter(|case| kept.contains(&&*case.name)) {
        let audio = case.render(&mut case.player(48_000, Quality::Clean));
        let level = |audio: &[Vec<f32>; 2]| bankshot_tests::measure::rms(&audio.concat());
        let error_db = bankshot_tests::measure::db(level(&audio) / level(&case.expected()));
        assert!(error_db.abs() < 0.75, "{}: {error_db:.2} dB", case.name);
    }
}
