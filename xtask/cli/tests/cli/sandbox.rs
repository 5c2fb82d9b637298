//! A folder of its own for each test, in which the command runs.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use midly::{MidiMessage, Smf, TrackEventKind};
use serde_json::Value;
use tempfile::TempDir;

pub(crate) const BANK: &str = "@musyx/banks/main.prime1.agsc";
pub(crate) const SONG: &str = "@musyx/songs/plain.csng";
pub(crate) const SCC_SONG: &str = "@scc/SCALE.SNG";
pub(crate) const MIDI: &str = "@musyx/other-writer/song.mid";
pub(crate) const DISC: &str = "@archives/prime1.iso";

pub(crate) struct Sandbox(TempDir);

#[derive(Debug)]
pub(crate) struct Run {
    pub(crate) status: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Run {
    /// Expects one line on standard error: a warning with each of `words`.
    #[track_caller]
    pub(crate) fn warns_once(&self, words: &[&str]) {
        let is_one = self.stderr.lines().count() == 1 && self.stderr.starts_with("warning: ");
        assert!(
            is_one && words.iter().all(|it| self.stderr.contains(it)),
            "{words:?}: {}",
            self.stderr
        );
    }
}

impl Sandbox {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A name that begins with @ is one of the test data.
    pub(crate) fn path(&self, name: &str) -> PathBuf {
        match name.strip_prefix('@') {
            Some(name) => Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/data").join(name),
            None => self.0.path().join(name),
        }
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub(crate) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub(crate) fn copy(&self, from: &str, to: &str) {
        self.write(to, self.read(from));
    }

    pub(crate) fn copy_folder(&self, from: &str, to: &str) {
        for name in self.list(from, "") {
            let from = format!("{from}/{name}");
            let to = format!("{to}/{name}");
            if self.path(&from).is_dir() {
                self.copy_folder(&from, &to)
            } else {
                self.copy(&from, &to)
            }
        }
    }

    /// Changes a file in place.
    pub(crate) fn edit(&self, name: &str, change: impl FnOnce(&mut Vec<u8>)) {
        let mut bytes = self.read(name);
        change(&mut bytes);
        self.write(name, bytes);
    }

    /// What `inspect --json` prints, whatever its status.
    pub(crate) fn report(&self, input: &str) -> Value {
        let run = self.run(&["inspect", input, "--json"]);
        serde_json::from_str(&run.stdout).unwrap_or_else(|_| panic!("{input}: {}", run.stderr))
    }

    /// The state in a preset, with its patch taken out of its string.
    pub(crate) fn preset(&self, name: &str) -> Value {
        let file = self.read(name);
        let end = u64::from_le_bytes(file[40..48].try_into().unwrap()) as usize;
        let mut state: Value = serde_json::from_slice(&file[48..end]).unwrap();
        state["patch"] = serde_json::from_str(state["fields"]["patch"].as_str().unwrap()).unwrap();
        state
    }

    /// The fields of each row of a trace in which a sample starts.
    pub(crate) fn starts(&self, arguments: &[&str]) -> Vec<Vec<String>> {
        let trace = self.ok(&[&["trace"], arguments].concat()).stdout;
        let rows = trace.lines().map(|row| Vec::from_iter(row.split(',').map(str::to_owned)));
        rows.filter(|row| row[2] == "start").collect()
    }

    /// The sorted names in a folder that end in `ending`.
    pub(crate) fn list(&self, folder: &str, ending: &str) -> Vec<String> {
        let entries = self.path(folder).read_dir().unwrap();
        let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
        let mut names: Vec<String> = names.filter(|name| name.ends_with(ending)).collect();
        names.sort();
        names
    }

    pub(crate) fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_bankshot"));
        let expand = |it: &&str| if it.starts_with('@') { self.path(it) } else { it.into() };
        command.args(arguments.iter().map(expand)).current_dir(self.0.path());
        command
    }

    pub(crate) fn run(&self, arguments: &[&str]) -> Run {
        let output = self.command(arguments).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run {
            status: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    #[track_caller]
    pub(crate) fn ok(&self, arguments: &[&str]) -> Run {
        let run = self.run(arguments);
        assert_eq!(run.status, Some(0), "{arguments:?}: {}", run.stderr);
        run
    }

    /// Expects status 1, and each of `words` on standard error.
    #[track_caller]
    pub(crate) fn fails(&self, arguments: &[&str], words: &[&str]) -> Run {
        let run = self.run(arguments);
        assert_eq!(run.status, Some(1), "{arguments:?}: {}", run.stderr);
        for word in words {
            assert!(run.stderr.contains(word), "{arguments:?} lacks {word:?}: {}", run.stderr);
        }
        run
    }

    /// The interleaved audio that `render` makes of these arguments, which must not be silent.
    #[track_caller]
    pub(crate) fn render(&self, arguments: &[&str]) -> Vec<f32> {
        self.ok(&[&["render", "-o", "rendered.wav"], arguments].concat());
        let wav = hound::WavReader::open(self.path("rendered.wav")).unwrap();
        let audio: Vec<f32> = wav.into_samples().map(Result::unwrap).collect();
        assert!(audio.iter().any(|sample| sample.abs() > 0.005), "{arguments:?} is silent");
        audio
    }

    /// Every channel message of a MIDI file, with its tick and channel.
    pub(crate) fn messages(&self, name: &str) -> Vec<(u32, u8, MidiMessage)> {
        let mut messages = Vec::new();
        for track in Smf::parse(&self.read(name)).unwrap().tracks {
            let mut tick = 0;
            for event in track {
                tick += event.delta.as_int();
                if let TrackEventKind::Midi { channel, message } = event.kind {
                    messages.push((tick, channel.as_int(), message));
                }
            }
        }
        messages
    }

    /// The sorted ticks, channels and keys of a MIDI file's notes, of which there must be some.
    pub(crate) fn notes(&self, name: &str) -> Vec<(u32, u8, u8)> {
        let note = |(tick, channel, message)| match message {
            MidiMessage::NoteOn { key, vel } if vel > 0 => Some((tick, channel, key.as_int())),
            _ => None,
        };
        let mut notes: Vec<_> = self.messages(name).into_iter().filter_map(note).collect();
        assert!(!notes.is_empty(), "{name} has no notes");
        notes.sort();
        notes
    }
}

/// An N64 sequence whose one track holds one note.
pub(crate) fn n64_song(key: u8) -> Vec<u8> {
    let mut header = [0; 17];
    header[0] = 68;
    header[16] = 48u32;
    let track = [0, 0xC0, 0, 0, 0x90, key, 100, 48, 48, 0xFF, 0x2F];
    header.into_iter().flat_map(u32::to_be_bytes).chain(track).collect()
}

/// A pak of uncompressed resources, each with its type, ID, name and bytes.
pub(crate) fn pak(resources: &[(&[u8; 4], u32, &str, Vec<u8>)]) -> Vec<u8> {
    let word = |value: usize| (value as u32).to_be_bytes();
    let mut pak = [word(0x3_0005), word(0), word(resources.len())].concat();
    for (kind, id, name, _) in resources {
        pak.extend([**kind, id.to_be_bytes(), word(name.len())].concat());
        pak.extend(name.bytes());
    }
    pak.extend(word(resources.len()));
    let mut offset = pak.len() + 20 * resources.len();
    for (kind, id, _, bytes) in resources {
        pak.extend([word(0), **kind, id.to_be_bytes(), word(bytes.len()), word(offset)].concat());
        offset += bytes.len();
    }
    pak.extend(resources.iter().flat_map(|resource| &resource.3));
    pak
}

/// The names of a report's `banks` or `songs`, sorted.
pub(crate) fn names<'a>(report: &'a Value, kind: &str) -> Vec<&'a str> {
    let entries = report[kind].as_array().unwrap().iter();
    let mut names: Vec<&str> = entries.map(|entry| entry["name"].as_str().unwrap()).collect();
    names.sort_unstable();
    names
}

#[track_caller]
pub(crate) fn named<'a>(report: &'a Value, kind: &str, name: &str) -> &'a Value {
    let found = report[kind].as_array().unwrap().iter().find(|entry| entry["name"] == name);
    found.unwrap_or_else(|| panic!("no {name} among {:?}", names(report, kind)))
}
