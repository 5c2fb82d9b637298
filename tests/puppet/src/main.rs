//! A host that does what real ones do to a plugin, one order at a time.
//!
//! `puppet FORMAT LIBRARY INDEX` loads a library's plugin. FORMAT is `vst3`, `clap`, or `bare-clap`
//! for a host without extensions. Each line of the input is an [`Order`] as JSON, and gets one
//! line of JSON in answer. The plugin is trusted to keep to its standard.

#![expect(unsafe_code, reason = "plugins are called through C interfaces")]

mod block;
mod clap;
mod diary;
mod frame;
mod vst3;

use std::io;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use anyhow::{Context, Result, bail};
use libloading::Library;
use serde::Deserialize;
use serde_json::{Value, json};

use block::{Block, Buffers, Event, LONGEST_BLOCK};
use frame::Frame;

const RATE_HZ: f64 = 48_000.0;
const TICK: Duration = Duration::from_millis(2);

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum Order {
    Activate(bool),
    Process(bool),
    Reset,
    /// The events come first. The main output goes to the file, as floats, side by side.
    Play {
        events: Vec<Event>,
        samples: usize,
        buffers: Buffers,
        file: PathBuf,
    },
    /// Keeps moving a parameter from an audio thread, until this is given again with none.
    Automate(Option<u32>),
    Save(PathBuf),
    Load(PathBuf),
    Describe,
    /// As a host's own slider does, outside any block.
    Set(u32, f64),
    Open {
        pause_ms: u64,
        shows: bool,
        /// What the host says of the screen, if anything.
        scale: Option<f64>,
    },
    Resize([u32; 2]),
    Close,
    /// What the plugin has told the host since this was last asked.
    Diary,
    /// Puts a new instance in the place of the old one.
    Replace,
    /// Removes the instance and unloads its library. The host lives on until its input ends.
    Unload,
}

/// Only `process` may be called from another thread.
trait Plugin: Send + Sync {
    fn activate(&self, is_on: bool) -> Result<()>;
    fn set_processing(&self, is_on: bool);
    fn reset(&self);
    /// Returns whether the plugin may sleep.
    fn process(&self, block: &mut Block, events: &[Event]) -> Result<bool>;
    fn save(&self) -> Result<Vec<u8>>;
    fn load(&self, state: &[u8]) -> Result<()>;
    /// Its parameters, outputs and names.
    fn describe(&self) -> Value;
    fn set(&self, id: u32, value: f64);
    /// Returns the editor's size.
    fn create_editor(&self, scale: Option<f64>) -> Result<[u32; 2]>;
    fn attach_editor(&self, parent: usize, shows: bool) -> Result<()>;
    /// Returns the size that the editor has taken.
    fn resize_editor(&self, size: [u32; 2]) -> [u32; 2];
    fn close_editor(&self);
    /// Does what the plugin has left for the main thread.
    fn idle(&self);
}

struct Host<Create> {
    create: Create,
    plugin: Arc<dyn Plugin>,
    automation: Option<(Sender<()>, JoinHandle<Result<u64>>)>,
    frame: Option<Frame>,
}

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [format, path, index] = &arguments[..] else { bail!("give FORMAT LIBRARY INDEX") };
    let index = index.parse()?;
    // SAFETY: the tests name this project's own plugin.
    let library = unsafe { Library::new(path) }?;
    let create = || -> Result<Arc<dyn Plugin>> {
        Ok(match format.as_str() {
            "vst3" => Arc::new(vst3::Vst3::new(&library, index)?),
            _ => Arc::new(clap::Clap::new(&library, index, format == "clap")?),
        })
    };
    frame::prepare();
    let (sender, lines) = channel();
    thread::spawn(move || io::stdin().lines().try_for_each(|line| sender.send(line)));
    Host { plugin: create()?, create, automation: None, frame: None }.serve(&lines)?;
    library.close()?;
    // There is nothing left to obey with, but an answer shows that the host is alive.
    lines.iter().for_each(|_| println!("{}", Value::Null));
    Ok(())
}

impl<Create: Fn() -> Result<Arc<dyn Plugin>>> Host<Create> {
    fn serve(mut self, lines: &Receiver<io::Result<String>>) -> Result<()> {
        loop {
            match lines.recv_timeout(TICK) {
                Ok(line) => {
                    let order = serde_json::from_str(&line?)?;
                    let is_last = matches!(order, Order::Unload);
                    println!("{}", self.obey(order)?);
                    if is_last {
                        return Ok(());
                    }
                }
                Err(RecvTimeoutError::Timeout) => self.idle()?,
                Err(RecvTimeoutError::Disconnected) => return self.let_go(),
            }
        }
    }

    fn obey(&mut self, order: Order) -> Result<Value> {
        match order {
            Order::Activate(is_on) => self.plugin.activate(is_on)?,
            Order::Process(is_on) => self.plugin.set_processing(is_on),
            Order::Reset => self.plugin.reset(),
            Order::Play { events, samples, buffers, file } => {
                let (audio, may_sleep) = self.play(&events, samples, buffers)?;
                std::fs::write(file, audio)?;
                return Ok(may_sleep.into());
            }
            Order::Automate(id) => return Ok(self.automate(id)?.into()),
            Order::Save(file) => std::fs::write(file, self.plugin.save()?)?,
            Order::Load(file) => self.plugin.load(&std::fs::read(file)?)?,
            Order::Describe => return Ok(self.plugin.describe()),
            Order::Set(id, value) => self.plugin.set(id, value),
            Order::Open { pause_ms, shows, scale } => return self.open(pause_ms, shows, scale),
            Order::Resize(size) => {
                let size = self.plugin.resize_editor(size);
                self.frame.as_ref().context("no editor is open")?.resize(size)?;
                return Ok(json!(size));
            }
            Order::Close => self.close(),
            Order::Diary => {
                self.idle()?;
                return Ok(diary::take().into());
            }
            Order::Replace => {
                self.let_go()?;
                self.plugin = (self.create)()?;
            }
            Order::Unload => self.let_go()?,
        }
        Ok(Value::Null)
    }

    fn play(&self, events: &[Event], samples: usize, buffers: Buffers) -> Result<(Vec<u8>, bool)> {
        let plugin = &self.plugin;
        let play = || {
            let mut events = events;
            let mut audio = Vec::new();
            let mut may_sleep = false;
            for start in (0..samples.max(1)).step_by(LONGEST_BLOCK) {
                let mut block = Block::new(LONGEST_BLOCK.min(samples - start), buffers);
                may_sleep = plugin.process(&mut block, std::mem::take(&mut events))?;
                audio.extend(block.main_output().flat_map(f32::to_le_bytes));
            }
            Ok((audio, may_sleep))
        };
        thread::scope(|scope| scope.spawn(play).join()).ok().context("the audio thread panicked")?
    }

    /// Returns how many values the automation before has sent.
    fn automate(&mut self, id: Option<u32>) -> Result<u64> {
        let mut sent = 0;
        if let Some((stop, thread)) = self.automation.take() {
            drop(stop);
            sent = thread.join().ok().context("the audio thread panicked")??;
        }
        let Some(id) = id else { return Ok(sent) };
        let plugin = Arc::clone(&self.plugin);
        let (stop, stopped) = channel::<()>();
        let run = move || {
            let mut sent = 0;
            while stopped.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                sent += 1;
                let event = Event::Parameter(id, (sent % 100) as f64 / 100.0);
                plugin.process(&mut Block::new(64, Buffers::All), &[event])?;
            }
            Ok(sent)
        };
        self.automation = Some((stop, thread::spawn(run)));
        Ok(sent)
    }

    /// Answers with the ID of the window that holds the editor.
    fn open(&mut self, pause_ms: u64, shows: bool, scale: Option<f64>) -> Result<Value> {
        let frame = Frame::open(self.plugin.create_editor(scale)?)?;
        thread::sleep(Duration::from_millis(pause_ms));
        self.plugin.attach_editor(frame.window, shows)?;
        frame.welcome_editor();
        Ok(self.frame.insert(frame).window.into())
    }

    fn close(&mut self) {
        if self.frame.is_some() {
            self.plugin.close_editor();
            self.frame = None;
        }
    }

    fn idle(&self) -> Result<()> {
        self.plugin.idle();
        let Some(frame) = &self.frame else { return Ok(()) };
        if let Some(size) = diary::take_wanted_size() {
            frame.resize(size)?;
        }
        frame.idle()
    }

    fn let_go(&mut self) -> Result<()> {
        self.close();
        self.automate(None)?;
        self.plugin.activate(false)
    }
}
