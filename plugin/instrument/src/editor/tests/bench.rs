//! An editor without a display, with a host that records gestures and runs the audio.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use bankshot_engine::{MidiEvent, Outputs};
use bankshot_formats::bank::writer::real_size_bank;
use egui::accesskit::Role;
use egui::{Event, Key, PointerButton, Pos2, Rect, vec2};
use egui_kittest::kittest::{NodeT, Queryable};
use egui_kittest::{Harness, Node};
use nice_plug::context::gui::{GuiContext, GuiContextInner};
use nice_plug::prelude::{NoteEvent, ParamPtr, PluginApi, PluginState};
use tempfile::TempDir;

use crate::audio::{Block, Processor};
use crate::editor::model::Model;
use crate::editor::views::{SMALLEST_SIZE, Views};
use crate::editor::work::Desktop;
use crate::editor::work::dialog::{Answer, Ask};
use crate::shared::Shared;

pub(super) const DISC: &str = "archives/prime1.iso";
/// Only a test that is about to fail waits this long.
const PATIENCE: Duration = Duration::from_secs(30);

pub(super) fn data(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/data").join(name)
}

/// What a [`Recorder`] notes for one edit of a parameter.
pub(super) fn gesture(name: &str) -> Vec<String> {
    ["begin", "set", "end"].map(|step| format!("{step} {name}")).to_vec()
}

/// Each entry is "begin", "set" or "end", and a parameter's name.
#[derive(Default)]
struct Recorder(Mutex<Vec<String>>);

#[expect(unsafe_code, reason = "a host is handed raw parameter pointers")]
impl Recorder {
    fn note(&self, what: &str, param: ParamPtr) {
        // SAFETY: the bench keeps the parameters alive for longer than the editor.
        self.0.lock().unwrap().push(format!("{what} {}", unsafe { param.name() }));
    }
}

#[expect(unsafe_code, reason = "a host is handed raw parameter pointers")]
impl GuiContextInner for Recorder {
    fn plugin_api(&self) -> PluginApi {
        PluginApi::Clap
    }

    unsafe fn raw_begin_set_parameter(&self, param: ParamPtr) {
        self.note("begin", param);
    }

    unsafe fn raw_set_parameter_normalized(&self, param: ParamPtr, normalized: f32) {
        self.note("set", param);
        // SAFETY: as in `note`.
        unsafe { param._internal_set_normalized_value(normalized) };
    }

    unsafe fn raw_end_set_parameter(&self, param: ParamPtr) {
        self.note("end", param);
    }

    fn get_state(&self) -> PluginState {
        panic!("the editor has no need of the whole state")
    }

    fn set_state(&self, _: PluginState) {
        panic!("this hangs in a host that is not processing")
    }

    fn request_restart(&self) {
        panic!("nothing in the editor needs a restart")
    }
}

pub(super) struct Bench {
    pub(super) ui: Harness<'static, (Views, Model)>,
    pub(super) shared: Arc<Shared>,
    /// What the next file dialog answers.
    pub(super) answer: Arc<Mutex<Answer>>,
    pub(super) wakes: Arc<AtomicUsize>,
    processor: Processor,
    host: Arc<Recorder>,
    opening: u64,
    /// Last, so that it outlasts whatever writes to it.
    pub(super) folder: Arc<TempDir>,
}

impl Bench {
    pub(super) fn new() -> Self {
        let answer = Arc::new(Mutex::new(Answer::Cancelled));
        let next = Arc::clone(&answer);
        Self { answer, ..Self::with_dialog(Arc::new(move |_, _| next.lock().unwrap().clone())) }
    }

    pub(super) fn with_dialog(ask: Ask) -> Self {
        Self::of_user(ask, Arc::new(TempDir::new().unwrap()))
    }

    /// A new instance for the same user.
    pub(super) fn another(&self) -> Self {
        Self::of_user(Arc::new(|_, _| Answer::Cancelled), Arc::clone(&self.folder))
    }

    fn of_user(ask: Ask, folder: Arc<TempDir>) -> Self {
        let shared = Arc::new(Shared::new(Outputs::Stereo));
        let wakes = Arc::<AtomicUsize>::default();
        let counter = Arc::clone(&wakes);
        let wake = Arc::new(move || _ = counter.fetch_add(1, Ordering::Relaxed));
        let config_folder = Some(folder.path().join("config"));
        let mut model = Model::new(Arc::clone(&shared), Desktop { wake, config_folder, ask });
        let host = Arc::<Recorder>::default();
        let opening = model.open(GuiContext::new(host.clone()));
        // The harness keeps a margin of 8 points.
        let builder = Harness::builder().with_size(SMALLEST_SIZE + vec2(16.0, 16.0));
        let ui = builder.with_step_dt(0.1).build_ui_state(
            |ui, (views, model): &mut (Views, Model)| views.show(ui, model),
            (Views::default(), model),
        );
        let processor = Processor::new(Arc::clone(&shared), 48_000);
        let answer = Arc::new(Mutex::new(Answer::Cancelled));
        Self { ui, shared, folder, answer, wakes, processor, host, opening }
    }

    pub(super) fn close(&mut self) {
        self.ui.state_mut().1.close(self.opening);
    }

    pub(super) fn reopen(&mut self) {
        self.opening = self.ui.state_mut().1.open(GuiContext::new(self.host.clone()));
        self.settle();
    }

    /// Long enough that the next click is no double click.
    pub(super) fn settle(&mut self) {
        self.ui.run_steps(7);
    }

    /// Runs frames and audio until something has come true.
    #[track_caller]
    pub(super) fn wait(&mut self, what: &str, mut is_so: impl FnMut(&mut Self) -> bool) {
        let start = Instant::now();
        while !is_so(self) {
            assert!(start.elapsed() < PATIENCE, "no {what} among {:?}", self.texts());
            std::thread::sleep(Duration::from_millis(5));
            self.ui.step();
        }
    }

    /// The names and values of all that shows.
    pub(super) fn texts(&self) -> Vec<String> {
        let nodes = self.ui.root().children_recursive().map(|node| node.accesskit_node());
        nodes.flat_map(|node| [node.label(), node.value()]).flatten().collect()
    }

    pub(super) fn shows(&self, text: &str) -> bool {
        self.texts().iter().any(|shown| shown.contains(text))
    }

    #[track_caller]
    pub(super) fn see(&mut self, text: &str) {
        self.wait(text, |bench| bench.shows(text));
    }

    /// The first control of that name, once there is one.
    #[track_caller]
    pub(super) fn control<'a>(&'a mut self, name: &'a str) -> Node<'a> {
        let is_control = |node: &Node<'_>| node.accesskit_node().role() != Role::Label;
        self.wait(name, |bench| bench.ui.query_all_by_label(name).any(|node| is_control(&node)));
        self.ui.query_all_by_label(name).find(is_control).unwrap()
    }

    #[track_caller]
    pub(super) fn place(&mut self, name: &str) -> Rect {
        self.control(name).rect()
    }

    #[track_caller]
    pub(super) fn value(&mut self, name: &str) -> String {
        self.control(name).value().unwrap()
    }

    #[track_caller]
    pub(super) fn click(&mut self, name: &str) {
        self.control(name).click();
        self.settle();
    }

    #[track_caller]
    pub(super) fn press(&mut self, name: &str, keys: &[Key]) {
        self.control(name).focus();
        self.settle();
        self.keys(keys);
    }

    pub(super) fn keys(&mut self, keys: &[Key]) {
        for &key in keys {
            self.ui.key_press(key);
            self.settle();
        }
    }

    #[track_caller]
    pub(super) fn enter(&mut self, field: &str, text: &str) {
        self.press(field, &[]);
        self.ui.key_press_modifiers(egui::Modifiers::COMMAND, Key::A);
        self.control(field).type_text(text);
        self.keys(&[Key::Enter]);
        // A path that is being saved to shows in its field long before the file is there.
        self.wait("end of the saving", |bench| !bench.ui.state().1.saving.is_under_way());
    }

    pub(super) fn button(&mut self, pos: Pos2, pressed: bool) {
        let (button, modifiers) = (PointerButton::Primary, Default::default());
        self.ui.hover_at(pos);
        self.ui.event(Event::PointerButton { pos, button, pressed, modifiers });
        self.ui.run_steps(2);
    }

    pub(super) fn drag(&mut self, from: Pos2, to: Pos2) {
        self.button(from, true);
        self.ui.hover_at(from.lerp(to, 0.5));
        self.button(to, false);
        self.settle();
    }

    #[track_caller]
    pub(super) fn double_click(&mut self, name: &str) {
        let pos = self.place(name).center();
        let now = self.ui.ctx.input(|input| input.time);
        for pressed in [true, false, true, false] {
            let (button, modifiers) = (PointerButton::Primary, Default::default());
            // The clock stands still meanwhile.
            self.ui.input_mut().time = Some(now + 1.0);
            self.ui.event(Event::PointerButton { pos, button, pressed, modifiers });
            self.ui.step();
        }
        self.settle();
    }

    /// Opens a control's menu.
    #[track_caller]
    pub(super) fn right_click(&mut self, name: &str) {
        self.control(name).click_secondary();
        self.settle();
    }

    #[track_caller]
    pub(super) fn type_value(&mut self, name: &str, text: &str) {
        self.right_click(name);
        self.control("Type a value").type_text(text);
        self.keys(&[Key::Enter]);
    }

    /// The parts on which the host's key sounds.
    pub(super) fn parts_played_by(&mut self, channel: u8, key: u8) -> Vec<usize> {
        self.render_with(&[[0x90 | channel, key, 100]]);
        let parts = self.shared.status().parts;
        self.render_with(&[[0x80 | channel, key, 0]]);
        (1..=16).filter(|part| parts[part - 1].held_keys >> key & 1 != 0).collect()
    }

    pub(super) fn select_part(&mut self, number: usize) {
        let place = self.place(&format!("Part {number}")).left_center() + vec2(8.0, 0.0);
        self.drag(place, place);
    }

    /// Waits for the file to be listed, or refused.
    pub(super) fn open(&mut self, path: &Path) {
        self.enter("Path to open", path.to_str().unwrap());
        self.wait("end of the scan", |bench| bench.ui.state().1.progress().is_none());
        self.settle();
    }

    pub(super) fn load_main_bank(&mut self) {
        self.open(&data(DISC));
        self.click("Load Main_AGSC");
        self.see("in place of the built-in bank");
    }

    pub(super) fn write_real_size_bank(&self) -> PathBuf {
        let path = self.folder.path().join("large.agsc");
        std::fs::write(&path, real_size_bank().to_agsc()).unwrap();
        path
    }

    pub(super) fn banks(&self) -> Vec<String> {
        self.shared.patch().bank_names().map(str::to_owned).collect()
    }

    /// The gestures since the last call.
    pub(super) fn gestures(&self) -> Vec<String> {
        std::mem::take(&mut self.host.0.lock().unwrap())
    }

    /// The left channel of the next 100 ms.
    pub(super) fn render(&mut self) -> Vec<f32> {
        self.render_with(&[])
    }

    /// With MIDI from the host at its start.
    pub(super) fn render_with(&mut self, midi: &[[u8; 3]]) -> Vec<f32> {
        let events = midi.iter().map(|bytes| NoteEvent::from_midi(0, bytes).unwrap());
        let [mut left, mut right] = [vec![0.0; 4800], vec![0.0; 4800]];
        let main = &mut [&mut left[..], &mut right[..]];
        self.processor
            .process(&mut Block { main, aux: &mut [], tempo_bpm: None, is_playing: false }, events);
        left
    }

    pub(super) fn is_sounding(&mut self) -> bool {
        self.render().iter().any(|sample| sample.abs() > 0.005)
    }

    #[track_caller]
    pub(super) fn hear(&mut self) {
        self.wait("sound", Self::is_sounding);
    }

    /// As [`Self::see`], while the host is processing.
    #[track_caller]
    pub(super) fn see_live(&mut self, text: &str) {
        self.wait(text, |bench| !bench.render().is_empty() && bench.shows(text));
    }

    pub(super) fn note_on(&self, channel: u8, key: u8) {
        self.shared.send(MidiEvent::NoteOn { channel, key, velocity: 100, id: None });
    }
}
