//! Zip archives, gzip files and floppy images open as the folders that they would unpack to.

use std::io::{Cursor, Write};

use flate2::Compression;
use flate2::write::GzEncoder;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::sandbox::{BANK, DISC, SCC_SONG, SONG, Sandbox};

const FLOPPY: &str = "@reports/songs.dsk";
/// Where that image has its list of files, and the second cluster of its song.
const FLOPPY_ROOT: usize = 0xA00;
const SECOND_LINK: usize = 0x204;
const SHIFT_JIS_NAME: &[u8] = b"\x83\x65\x81\x5B\x83\x7D";

fn zip_by(method: CompressionMethod, files: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive.start_file(name, SimpleFileOptions::default().compression_method(method)).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub(crate) fn zip(files: &[(&str, Vec<u8>)]) -> Vec<u8> {
    zip_by(CompressionMethod::Deflated, files)
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn replaced(mut bytes: Vec<u8>, old: &[u8], new: &[u8]) -> Vec<u8> {
    while let Some(place) = bytes.windows(old.len()).position(|window| window == old) {
        bytes[place..place + new.len()].copy_from_slice(new);
    }
    bytes
}

/// Changes a field of each entry in an archive's directory.
fn with_entry_field(mut archive: Vec<u8>, offset: usize, value: &[u8]) -> Vec<u8> {
    let entries = (0..archive.len()).filter(|&place| archive[place..].starts_with(b"PK\x01\x02"));
    for entry in Vec::from_iter(entries) {
        archive[entry + offset..][..value.len()].copy_from_slice(value);
    }
    archive
}

/// The names and contents of the files that `input` exports.
fn exported(sandbox: &Sandbox, input: &str) -> Vec<(String, Vec<u8>)> {
    let out = Sandbox::new();
    sandbox.ok(&["export", input, "-o", out.path("out").to_str().unwrap()]);
    let files = out.list("out", "").into_iter();
    files.map(|name| (name.clone(), out.read(&format!("out/{name}")))).collect()
}

#[test]
fn a_song_exports_the_same_from_every_container() {
    let sandbox = Sandbox::new();
    let song = sandbox.read(SCC_SONG);
    let floppy = sandbox.read(FLOPPY);
    let litter = [("__MACOSX/._SCALE.SNG", song.clone()), ("read me.txt", b"Hello".to_vec())];
    sandbox
        .write("windows.zip", zip(&[&[("..\\a\\SCALE.SNG", song.clone())], &litter[..]].concat()));
    sandbox.write("stored", zip_by(CompressionMethod::Stored, &[("SCALE.SNG", song.clone())]));
    sandbox.write("nested.gz", gzip(&zip(&[("a.zip", zip(&[("a.dsk", floppy.clone())]))])));
    sandbox.write("SCALE.gz", [gzip(&song[..99]), gzip(&song[99..]), vec![0; 500]].concat());
    sandbox.write("no boot sector", [&[0; 512], &floppy[512..]].concat());
    let loose = exported(&sandbox, SCC_SONG);
    assert_eq!(loose.len(), 2);
    for input in [
        FLOPPY,
        "@reports/SCALE.SNG.gz",
        "@reports/download",
        "windows.zip",
        "stored",
        "nested.gz",
        "SCALE.gz",
        "no boot sector",
    ] {
        assert!(exported(&sandbox, input) == loose, "{input}");
    }
    assert!(
        sandbox
            .ok(&["inspect", FLOPPY])
            .stdout
            .contains("floppy disk image with 0 banks and 1 song")
    );
}

#[test]
fn a_packed_disc_or_raw_set_gives_what_the_unpacked_one_does() {
    let sandbox = Sandbox::new();
    sandbox.write("game.iso.gz", gzip(&sandbox.read(DISC)));
    sandbox.write("game.zip", zip(&[("game.rvz", sandbox.read("@archives/prime1.rvz"))]));
    let paks = ["AudioGrp.pak", "MidiData.pak"];
    sandbox.write(
        "paks.zip",
        zip(&paks.map(|it| (it, sandbox.read(&format!("@archives/prime1/{it}"))))),
    );
    let unpacked = exported(&sandbox, DISC);
    assert_eq!(unpacked.len(), 6);
    for input in ["game.iso.gz", "game.zip", "paks.zip"] {
        assert!(exported(&sandbox, input) == unpacked, "{input}");
    }
    let set = ["main.pool", "main.proj", "main.sdir", "main.samp"];
    sandbox.write("set.zip", zip(&set.map(|it| (it, sandbox.read(&format!("@musyx/banks/{it}"))))));
    let render = |bank| sandbox.render(&[SONG, "--bank", bank, "--seconds", "0.4"]);
    assert!(render("set.zip") == render(BANK));
}

#[test]
fn a_packed_midi_file_plays() {
    let sandbox = Sandbox::new();
    let [plain, bend] = ["plain", "bend"].map(|name| sandbox.read(&format!("@reports/{name}.mid")));
    sandbox.write("tune.mid.gz", gzip(&plain));
    sandbox.write("tunes.zip", zip(&[("a/plain.mid", plain), ("bend.mid", bend)]));
    let expected = sandbox.render(&["@reports/plain.mid"]);
    assert!(sandbox.render(&["tune.mid.gz"]) == expected);
    assert!(sandbox.render(&["tunes.zip", "--song", "PLAIN"]) == expected);
    sandbox.fails(&["render", "tunes.zip", "-o", "x.wav"], &["--song: plain, bend"]);
    sandbox.ok(&["render", "tunes.zip", "-o", "out"]);
    assert_eq!(sandbox.list("out", ""), ["bend.wav", "plain.wav"]);
}

#[test]
fn japanese_names_are_shown_and_written_properly() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.zip",
        replaced(zip(&[("abcdef.SNG", sandbox.read(SCC_SONG))]), b"abcdef", SHIFT_JIS_NAME),
    );
    sandbox.write("a.dsk", replaced(sandbox.read(FLOPPY), b"SCALE ", SHIFT_JIS_NAME));
    for input in ["a.zip", "a.dsk"] {
        assert!(sandbox.ok(&["inspect", input]).stdout.contains("Song テーマ\n"), "{input}");
        assert_eq!(exported(&sandbox, input)[0].0, "テーマ.mid");
    }
    sandbox.write("names.sng", replaced(sandbox.read(SCC_SONG), b"SQUARE", SHIFT_JIS_NAME));
    assert!(sandbox.ok(&["inspect", "names.sng", "--json"]).stdout.contains("\"テーマ\""));
}

#[test]
fn a_floppys_folders_are_read_and_a_damaged_file_costs_no_other() {
    let sandbox = Sandbox::new();
    let mut floppy = sandbox.read(FLOPPY);
    // The song's entry moves into a folder, which takes the first free cluster.
    let folder = 0x1800 + 5 * 1024;
    let link = 0x20A;
    floppy.copy_within(FLOPPY_ROOT..FLOPPY_ROOT + 32, folder);
    floppy[FLOPPY_ROOT..][..12].copy_from_slice(b"MUSIC      \x10");
    floppy[FLOPPY_ROOT + 26] = 7;
    floppy[link..link + 2].copy_from_slice(&[0xFF, 0xFF]);
    floppy.copy_within(folder..folder + 32, folder + 32);
    floppy[folder + 32..][..5].copy_from_slice(b"TWICE");
    sandbox.write("a.dsk", &floppy);
    sandbox
        .fails(&["export", "a.dsk", "-o", "out"], &["a.dsk: MUSIC/TWICE.SNG", "allocation table"]);
    assert_eq!(sandbox.list("out", ".mid"), ["SCALE.mid"]);
    floppy[SECOND_LINK] = 0x20;
    sandbox.write("circle.dsk", floppy);
    sandbox.fails(&["inspect", "circle.dsk"], &["MUSIC/SCALE.SNG", "allocation table"]);
}

#[test]
fn what_is_not_opened_is_named_wherever_it_lies() {
    let sandbox = Sandbox::new();
    let lha = sandbox.read("@reports/songs.lzh");
    let song = [("SCALE.SNG", sandbox.read(SCC_SONG))];
    let tar = [&[b'a'; 257][..], b"ustar", &[0; 250], &song[0].1].concat();
    let whole = zip(&song);
    for (bytes, words) in [
        (lha.clone(), "an LHA archive; unpack it first"),
        (zip(&[("in.lzh", lha)]), "in.lzh: seems to be an LHA archive"),
        (gzip(&tar), "a tar archive; unpack it first"),
        (whole[..whole.len() / 2].to_vec(), "damaged or cut short"),
        (gzip(&song[0].1)[..200].to_vec(), "damaged or cut short"),
        (with_entry_field(whole.clone(), 8, &[1]), "needs a password"),
        (with_entry_field(whole.clone(), 10, &[14]), "another method"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("folder/download", bytes);
        sandbox.fails(&["inspect", "folder/download"], &["download", words]);
        sandbox.fails(&["inspect", "folder"], &["holds no banks or songs", "download", words]);
        sandbox.copy(SCC_SONG, "folder/TUNE.SNG");
        sandbox.ok(&["export", "folder", "-o", "out"]).warns_once(&["download", words]);
    }
    sandbox.write("bad.zip", with_entry_field(whole, 16, &[0; 4]));
    sandbox.fails(&["inspect", "bad.zip"], &["bad.zip: SCALE.SNG", "damaged"]);
    sandbox.write("text.zip", zip(&[("a.txt", b"Hello".to_vec())]));
    sandbox.fails(&["inspect", "text.zip"], &["this zip archive holds no banks or songs"]);
}

#[test]
fn unpacking_has_limits() {
    let sandbox = Sandbox::new();
    let small = zip(&[("SCALE.SNG", sandbox.read(SCC_SONG))]);
    let deep = (0..4).fold(small.clone(), |inner, _| zip(&[("a.zip", inner)]));
    for (bytes, words) in [
        (deep, "limit on nesting"),
        (with_entry_field(small.clone(), 24, &[0, 0, 0, 0x70]), "limit on unpacked size"),
        (with_entry_field(small.clone(), 24, &[0, 0, 0, 0x10]), "limit on file size"),
        (with_entry_field(small, 24, &[0, 1, 0, 0]), "damaged"),
        (gzip(&vec![0; 1 << 20]).repeat(129), "limit on file size"),
    ] {
        sandbox.write("bomb", bytes);
        sandbox.fails(&["inspect", "bomb"], &["bomb", words]);
    }
}
