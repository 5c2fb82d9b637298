//! Reading, decoding and saving the example bank.

use bankshot_formats::n64::{Bank, Effect, Mixer, Playback, Sample};

use crate::{data, load, loose, only_failure, search, table};

fn example() -> (Vec<u8>, Bank) {
    load(&loose(&data("main.ctl"), &data("main.tbl")).n64_banks[0])
}

fn sample_at(bank: &Bank, offset: usize) -> &Sample {
    &bank.samples()[bank.outline().waves.iter().position(|wave| wave.offset == offset).unwrap()]
}

fn played(sample: &Sample, most: usize) -> Vec<i16> {
    let mut played = Vec::new();
    while let run @ [_, ..] = sample.run_from(played.len() as u64)
        && played.len() < most
    {
        played.extend(run);
    }
    played
}

#[test]
fn every_wave_decodes_to_its_digest() {
    let (_, bank) = example();
    let rows = table("samples.csv");
    assert_eq!(bank.samples().len(), rows.len());
    assert_eq!(bank.warnings, [""; 0]);
    for row in rows {
        let sample = sample_at(&bank, row["sample"].parse().unwrap());
        let bytes = Vec::from_iter(sample.pcm().iter().flat_map(|it| it.to_le_bytes()));
        assert_eq!(format!("{:08x}", crc32fast::hash(&bytes)), row["crc32"], "{}", row["name"]);
        let looped = sample
            .looped()
            .map(|it| format!("{:?} {}", it.samples, it.repeats.map_or(-1, i64::from)));
        let stated = format!("{}..{} {}", row["loop_start"], row["loop_end"], row["loop_count"]);
        assert_eq!(looped.as_deref().unwrap_or(".. "), stated);
    }
}

#[test]
fn a_counted_loop_is_followed_by_the_rest_of_its_wave() {
    let (_, bank) = example();
    let sample = sample_at(&bank, 17_624);
    let pcm = sample.pcm();
    assert_eq!(played(sample, 20_000), [&pcm[..2680], &pcm[1000..2680], &pcm[1000..]].concat());
}

#[test]
fn a_loop_state_that_differs_changes_every_pass_but_the_first() {
    let (_, bank) = example();
    let sample = sample_at(&bank, 28_904);
    let played = played(sample, 1345);
    assert_eq!(played[..505], sample.pcm()[..505]);
    assert_ne!(played[505..516], sample.pcm()[85..96]);
    assert_eq!(played[505..925], played[925..1345]);
}

#[test]
fn a_saved_bank_keeps_its_instruments_and_how_it_is_played() {
    let found = &loose(&data("main.ctl"), &data("main.tbl")).n64_banks[0];
    let (saved, bank) = load(found);
    assert_eq!(bank.outline(), &found.outline);
    assert_eq!(Bank::playback_of(&saved), Ok(Playback::new(Mixer::Curved, 22_050)));
    let mut playback = Playback::new(Mixer::Rare, 32_000);
    playback.effect = Effect::Flange;
    let samples = data("main.tbl");
    let changed = Bank::save(&found.outline, playback, |it| Ok(samples[it].to_vec())).unwrap();
    assert_eq!(Bank::playback_of(&changed), Ok(playback));
    assert_eq!(Bank::from_saved(&changed), Ok(bank));
}

#[test]
fn a_saved_bank_holds_only_the_sample_data_that_it_uses() {
    let padded = [data("main.tbl"), vec![1; 100_000]].concat();
    assert_eq!(loose(&data("main.ctl"), &padded).n64_banks[0].load().unwrap().0, example().0);
    let rom = search(&[("packed.z64", &data("roms/packed.z64"))]);
    let (saved, bank) = load(&rom.n64_banks[1]);
    assert!(bank.samples().len() < rom.n64_banks[1].outline.waves.len());
    let samples: usize = bank.samples().iter().map(|sample| sample.pcm().len()).sum();
    assert!(saved.len() < 2 * samples + 1500, "{} bytes for {samples} samples", saved.len());
}

#[test]
fn the_two_files_find_each_other_by_name_in_any_case() {
    let control = data("main.ctl");
    let samples = data("main.tbl");
    for files in [
        [("Music.ctl", &control[..]), ("MUSIC.TBL", &samples)],
        [("music.tbl", &samples), ("Music.CTL", &control)],
        [("music_ctl.bin", &control), ("music_tbl.bin", &samples)],
    ] {
        let findings = search(&files);
        assert!(findings.failures.is_empty() && findings.n64_banks[0].is_given);
        assert_eq!(findings.n64_banks[0].load().unwrap().0, example().0);
    }
    assert!(only_failure(&search(&[("a.ctl", &control)])).contains("sample data (a.tbl)"));
    assert!(only_failure(&search(&[("a.tbl", &samples)])).contains("control file a.ctl"));
}
