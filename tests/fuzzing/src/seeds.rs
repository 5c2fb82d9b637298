//! Small, valid inputs for each target to start from.

use std::path::{Path, PathBuf};
use std::{fs, io};

use bankshot_engine::{Outputs, Settings};
use bankshot_formats::bank::writer::{BankWriter, Recording};
use bankshot_formats::bank::{
    Bank, Command, Effect, KeymapEntry, LayerEntry, Opcode, Runtime, SampleFormat, SongGroup, Table,
};
use bankshot_fuzzing::{
    N64_SAMPLE_MARK, archive, as_input, bank, container, disc, folder, game, korg_song, midi,
    musixx_song, musyx_song, n64_bank, n64_play, n64_rom, n64_song, play, rom, text,
};
use bankshot_library::catalogue::LoadedBank;
use bankshot_library::patch::{Nameable, Patch};
use bankshot_library::preset::vstpreset;
use walkdir::WalkDir;

use crate::images::in_every_container;
use crate::synthetic::{self, KorgSong, TRACK_END, bar, hex, object, packets, words};

type Inputs = Vec<Vec<u8>>;

type TargetBody = fn(&[u8]) -> bool;

/// In `tests/data/games`.
const GAMES: [&str; 12] = [
    "colosseum",
    "mario-golf",
    "mario-party-4",
    "mario-tennis",
    "paper-mario",
    "rebel-strike",
    "resident-evil",
    "resident-evil-0",
    "rogue-leader",
    "star-fox",
    "symphonia",
    "warioware",
];
const FOLDERS: [&str; 8] = [
    "unknown/files/a",
    "unknown/files/b",
    "unknown/files/c",
    "unknown/files/d",
    "unknown/files/e",
    "unknown/files/f",
    "resident-evil/files",
    "../mismatches/extracted/files",
];

pub(crate) struct Target {
    pub(crate) name: &'static str,
    pub(crate) run: TargetBody,
    pub(crate) seeds: Inputs,
}

pub(crate) fn targets() -> io::Result<[Target; 17]> {
    let opcodes = (0..128).filter_map(|code| Command([code; 8]).opcode());
    let banks = Inputs::from_iter(opcodes.map(|opcode| bank_with(opcode).to_agsc()));
    let (korg, n64): (Inputs, Inputs) =
        synthetic::containers().into_iter().partition(|file| matches!(file[0], 0xF0 | b'K'));
    let musyx = [files("musyx/songs", ".csng")?, files("musyx/other-writer", ".sng")?];
    let paks = ["prime1", "prime2", "filler"].map(|it| files(&format!("archives/{it}"), ".pak"));
    let paks = paks.into_iter().collect::<io::Result<Vec<Inputs>>>()?.concat();
    let images = in_every_container(&fs::read(data("archives/prime1.iso"))?);
    let images = Inputs::from_iter(images.into_iter().map(|(_, image)| image));
    let discs = [images, files("mismatches", ".gcz")?, files("games", ".iso")?];
    let texts =
        [files("musyx/cases", ".events.csv")?, files("reports", "cell.csv")?, saved_patches()];
    let target = |name: &'static str, run: TargetBody, seeds: Inputs| Target { name, run, seeds };
    Ok([
        target("bank", bank, [banks.clone(), files("musyx/banks", ".agsc")?].concat()),
        target("play", play, banks),
        target("musyx_song", musyx_song, musyx.concat()),
        target("musixx_song", musixx_song, files("scc", ".SNG")?),
        target("n64_song", n64_song, n64),
        target(
            "korg_song",
            korg_song,
            [korg, short_korg_dumps(), files("mismatches/korg", ".sng")?].concat(),
        ),
        target(
            "midi",
            midi,
            [files("musyx/other-writer", ".mid")?, files("reports", ".mid")?, midi_files()]
                .concat(),
        ),
        target("archive", archive, [paks, files("archives", ".iso")?].concat()),
        target("disc", disc, discs.concat()),
        target("container", container, containers()?),
        target("game", game, trees(&GAMES)?),
        target("folder", folder, trees(&FOLDERS)?),
        target("rom", rom, trees(&["rogue-n64.z64", "later-n64.v64", "rogue-pc"])?),
        target("n64_bank", n64_bank, n64_banks()?),
        target("n64_play", n64_play, n64_banks()?),
        target("n64_rom", n64_rom, files("n64/roms", "64")?),
        target("text", text, texts.concat()),
    ])
}

/// The inputs with which a target once found a fault.
pub(crate) fn findings(target: &str) -> io::Result<Inputs> {
    let folder = format!("fuzz/{target}");
    if data(&folder).exists() { files(&folder, "") } else { Ok(Vec::new()) }
}

fn data(folder: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../data").join(folder)
}

fn files(folder: &str, ending: &str) -> io::Result<Inputs> {
    let entries = fs::read_dir(data(folder))?.map(|entry| Ok(entry?.path()));
    let mut paths = entries.collect::<io::Result<Vec<PathBuf>>>()?;
    paths.retain(|path| path.to_string_lossy().ends_with(ending));
    paths.sort();
    paths.iter().map(fs::read).collect()
}

/// A zip archive, a gzip file, and a floppy without its empty sectors.
fn containers() -> io::Result<Inputs> {
    let mut floppy = fs::read(data("reports/songs.dsk"))?;
    floppy.truncate(12 << 10);
    Ok([files("reports/download", ".zip")?, files("reports", ".gz")?, vec![floppy]].concat())
}

/// Of several lengths, which give them each mixer and most effects.
fn n64_banks() -> io::Result<Inputs> {
    let control = fs::read(data("n64/main.ctl"))?;
    let input = [control, N64_SAMPLE_MARK.to_vec(), fs::read(data("n64/main.tbl"))?].concat();
    Ok((0..6).map(|step| [input.clone(), vec![0; 4 * step]].concat()).collect())
}

/// One input for each of these files or folders of `games`.
fn trees(roots: &[&str]) -> io::Result<Inputs> {
    let tree = |root: &&str| {
        let root = data(&format!("games/{root}"));
        let mut files = Vec::new();
        for entry in WalkDir::new(&root).sort_by_file_name() {
            let path = entry?.into_path();
            if path.is_file() {
                let inside = path.strip_prefix(root.parent().unwrap()).unwrap();
                files.push((inside.to_string_lossy().replace('\\', "/"), fs::read(&path)?));
            }
        }
        Ok(as_input(&files))
    };
    roots.iter().map(tree).collect()
}

/// A bank so small that a mutation is likely to hit its macros, one of which holds `opcode`.
/// The opcode also picks the runtime and the sample's format, so that the seeds have them all.
fn bank_with(opcode: Opcode) -> BankWriter {
    let formats =
        [SampleFormat::Adpcm, SampleFormat::SeekableAdpcm, SampleFormat::Pcm16, SampleFormat::Pcm8];
    let choice = opcode as usize;
    let runtime = if choice.is_multiple_of(3) { Runtime::Prime2 } else { Runtime::Prime1 };
    let mut bank = BankWriter { runtime, ..BankWriter::new("Seed") };
    let square = Recording::new([[8000; 14], [-8000; 14]].concat()).looped_from(3);
    let sample = bank.add_sample(square.stored_as(formats[choice % formats.len()]));
    let envelope = Command::dls_adsr(bank.add_table(Table::from_dls_adsr(2, 9, 2000, 9)));
    let plain = bank.add_macro([&[envelope][..], &Command::held_note(sample)].concat());
    let bare = Command::new(opcode);
    let filled = Command([1; 8]).with_byte(0, opcode as u8);
    let tried = [Command::start_sample(sample), bare, Command::wait_ms(3), filled];
    let tried = bank.add_macro(tried.into_iter().chain(Command::hold_and_release()));
    let mut programs = vec![tried, bank.add_layer([plain, tried].map(LayerEntry::new))];
    // A keymap is larger than all the rest.
    if choice.is_multiple_of(16) {
        bank.add_table(Table((0..128).collect()));
        programs.push(bank.add_keymap([(127, KeymapEntry::new(tried))]));
    }
    bank.add_song_group(SongGroup::with_programs(programs));
    bank.add_effect_group([Effect::new(0, plain)]);
    bank
}

/// Without the settings objects, whose size would draw most mutations away from the events.
fn short_korg_dumps() -> Inputs {
    let mut song = KorgSong::example();
    let drums = [object(0x0E, 0, 0, &[b'A'; 32]), object(0x0F, 0, 0, &song.patterns[0].concat())];
    song.master.splice(5.., [bar(3, 0x1F), TRACK_END]);
    let mut reversed = song.control_and_events().1;
    reversed.chunks_mut(8).for_each(<[u8]>::reverse);
    let midi = midi_files().swap_remove(0);
    let mut midi_dump = object(0, 0, midi.len() as u8 & 0x7F, &midi);
    midi_dump[4] = 0x7A;
    midi_dump[7] = (midi.len() >> 7) as u8;
    vec![drums.concat(), packets(1, &reversed), midi_dump]
}

/// In beats, in SMPTE time, and RIFF-wrapped.
fn midi_files() -> Inputs {
    let track = hex("00 FF 03 01 41  00 FF 58 04 03 02 18 08  00 C0 05  00 90 3C 50  10 3E 50
        00 FF 51 03 0F 42 40  00 A0 3C 01  00 B0 07 40  00 D0 10  00 E0 00 41  00 F0 02 01 F7
        60 80 3C 00  00 FF 2F 00");
    let track = [b"MTrk".into(), words(&[track.len()]), track].concat();
    let file = |division: &str| {
        [b"MThd".into(), hex("00 00 00 06 00 01 00 02"), hex(division), track.repeat(2)].concat()
    };
    let wrapped = [b"RIFF\0\0\0\0RMIDdata\0\0\0\0".into(), file("01 E0")].concat();
    vec![file("00 60"), file("E7 28"), wrapped]
}

fn saved_patches() -> Inputs {
    let agsc = bank_with(Opcode::SetAdsrFromControllers).to_agsc();
    let bank = LoadedBank { bank: Bank::from_agsc(&agsc).unwrap(), agsc };
    let mut patch = Patch::with_banks([&bank]).unwrap();
    patch.waves.truncate(1);
    let plain = patch.to_saved();
    patch.group = Some(0);
    patch.setup = Some(0);
    patch.knobs[0] = [(20, 1), (23, 127)].into();
    patch.rename(Nameable::Effect(0), "Named");
    let named = patch.to_saved();
    patch.mix.volume = 90;
    patch.kits[0] = vec![0, 7];
    patch.one_shots[0] = true;
    let preset = vstpreset(&patch, &Settings::default(), Outputs::Stereo);
    vec![plain.into(), named.into(), patch.to_saved().into(), preset]
}
