use std::path::Path;

use bankshot_formats::song::n64::{Event, EventKind};
use bankshot_formats::song::{self, Song};

use crate::data;

fn list_row(event: &Event) -> String {
    let fields = match event.kind {
        EventKind::Midi { status: status @ 0x90..0xA0, data: [key, velocity], duration } => {
            format!("midi,{status},{key},{velocity},{duration}")
        }
        EventKind::Midi { status, data: [first, second], .. } => {
            format!("midi,{status},{first},{second},")
        }
        EventKind::Tempo { microseconds_per_beat } => {
            format!("tempo,255,{microseconds_per_beat},,")
        }
    };
    format!("{},{},{fields}", event.tick, event.track)
}

/// The lists stop each track at its first loop end, where a performance may repeat it.
fn check_list(song: &Song, path: &Path) {
    let Song::N64(song) = song else { panic!("{path:?} is no N64 song") };
    let performance = song.perform(1).unwrap();
    let list = data::text(path);
    let rows: Vec<Vec<&str>> = list.lines().skip(1).map(|line| line.split(',').collect()).collect();
    let number = |field: &str| field.parse::<u32>().unwrap();
    let listed = Vec::from_iter(rows.iter().filter(|row| matches!(row[2], "midi" | "tempo")));
    let mut left = [0; 16];
    listed.iter().for_each(|row| left[number(row[1]) as usize] += 1);
    let (first_pass, repeats): (Vec<&Event>, Vec<&Event>) =
        performance.events.iter().partition(|event| {
            left[usize::from(event.track)] -= 1;
            left[usize::from(event.track)] >= 0
        });
    let expected = Vec::from_iter(listed.iter().map(|row| row.join(",")));
    assert_eq!(Vec::from_iter(first_pass.into_iter().map(list_row)), expected, "{path:?}");

    let loops = rows.iter().filter(|row| row[2] == "loop_forever");
    let lead = loops.clone().map(|row| (number(row[0]), number(row[6]))).max();
    assert_eq!(performance.loop_ticks, lead.map(|(end, length)| end - length..end), "{path:?}");
    for event in repeats {
        let own_loop = loops.clone().find(|row| number(row[1]) == event.track.into()).unwrap();
        assert!((number(own_loop[0])..lead.unwrap().0).contains(&event.tick), "{path:?}");
    }
}

#[test]
#[ignore = "needs BANKSHOT_PUBLIC_DATA"]
fn real_sequences_match_the_consoles_reader() {
    let mut paths =
        [".bin", ".mid"].map(|ending| data::files(data::public("n64"), ending)).concat();
    paths.retain(|path| !path.to_string_lossy().ends_with(".source.mid"));
    assert_eq!(paths.len(), 16);
    for path in paths {
        check_list(
            &song::read(&data::bytes(&path)).unwrap().songs[0].song,
            &path.with_extension("csv"),
        );
    }
}

#[test]
#[ignore = "needs BANKSHOT_PUBLIC_DATA"]
fn a_real_bank_matches_the_consoles_reader() {
    let bank = song::read(&data::bytes(data::public("n64/wizard_sequences.sbk"))).unwrap();
    assert_eq!((bank.songs.len(), bank.warnings.len()), (14, 0));
    for member in bank.songs {
        let list = format!("n64/wizard_sequences.events/{:02}.csv", member.number);
        check_list(&member.song, &data::public(&list));
    }
}
