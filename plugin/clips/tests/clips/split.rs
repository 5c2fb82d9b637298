use bankshot_clips::Options;

use crate::exported::{Exported, clip};
use crate::{data, musixx, musyx};

#[test]
fn each_part_has_one_channel_one_program_and_its_controllers() {
    let whole = clip(&musyx::own("controllers"), Options::default());
    let parts = whole.split().unwrap();
    let names = Vec::from_iter(parts.iter().map(|part| part.name.as_str()));
    assert_eq!(names, ["Channel 1", "Channel 3", "Channel 3 program 47"]);
    let [bent, early, late] = [0, 1, 2].map(|index| Exported::from(&parts[index].clip));
    let whole = Exported::from(&whole);
    assert_eq!([early.notes(2), late.notes(2)].concat(), whole.notes(2));
    assert_eq!((early.programs(2), late.controller(2, 85)), (vec![], vec![(0, 47), (596, 47)]));
    assert_eq!((late.controller(2, 10), bent.bends(0)), (vec![(616, 16)], whole.bends(0)));
    assert!(
        late.messages.iter().all(|&(_, channel, _)| channel == 2) && late.tempos == whole.tempos
    );
}

#[test]
fn an_scc_note_keeps_the_waves_that_change_under_it() {
    let mut bytes = musixx::song(&[
        (0x1AC, 1, 0xF0, 0),
        (0, 2, 0xF0, 0),
        (0x0FE, 3, 0xF0, 0),
        (0x0FE, 1, 0xF0, 0),
    ]);
    bytes[32..35].copy_from_slice(b"SAW");
    let parts = clip(&bytes, Options::default()).split().unwrap();
    assert_eq!(
        Vec::from_iter(parts.iter().map(|it| it.name.as_str())),
        ["Channel 1 program 0 SAW", "Channel 1 program 2"]
    );
    assert_eq!(Exported::from(&parts[0].clip).programs(0), [(0, 0), (480, 1), (1440, 0)]);
}

#[test]
fn splitting_by_channel_keeps_each_channels_program_changes() {
    let whole = clip(&musyx::own("controllers"), Options::default());
    let parts = whole.split_by_channel().unwrap();
    assert_eq!(Vec::from_iter(parts.iter().map(|it| it.name.as_str())), ["Channel 1", "Channel 3"]);
    let whole = Exported::from(&whole);
    for part in parts {
        let own = whole.messages.iter().filter(|(_, channel, _)| *channel == part.channel);
        assert_eq!(Exported::from(&part.clip).messages, Vec::from_iter(own.copied()));
    }
}

#[test]
fn korg_tracks_that_share_a_channel_keep_their_own_programs() {
    let bytes = data::bytes(data::own("mismatches/korg/track-settings.sng"));
    let whole = clip(&bytes, Options::default());
    for parts in [whole.split().unwrap(), whole.split_by_channel().unwrap()] {
        let [first, second] = [0, 1].map(|index| Exported::from(&parts[index].clip));
        assert_eq!((first.programs(0), first.notes(0)), (vec![(0, 5)], vec![(0, 67, 480)]));
        assert_eq!((second.programs(0), second.notes(0)), (vec![(0, 33)], vec![(0, 48, 480)]));
    }
}
