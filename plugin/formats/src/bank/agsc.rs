//! The two AGSC containers, which hold the same four chunks in different orders.

use super::Runtime;
use crate::reader::Reader;
use crate::{Error, Result};

const POOL: &str = "the pool";
const PROJECT: &str = "the project";
const DIRECTORY: &str = "the sample directory";
const SAMPLES: &str = "the sample data";

const PRIME_1_FOLDER: &[u8] = b"Audio/\0";
const PRIME_2_VERSION: [u8; 4] = [0, 0, 0, 1];
const LONGEST_NAME: usize = 255;

/// The four chunks of a bank, still unread.
#[derive(Clone, Debug)]
pub struct Chunks<'a> {
    pub(super) name: String,
    pub(super) runtime: Runtime,
    pub(super) pool: Reader<'a>,
    pub(super) project: Reader<'a>,
    pub(super) directory: Reader<'a>,
    pub(super) samples: Reader<'a>,
}

/// Whether the bytes open as an AGSC does. The rest may still be damaged or missing.
pub fn is_agsc(bytes: &[u8]) -> bool {
    let named = |file: &mut Reader<'_>| {
        text(file).is_ok_and(|name| !name.is_empty() && !name.contains(char::is_control))
    };
    let mut file = Reader::new(bytes, "the header");
    if bytes.starts_with(&PRIME_2_VERSION) {
        named(&mut file.at(PRIME_2_VERSION.len())) || Chunks::from_agsc(bytes).is_ok_and(has_pool)
    } else {
        bytes.starts_with(PRIME_1_FOLDER)
            || (named(&mut file) && Chunks::from_agsc(bytes).is_ok_and(has_pool))
    }
}

/// A pool's first list, if it has one, follows its 16-byte header.
fn has_pool(mut chunks: Chunks<'_>) -> bool {
    (0..4).any(|_| chunks.pool.u32() == Ok(16))
}

impl<'a> Chunks<'a> {
    /// The contents of a raw set's four files: pool, project, sample directory and sample data.
    pub fn from_raw_set(name: &str, [pool, project, directory, samples]: [&'a [u8]; 4]) -> Self {
        Self {
            name: name.to_owned(),
            runtime: Runtime::Prime1,
            pool: Reader::new(pool, POOL),
            project: Reader::new(project, PROJECT),
            directory: Reader::new(directory, DIRECTORY),
            samples: Reader::new(samples, SAMPLES),
        }
    }

    /// Splits an AGSC of either game. Bytes after the last chunk are padding.
    pub fn from_agsc(bytes: &'a [u8]) -> Result<Self> {
        Self::split(bytes, true)
    }

    /// From the start of an AGSC, as far as its project. The samples' chunks come out empty.
    pub(crate) fn from_opening(bytes: &'a [u8]) -> Result<Self> {
        Self::split(bytes, false)
    }

    fn split(bytes: &'a [u8], is_whole: bool) -> Result<Self> {
        let file = Reader::new(bytes, "the AGSC file");
        if bytes.starts_with(&PRIME_2_VERSION) {
            Self::from_prime_2(file.at(PRIME_2_VERSION.len()), is_whole)
        } else {
            Self::from_prime_1(file, is_whole)
        }
    }

    fn from_prime_1(mut file: Reader<'a>, is_whole: bool) -> Result<Self> {
        let _folder = text(&mut file)?;
        let mut chunks = Self::from_raw_set(&text(&mut file)?, [&[]; 4]);
        let mut chunk = |name| file.size().and_then(|size| file.part(size, name));
        chunks.pool = chunk(POOL)?;
        chunks.project = chunk(PROJECT)?;
        if is_whole {
            chunks.samples = chunk(SAMPLES)?;
            chunks.directory = chunk(DIRECTORY)?;
        }
        Ok(chunks)
    }

    fn from_prime_2(mut file: Reader<'a>, is_whole: bool) -> Result<Self> {
        let mut chunks = Self::from_raw_set(&text(&mut file)?, [&[]; 4]);
        let _group = file.u16()?;
        let [pool, project, directory, samples] = file.sizes()?;
        chunks.pool = file.part(pool, POOL)?;
        chunks.project = file.part(project, PROJECT)?;
        if is_whole {
            chunks.directory = file.part(directory, DIRECTORY)?;
            chunks.samples = file.part(samples, SAMPLES)?;
        }
        Ok(chunks.for_runtime(Runtime::Prime2))
    }

    pub(crate) fn for_runtime(self, runtime: Runtime) -> Self {
        Self { runtime, ..self }
    }

    pub(crate) fn runtime(&self) -> Runtime {
        self.runtime
    }

    pub(crate) fn project(&self) -> &'a [u8] {
        self.project.rest()
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// The bank as an AGSC of its own runtime, with no padding.
    pub fn to_agsc(&self) -> Vec<u8> {
        let size = |chunk: &Reader<'_>| (chunk.rest().len() as u32).to_be_bytes();
        let name = &self.name[..self.name.floor_char_boundary(LONGEST_NAME)];
        let name = name.bytes().filter(|&byte| byte != 0).chain([0]);
        let mut file = Vec::new();
        match self.runtime {
            Runtime::Prime1 => {
                file.extend(PRIME_1_FOLDER.iter().copied().chain(name));
                for chunk in [&self.pool, &self.project, &self.samples, &self.directory] {
                    file.extend(size(chunk));
                    file.extend(chunk.rest());
                }
            }
            Runtime::Prime2 => {
                let chunks = [&self.pool, &self.project, &self.directory, &self.samples];
                file.extend(PRIME_2_VERSION.into_iter().chain(name).chain([0xFF, 0xFF]));
                file.extend(chunks.into_iter().flat_map(size));
                chunks.into_iter().for_each(|chunk| file.extend(chunk.rest()));
            }
        }
        file
    }
}

fn text(file: &mut Reader<'_>) -> Result<String> {
    let length = file.rest().iter().take(LONGEST_NAME + 1).position(|&byte| byte == 0);
    let length = length
        .ok_or_else(|| Error::malformed("a name in the AGSC header has no end", file.position()))?;
    let name = String::from_utf8_lossy(file.take(length)?).into_owned();
    file.u8()?;
    Ok(name)
}
