use std::io::Cursor;

use crate::sandbox::{BANK, DISC, SCC_SONG, Sandbox};

#[test]
fn banks_and_songs_come_out_as_they_went_in() {
    for (archive, game) in
        [("prime1.iso", "prime1"), ("prime2.rvz", "prime2"), ("prime2", "prime2")]
    {
        let sandbox = Sandbox::new();
        let run = sandbox.ok(&["extract", &format!("@archives/{archive}"), "-o", "out"]);
        assert_eq!(run.stdout, "Extracted 2 banks and 3 songs to out (5 files).\n");
        for (written, original) in [
            ("Main_AGSC.0000100B.agsc", format!("banks/main.{game}.agsc")),
            ("SfxOnly_AGSC.00002001.agsc", format!("banks/sfxonly.{game}.agsc")),
            ("Plain_CSNG.00004001.csng", "songs/plain.csng".into()),
            ("Looped_CSNG.00004002.csng", "songs/looped.csng".into()),
            ("00004003.csng", "songs/controllers.csng".into()),
        ] {
            let original = sandbox.read(&format!("@musyx/{original}"));
            assert!(sandbox.read(&format!("out/{written}")) == original, "{written}");
        }
    }
}

#[test]
fn an_extracted_song_finds_its_extracted_bank() {
    let sandbox = Sandbox::new();
    sandbox.ok(&["extract", DISC, "-o", "loose"]);
    sandbox.ok(&["export", "loose/Plain_CSNG.00004001.csng", "-o", "a"]);
    sandbox.ok(&["export", DISC, "--song", "plain", "-o", "b"]);
    for name in ["Plain_CSNG.mid", "Plain_CSNG.vstpreset"] {
        assert!(sandbox.read(&format!("a/{name}")) == sandbox.read(&format!("b/{name}")));
    }
}

#[test]
fn unreadable_resources_are_still_written_with_a_warning() {
    let sandbox = Sandbox::new();
    let run = sandbox.ok(&["extract", "@archives/filler/prime2.pak", "-o", "out"]);
    assert_eq!(run.stderr.matches("warning: ").count(), 5);
    let payload = sandbox.read("@archives/filler/prime2/20000005.agsc");
    assert!(sandbox.read("out/20000005.agsc") == payload);
}

/// The rate and the samples, and the words of the `smpl` chunk.
fn read_wav(wav: &[u8]) -> ((u32, Vec<i16>), Vec<u32>) {
    assert_eq!(wav[4..8], (wav.len() as u32 - 8).to_le_bytes());
    let reader = hound::WavReader::new(Cursor::new(wav)).unwrap();
    let audio = (reader.spec().sample_rate, reader.into_samples().map(Result::unwrap).collect());
    let start = wav.windows(4).rposition(|id| id == b"smpl").map_or(wav.len(), |it| it + 8);
    (audio, wav[start..].as_chunks().0.iter().copied().map(u32::from_le_bytes).collect())
}

#[test]
fn samples_carry_their_audio_root_key_and_loop() {
    let sandbox = Sandbox::new();
    sandbox.ok(&["extract", BANK, "-o", "out", "--samples"]);
    let written = |id: &str| read_wav(&sandbox.read(&format!("out/main.prime1 samples/{id}.wav")));
    let originals = sandbox.list("@musyx/samples", ".wav");
    assert_eq!(originals.len(), 8);
    for name in originals {
        let original = read_wav(&sandbox.read(&format!("@musyx/samples/{name}")));
        assert!(written(&name[..4]).0 == original.0, "{name}");
    }
    let looped = written("0035").1;
    let one_shot = written("0036").1;
    assert_eq!([looped[3], looped[7], looped[11], looped[12]], [57, 1, 309, 1808]);
    assert_eq!([one_shot[3], one_shot[7]], [55, 0]);
}

#[test]
fn scc_waves_become_looped_cycles() {
    let sandbox = Sandbox::new();
    sandbox.ok(&["extract", SCC_SONG, "-o", "out", "--samples"]);
    let ((_, cycle), sampler) = read_wav(&sandbox.read("out/SCALE samples/02 SAW.wav"));
    let steps: Vec<u8> = cycle.iter().map(|sample| (sample >> 8) as u8).collect();
    assert_eq!(steps, sandbox.read(SCC_SONG)[40..72]);
    assert_eq!([sampler[3], sampler[11], sampler[12]], [60, 0, 31]);
}
