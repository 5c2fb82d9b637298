//! Writing banks, songs and samples as loose files.

use std::collections::HashMap;

use bankshot_formats::bank::{Bank, Group, Pool, Sample};
use bankshot_formats::midi::MIDDLE_C;
use bankshot_formats::n64;
use bankshot_formats::song::{Family, musixx, musyx};

use crate::Result;
use crate::catalogue::{BankEntry, LoadedBank, SongEntry};
use crate::output::{Folder, PlannedFile, Written};
use crate::patch::Nameable;
use crate::wav::SamplerWav;
use crate::wording::asset_name;

/// At this rate, one cycle of 32 steps sounds middle C.
const WAVE_RATE_HZ: u32 = 8372;

/// Writes a MusyX bank as an AGSC, and with `samples` a folder of WAV files beside it.
///
/// A damaged bank is written as it is, with a warning, since another tool may yet mend it.
pub fn extract_bank(entry: &BankEntry, folder: &mut Folder<'_>, samples: bool) -> Result<Written> {
    if entry.n64_outline().is_some() {
        return extract_n64_bank(entry, folder, samples);
    }
    let agsc = entry.bytes()?;
    let mut written = Written::default();
    written.write_into(
        folder,
        &entry.name,
        &ending_of(&entry.name, entry.asset_id, "agsc"),
        &agsc,
    )?;
    match Bank::from_agsc(&agsc).map_err(|cause| entry.location.error(cause)) {
        Err(error) if samples => return Err(error),
        Err(error) => written.warnings.push(error.to_string()),
        Ok(bank) => {
            let mut warnings = bank.warnings;
            if samples {
                let audible = bank.samples.iter().filter(|sample| !sample.pcm().is_empty());
                let names = sample_names(entry, &bank.pool);
                let name = |id: u16| format!("{id:04} {}", names.get(&id).unwrap_or(&""));
                let wavs = audible.map(|sample| (name(sample.id), sample_wav(sample)));
                warnings.extend(write_wavs(wavs, &entry.name, folder, &mut written)?);
            }
            written.warnings.extend(warnings.iter().map(|it| entry.location.error(it).to_string()));
        }
    }
    Ok(written)
}

/// Writes an N64 bank as a control file and its sample data, and with `samples` a folder of WAV
/// files beside them.
fn extract_n64_bank(entry: &BankEntry, folder: &mut Folder<'_>, samples: bool) -> Result<Written> {
    let LoadedBank { agsc: saved, bank } = entry.load()?;
    let in_bank = |cause| entry.location.error(cause);
    let mut written = Written { warnings: bank.warnings, ..Written::default() };
    let files = n64::Bank::loose_files(&saved).map_err(in_bank)?;
    let planned = [(".ctl", &files[0]), (".tbl", &files[1])]
        .map(|(ending, bytes)| PlannedFile { ending, bytes: Some(bytes) });
    let paths = folder.claim_together(&entry.name, &planned);
    written.warnings.extend(folder.take_warnings());
    for (path, bytes) in paths.into_iter().zip(&files) {
        written.write(folder.output(), path, bytes)?;
    }
    if samples {
        let bank = n64::Bank::from_saved(&saved).map_err(in_bank)?;
        let warnings = write_wavs(n64_wavs(&bank), &entry.name, folder, &mut written)?;
        written.warnings.extend(warnings.iter().map(|it| entry.location.error(it).to_string()));
    }
    Ok(written)
}

/// Each is named by its offset in the sample data, and has the root key of its first sound.
fn n64_wavs(bank: &n64::Bank) -> impl Iterator<Item = (String, Result<Vec<u8>>)> {
    let outline = bank.outline();
    let mut root_keys = HashMap::new();
    for zone in outline.zones() {
        root_keys.entry(zone.wave).or_insert(zone.key_map.root_key);
    }
    bank.samples().iter().enumerate().map(move |(wave, sample)| {
        let wav = SamplerWav {
            pcm: sample.pcm(),
            rate_hz: outline.rate_hz,
            root_key: root_keys.get(&wave).copied().unwrap_or(MIDDLE_C),
            loop_range: sample.looped().map(|looped| looped.samples.clone()),
        };
        (format!("{:08}", outline.waves[wave].offset), wav.encode())
    })
}

/// For each sample, the game's name of the first effect that plays it.
fn sample_names<'a>(entry: &'a BankEntry, pool: &Pool) -> HashMap<u16, &'a str> {
    let mut names = HashMap::new();
    for effect in entry.groups().iter().flat_map(Group::effects) {
        let Some(name) = entry.name_of(Nameable::Effect(effect.id)) else { continue };
        for started in pool.started_by(effect.page.object, effect.key & 127) {
            pool.samples_reached(started.macro_id)
                .for_each(|id| _ = names.entry(id).or_insert(name));
        }
    }
    names
}

/// Writes the file that holds a song, and with `samples` an SCC song's waves as looped cycles.
pub fn extract_song(entry: &SongEntry, folder: &mut Folder<'_>, samples: bool) -> Result<Written> {
    let mut written = Written { warnings: entry.warnings.clone(), ..Written::default() };
    let mut bytes = entry.location.read()?;
    let ending = match entry.family {
        Family::Musyx if entry.sound().is_some() || entry.load().is_err() => "csng",
        Family::Musyx => "song",
        Family::Musixx | Family::Korg => "sng",
        Family::N64 if bytes.starts_with(b"MThd") => "mid",
        Family::N64 => "seq",
    };
    if entry.sound().is_some() {
        bytes.truncate(musyx::wrapped_length(&bytes).unwrap_or(usize::MAX));
    }
    written.warnings.extend(entry.load().err().map(|error| error.to_string()));
    written.write_into(
        folder,
        &entry.name,
        &ending_of(&entry.name, entry.asset_id, ending),
        &bytes,
    )?;
    if let Some(waves) = entry.waves().filter(|_| samples) {
        let audible = (1..).zip(waves).filter(|(_, it): &(u8, _)| it.wave != [0; 32]);
        let wavs = audible.map(|(number, it)| (format!("{number:02} {}", it.name), wave_wav(it)));
        write_wavs(wavs, &entry.name, folder, &mut written)?;
    }
    Ok(written)
}

/// The asset ID ends the name, which is how a loose song finds its loose bank again.
fn ending_of(name: &str, asset_id: Option<u32>, ending: &str) -> String {
    let id = asset_id.map(asset_name).filter(|id| id != name);
    id.map_or(format!(".{ending}"), |id| format!(".{id}.{ending}"))
}

/// Gives a warning for each sample that no WAV file can hold.
fn write_wavs(
    wavs: impl Iterator<Item = (String, Result<Vec<u8>>)>,
    owner: &str,
    folder: &mut Folder<'_>,
    written: &mut Written,
) -> Result<Vec<String>> {
    let output = folder.output();
    let path = folder.claim(&format!("{owner} samples"), "");
    written.warnings.extend(folder.take_warnings());
    let mut folder = Folder::create(&path, output)?;
    let mut warnings = Vec::new();
    for (name, wav) in wavs {
        match wav {
            Ok(wav) => written.write_into(&mut folder, &name, ".wav", &wav)?,
            Err(error) => warnings.push(format!("skipped sample {name}: {error}")),
        }
    }
    Ok(warnings)
}

fn sample_wav(sample: &Sample) -> Result<Vec<u8>> {
    // A loop can end one sample past the stated length.
    let pcm = std::cmp::max_by_key(sample.passes(false).0, sample.pcm(), |pcm| pcm.len());
    let Sample { rate_hz, root_key, .. } = *sample;
    SamplerWav { pcm, rate_hz, root_key, loop_range: sample.loop_range() }.encode()
}

fn wave_wav(instrument: &musixx::Instrument) -> Result<Vec<u8>> {
    let pcm = &instrument.wave.map(|step| i16::from(step) << 8);
    let loop_range = Some(0..pcm.len());
    SamplerWav { pcm, rate_hz: WAVE_RATE_HZ, root_key: MIDDLE_C, loop_range }.encode()
}
