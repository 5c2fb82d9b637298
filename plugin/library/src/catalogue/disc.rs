//! A GameCube disc as a tree.

use std::ops::Range;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use bankshot_formats::archive::{Window, disc_paths};
use bankshot_formats::limits::DISC_READING;
use bankshot_formats::tree::{File, Span, Tree};

use super::Location;
use super::image::Image;
use crate::Result;

/// What a read costs even if it is shorter.
const SMALLEST_READ: u64 = 4 << 10;

pub(super) struct DiscTree {
    place: Span,
    files: Vec<File>,
    starts: Vec<u64>,
    reading: Mutex<ImageReading>,
}

struct ImageReading {
    image: Image,
    /// What listing has read or unpacked. Files can overlap and lie in any order, so the disc's
    /// size is no bound on it. `None` once the disc has been listed.
    effort_bytes: Option<u64>,
}

impl DiscTree {
    pub(super) fn open(place: &Span) -> Result<Self> {
        let in_image = |cause| Location::new(place).error(cause);
        let mut image = Image::open(place).map_err(in_image)?;
        let extent = 0..image.size();
        let files = disc_paths(&mut Window::new(&mut image, extent)).map_err(in_image)?;
        let starts = files.iter().map(|file| file.extent.start).collect();
        let files = files.into_iter().map(|it| File::new(it.name, it.extent.end - it.extent.start));
        let reading = Mutex::new(ImageReading { image, effort_bytes: Some(0) });
        Ok(Self { place: place.clone(), files: files.collect(), starts, reading })
    }

    /// From now on a read is what the user has asked for, and is not counted.
    pub(super) fn end_listing(&self) {
        self.reading().effort_bytes = None;
    }

    fn reading(&self) -> MutexGuard<'_, ImageReading> {
        self.reading.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Tree for DiscTree {
    fn files(&self) -> &[File] {
        &self.files
    }

    fn read(&self, file: usize, range: Range<u64>) -> bankshot_formats::Result<Vec<u8>> {
        self.check_effort()?;
        let ImageReading { image, effort_bytes } = &mut *self.reading();
        let start = self.starts[file];
        let size = range.end - range.start;
        let extent = start..image.size().min(start + self.files[file].size);
        let bytes =
            Window::new(image, extent).read(range.start as usize, size as usize, "the file");
        let effort = SMALLEST_READ + size + image.take_unpacked_bytes();
        effort_bytes.iter_mut().for_each(|bytes| *bytes += effort);
        bytes
    }

    fn label(&self, file: usize) -> String {
        format!("{}: {}", self.place, self.files[file].path)
    }

    fn disk_path(&self, _file: usize) -> &Path {
        self.place.disk_path()
    }

    fn check_effort(&self) -> bankshot_formats::Result<()> {
        let bytes = self.reading().effort_bytes.unwrap_or(0);
        DISC_READING.check(usize::try_from(bytes >> 20).unwrap_or(usize::MAX))
    }
}
