//! Ceilings on what an input may cost, each well above real use.

pub use crate::error::Limit;

/// Any file that is read whole. Paks and disc images are read piecemeal, and may be larger.
pub const FILE_SIZE: Limit = Limit { name: "file size", most: 128 << 20, unit: "bytes" };

/// One compressed resource, song or saved bank. A GameCube has 16 MiB of sound memory.
pub const DECOMPRESSED_SIZE: Limit =
    Limit { name: "decompressed size", most: 128 << 20, unit: "bytes" };

/// All banks loaded together. 16 MiB of ADPCM holds 29 million samples.
pub const DECODED_SAMPLES: Limit =
    Limit { name: "decoded samples", most: 128 << 20, unit: "samples" };

/// Layers within layers, chunks within chunks and folders within folders.
pub const NESTING: Limit = Limit { name: "nesting", most: 16, unit: "levels" };

/// One song with its loops unrolled.
pub const EVENTS: Limit = Limit { name: "event count", most: 2_000_000, unit: "events" };

/// The objects, samples, pages, effects and setups of all banks loaded together. The console
/// holds 2048 macros.
pub const BANK_ENTRIES: Limit = Limit { name: "bank entries", most: 1 << 18, unit: "entries" };

/// The banks that are loaded together.
pub(crate) const BANKS: Limit = Limit { name: "bank count", most: 1024, unit: "banks" };

/// The groups of all those banks.
pub(crate) const GROUPS: Limit = Limit { name: "group count", most: 4096, unit: "groups" };

/// The names, knob positions, wave samples and banks in a project's saved sound.
pub const SAVED_VALUES: Limit = Limit { name: "saved values", most: 1 << 20, unit: "values" };

/// An SCC-Musixx song with its loop unrolled: over five hours.
pub const REPLAYER_TICKS: Limit = Limit { name: "song length", most: 1 << 20, unit: "ticks" };

/// A song with its loops unrolled: the longest wait that a MIDI file can hold.
pub const CLIP_LENGTH: Limit = Limit { name: "clip length", most: 0x0FFF_FFFF, unit: "ticks" };

/// The songs of one file. A KRONOS holds 200.
pub(crate) const SONGS: Limit = Limit { name: "song count", most: 4096, unit: "songs" };

/// The events of all the songs in one N64 bank.
pub(crate) const BANK_EVENTS: Limit =
    Limit { name: "event count of a bank", most: 16_000_000, unit: "events" };

/// One N64 sequence. The console has at most 8 MiB of memory.
pub(crate) const SEQUENCE_SIZE: Limit =
    Limit { name: "decompressed size of a sequence", most: 8 << 20, unit: "bytes" };

/// The rows of one pak's tables, or the files of one disc. A world of the game has under 50,000.
pub(crate) const ARCHIVE_ENTRIES: Limit =
    Limit { name: "archive entries", most: 1 << 18, unit: "entries" };

/// Each of them gets an entry in a catalogue, and a file when it is extracted.
pub const PAK_RESOURCES: Limit =
    Limit { name: "banks and songs in one pak or disc", most: 1 << 14, unit: "resources" };

/// All the banks and songs of one pak, decompressed.
pub const PAK_CONTENT: Limit =
    Limit { name: "decompressed size of a pak's sound", most: 256 << 20, unit: "bytes" };

/// The songs and nameless banks of one disc, which listing it has to decompress.
pub const DISC_CONTENT: Limit =
    Limit { name: "decompressed size of a disc's sound", most: 1 << 30, unit: "bytes" };

/// What listing one disc reads or unpacks, counting repeats: over five whole discs.
pub const DISC_READING: Limit = Limit { name: "reading of one disc", most: 8192, unit: "MiB" };

/// The songs of all files that are opened together. A real song takes under 1 MiB.
pub const LISTED_SONGS: Limit =
    Limit { name: "memory for listed songs", most: 512 << 20, unit: "bytes" };

/// The groups, pages, setups and effects of all files that are opened together.
pub(crate) const LISTED_GROUPS: Limit =
    Limit { name: "entries of listed banks", most: 1 << 22, unit: "entries" };

/// What is searched by structure in a disc or folder of no known game: a whole disc.
pub(crate) const SCAN: Limit =
    Limit { name: "the search of unknown files", most: 1536, unit: "MiB" };

/// The same, for the files beside a known game or beside a file that was named.
pub(crate) const SIDE_SCAN: Limit = Limit { most: 64, ..SCAN };

/// The steps of one such search. A disc with 2,000 songs takes a twentieth of them.
pub(crate) const SCAN_WORK: Limit =
    Limit { name: "work of searching unknown files", most: 1 << 30, unit: "steps" };

/// The steps of following all listed songs through their banks.
pub(crate) const PAIRING_WORK: Limit =
    Limit { name: "work of pairing songs", most: 1 << 30, unit: "steps" };

/// The banks of one N64 ROM, and their records.
pub(crate) const ROM_BANKS: Limit = Limit { name: "banks in one ROM", most: 4096, unit: "banks" };
pub(crate) const ROM_BANK_ENTRIES: Limit =
    Limit { name: "bank entries in one ROM", most: 1 << 20, unit: "entries" };

/// The songs of one N64 ROM, decompressed. A real song takes under 100 KiB.
pub(crate) const ROM_SONG_BYTES: Limit =
    Limit { name: "size of a ROM's songs", most: 32 << 20, unit: "bytes" };

/// The steps of each search in an N64 ROM. Each limit is a second or two of work.
pub(crate) const ROM_BANK_WORK: Limit =
    Limit { name: "work of searching a ROM for banks", most: 1 << 25, unit: "steps" };
pub(crate) const ROM_SAMPLE_WORK: Limit =
    Limit { name: "work of searching a ROM for sample data", most: 1 << 30, unit: "steps" };
pub(crate) const ROM_SONG_WORK: Limit =
    Limit { name: "work of searching a ROM for songs", most: 1 << 27, unit: "steps" };

/// Zip archives, gzip files and floppy images within each other.
pub const CONTAINER_NESTING: Limit = Limit { name: "nesting of archives", most: 4, unit: "levels" };

/// The files in all such containers that are opened together.
pub const UNPACKED_FILES: Limit = Limit { name: "files in archives", most: 1 << 16, unit: "files" };

/// What they hold, apart from discs.
pub const UNPACKED_SIZE: Limit = Limit { name: "unpacked size", most: 512, unit: "MiB" };

/// The disc images, extracted discs and large paks that they hold: two whole discs.
pub const UNPACKED_DISCS: Limit = Limit { name: "unpacked size of discs", most: 3072, unit: "MiB" };

/// What the fields of a MusyX song can hold.
pub const MUSYX_NOTE_LENGTH: Limit =
    Limit { name: "length of a MusyX note", most: 0xFFFF, unit: "ticks" };
pub(crate) const MUSYX_TEMPO: Limit =
    Limit { name: "tempo of a MusyX song", most: (1 << 18) - 1, unit: "BPM" };
pub(crate) const MUSYX_TRACKS: Limit =
    Limit { name: "tracks of a MusyX song", most: 64, unit: "tracks" };

/// A SoundFont's tables are indexed with 16 bits, and many players take its size as signed.
pub(crate) const SOUNDFONT_ZONES: Limit =
    Limit { name: "zones of a SoundFont", most: 0xFFFF, unit: "zones" };
pub(crate) const SOUNDFONT_GENERATORS: Limit =
    Limit { name: "generators of a SoundFont", most: 0xFFFF, unit: "generators" };
pub(crate) const SOUNDFONT_MODULATORS: Limit =
    Limit { name: "modulators of a SoundFont", most: 0xFFFF, unit: "modulators" };
pub(crate) const SOUNDFONT_SAMPLES: Limit =
    Limit { name: "samples of a SoundFont", most: 0x7FFF, unit: "samples" };
pub(crate) const SOUNDFONT_SIZE: Limit =
    Limit { name: "size of a SoundFont", most: 2000, unit: "MiB" };
