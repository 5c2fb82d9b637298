//! Damaged banks: what is lost, what is said, and that nothing panics.

use bankshot_formats::bank::listing::Line;
use bankshot_formats::bank::writer::{BankWriter, Recording};
use bankshot_formats::bank::{Bank, Effect, ObjectId, Runtime, is_agsc};
use bankshot_formats::{Error, limits};
use proptest::collection::vec;
use proptest::prelude::{ProptestConfig, any, proptest};
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::reading::{data, read_raw_set};
use crate::writing::{bank_of, small_bank};

const POOL: usize = 0;
const PROJECT: usize = 1;
const DIRECTORY: usize = 2;
const HUGE: [u8; 4] = [0x7F, 0, 0, 0];

fn offset_at(chunk: usize, field: usize) -> usize {
    u32::from_be_bytes(*small_bank().to_raw_set()[chunk][field..].first_chunk().unwrap()) as usize
}

fn read_patched(chunk: usize, offset: usize, bytes: &[u8]) -> Bank {
    let mut files = small_bank().to_raw_set();
    files[chunk][offset..offset + bytes.len()].copy_from_slice(bytes);
    read_raw_set(&files).unwrap()
}

/// The bank must be the small one, less what `remove` takes, with one warning.
#[track_caller]
fn assert_loses(bank: &Bank, warning: &str, remove: impl Fn(&mut Bank)) {
    let mut expected = read_raw_set(&small_bank().to_raw_set()).unwrap();
    remove(&mut expected);
    expected.warnings = vec![warning.to_owned()];
    assert_eq!(bank.warnings, expected.warnings);
    assert!(*bank == expected, "more than that was lost");
}

#[test]
fn a_damaged_sample_costs_that_sample() {
    let patches: [(usize, &[u8], &str); 6] = [
        (0x04, &HUGE, "its audio lies outside the sample data at offset 0x0"),
        (0x11, &[0x7F], "its audio lies outside the sample data at offset 0x0"),
        (0x10, &[9], "unknown sample format 9 at offset 0x0"),
        (0x14, &HUGE, "its loop starts after its end at offset 0x0"),
        (0x1C, &[0; 4], "its ADPCM coefficients are missing at offset 0x0"),
        (0x1C, &HUGE, "the sample directory is cut short at offset 0x7f000000"),
    ];
    for (offset, bytes, cause) in patches {
        let bank = read_patched(DIRECTORY, offset, bytes);
        assert_loses(&bank, &format!("skipped sample 0: {cause}"), |bank| {
            bank.samples.remove(0);
        });
    }
}

#[test]
fn a_record_of_impossible_size_costs_that_object() {
    type Removal = fn(&mut Bank);
    let removals: [(&str, Removal); 4] = [
        ("macro", |bank| _ = bank.pool.macros.pop_first()),
        ("table", |bank| _ = bank.pool.tables.pop_first()),
        ("keymap", |bank| _ = bank.pool.keymaps.pop_first()),
        ("layer", |bank| _ = bank.pool.layers.pop_first()),
    ];
    for (list, (kind, remove)) in removals.into_iter().enumerate() {
        for size in [0_u32, 7, 1 << 30] {
            let start = offset_at(POOL, 4 * list);
            let warning =
                format!("skipped a {kind}: impossible record size {size} at offset {start:#x}");
            assert_loses(&read_patched(POOL, start, &size.to_be_bytes()), &warning, remove);
        }
    }
}

#[test]
fn a_short_keymap_or_layer_costs_that_object() {
    let mut written = small_bank();
    written.pool.keymaps.get_mut(&0x4000).unwrap().truncate(10);
    let end = offset_at(POOL, 8) + 8 + 10 * 8;
    let warning = format!("skipped keymap 16384: its record is cut short at offset {end:#x}");
    let bank = read_raw_set(&written.to_raw_set()).unwrap();
    assert_loses(&bank, &warning, |bank| _ = bank.pool.keymaps.pop_first());

    let count = offset_at(POOL, 12) + 8;
    let end = count + 4 + 12;
    let warning = format!("skipped layer 32768: its record is cut short at offset {end:#x}");
    let bank = read_patched(POOL, count, &[0, 0, 0, 2]);
    assert_loses(&bank, &warning, |bank| _ = bank.pool.layers.pop_first());
}

#[test]
fn a_damaged_group_costs_that_group() {
    let bank = read_patched(PROJECT, 6, &[0, 5]);
    assert_loses(&bank, "skipped a group: unknown type 5 at offset 0x6", |bank| {
        bank.groups.remove(0);
    });
    let warning =
        "skipped any later groups: the link to the next group leads nowhere at offset 0x0";
    assert_loses(&read_patched(PROJECT, 0, &HUGE), warning, |bank| bank.groups.truncate(1));
}

#[test]
fn a_misplaced_table_of_a_group_costs_that_table() {
    let fields = [
        (0x1C, "programs of group 0", [0, 3, 1, 2]),
        (0x20, "drum programs of group 0", [3, 0, 1, 2]),
        (0x24, "setups of group 0", [3, 3, 0, 2]),
        (offset_at(PROJECT, 0) + 0x1C, "effects of group 1", [3, 3, 1, 0]),
    ];
    for (field, table, counts) in fields {
        let bank = read_patched(PROJECT, field, &HUGE);
        let song = bank.groups[0].song().unwrap();
        let effects = bank.groups[1].effects();
        assert_eq!(
            [song.pages.len(), song.drum_pages.len(), song.setups.len(), effects.len()],
            counts
        );
        assert_eq!(bank.warnings.len(), 1);
        assert!(bank.warnings[0].starts_with(&format!("skipped some {table}: ")));
    }
}

#[test]
fn a_wrecked_bank_gets_a_short_list_of_warnings() {
    let mut written = BankWriter::new("Wrecked");
    (0..100).for_each(|_| _ = written.add_sample(Recording::new(vec![1; 20])));
    let [pool, project, directory, _] = written.to_raw_set();
    let bank = read_raw_set(&[pool, project, directory, vec![]]).unwrap();
    assert_eq!(bank.warnings[32..], ["skipped 68 more damaged objects"]);
}

#[test]
fn an_unreadable_file_gets_its_cause_and_offset() {
    let error = |bytes: &[u8]| Bank::from_agsc(bytes).unwrap_err().to_string();
    let [first, second] = [1, 2].map(|game| data(&format!("banks/main.prime{game}.agsc")));
    assert_eq!(error(&first[..9]), "a name in the AGSC header has no end at offset 0x7");
    assert_eq!(error(&first[..14]), "the AGSC file is cut short at offset 0xc");
    let short_pool = "the pool needs 11528 bytes, but only 84 are left at offset 0x10";
    assert_eq!(error(&first[..100]), short_pool);
    let short_samples =
        "the sample data needs 20864 bytes, but only 20863 are left at offset 0x3837";
    assert_eq!(error(&second[..second.len() - 1]), short_samples);
}

#[test]
fn a_warning_gives_the_offset_in_the_whole_file() {
    let mut file = data("banks/main.prime1.agsc");
    file[0x20..0x24].fill(0);
    let warning = "skipped a macro: impossible record size 0 at offset 0x20";
    assert_eq!(Bank::from_agsc(&file).unwrap().warnings, [warning]);
}

#[test]
fn samples_that_share_their_data_cannot_decode_without_bound() {
    let mut files = bank_of(Recording::new(vec![0; 1 << 20])).to_raw_set();
    files[DIRECTORY] = files[DIRECTORY][..0x20].repeat(200);
    assert_eq!(read_raw_set(&files), Err(Error::OverLimit(limits::DECODED_SAMPLES)));
}

#[test]
fn too_many_entries_are_refused() {
    let mut written = BankWriter::new("Crowded");
    for _ in 0..5 {
        written.add_effect_group((0..60_000).map(|id| Effect::new(id, ObjectId(0))));
    }
    assert_eq!(Bank::from_agsc(&written.to_agsc()), Err(Error::OverLimit(limits::BANK_ENTRIES)));
}

/// Uses everything that a player or an editor would.
fn use_all_of(bank: &Bank) {
    for sample in &bank.samples {
        let (first_pass, later_passes) = sample.passes(true);
        assert!(first_pass.len() <= sample.pcm().len() + 1);
        assert_eq!(later_passes.is_empty(), sample.loop_range().is_none());
    }
    for adsr in bank.pool.tables.values().filter_map(|table| table.dls_adsr()) {
        std::hint::black_box((adsr.attack_ms(127), adsr.decay_ms(127)));
    }
    assert!(bank.pool.keymaps.values().all(|keys| keys.len() == 128));
    assert!(
        bank.pool.macros.values().flatten().all(|&step| !Line::new(step).description.is_empty())
    );
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_mutated_bank_loads_or_is_refused(
        runtime in select(vec![Runtime::Prime1, Runtime::Prime2]),
        patches in vec((any::<Index>(), select(vec![0, 1, 8, 0x7F, 0x80, 0xFF]), 1..5_usize), 1..24),
        kept in proptest::option::weighted(0.1, any::<Index>()),
    ) {
        let mut file = BankWriter { runtime, ..small_bank() }.to_agsc();
        for (position, byte, count) in patches {
            let start = position.index(file.len() - count);
            file[start..start + count].fill(byte);
        }
        file.truncate(kept.map_or(file.len(), |kept| kept.index(file.len())));
        std::hint::black_box(is_agsc(&file));
        match Bank::from_agsc(&file) {
            Ok(bank) => use_all_of(&bank),
            Err(error) => assert!(matches!(error, Error::Malformed { .. } | Error::OverLimit(_))),
        }
    }
}
