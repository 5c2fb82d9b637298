//! Scala's files, as people save them.

use bankshot_engine::Tuning;
use bankshot_library::Result;
use bankshot_library::scala::{KeyboardMap, Scale, Temperament};
use proptest::prelude::proptest;

fn read(scale: Option<&[u8]>, map: Option<&[u8]>) -> Result<(Option<Tuning>, Vec<String>)> {
    let folder = tempfile::tempdir().unwrap();
    let mut warnings = Vec::new();
    let file = |name, bytes| {
        let path = folder.path().join(name);
        std::fs::write(&path, bytes).unwrap();
        path
    };
    let scale = scale.map(|it| Scale::open(&file("it.scl", it), &mut warnings)).transpose()?;
    let keyboard_map =
        map.map(|it| KeyboardMap::open(&file("it.kbm", it), &mut warnings)).transpose()?;
    Ok((Temperament { scale, keyboard_map }.tuning(), warnings))
}

#[track_caller]
fn assert_pitches(tuning: Option<Tuning>, first_key: usize, expected: &[Option<f64>]) {
    let rounded = |pitches: &[Option<f64>]| {
        Vec::from_iter(pitches.iter().map(|it| it.map(|it| (1000.0 * it).round())))
    };
    assert_eq!(rounded(&tuning.unwrap()[first_key..][..expected.len()]), rounded(expected));
}

#[test]
fn a_scale_reads_the_same_however_it_was_saved() {
    let plain = "! a.scl\nThree notes\n3\n350.0\n3/2\n2\n";
    let utf16: Vec<u8> =
        format!("\u{FEFF}{plain}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [
        plain.as_bytes(),
        plain.replace('\n', "\r\n").as_bytes(),
        plain.replace('\n', "\r").as_bytes(),
        format!("\u{FEFF}{plain}\x1A").as_bytes(),
        &utf16,
        b"! a.scl\nTemp\xE9rament \xE9gal\n 3 notes\n 350. cents ! r\xE9\n\t3/2!fifth\n2/1 octave",
        b"!\n\n3\n!\n350.0\n3 / 2\n\n2\n\n",
        b"\n! a blank line first\n12\n3\n350,0\n30000000000/20000000000 // big\n1200.0c\n",
    ] {
        let (tuning, warnings) = read(Some(bytes), None).unwrap();
        assert_pitches(tuning, 59, &[55.01955, 60.0, 63.5, 67.01955, 72.0].map(Some));
        assert_eq!(warnings, [""; 0]);
    }
}

#[test]
fn a_map_alone_tunes_equal_temperament() {
    let (tuning, _) =
        read(None, Some(b"0\r\n10 ! first\r\n70\r\n60\r\n69\r\n220 Hz\r\n0\r\n")).unwrap();
    assert_pitches(tuning, 69, &[Some(57.0), Some(58.0), None]);
}

#[test]
fn a_pattern_starts_on_the_middle_key_and_may_leave_out_its_silent_end() {
    let map = b"4\n0\n127\n62\n64\n440\n2\n0\nX\n1\n";
    let (tuning, _) = read(Some(b"Two\n2\n500.\n1100.\n"), Some(map)).unwrap();
    assert_pitches(tuning, 60, &[Some(58.0), None, Some(64.0), None, Some(69.0), None, Some(75.0)]);
}

#[test]
fn what_is_wrong_is_named_with_its_file_and_line() {
    let error =
        |scale: Option<&[u8]>, map: Option<&[u8]>| read(scale, map).unwrap_err().to_string();
    for (bytes, cause) in [
        (&b""[..], "it.scl: ends before the number of notes"),
        (b"Short\n3\n9/8\n2/1\n", "it.scl: ends before note 3 of 3"),
        (b"None\n0\n", "it.scl: line 2"),
        (b"Zero\n1\n3/0\n", "line 3: \"3/0\" cannot be note 1 of 1"),
        (b"Negative\n1\n-3/2\n", "line 3"),
        (b"Huge\n1\n99999999.0\n", "line 3"),
    ] {
        assert!(error(Some(bytes), None).contains(cause), "{}", error(Some(bytes), None));
    }
    assert!(
        error(None, Some(b"2\n0\n127\n60\n61\n440\n1\n0\nx\n"))
            .contains("it.kbm: its reference key 61 is unmapped")
    );
    assert!(error(None, Some(b"0\n0\n127\n60\n69\n0\n0\n")).contains("line 6"));
    let (_, warnings) = read(Some(b"Long\n1\n2/1\n3/1\n"), None).unwrap();
    assert!(warnings[0].contains("it.scl: holds more than its count says; line 4"));
}

proptest! {
    #[test]
    fn extreme_numbers_give_finite_pitches_or_an_error(
        scale in "x\n[1-3]\n((-?[0-9]{1,5}\\.|[0-9]{1,14}/[0-9]{1,14}|0\\.0*1)\n){3}",
        map in "[0-3]\n(-?[0-3]?[0-9]{1,4}\n){4}[0-9]{1,5}\n(-?[0-3]?[0-9]{1,4}\n){4}",
    ) {
        if let Ok((tuning, _)) = read(Some(scale.as_bytes()), Some(map.as_bytes())) {
            assert!(tuning.unwrap().iter().flatten().all(|pitch| pitch.is_finite()));
        }
    }
}
