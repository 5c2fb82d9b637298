//! Watches the audio thread and the host while the window is open, and asks for repaints.

use std::sync::Arc;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use bankshot_engine::Status;
use crossbeam::atomic::AtomicCell;

use super::Wake;
use crate::shared::Shared;

const INTERVAL: Duration = Duration::from_millis(25);
/// Longer than any host's block. After it, the host is taken to have stopped processing.
const LONGEST_GAP: Duration = Duration::from_millis(500);
/// Below what a meter shows, so that the end of a reverb tail repaints nothing.
const QUIET: f32 = 0.002;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Reading {
    /// `None` while the host is not running the plugin.
    pub(crate) status: Option<Status>,
    pub(crate) peaks: [f32; 2],
}

pub(crate) struct Watcher {
    latest: Arc<AtomicCell<Reading>>,
    running: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Watcher {
    pub(crate) fn start(shared: Arc<Shared>, wake: Wake) -> Self {
        let latest = Arc::<AtomicCell<Reading>>::default();
        let reading = Arc::clone(&latest);
        let (stop, stopped) = channel();
        let watch = move || {
            let mut last_block = None;
            let mut seen = None;
            while stopped.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
                reading.store(read(&shared, &mut last_block));
                let preview = shared.preview_position().map(|position| position > 0);
                let project = (
                    shared.revision(),
                    shared.params.settings(),
                    shared.params.controls(),
                    shared.keyboard.caught(),
                    shared.keyboard.is_alone(),
                    shared.notice(),
                );
                let news = Some((reading.load(), preview, project));
                if news != seen {
                    seen = news;
                    wake();
                }
            }
        };
        let thread = thread::Builder::new().name("bankshot-watch".into()).spawn(watch);
        Self { latest, running: thread.ok().map(|thread| (stop, thread)) }
    }

    pub(crate) fn reading(&self) -> Reading {
        self.latest.load()
    }
}

fn read(shared: &Shared, last_block: &mut Option<Instant>) -> Reading {
    if shared.meters.take_is_fresh() {
        *last_block = Some(Instant::now());
    }
    let audible = |gain: f32| if gain > QUIET { gain } else { 0.0 };
    let mut status = shared.status();
    status.parts.iter_mut().for_each(|part| part.level = audible(part.level));
    let is_running = last_block.is_some_and(|time| time.elapsed() < LONGEST_GAP);
    Reading { status: is_running.then_some(status), peaks: shared.take_peaks().map(audible) }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.running.take() {
            _ = stop.send(());
            _ = thread.join();
        }
    }
}
