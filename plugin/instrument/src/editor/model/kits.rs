//! Which effects lie on a part's keys. They must not move under notes that are already recorded.

use bankshot_engine::{PARTS, Sound, Source};
use bankshot_formats::bank::Effect;
use bankshot_library::patch::Patch;

/// Without a song group, a program part plays a kit too.
pub(super) fn plays_kit(source: Source, sound: &Sound) -> bool {
    source == Source::Kit || (source == Source::Program && sound.song_group().is_none())
}

/// The IDs of those that sound, or of all if none does.
pub(super) fn audible(effects: &[Effect], patch: &Patch) -> Vec<u16> {
    let ids = effects.iter().map(|effect| effect.id);
    let sounding = Vec::from_iter(ids.clone().filter(|&id| !patch.is_silent(id)));
    if sounding.is_empty() { ids.collect() } else { sounding }
}

/// What becomes of a part's kit in a change.
#[derive(Clone, Debug, Default)]
pub(super) enum KitPlan {
    #[default]
    Keep,
    /// The chosen effect group, or else all effects.
    Afresh,
    Of(Vec<u16>),
}

/// `sources` are the parts' after the change. A kit that the engine lays out by itself in the
/// same way is not stored, so that earlier releases can open the project.
pub(super) fn lay_out(
    patch: &mut Patch,
    before: &Patch,
    plans: [KitPlan; PARTS],
    sources: [Source; PARTS],
) {
    let old = before.sound();
    let new = patch.sound();
    let plain = Vec::from_iter(new.effects().iter().map(|effect| effect.id));
    for (part, plan) in plans.into_iter().enumerate() {
        let is_left = |kit: &[u16]| kit.iter().any(|&id| new.banks().effect(id).is_some());
        let kit = match plan {
            KitPlan::Of(kit) => kit,
            KitPlan::Keep if !plays_kit(sources[part], &new) => continue,
            KitPlan::Keep if plays_kit(sources[part], &old) && is_left(&old.kit(part)) => {
                old.kit(part)
            }
            _ if plays_kit(sources[part], &new) => audible(new.effects(), patch),
            _ => Vec::new(),
        };
        patch.kits[part] = if kit == plain { Vec::new() } else { kit };
    }
}
