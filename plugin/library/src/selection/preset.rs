//! A preset as the sound to play on.

use super::offer::Cue;
use super::{Extras, Request, Selection, group_and_setup};
use crate::Result;
use crate::preset_reader::Preset;

impl Selection {
    /// The preset's sound, but for the group, the setup, the volume, the one-shots and an N64
    /// bank's playback if those are asked for. The request's settings are not used.
    pub fn of_preset(preset: Preset, request: &Request, extras: Extras) -> Result<Self> {
        let Preset { mut patch, settings, .. } = preset;
        if request.group.or(request.setup).is_some() {
            let cue = Cue { group: patch.group, setup: None };
            (patch.group, patch.setup) = group_and_setup(patch.banks(), request, cue)?;
        }
        patch.mix.volume = extras.volume.unwrap_or(patch.mix.volume);
        patch.one_shots = patch.one_shots.map(|is_one_shot| is_one_shot || extras.is_one_shot);
        extras.n64.apply_to(&mut patch);
        Ok(Self { patch, settings })
    }
}
