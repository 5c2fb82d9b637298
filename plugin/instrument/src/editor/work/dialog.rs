//! The system's file dialogs.
//!
//! Nothing can close one but its user, so its thread is never joined, and shares nothing with the
//! editor but a channel. An answer that comes after the instance has gone is dropped.

use std::cell::RefCell;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};
use std::thread;
use std::time::{Duration, Instant};

use rfd::FileDialog;

use super::Wake;

/// Nobody cancels a dialog this fast: it never appeared.
const QUICKEST_CANCEL: Duration = Duration::from_millis(250);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Question {
    File,
    Folder,
    Preset,
    Scale,
    KeyboardMap,
    ExportFolder,
    MidiFile,
    /// These four are for saving, with the name to suggest.
    Clip(String),
    NewPreset(String),
    SoundFont(String),
    NewSong(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Answer {
    Path(PathBuf),
    Cancelled,
    NoDialog,
}

/// Shows a dialog, starting in a folder, and waits for its answer.
pub(crate) type Ask = Arc<dyn Fn(Question, Option<PathBuf>) -> Answer + Send + Sync>;

pub(crate) fn ask_system(question: Question, folder: Option<PathBuf>) -> Answer {
    let dialog = match folder.filter(|folder| folder.is_dir()) {
        Some(folder) => FileDialog::new().set_directory(folder),
        None => FileDialog::new(),
    };
    let start = Instant::now();
    let path = match question {
        Question::File => dialog.set_title("Open a disc image, pak, bank or song").pick_file(),
        Question::Folder => dialog.set_title("Open a folder").pick_folder(),
        Question::Preset => {
            dialog.set_title("Open a preset").add_filter("Presets", &["vstpreset"]).pick_file()
        }
        Question::Scale => {
            dialog.set_title("Open a scale").add_filter("Scala scales", &["scl", "SCL"]).pick_file()
        }
        Question::KeyboardMap => dialog
            .set_title("Open a keyboard map")
            .add_filter("Scala keyboard maps", &["kbm", "KBM"])
            .pick_file(),
        Question::ExportFolder => dialog.set_title("Save all songs in a folder").pick_folder(),
        Question::NewPreset(name) => {
            dialog.set_title("Save preset").set_file_name(name).save_file()
        }
        Question::MidiFile => dialog
            .set_title("Choose the MIDI file")
            .add_filter("MIDI files", &["mid", "midi", "MID"])
            .pick_file(),
        Question::SoundFont(name) => {
            dialog.set_title("Save SoundFont").set_file_name(name).save_file()
        }
        Question::NewSong(name) => dialog
            .set_title("Save the song: as .csng for Metroid Prime, as .song for other games")
            .set_file_name(name)
            .save_file(),
        Question::Clip(name) => dialog.set_title("Save MIDI clip").set_file_name(name).save_file(),
    };
    match path {
        Some(path) => Answer::Path(path),
        None if start.elapsed() < QUICKEST_CANCEL => Answer::NoDialog,
        None => Answer::Cancelled,
    }
}

thread_local! {
    /// glibc and macOS do not unload a library while a thread has one of its destructors to run.
    /// So this keeps the dialog's code in memory, should the host unload the plugin under it.
    static REPLY: RefCell<Option<Sender<Answer>>> = const { RefCell::new(None) };
}

pub(crate) struct Dialog(Receiver<Answer>);

impl Dialog {
    pub(crate) fn open(ask: Ask, question: Question, folder: Option<PathBuf>, wake: Wake) -> Self {
        let (reply, answer) = channel();
        _ = thread::Builder::new().name("bankshot-dialog".into()).spawn(move || {
            REPLY.set(Some(reply.clone()));
            _ = reply.send(ask(question, folder));
            wake();
        });
        Self(answer)
    }

    pub(crate) fn answer(&self) -> Option<Answer> {
        match self.0.try_recv() {
            Ok(answer) => Some(answer),
            Err(TryRecvError::Empty) => None,
            Err(TryRecvError::Disconnected) => Some(Answer::NoDialog),
        }
    }
}
