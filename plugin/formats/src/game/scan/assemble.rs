//! Making a bank of each project that was found, from the chunks nearest to it that suit it.

use std::collections::{BTreeSet, HashMap};
use std::ops::RangeInclusive;

use super::sample_data::DataFinder;
use super::sweep::{Chunks, FoundChunk};
use super::{Mixing, Search};
use crate::bank::structure::ProjectNeeds;
use crate::limits::SCAN_WORK;
use crate::{Error, Result};

pub(super) fn add_banks(search: &mut Search<'_>, chunks: &Chunks) {
    let mut by_file: HashMap<usize, Vec<&FoundChunk<ProjectNeeds>>> = HashMap::new();
    for project in &chunks.projects {
        by_file.entry(project.span.index()).or_default().push(project);
    }
    let mut files = Vec::from_iter(by_file.keys().copied());
    files.sort_unstable();
    let mut assembly = Assembly { chunks, data: DataFinder::new(search, chunks), work: 0 };
    search.each_even_if_claimed(files, |search, file| {
        let projects = &by_file[&file];
        projects
            .iter()
            .try_for_each(|project| assembly.add_bank(search, project, projects.len() == 1))
    });
}

struct Assembly<'a> {
    chunks: &'a Chunks,
    data: DataFinder,
    work: usize,
}

impl Assembly<'_> {
    fn add_bank(
        &mut self,
        search: &mut Search<'_>,
        project: &FoundChunk<ProjectNeeds>,
        is_alone: bool,
    ) -> Result<()> {
        let ProjectNeeds { macros, samples } = &project.content;
        let pool = nearest(project, macros, &self.chunks.pools, |ids| ids, &mut self.work)?;
        let directory =
            nearest(project, samples, &self.chunks.directories, |it| &it.samples, &mut self.work)?;
        let file = project.span.index();
        let (Some(pool), Some(directory)) = (pool, directory) else {
            lack(search, file, if pool.is_none() { "pool" } else { "sample directory" });
            return Ok(());
        };
        let Some(data) = self.data.find(search, directory, &mut self.work)? else {
            lack(search, file, "sample data");
            return Ok(());
        };
        let stem = project.span.file().stem();
        let name =
            if is_alone { stem.to_owned() } else { format!("{stem}_{}", project.place_in_file) };
        let chunks = [pool.span.clone(), project.span.clone(), directory.span.clone(), data];
        search.add_bank(&name, chunks, Mixing::UNKNOWN).map(drop)
    }
}

fn lack(search: &mut Search<'_>, file: usize, what: &str) {
    let cause = format!("holds a MusyX project whose {what} was not found, and may be packed");
    search.explain(file, Error::Unsupported(cause));
}

/// The nearest of the chunks that hold at least half of the `listed` IDs. Banks in one file may
/// all count from 0, so among equals the best fit wins, and then the same place in the file.
fn nearest<'a, T>(
    project: &FoundChunk<ProjectNeeds>,
    listed: &[RangeInclusive<u16>],
    chunks: &'a [FoundChunk<T>],
    ids: impl Fn(&T) -> &BTreeSet<u16>,
    work: &mut usize,
) -> Result<Option<&'a FoundChunk<T>>> {
    *work += listed.iter().map(|range| 1 + range.len()).sum::<usize>();
    SCAN_WORK.check(*work)?;
    let listed: BTreeSet<u16> = listed.iter().cloned().flatten().collect();
    *work += chunks.iter().map(|it| 1 + ids(&it.content).len().min(listed.len())).sum::<usize>();
    SCAN_WORK.check(*work)?;
    let ranked = chunks.iter().filter_map(|chunk| {
        let held = ids(&chunk.content).intersection(&listed).count();
        let rank = (
            project.span.remoteness(&chunk.span),
            listed.len() - held,
            ids(&chunk.content).len() - held,
            project.place_in_file.abs_diff(chunk.place_in_file),
            project.span.index().abs_diff(chunk.span.index()),
        );
        (2 * held >= listed.len()).then_some((rank, chunk))
    });
    Ok(ranked.min_by_key(|&(rank, _)| rank).map(|(_, chunk)| chunk))
}
