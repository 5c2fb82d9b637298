//! What the example discs do not show: the scan at a disc's size, and tables that they lack.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use bankshot_formats::Result;
use bankshot_formats::bank::writer::{BankWriter, Recording};
use bankshot_formats::bank::{Command, Effect};
use bankshot_formats::game::{Findings, Role, Watch};
use bankshot_formats::tree::{File, MemoryTree, Span, Tree};

use crate::data;

const MIB: u64 = 1 << 20;

/// Files of zeros, each with one song at an offset.
struct Sparse {
    files: Vec<File>,
    song: Vec<u8>,
    song_start: u64,
    bytes_read: AtomicU64,
}

impl Tree for Sparse {
    fn files(&self) -> &[File] {
        &self.files
    }

    fn read(&self, _: usize, range: Range<u64>) -> Result<Vec<u8>> {
        self.bytes_read.fetch_add(range.end - range.start, Ordering::Relaxed);
        let mut bytes = vec![0; (range.end - range.start) as usize];
        for (at, &byte) in (self.song_start..).zip(&self.song).filter(|it| range.contains(&it.0)) {
            bytes[(at - range.start) as usize] = byte;
        }
        Ok(bytes)
    }

    fn label(&self, file: usize) -> String {
        self.files[file].path.clone()
    }

    fn disk_path(&self, _: usize) -> &Path {
        Path::new("disc")
    }
}

fn sparse(sizes_mib: &[u64], song_start: u64) -> Arc<Sparse> {
    let file = |size: &u64| File::new(format!("level{size}.dat"), size * MIB);
    let files = sizes_mib.iter().map(file).collect();
    let song = data("games/unknown/files/f/river");
    Arc::new(Sparse { files, song, song_start, bytes_read: AtomicU64::new(0) })
}

fn search(tree: Arc<dyn Tree>, watch: &mut dyn Watch) -> Findings {
    let mut findings = Findings::default();
    findings.search(&tree, &vec![Role::OnDisc; tree.files().len()], watch);
    findings
}

/// Notes each share that it is told of, and cancels at one between its two.
struct Shares(Vec<f64>, Range<f64>);

impl Watch for Shares {
    fn step(&mut self, _: &Span, done: usize, total: usize) {
        self.0.push(done as f64 / total as f64);
    }

    fn is_cancelled(&self) -> bool {
        self.0.last().is_some_and(|share| self.1.contains(share))
    }
}

#[test]
fn the_scan_tells_its_progress_within_a_file_and_stops_when_it_is_cancelled() {
    let tree = sparse(&[160], 150 * MIB);
    let mut watch = Shares(Vec::new(), 0.0..0.0);
    assert_eq!(search(tree, &mut watch).songs.len(), 1);
    assert!(watch.0.is_sorted() && watch.0.iter().filter(|&&share| share > 0.0).count() >= 9);

    let tree = sparse(&[160], 150 * MIB);
    assert!(search(tree.clone(), &mut Shares(Vec::new(), 0.25..1.0)).songs.is_empty());
    assert!(tree.bytes_read.load(Ordering::Relaxed) < 80 * MIB);
}

#[test]
fn a_song_is_found_once_wherever_it_lies_among_the_pieces_that_are_read() {
    for start in [16 * MIB - 4, 16 * MIB, 17 * MIB, 18 * MIB - 64, 32 * MIB - 300] {
        let songs = search(sparse(&[35], start), &mut ()).songs;
        assert!(matches!(&songs[..], [song] if song.musyx().is_some()), "{start}");
    }
}

#[test]
fn the_scan_names_what_its_limit_leaves_out() {
    let found = search(sparse(&[1, 2000], 64), &mut ());
    let [warning] = &found.warnings[..] else { panic!("{:?}", found.warnings) };
    assert_eq!((found.songs.len(), &*warning.place.file().path), (1, "level2000.dat"));
    assert!(warning.cause.to_string().contains("1536 MiB"), "{}", warning.cause);
}

/// With one section, which holds rows of 20 bytes and then their texts.
fn program_with_names(address: u32, rows: &[(&str, u32)]) -> Vec<u8> {
    let mut table = Vec::new();
    let mut texts = Vec::new();
    for (name, word) in rows {
        let text = address + (20 * rows.len() + texts.len()) as u32;
        table.extend([text, *word, 0, 0, 0].map(u32::to_be_bytes).concat());
        texts.extend(name.bytes().chain([0]));
    }
    let mut header = [0; 64];
    header[0] = 0x100;
    header[18] = address;
    header[36] = (table.len() + texts.len()) as u32;
    [header.map(u32::to_be_bytes).concat(), table, texts].concat()
}

#[test]
fn paper_mario_names_its_effects_wherever_the_table_lies() {
    let mut bank = BankWriter::new("Effects");
    let sample = bank.add_sample(Recording::new(vec![1000; 28]));
    let object = bank.add_macro(Command::one_shot(sample));
    bank.add_effect_group([7, 8, 9].map(|id| Effect::new(id, object)));
    let [pool, project, directory, samples] = bank.to_raw_set();
    let rows = [
        ("SFX_A", 0x2000_0008),
        ("SONG", 0x1000_0007),
        ("SFX_B", 0x2000_0007),
        ("SFX_C", 0x2000_0009),
    ];
    for address in [0x8031_6B28, 0x8032_0000] {
        let own = |ending| data(&format!("games/paper-mario/files/sound/proj/pmario.{ending}"));
        let files = [
            ("pool", pool.clone()),
            ("proj", project.clone()),
            ("sdir", directory.clone()),
            ("samp", samples.clone()),
            ("slib", own("slib")),
            ("stbl", own("stbl")),
        ];
        let files = files.map(|(ending, bytes)| (format!("sound/proj/pmario.{ending}"), bytes));
        let program = ("sys/main.dol".to_owned(), program_with_names(address, &rows));
        let tree = MemoryTree::new(Path::new("disc"), files.into_iter().chain([program]));
        let found = search(Arc::new(tree), &mut ());
        let names = Vec::from_iter(found.banks[0].effect_names.iter().map(|(&id, it)| (id, &**it)));
        assert_eq!(names, [(7, "SFX_B"), (8, "SFX_A"), (9, "SFX_C")]);
    }
}
