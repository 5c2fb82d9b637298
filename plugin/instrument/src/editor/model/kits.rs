//! Which effects lie on a part's keys. They must not move under notes that are already recorded.

use bankshot_engine::{PARTS, Source};
use bankshot_formats::bank::Effect;
use bankshot_library::patch::Patch;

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
    let old_sound = before.sound();
    let new_sound = patch.sound();
    for (part, plan) in plans.into_iter().enumerate() {
        let old = old_sound.of_part(part);
        let new = new_sound.of_part(part);
        let [had_kit, has_kit] = [old, new].map(|it| it.true_source(sources[part]) == Source::Kit);
        let is_left = |kit: &[u16]| kit.iter().any(|&id| new.banks().effect(id).is_some());
        let kit = match plan {
            KitPlan::Of(kit) => kit,
            KitPlan::Keep if !has_kit => continue,
            KitPlan::Keep if had_kit && is_left(&old.kit(part)) => old.kit(part),
            _ if has_kit => audible(new.effects(), patch.of_part(part)),
            _ => Vec::new(),
        };
        let is_plain = kit.iter().eq(new.effects().iter().map(|effect| &effect.id));
        patch.of_part_mut(part).kits[part] = if is_plain { Vec::new() } else { kit };
    }
}
