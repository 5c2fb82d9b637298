//! Control files and sample data that are wrong.

use bankshot_formats::n64::{Bank, ControlFile};

use crate::{data, loose, only_failure, set_word, word};

/// The offsets of the records of program 0's first sound, whose wave is VADPCM with a loop.
struct Records {
    bank: usize,
    instrument: usize,
    envelope: usize,
    wave: usize,
    looped: usize,
    codebook: usize,
}

/// The example bank after a change: its warnings, or why it is refused.
fn outcome(change: impl Fn(&mut [u8], &Records)) -> Result<String, String> {
    let mut control = data("main.ctl");
    let at = |offset: usize| word(&control, offset);
    let bank = at(4);
    let instrument = at(bank + 12);
    let sound = at(instrument + 16);
    let wave = at(sound + 8);
    let records = Records {
        bank,
        instrument,
        envelope: at(sound),
        wave,
        looped: at(wave + 12),
        codebook: at(wave + 16),
    };
    change(&mut control, &records);
    let findings = loose(&control, &data("main.tbl"));
    let found = findings.n64_banks.first().ok_or_else(|| only_failure(&findings))?;
    let (_, bank) = found.load().map_err(|it| format!("{}: {}", it.place, it.cause))?;
    Ok(bank.warnings.join("; "))
}

#[test]
fn what_is_repaired_gets_a_warning() {
    let warns = |words: &str, change: fn(&mut [u8], &Records)| {
        let warnings = outcome(change).unwrap();
        assert!(warnings.contains(words), "{words}: {warnings}");
    };
    warns("22050 Hz", |bytes, at| set_word(bytes, at.bank + 4, 0));
    warns("above 127", |bytes, at| bytes[at.instrument] = 200);
    warns("flags", |bytes, at| bytes[at.instrument + 3] = 1);
    warns("only its game knows", |bytes, at| bytes[at.instrument + 8] = 200);
    warns("negative attack", |bytes, at| bytes[at.envelope] = 0xFF);
    warns("shortened", |bytes, at| set_word(bytes, at.looped + 4, 1 << 20));
    warns("holds no samples", |bytes, at| set_word(bytes, at.looped + 4, 0));
}

#[test]
fn a_length_past_the_last_whole_block_is_usual() {
    let longer = |bytes: &mut [u8], at: &Records| {
        set_word(bytes, at.wave + 4, word(bytes, at.wave + 4) / 9 * 9 + 1);
    };
    assert_eq!(outcome(longer), Ok(String::new()));
}

#[test]
fn damage_is_named_with_its_file() {
    let fails = |words: &str, change: fn(&mut [u8], &Records)| {
        let error = outcome(change).unwrap_err();
        assert!(error.contains(words), "{words}: {error}");
    };
    fails("main.ctl: a bank needs 12 bytes", |bytes, _| set_word(bytes, 4, 1 << 20));
    fails("main.ctl: a bank's list of instruments has -", |bytes, at| bytes[at.bank] = 0xFF);
    fails("main.ctl: unknown wave format 7", |bytes, at| bytes[at.wave + 8] = 7);
    fails("main.ctl: a codebook has order 3", |bytes, at| set_word(bytes, at.codebook, 3));
    fails("main.ctl: this N64 control file holds no banks", |bytes, _| bytes[3] = 0);
    fails("main.tbl: the sample data is cut short", |bytes, at| set_word(bytes, at.wave, 1 << 20));
    fails("main.tbl: the sample data is damaged", |bytes, at| set_word(bytes, at.wave, 3952));
}

#[test]
fn no_cut_or_changed_byte_makes_a_panic() {
    let (saved, _) = loose(&data("main.ctl"), &data("main.tbl")).n64_banks[0].load().unwrap();
    let control = data("main.ctl");
    for place in 0..control.len() - 16 {
        assert!(ControlFile::read(&control[..place]).is_err(), "{place}");
        assert!(Bank::from_saved(&saved[..place * 10]).is_err(), "{place}");
        let mut changed = saved.clone();
        changed[place] ^= 0x80 >> (place % 3);
        for sample in Bank::from_saved(&changed).iter().flat_map(Bank::samples) {
            assert!(sample.run_from(u64::MAX).len() <= sample.pcm().len());
        }
    }
}

#[test]
fn lists_that_are_named_again_and_again_pass_a_limit() {
    let bank = 4 + 4 * 1000;
    let mut control = vec![0; bank + 12 + 4 * 0x7F00];
    control[..4].copy_from_slice(b"B1\x03\xE8");
    (0..1000).for_each(|slot| set_word(&mut control, 4 + 4 * slot, bank));
    control[bank] = 0x7F;
    assert!(ControlFile::read(&control).unwrap_err().to_string().contains("bank entries"));
}
