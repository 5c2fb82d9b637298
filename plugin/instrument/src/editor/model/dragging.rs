//! Dragging a song, or one channel of it, out of the window.

use std::path::PathBuf;
use std::sync::Arc;

use bankshot_library::Error;

use super::Model;
use super::notices::Severity;
use crate::editor::work::dragged::{self, DragRequest, DraggedClip};
use crate::editor::work::worker::Task;

const FOLDER: &str = "dragged clips";

/// One drag lasts until the pointer's button is up.
#[derive(Default)]
pub(super) struct Dragging {
    has_begun: bool,
    writing: Option<Task<DraggedClip>>,
}

/// To a hundredth, without needless zeroes.
pub(crate) fn tempo_text(bpm: f64) -> String {
    format!("{} BPM", (100.0 * bpm).round() / 100.0)
}

impl Model {
    /// Writes the clip in the background. Further calls in the same drag do nothing.
    pub(crate) fn begin_drag(&mut self, song: usize, channel: Option<u8>) {
        let Some(song) = self.library.song(song).filter(|_| !self.dragging.has_begun) else {
            return;
        };
        if channel.is_none() {
            self.set_keyboard_follows(false);
        }
        let request = DragRequest { song, channel, options: self.clip_options };
        let catalogue = Arc::clone(&self.library.catalogue);
        let folder = self.desktop.config_folder.as_ref().map(|folder| folder.join(FOLDER));
        let writing = self.file_worker.run(move |_| {
            let folder = folder.ok_or_else(|| Error::new("there is no configuration folder"))?;
            dragged::write(request, &catalogue, &folder)
        });
        self.dragging = Dragging { has_begun: true, writing: Some(writing) };
    }

    /// The file to hang on the pointer, once it has been written.
    pub(crate) fn take_dragged_file(&mut self) -> Option<PathBuf> {
        match Task::take_finished(&mut self.dragging.writing)? {
            Ok(clip) => Some(self.announce(clip)),
            Err(error) => {
                self.notices.fail("Could not make the clip", &error);
                None
            }
        }
    }

    fn announce(&mut self, clip: DraggedClip) -> PathBuf {
        let title = format!("Set the DAW's tempo to {}", tempo_text(clip.opening_bpm));
        let advice = match clip.has_tempo_changes {
            true => "This song changes tempo. Save the clip, and import it with its tempo map.",
            false => "A DAW may keep its own tempo when a clip is dropped.",
        };
        self.notices.add(Severity::News, title, vec![advice.to_owned()]);
        self.notices.warn("The clip was made, with warnings", clip.warnings);
        clip.path
    }
}
