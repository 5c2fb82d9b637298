//! The window system's events as egui's.

use std::path::PathBuf;
use std::sync::Arc;

use baseview::dpi::PhysicalPosition;
use baseview::{DropData, DropEffect, EventStatus, MouseButton, MouseEvent, ScrollDelta};
use copypasta::{ClipboardContext, ClipboardProvider};
use egui::{
    Event, HoveredFile, Key, Modifiers, MouseWheelSource, MouseWheelUnit, PointerButton, Pos2,
    RawInput, TouchPhase, pos2, vec2,
};
use keyboard_types::{Code, KeyboardEvent};

use crate::files::DroppedPath;
use crate::keys::is_command;

/// What has happened since the last frame.
#[derive(Default)]
pub(crate) struct Input {
    pub(crate) raw: RawInput,
    modifiers: Modifiers,
    pointer: Pos2,
    /// The keys whose press the window kept, so that it gets their release too.
    held: Vec<(Code, Option<Key>)>,
    /// In X11 it has connections and a thread of its own, so it waits until it is needed.
    clipboard: Option<ClipboardContext>,
}

pub(crate) fn key_of(event: &KeyboardEvent) -> Option<Key> {
    Key::from_name(&event.key.to_string())
}

impl Input {
    pub(crate) fn follow_modifiers(&mut self, keys: keyboard_types::Modifiers) -> Modifiers {
        let mac_cmd = cfg!(target_os = "macos") && keys.meta();
        let modifiers = Modifiers {
            alt: keys.alt(),
            ctrl: keys.ctrl(),
            shift: keys.shift(),
            mac_cmd,
            command: if cfg!(target_os = "macos") { mac_cmd } else { keys.ctrl() },
        };
        if std::mem::replace(&mut self.modifiers, modifiers) != modifiers {
            self.raw.events.push(Event::ModifiersChanged(modifiers));
        }
        modifiers
    }

    pub(crate) fn mouse(&mut self, event: MouseEvent, pixels_per_point: f32) -> EventStatus {
        match event {
            MouseEvent::CursorMoved { position: PhysicalPosition { x, y }, modifiers } => {
                self.follow_modifiers(modifiers);
                self.pointer = pos2(x as f32, y as f32) / pixels_per_point;
                self.raw.events.push(Event::PointerMoved(self.pointer));
            }
            MouseEvent::ButtonPressed { button, modifiers } => {
                self.follow_modifiers(modifiers);
                self.button(button, true);
            }
            MouseEvent::ButtonReleased { button, modifiers } => {
                self.follow_modifiers(modifiers);
                self.button(button, false);
            }
            MouseEvent::WheelScrolled { delta, modifiers } => {
                self.follow_modifiers(modifiers);
                self.wheel(delta);
            }
            MouseEvent::CursorLeft => self.raw.events.push(Event::PointerGone),
            MouseEvent::DragEntered { data, .. } | MouseEvent::DragMoved { data, .. } => {
                return self.hover(paths_of(data));
            }
            MouseEvent::DragLeft => self.raw.hovered_files.clear(),
            MouseEvent::DragDropped { data, .. } => return self.receive(paths_of(data)),
            _ => return EventStatus::Ignored,
        }
        EventStatus::Captured
    }

    pub(crate) fn button(&mut self, button: MouseButton, pressed: bool) {
        let button = match button {
            MouseButton::Left => PointerButton::Primary,
            MouseButton::Right => PointerButton::Secondary,
            MouseButton::Middle => PointerButton::Middle,
            _ => return,
        };
        let modifiers = self.modifiers;
        self.raw.events.push(Event::PointerButton {
            pos: self.pointer,
            button,
            pressed,
            modifiers,
        });
    }

    fn wheel(&mut self, delta: ScrollDelta) {
        let (unit, delta) = match delta {
            ScrollDelta::Lines { x, y } => (MouseWheelUnit::Line, vec2(x, y)),
            ScrollDelta::Pixels { x, y } => (MouseWheelUnit::Point, vec2(x, y)),
        };
        self.raw.events.push(Event::MouseWheel {
            unit,
            delta,
            modifiers: self.modifiers,
            phase: TouchPhase::Move,
            source: MouseWheelSource::Unknown,
        });
    }

    fn hover(&mut self, paths: Vec<PathBuf>) -> EventStatus {
        let answer = answer_for(&paths);
        let hovered = |path| HoveredFile { path: Some(path), ..HoveredFile::default() };
        self.raw.hovered_files = paths.into_iter().map(hovered).collect();
        answer
    }

    fn receive(&mut self, paths: Vec<PathBuf>) -> EventStatus {
        let answer = answer_for(&paths);
        self.raw.hovered_files.clear();
        self.raw
            .dropped_files
            .extend(paths.into_iter().map(|path| Arc::new(DroppedPath(path)) as _));
        answer
    }

    pub(crate) fn press(&mut self, event: &KeyboardEvent) {
        let key = key_of(event);
        if self.held.iter().all(|(code, _)| *code != event.code) {
            self.held.push((event.code, key));
        }
        self.key(key, true);
        let meaning = match (is_command(self.modifiers), key, &event.key) {
            (true, Some(Key::X), _) => Some(Event::Cut),
            (true, Some(Key::C), _) => Some(Event::Copy),
            (true, Some(Key::V), _) => self.pasted().map(Event::Paste),
            (false, _, keyboard_types::Key::Character(text)) => Some(Event::Text(text.clone())),
            _ => None,
        };
        self.raw.events.extend(meaning);
    }

    /// Returns whether the key was the window's.
    pub(crate) fn release(&mut self, code: Code) -> bool {
        let Some(place) = self.held.iter().position(|(held, _)| *held == code) else {
            return false;
        };
        let (_, key) = self.held.remove(place);
        self.key(key, false);
        true
    }

    /// Without the focus, no release would come for the keys that are down.
    pub(crate) fn set_focused(&mut self, is_focused: bool) {
        for (_, key) in std::mem::take(&mut self.held) {
            self.key(key, false);
        }
        self.raw.events.push(Event::WindowFocused(is_focused));
    }

    fn key(&mut self, key: Option<Key>, pressed: bool) {
        let modifiers = self.modifiers;
        let event = |key| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
        self.raw.events.extend(key.map(event));
    }

    fn clipboard(&mut self) -> Option<&mut ClipboardContext> {
        if self.clipboard.is_none() {
            self.clipboard = ClipboardContext::new().ok();
        }
        self.clipboard.as_mut()
    }

    fn pasted(&mut self) -> Option<String> {
        self.clipboard()?.get_contents().ok()
    }

    pub(crate) fn copy(&mut self, text: String) {
        if let Some(clipboard) = self.clipboard() {
            _ = clipboard.set_contents(text);
        }
    }
}

fn paths_of(data: DropData) -> Vec<PathBuf> {
    match data {
        DropData::Files(paths) => paths,
        _ => Vec::new(),
    }
}

fn answer_for(paths: &[PathBuf]) -> EventStatus {
    if paths.is_empty() { EventStatus::Ignored } else { EventStatus::AcceptDrop(DropEffect::Copy) }
}
