//! Games as people keep them: in part, loose, renamed or damaged, and with flags on top.

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, named, names};

const STAR_FOX: &str = "@games/star-fox.iso";
const AUDIO: &str = "@games/star-fox/files/audio";

fn pairing<'a>(report: &'a Value, song: &str) -> &'a Value {
    &named(report, "songs", song)["pairing"]
}

fn warns(report: &Value, words: &[&str]) -> bool {
    let mut warnings = report["warnings"].as_array().unwrap().iter().filter_map(Value::as_str);
    warnings.any(|warning| words.iter().all(|word| warning.contains(word)))
}

fn copy_music(sandbox: &Sandbox, folder: &str) {
    for ending in ["pro", "poo", "sdi", "sam"] {
        sandbox.copy(&format!("{AUDIO}/starfoxm.{ending}"), &format!("{folder}/starfoxm.{ending}"));
    }
}

#[test]
fn without_its_program_star_fox_keeps_its_pairings_under_plain_names() {
    let sandbox = Sandbox::new();
    sandbox.copy_folder(AUDIO, "Audio");
    let disc = sandbox.report(STAR_FOX);
    for input in ["Audio", "Audio/midi.wad"] {
        let report = sandbox.report(input);
        for (number, song) in disc["songs"].as_array().unwrap().iter().enumerate() {
            assert_eq!(pairing(&report, &format!("midi_{number}")), &song["pairing"]);
        }
    }
    let by_name = sandbox.render(&[STAR_FOX, "--song", "cellar 320"]);
    for (input, song) in [("Audio/midi.wad", "midi_3"), (STAR_FOX, "midi_3"), (STAR_FOX, "3")] {
        assert!(sandbox.render(&[input, "--song", song]) == by_name);
    }
}

#[test]
fn one_file_of_a_game_lists_only_itself_and_finds_the_rest() {
    let sandbox = Sandbox::new();
    for (file, song, bank_count, song_count) in [
        ("star-fox/files/audio/midi.wad", "River_694", 0, 100),
        ("symphonia/files/S/bgm_market.song", "bgm_market", 0, 1),
        ("colosseum/files/bgm_archive.fsys", "comet_song", 0, 6),
        ("mario-party-4/files/sound/mpgcsnd.msm", "Orchard River", 5, 6),
        ("mario-golf/files/D/L/S", "river", 0, 1),
        ("resident-evil/files/bgm/sg5a.snd", "sg5a", 1, 1),
        ("resident-evil-0/files/bio0/sound/train_01.son", "train_01", 0, 1),
        ("paper-mario/files/sound/proj/pmario.slib", "SE1_RIVER1", 0, 5),
        ("warioware/files/sound_data.bin", "Glacier Comet", 0, 8),
        ("rogue-leader/files/Rogue2/data.dat", "Lantern Meadow", 3, 5),
        ("unknown/files/a/comet.arr", "comet", 0, 1),
        ("unknown/files/d/track41.bin", "track41", 0, 1),
        ("unknown/files/b/orchard.info", "orchard_1", 1, 2),
    ] {
        let report = sandbox.report(&format!("@games/{file}"));
        let whole = sandbox.report(&format!("@games/{}", file.split('/').next().unwrap()));
        let counts = ["banks", "songs"].map(|kind| names(&report, kind).len());
        assert_eq!(counts, [bank_count, song_count], "{file}");
        assert!(
            pairing(&report, song).is_object() && pairing(&report, song) == pairing(&whole, song),
            "{file}"
        );
    }
    sandbox.fails(&["inspect", "@games/star-fox/sys/boot.bin"], &["boot.bin", "open the folder"]);
    sandbox.fails(
        &["inspect", "@games/star-fox/sys/main.dol"],
        &["main.dol", "open the game's folder"],
    );
}

#[test]
fn games_keep_to_their_own_banks_in_one_folder_and_without_their_programs() {
    let sandbox = Sandbox::new();
    let games = sandbox.list("@games", "").into_iter();
    let games: Vec<String> =
        games.filter(|it| sandbox.path(&format!("@games/{it}/sys")).exists()).collect();
    let mut song_count = 0;
    for game in &games {
        sandbox.copy_folder(&format!("@games/{game}"), &format!("whole/{game}"));
        sandbox.copy_folder(&format!("@games/{game}/files"), &format!("bare/{game}"));
        song_count += names(&sandbox.report(&format!("whole/{game}")), "songs").len();
    }
    for folder in ["whole", "bare"] {
        let report = sandbox.report(folder);
        assert_eq!((names(&report, "songs").len(), &report["errors"]), (song_count, &json!([])));
        let game_of = |entry: &Value| {
            entry["location"].as_str().unwrap().split(['/', '\\']).nth(1).map(str::to_owned)
        };
        for song in report["songs"].as_array().unwrap() {
            let bank = song["pairing"]["banks"][0].as_str().unwrap_or_else(|| panic!("{song}"));
            assert_eq!(game_of(named(&report, "banks", bank)), game_of(song));
        }
    }
    assert_eq!(pairing(&sandbox.report("bare/mario-golf"), "DLS")["by"], "ranked");
    assert!(warns(&sandbox.report("bare/warioware"), &["sound_data.bin", "guessed"]));
}

#[test]
fn a_song_without_its_bank_is_marked_and_never_falls_back_on_another_group() {
    let sandbox = Sandbox::new();
    copy_music(&sandbox, "in");
    sandbox.copy(&format!("{AUDIO}/midi.wad"), "in/Songs.dat");
    let report = sandbox.report("in");
    assert_eq!(pairing(&report, "Songs_73")["setup"], 73);
    let lost = named(&report, "songs", "Songs_74");
    assert!(lost.get("pairing") == Some(&Value::Null) && lost["mark"] == "no bank");
    assert!(warns(&report, &["Songs_74", "no bank"]));

    std::fs::rename(sandbox.path("in/Songs.dat"), sandbox.path("midi.wad")).unwrap();
    std::fs::rename(sandbox.path("in"), sandbox.path(".elsewhere")).unwrap();
    let bank = ".elsewhere/starfoxm.pro";
    for (folder, arguments) in [("a", &["--bank", bank][..]), ("b", &[bank])] {
        let run = sandbox.ok(&[&["export", "midi.wad", "-o", folder], arguments].concat());
        assert_eq!([".mid", ".vstpreset"].map(|it| sandbox.list(folder, it).len()), [100, 74]);
        assert_eq!(run.stderr.matches("no preset").count(), 26);
        assert_eq!(sandbox.preset(&format!("{folder}/midi_51.vstpreset"))["patch"]["setup"], 51);
    }
    assert!(
        sandbox
            .ok(&["render", "midi.wad", "--song", "5", "-o", "x.wav"])
            .stderr
            .contains("midi_5: no bank")
    );
}

#[test]
fn a_flag_overrides_its_one_value() {
    let sandbox = Sandbox::new();
    let export = |flags: &[&str]| {
        sandbox.ok(&[
            &["export", "@games/paper-mario", "--song", "SE2_CANYON1", "-o", "a.mid"],
            flags,
        ]
        .concat());
        let preset = sandbox.preset("a.vstpreset");
        let patch = &preset["patch"];
        let params = &preset["params"];
        json!([
            patch["group"],
            patch["setup"],
            patch["mix"]["volume"].as_u64().unwrap_or(127),
            params["voices"]["i32"],
            params["aux_effect_2"]["string"]
        ])
    };
    assert_eq!(export(&[]), json!([1, 126, 127, 12, "chorus"]));
    assert_eq!(export(&["--voices", "48"]), json!([1, 126, 127, 48, "chorus"]));
    assert_eq!(export(&["--dry"]), json!([1, 126, 127, 12, "off"]));
    assert_eq!(export(&["--volume", "90"]), json!([1, 126, 90, 12, "chorus"]));
    assert_eq!(export(&["--setup", "31"]), json!([1, 31, 127, 12, "chorus"]));
    assert_eq!(export(&["--setup", "72"]), json!([7, 72, 127, 12, "chorus"]));
    assert_eq!(export(&["--bank", "@games/paper-mario/files/sound/proj/pmario.pool"]), export(&[]));
}

/// At velocity 64 the runtime's gain is 4802 where it is 22352 at 127.
#[test]
fn a_songs_volume_master_and_runtime_reach_the_engine() {
    let sandbox = Sandbox::new();
    let gain = |arguments: &[&str]| -> f64 {
        sandbox.starts(&[arguments, &["--ms", "500"]].concat())[0][11].parse().unwrap()
    };
    let song = [STAR_FOX, "--song", "River_694"];
    assert_eq!(gain(&song), gain(&[&song[..], &["--volume", "69"]].concat()));
    assert!(gain(&song) < 0.4 * gain(&[&song[..], &["--volume", "127"]].concat()));
    for (game, master, has_itd, runtime) in [
        ("mario-tennis", 101, false, "Prime 2"),
        ("mario-golf", 127, false, "Prime 1"),
        ("warioware", 100, false, "Prime 2"),
        ("resident-evil", 110, false, "Prime 1"),
        ("rogue-leader", 127, true, "Prime 1"),
        ("rebel-strike", 127, true, "Prime 2"),
        ("symphonia", 127, false, "Prime 2"),
    ] {
        let input = format!("@games/{game}");
        sandbox.ok(&["export", &input, "-o", game]);
        let preset = sandbox.preset(&format!("{game}/{}", sandbox.list(game, ".vstpreset")[0]));
        let mix = &preset["patch"]["mix"];
        assert_eq!((&mix["master"], &mix["itd"]), (&json!(master), &json!(has_itd)), "{game}");
        assert_eq!(sandbox.report(&input)["banks"][0]["game"], runtime);
    }
}

#[test]
fn streams_guesses_and_missing_programs_are_named_wherever_a_song_plays() {
    let sandbox = Sandbox::new();
    const STRANGER: &str = "@musyx/other-writer/song.sng";
    let other_bank = ["--bank", "@games/unknown/files/c/harbour.arc"];
    for (arguments, words) in [
        (
            &["@games/rogue-leader", "--song", "Canyon River"][..],
            "Canyon River: it plays audio that the game streams",
        ),
        (&["@games/unknown", "--song", "river"], "river: setup 74 of group 60 is a guess"),
        (&[STRANGER, other_bank[0], other_bank[1]], "song.sng: 43% of its notes are on programs"),
    ] {
        for command in
            [&["render", "-o", "a.wav"][..], &["trace", "--ms", "5"], &["export", "-o", "a.mid"]]
        {
            let stderr = sandbox.ok(&[command, arguments].concat()).stderr;
            assert!(stderr.contains(words), "{command:?}: {stderr}");
        }
    }
    sandbox.copy(STRANGER, "odd/comet.arr");
    for file in ["harbour.arc", "harbour.sam"] {
        sandbox.copy(&format!("@games/unknown/files/c/{file}"), &format!("odd/{file}"));
    }
    let report = sandbox.report("odd");
    assert_eq!(named(&report, "songs", "comet")["mark"], "incomplete");
    assert!(warns(&report, &["comet.arr", "programs that its group lacks"]));
}

#[test]
fn setups_that_sound_the_same_are_offered_once() {
    let sandbox = Sandbox::new();
    copy_music(&sandbox, "in");
    sandbox.ok(&["extract", STAR_FOX, "-o", "loose"]);
    sandbox.copy("loose/River_694.song", "in/tune.song");
    assert_eq!(pairing(&sandbox.report("in"), "tune")["by"], "ranked");
    sandbox.edit("in/starfoxm.pro", |project| {
        let first = u32::from_be_bytes(project[0x24..0x28].try_into().unwrap()) as usize;
        for setup in 1..74 {
            project.copy_within(first + 4..first + 84, first + 84 * setup + 4);
        }
    });
    let alike = sandbox.report("in");
    assert!(pairing(&alike, "tune")["by"] == "only" && pairing(&alike, "tune")["others"].is_null());
    let unknown = sandbox.report("@games/unknown");
    assert_eq!(pairing(&unknown, "river")["others"].as_array().unwrap().len(), 3);
}

#[test]
fn songs_end_to_end_are_never_read_as_one() {
    let sandbox = Sandbox::new();
    sandbox.copy("@games/warioware/files/sound_data.bin", "alone/all.song");
    let report = sandbox.report("alone/all.song");
    assert_eq!(names(&report, "songs"), Vec::from_iter((0..8).map(|it| format!("all_{it}"))));
    assert_eq!(
        bankshot_formats::song::read(&sandbox.read("alone/all.song")).unwrap().songs.len(),
        8
    );
}

#[test]
fn a_rom_opens_in_each_byte_order() {
    let sandbox = Sandbox::new();
    let original = sandbox.render(&["@games/rogue-n64.z64", "--song", "credits"]);
    for width in [2, 4] {
        sandbox.copy("@games/rogue-n64.z64", "rom");
        sandbox.edit("rom", |rom| rom.chunks_mut(width).for_each(<[u8]>::reverse));
        assert!(sandbox.render(&["rom", "--song", "credits"]) == original);
    }
}

#[test]
fn a_header_names_groups_and_effects_however_it_was_saved() {
    let sandbox = Sandbox::new();
    sandbox.copy_folder("@games/unknown/files/a", "a");
    sandbox.copy_folder("@games/unknown/files/g", "a");
    let effect =
        sandbox.report("@games/unknown/files/g")["banks"][0]["groups"][0]["effects"][0]["id"]
            .clone();
    sandbox.write(
        "a/canyon.h",
        format!("\u{FEFF}#define SNGComet 0x4 /* was 7 */\r\n#define SFXIce\t{effect}\r\n"),
    );
    let report = sandbox.report("a");
    assert_eq!(
        [&pairing(&report, "comet")["by"], &pairing(&report, "comet")["setup"]],
        [&json!("header"), &json!(4)]
    );
    assert_eq!(named(&report, "banks", "glacier")["groups"][0]["effects"][0]["name"], "Ice");
}

/// Each case gives a file, where it is cut or overwritten, and the member that this damages.
#[test]
fn a_damaged_member_is_named_and_hides_no_other() {
    let wild = |offset: usize| move |bytes: &mut Vec<u8>| bytes[offset..offset + 4].fill(0x7F);
    let cut = |count: usize| move |bytes: &mut Vec<u8>| bytes.truncate(bytes.len() - count);
    type Damage = Box<dyn Fn(&mut Vec<u8>)>;
    let cases: [(&str, &str, Damage, &str); 7] = [
        ("star-fox", "audio/midi.wad", Box::new(wild(0x1A4)), "River_694"),
        ("star-fox", "audio/midi.wad", Box::new(cut(300)), "cut short|needs"),
        ("mario-party-4", "sound/mpgcsnd.msm", Box::new(wild(0x204)), "Meadow's Market!"),
        ("mario-party-4", "sound/mpgcsnd.msm", Box::new(wild(0x1F0)), "mpgcsnd_5"),
        ("paper-mario", "sound/proj/pmario.slib", Box::new(wild(0x24)), "SE2_CANYON1"),
        ("resident-evil", "bgm/sg5a.snd", Box::new(cut(1000)), "sg5a"),
        ("colosseum", "bgm_archive.fsys", Box::new(cut(200)), "_song"),
    ];
    for (game, file, damage, words) in cases {
        let sandbox = Sandbox::new();
        sandbox.copy_folder(&format!("@games/{game}"), "game");
        sandbox.edit(&format!("game/files/{file}"), damage);
        let whole = sandbox.report(&format!("@games/{game}"));
        let report = sandbox.report("game");
        for kind in ["banks", "songs"] {
            assert_eq!(names(&report, kind), names(&whole, kind), "{file}");
        }
        let errors = report["errors"].as_array().unwrap();
        let is_named =
            |error: &Value| words.split('|').any(|it| error.as_str().unwrap().contains(it));
        assert!(errors.len() == 1 && is_named(&errors[0]), "{file}: {errors:?}");
    }
}

#[test]
fn a_disc_of_packed_files_says_so() {
    let sandbox = Sandbox::new();
    sandbox.copy(STAR_FOX, "packed.iso");
    sandbox.edit("packed.iso", |disc| {
        disc[0x3500..].iter_mut().for_each(|byte| *byte ^= 0x55);
        for at in 0..0x3500 {
            if [&b".pro"[..], b".poo", b".sdi", b".sam"].contains(&&disc[at..at + 4]) {
                disc[at] = b'_';
            }
        }
    });
    sandbox.fails(&["inspect", "packed.iso"], &["packed.iso", "packs its files"]);
}
