//! Which keys a window keeps. The host gets all others.

use egui::{Context, Id, Key, KeyboardShortcut, Modifiers, Popup};

/// What a text field does with the command key.
#[rustfmt::skip]
const EDITING_KEYS: [Key; 12] = [
    Key::A, Key::C, Key::V, Key::X, Key::Y, Key::Z,
    Key::ArrowLeft, Key::ArrowRight, Key::Home, Key::End, Key::Backspace, Key::Delete,
];
/// What egui does with any focused widget or open menu.
const FOCUS_KEYS: [Key; 6] =
    [Key::Enter, Key::Escape, Key::ArrowLeft, Key::ArrowRight, Key::ArrowUp, Key::ArrowDown];

#[derive(Clone, Default)]
struct Claims {
    pass: u64,
    shortcuts: Vec<KeyboardShortcut>,
}

fn id() -> Id {
    Id::unique("claimed keys")
}

/// Keeps keys from the host until the next frame. Call it in every frame that would use them.
pub fn claim_keys(context: &Context, modifiers: Modifiers, keys: impl IntoIterator<Item = Key>) {
    let pass = context.cumulative_pass_nr();
    context.data_mut(|data| {
        let claims = data.get_temp_mut_or_default::<Claims>(id());
        if claims.pass != pass {
            *claims = Claims { pass, shortcuts: Vec::new() };
        }
        claims.shortcuts.extend(keys.into_iter().map(|key| KeyboardShortcut::new(modifiers, key)));
    });
}

/// Whether the frame that has just ended has a use for a key. `None` is one that egui cannot name.
pub fn is_claimed(context: &Context, key: Option<Key>, modifiers: Modifiers) -> bool {
    if context.text_edit_focused() {
        return is_for_text(key, modifiers);
    }
    let Some(key) = key else { return false };
    let has_focus = context.memory(|memory| memory.focused().is_some());
    let moves_focus =
        key == Key::Tab || FOCUS_KEYS.contains(&key) && (has_focus || Popup::is_any_open(context));
    let claims = context.data(|data| data.get_temp::<Claims>(id())).unwrap_or_default();
    let is_fresh = claims.pass + 1 == context.cumulative_pass_nr();
    let is_wanted = |shortcut: &KeyboardShortcut| {
        shortcut.logical_key == key && modifiers.matches_logically(shortcut.modifiers)
    };
    !modifiers.alt
        && (moves_focus && !modifiers.command || is_fresh && claims.shortcuts.iter().any(is_wanted))
}

fn is_for_text(key: Option<Key>, modifiers: Modifiers) -> bool {
    match key {
        Some(key) if (Key::F1..=Key::F35).contains(&key) => false,
        _ if is_command(modifiers) => key.is_some_and(|key| EDITING_KEYS.contains(&key)),
        _ => true,
    }
}

/// Windows reports AltGr, which types letters, as Ctrl with Alt.
pub(crate) fn is_command(modifiers: Modifiers) -> bool {
    (modifiers.command || modifiers.ctrl) && !modifiers.alt
}
