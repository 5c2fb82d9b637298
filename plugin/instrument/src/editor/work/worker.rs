//! A thread that does jobs in turn. It starts with its first job, and is joined when dropped.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use bankshot_library::{Error, Result};

use super::Wake;

type QueuedWork = Box<dyn FnOnce() + Send>;

pub(crate) struct Worker {
    wake: Wake,
    running: Option<(Sender<QueuedWork>, JoinHandle<()>)>,
}

/// A job's result to come. Dropping it cancels the job.
pub(crate) struct Task<T> {
    result: Receiver<Result<T>>,
    is_cancelled: Arc<AtomicBool>,
}

impl Worker {
    pub(crate) fn new(wake: Wake) -> Self {
        Self { wake, running: None }
    }

    /// A long job should watch the flag that it is given, and give up once that is set.
    pub(crate) fn run<T: Send + 'static>(
        &mut self,
        job: impl FnOnce(&AtomicBool) -> Result<T> + Send + 'static,
    ) -> Task<T> {
        let (sender, result) = channel();
        let is_cancelled = Arc::<AtomicBool>::default();
        let wake = Arc::clone(&self.wake);
        let task = Task { result, is_cancelled: Arc::clone(&is_cancelled) };
        self.queue(Box::new(move || {
            if !is_cancelled.load(Ordering::Relaxed) {
                // A fault in one job is reported by its task, and spares the jobs after it.
                _ = catch_unwind(AssertUnwindSafe(move || _ = sender.send(job(&is_cancelled))));
                wake();
            }
        }));
        task
    }

    /// For a user's work, which is written even if the plugin is removed first.
    pub(crate) fn run_to_its_end<T: Send + 'static>(
        &mut self,
        job: impl FnOnce() -> Result<T> + Send + 'static,
    ) -> Task<T> {
        let task = self.run(|_| job());
        task.never_cancelled()
    }

    fn queue(&mut self, job: QueuedWork) {
        if self.running.is_none() {
            let (jobs, queue) = channel::<QueuedWork>();
            let thread = thread::Builder::new().name("bankshot-work".into());
            let thread = thread.spawn(|| queue.into_iter().for_each(|job| job()));
            self.running = thread.ok().map(|thread| (jobs, thread));
        }
        if let Some((jobs, _)) = &self.running {
            _ = jobs.send(job);
        }
    }
}

/// Drop its tasks first, or this waits for their jobs.
impl Drop for Worker {
    fn drop(&mut self) {
        if let Some((jobs, thread)) = self.running.take() {
            drop(jobs);
            _ = thread.join();
        }
    }
}

impl<T> Task<T> {
    /// The job keeps a flag that nobody will set.
    fn never_cancelled(mut self) -> Self {
        self.is_cancelled = Arc::default();
        self
    }

    /// `None` while the job is still to finish.
    pub(crate) fn wait(&self, patience: Duration) -> Option<Result<T>> {
        match self.result.recv_timeout(patience) {
            Ok(result) => Some(result),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => Some(Err(Error::new("the work broke off"))),
        }
    }

    /// Empties `slot` if its task has finished.
    pub(crate) fn take_finished(slot: &mut Option<Self>) -> Option<Result<T>> {
        let result = slot.as_ref()?.wait(Duration::ZERO)?;
        *slot = None;
        Some(result)
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }
}
