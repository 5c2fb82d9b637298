//! The voices against traces of the console's own runtime.

use std::collections::BTreeMap;

use bankshot_engine::{AuxEffect, Settings};
use bankshot_library::event_list::EventList;
use bankshot_library::patch::Patch;
use bankshot_library::performance::{Input, Options, Performance};
use bankshot_library::render::render;
use bankshot_library::trace::Trace;
use bankshot_tests::data;
use bankshot_tests::measure::{db, rms};

const PRIME_1: &str = "musyx/banks/main.prime1.agsc";
const PRIME_2: &str = "musyx/banks/main.prime2.agsc";

/// The columns from `pitch` on.
const COLUMNS: [&str; 11] = [
    "pitch", "env", "vol_l", "vol_r", "vol_s", "auxa_l", "auxa_r", "auxb_l", "auxb_r", "gain_l",
    "gain_r",
];

#[derive(Debug, Default)]
struct Play {
    /// Start, channel, key, sample, macro and first position.
    identity: [i64; 6],
    stop: Option<i64>,
    rows: BTreeMap<i64, Vec<i64>>,
}

impl Play {
    fn at(&self, ms: i64) -> &[i64] {
        self.rows.range(..=ms).next_back().unwrap().1
    }
}

fn plays(csv: &str) -> Vec<Play> {
    let mut plays: BTreeMap<i64, Play> = BTreeMap::new();
    for line in csv.lines().skip(1) {
        let fields: Vec<&str> = line.split(',').collect();
        let number = |column: usize| fields[column].parse::<i64>().unwrap();
        let play = plays.entry(number(1)).or_default();
        match fields[2] {
            "stop" => play.stop = Some(number(0)),
            _ => _ = play.rows.insert(number(0), (9..20).map(number).collect()),
        }
        if fields[2] == "start" {
            play.identity = [0, 4, 5, 7, 6, 8].map(number);
        }
    }
    let mut plays: Vec<Play> = plays.into_values().collect();
    plays.sort_by_key(|play| (play.identity, play.at(play.identity[0]).to_vec(), play.stop));
    plays
}

fn first_difference(ours: &str, theirs: &str) -> Option<String> {
    let (ours, theirs) = (plays(ours), plays(theirs));
    let identities = |plays: &[Play]| Vec::from_iter(plays.iter().map(|play| play.identity));
    if theirs.is_empty() || identities(&ours) != identities(&theirs) {
        return Some(format!("starts {:?}, not {:?}", identities(&ours), identities(&theirs)));
    }
    ours.iter().zip(&theirs).find_map(|(ours, theirs)| {
        let play = theirs.identity;
        let value = ours.rows.keys().chain(theirs.rows.keys()).find_map(|&ms| {
            let mut columns = COLUMNS.iter().zip(ours.at(ms).iter().zip(theirs.at(ms)));
            let (name, (is, was)) = columns.find(|(_, (is, was))| is != was)?;
            Some(format!("{play:?} at {ms} ms: {name} is {is}, not {was}"))
        });
        let stop = || format!("{play:?} stops at {:?}, not {:?}", ours.stop, theirs.stop);
        value.or((ours.stop != theirs.stop).then(stop))
    })
}

fn trace(input: Input<'_>, patch: &Patch, ms: u64) -> String {
    let mut csv = Vec::new();
    Trace::new(input, ms).unwrap().write(patch.sound(), &Settings::default(), &mut csv).unwrap();
    String::from_utf8(csv).unwrap()
}

/// A case or song from an index: its path without an ending, its setup and its length.
struct Case {
    stem: String,
    setup: u16,
    ms: u64,
}

impl Case {
    fn all(folder: &str) -> Vec<Self> {
        let index = data::text(&format!("musyx/{folder}/index.csv"));
        let case = |line: &str| {
            let fields: Vec<&str> = line.split(',').collect();
            let stem = format!("musyx/{folder}/{}", fields[0]);
            Self { stem, setup: fields[2].parse().unwrap(), ms: fields[3].parse().unwrap() }
        };
        index.lines().skip(1).map(case).collect()
    }

    fn with_input<T>(&self, play: impl FnOnce(Input<'_>) -> T) -> T {
        let events = format!("{}.events.csv", self.stem);
        if data::path(&events).exists() {
            play(Input::Events(&EventList::read(&data::read(&events)).unwrap()))
        } else {
            play(Input::Song(&data::song(&format!("{}.csng", self.stem))))
        }
    }

    fn difference(&self, bank: &str) -> Option<String> {
        let later = format!("{}.trace-2.0.3.csv", self.stem);
        let is_later = bank == PRIME_2 && data::path(&later).exists();
        let theirs = data::text(&if is_later { later } else { format!("{}.trace.csv", self.stem) });
        let ours = self.with_input(|input| trace(input, &data::patch(bank, self.setup), self.ms));
        first_difference(&ours, &theirs).map(|difference| format!("{}: {difference}", self.stem))
    }
}

fn assert_all_match(folder: &str, count: usize, bank: &str) {
    let cases = Case::all(folder);
    assert_eq!(cases.len(), count);
    let differences: Vec<String> = cases.iter().filter_map(|case| case.difference(bank)).collect();
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

#[test]
fn every_case_matches_the_earlier_runtime() {
    assert_all_match("cases", 105, PRIME_1);
}

#[test]
fn a_prime_2_bank_matches_the_later_runtime() {
    assert_all_match("cases", 105, PRIME_2);
}

#[test]
fn every_song_matches() {
    assert_all_match("songs", 9, PRIME_1);
    assert_all_match("songs", 9, PRIME_2);
}

#[test]
fn the_bank_and_song_that_amuse_wrote_match() {
    let (patch, song) = (
        data::patch("musyx/other-writer/bank.agsc", 64),
        data::song("musyx/other-writer/song.sng"),
    );
    let theirs = data::text("musyx/other-writer/song.trace.csv");
    assert_eq!(first_difference(&trace(Input::Song(&song), &patch, 2600), &theirs), None);
}

#[test]
fn the_comparison_notices_a_wrong_trace() {
    let theirs = data::text("musyx/cases/stopsample.trace.csv");
    assert_eq!(first_difference(&theirs, &theirs), None);
    for (right, wrong) in
        [("31920", "31921"), ("29490", "29491"), ("\n60,", "\n61,"), ("\n90,", "\n91,")]
    {
        assert!(first_difference(&theirs.replace(right, wrong), &theirs).is_some(), "{wrong}");
    }
}

#[test]
fn loudness_follows_the_model_within_2_db() {
    let mut settings = Settings::default();
    settings.aux[0].effect = AuxEffect::Off;
    let has_model = |case: &Case| data::path(&format!("{}.model.wav", case.stem)).exists();
    let cases: Vec<Case> =
        ["cases", "songs"].into_iter().flat_map(Case::all).filter(has_model).collect();
    assert_eq!(cases.len(), 7);
    for case in cases {
        let mut wav =
            hound::WavReader::open(data::path(&format!("{}.model.wav", case.stem))).unwrap();
        let model: Vec<f32> =
            wav.samples::<i16>().map(|it| f32::from(it.unwrap()) / 32768.0).collect();
        let options = Options {
            rate_hz: 32_000,
            seconds: Some(case.ms as f64 / 1000.0),
            ..Options::default()
        };
        let performance = case.with_input(|input| Performance::new(input, &options).unwrap());
        let [left, right] =
            render(performance, data::patch(PRIME_1, case.setup).sound(), &settings);
        let ours: Vec<f32> = left.into_iter().zip(right).flat_map(<[f32; 2]>::from).collect();
        assert!(rms(&model) > 0.01);
        // The model has 16 bits, so its own rounding decides below this.
        let level = |window: &[f32]| db(rms(window)).max(-75.0);
        for (index, (ours, model)) in ours.chunks(2 * 640).zip(model.chunks(2 * 640)).enumerate() {
            let (ours, model) = (level(ours), level(model));
            assert!(
                (ours - model).abs() <= 2.0,
                "{} at {} ms: {ours} dB, not {model}",
                case.stem,
                20 * index
            );
        }
    }
}
