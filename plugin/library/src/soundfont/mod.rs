//! Saving a sound as a SoundFont.
//!
//! Nothing here interprets a macro. Each program is played on the engine: `regions` finds its
//! zones, `survey` fits a SoundFont's envelopes and LFOs to what the traces show, and `recording`
//! takes down what those cannot follow. `layout` keeps the file within its size.

mod assembly;
mod description;
mod envelope;
mod generators;
mod layer;
mod layout;
mod oscillation;
mod probe;
mod programs;
mod recording;
mod regions;
mod samples;
mod stage;
mod survey;
mod take;
mod waves;

use std::collections::BTreeMap;
use std::num::NonZero;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use bankshot_clips::Clip;
use bankshot_engine::{Sound, Source};

use crate::file_type::FileType;
use crate::output::{Output, Written};
use crate::patch::Patch;
use crate::selection::Selection;
use crate::wording::list;
use crate::{Error, Result, seal};
use assembly::FinishedProgram;
use description::Loss;
use programs::Program;
use samples::SampleStore;
use stage::Subject;

/// The samples take at most this many times the size of the banks, which leaves room for the
/// tables within ten times. A small bank gets the least room all the same.
const MOST_GROWTH: usize = 9;
const LEAST_ROOM_BYTES: usize = 36 << 20;

/// How far a conversion has come. Each program counts twice: it is tried, and then recorded.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress<'a> {
    pub done: usize,
    pub total: usize,
    pub program: &'a str,
}

/// It is called from several threads, and can break the conversion off.
pub type OnProgress<'a> = &'a (dyn Fn(Progress<'_>) -> ControlFlow<()> + Sync);

/// Writes every program of `sound`. The warnings say which were recorded or approximated.
/// Not for the interface thread.
pub fn write(
    sound: &Selection,
    path: &Path,
    output: &Output,
    on_progress: OnProgress<'_>,
) -> Result<Written> {
    output.check_for(path, FileType::SoundFont)?;
    let name = sound.patch.bank_names().last().unwrap_or("Bankshot");
    let programs = programs::of_sound(sound, &sound.patch.sound());
    let (bytes, remarks) =
        convert(sound, &programs, name, on_progress).map_err(|it| it.within(path.display()))?;
    let warnings = remarks.into_iter().map(|remark| Error::in_file(path, remark).to_string());
    let mut written = Written { files: Vec::new(), warnings: warnings.collect() };
    written.write(output, path.to_owned(), &bytes)?;
    Ok(written)
}

/// The programs that a clip plays, as it plays them, and the remarks on them. `None` if it has no
/// notes.
pub(crate) fn of_clip(sound: &Selection, clip: &Clip) -> Result<Option<(Vec<u8>, Vec<String>)>> {
    let programs = programs::of_song(sound, &sound.patch.sound(), clip);
    let go_on = |_: Progress<'_>| ControlFlow::Continue(());
    (!programs.is_empty()).then(|| convert(sound, &programs, &clip.name, &go_on)).transpose()
}

fn convert(
    selection: &Selection,
    programs: &[Program],
    name: &str,
    on_progress: OnProgress<'_>,
) -> Result<(Vec<u8>, Vec<String>)> {
    let mut sound = Sound::clone(&selection.patch.sound());
    let tuning = sound.tuning.take();
    let whole_sound = &Arc::new(sound);
    let subject = |place: usize| Subject { selection, whole_sound, program: &programs[place] };
    let crew = Crew { programs, on_progress, done: AtomicUsize::new(0) };
    let store = SampleStore::default();
    let descriptions = crew.map(|place| match subject(place).source() {
        Source::Wave => waves::describe(subject(place)),
        _ => survey::describe(subject(place), &store),
    })?;
    let bank_bytes: usize = selection.patch.sets().map(Patch::size_in_bytes).sum();
    let layouts =
        layout::fit(programs, &descriptions, (MOST_GROWTH * bank_bytes).max(LEAST_ROOM_BYTES));
    let finished = crew
        .map(|place| FinishedProgram::new(subject(place), &descriptions[place], &layouts[place]))?;

    let mut labels: BTreeMap<Loss, Vec<String>> = BTreeMap::new();
    for ((program, layout), finished) in programs.iter().zip(&layouts).zip(&finished) {
        let losses = if finished.is_silent() { &[Loss::Silent].into() } else { &layout.losses };
        losses.iter().for_each(|&loss| labels.entry(loss).or_default().push(program.label()));
    }
    let remarks =
        Vec::from_iter(labels.iter().map(|(loss, it)| format!("{}: {}", loss.words(), list(it))));
    let mut font = assembly::assemble(&finished, tuning.as_deref());
    if font.presets.is_empty() {
        return Err(Error::new("the sound has no program that can be heard"));
    }
    font.name = name.to_owned();
    font.comment = remarks.join("\n");
    Ok((seal::soundfont(font)?, remarks))
}

/// Shares the programs among the processor's cores.
struct Crew<'a> {
    programs: &'a [Program],
    on_progress: OnProgress<'a>,
    done: AtomicUsize,
}

impl Crew<'_> {
    /// The results come in the programs' order, whichever thread had them.
    fn map<T: Send>(&self, work: impl Fn(usize) -> T + Sync) -> Result<Vec<T>> {
        let next = AtomicUsize::new(0);
        let is_stopped = AtomicBool::new(false);
        let work_on_next = || {
            let place = next.fetch_add(1, Ordering::Relaxed);
            let program =
                self.programs.get(place).filter(|_| !is_stopped.load(Ordering::Relaxed))?;
            let result = work(place);
            let done = self.done.fetch_add(1, Ordering::Relaxed) + 1;
            let progress =
                Progress { done, total: 2 * self.programs.len(), program: &program.name };
            is_stopped.fetch_or((self.on_progress)(progress).is_break(), Ordering::Relaxed);
            Some((place, result))
        };
        let work_on_all = || Vec::from_iter(std::iter::from_fn(work_on_next));
        let cores = std::thread::available_parallelism().map_or(1, NonZero::get);
        let results = std::thread::scope(|scope| {
            // The work goes on without a thread that the system refuses.
            let spawn = |_| std::thread::Builder::new().spawn_scoped(scope, work_on_all).ok();
            let helpers = Vec::from_iter((1..cores.min(self.programs.len())).filter_map(spawn));
            let own = work_on_all();
            let others = helpers.into_iter().filter_map(|helper| helper.join().ok()).flatten();
            BTreeMap::from_iter(own.into_iter().chain(others))
        });
        if is_stopped.into_inner() || results.len() < self.programs.len() {
            return Err(Error::new("the conversion was broken off"));
        }
        Ok(results.into_values().collect())
    }
}
