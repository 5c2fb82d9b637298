//! Event lists, presets, and the saved sound of a project.

use bankshot_engine::{Event, MidiEvent, Outputs, Rack};
use bankshot_library::event_list::EventList;
use bankshot_library::patch::Patch;
use bankshot_library::performance::{Input, Options, Performance};
use bankshot_library::preset_reader::Preset;

use crate::banks::sounds;

/// Accepts an event list, a preset, or a saved patch that makes a sound.
pub fn text(bytes: &[u8]) -> bool {
    if let Ok(list) = EventList::read(bytes) {
        return Performance::new(Input::Events(&list), &Options::default()).is_ok();
    }
    if let Ok(preset) = Preset::read(bytes) {
        let mut rack = Rack::new(32_000, Outputs::Stereo, preset.patch.sound(), &preset.settings);
        let mut is_finite = true;
        rack.send(Event::Midi(MidiEvent::NoteOn { channel: 0, key: 60, velocity: 99, id: None }));
        rack.render(640, |_, _, [left, _]| is_finite &= left.iter().all(|it| it.is_finite()));
        assert!(is_finite, "a preset's settings make the output infinite");
        return true;
    }
    let Ok(patch) = Patch::from_saved(&String::from_utf8_lossy(bytes)) else { return false };
    let saved = patch.to_saved();
    let restored = Patch::from_saved(&saved).expect("a patch that was just saved");
    assert!(restored.to_saved() == saved, "saving and restoring changes the patch");
    sounds(&patch.sound())
}
