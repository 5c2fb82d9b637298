//! Event lists and the saved sound of a project.

use bankshot_library::event_list::EventList;
use bankshot_library::patch::Patch;
use bankshot_library::performance::{Input, Options, Performance};

use crate::banks::sounds;

/// Accepts an event list, or a saved patch that makes a sound.
pub fn text(bytes: &[u8]) -> bool {
    if let Ok(list) = EventList::read(bytes) {
        return Performance::new(Input::Events(&list), &Options::default()).is_ok();
    }
    let Ok(patch) = Patch::from_saved(&String::from_utf8_lossy(bytes)) else { return false };
    let saved = patch.to_saved();
    let restored = Patch::from_saved(&saved).expect("a patch that was just saved");
    assert!(restored.to_saved() == saved, "saving and restoring changes the patch");
    sounds(&patch.sound())
}
