use std::path::PathBuf;

use bankshot_clips::{Options, TimedKind};
use bankshot_formats::song::musixx::{Song, TickRate};

use crate::data;
use crate::exported::{clip, export};

/// A one-pattern song from rows of the first channel's cells: period, instrument, command, parameter.
pub(crate) fn song(rows: &[(u16, u8, u8, u8)]) -> Vec<u8> {
    let mut bytes = vec![0; 3584];
    bytes[0] = 100;
    bytes[0x780] = 1;
    for (row, &(period, instrument, volume_and_command, parameter)) in rows.iter().enumerate() {
        let [low, high] = period.to_le_bytes();
        bytes[0x7E5 + 24 * row..][..5].copy_from_slice(&[
            low,
            high,
            instrument,
            volume_and_command,
            parameter,
        ]);
    }
    bytes
}

/// One channel of the plugin with its chip limits on.
#[derive(Clone, Copy, Default)]
struct Player {
    key: u8,
    is_held: bool,
    bend: f64,
    range: f64,
    expression: u8,
    program: u8,
}

impl Player {
    fn receive(&mut self, [status, first, second]: [u8; 3]) {
        match (status >> 4, first) {
            (0x8, _) => self.is_held = false,
            (0x9, _) => (self.key, self.is_held) = (first, true),
            (0xB, 11) => self.expression = second,
            (0xB, 85) => self.program = second,
            (0xB, 86) => self.range = second.into(),
            (0xE, _) => self.bend = f64::from(second) / 64.0 + f64::from(first) / 8192.0 - 1.0,
            _ => {}
        }
    }

    fn period(&self) -> f64 {
        let hertz = 440.0 * ((f64::from(self.key) + self.range * self.bend - 69.0) / 12.0).exp2();
        (3_579_545.0 / 32.0 / hertz - 1.0).round()
    }

    fn volume(&self) -> u8 {
        if self.is_held { (15.0 * f64::from(self.expression) / 127.0).round() as u8 } else { 0 }
    }
}

/// Plays the clip, and compares it with the replayer a millisecond into every tick.
fn check_round_trip(bytes: &[u8], tick_rate: TickRate) {
    let song = Song::read(bytes, &mut Vec::new()).unwrap();
    let playback = clip(bytes, Options { loops: 2, tick_rate, setup: None }).playback().unwrap();
    let ticks = song.length(2).unwrap().ticks;
    let hertz = f64::from(tick_rate.hertz());
    assert!((playback.end_seconds - f64::from(ticks) / hertz).abs() < 0.001);
    let mut players = [Player::default(); 5];
    let mut events = playback.events.iter().peekable();
    let mut audible = 0;
    for (number, tick) in (0..ticks).zip(song.replay()) {
        while let Some(event) = events.next_if(|it| it.seconds < f64::from(number) / hertz + 0.001)
        {
            if let TimedKind::Midi(bytes) = event.kind {
                players[usize::from(bytes[0] & 15)].receive(bytes);
            }
        }
        for (channel, player) in players.iter().enumerate() {
            let period = tick.registers.sounding_period(channel);
            let volume = if period < 9 { 0 } else { tick.registers.volumes[channel] };
            assert_eq!(player.volume(), volume, "tick {number}");
            if volume > 0 {
                audible += 1;
                // Beyond this range, a step of the wheel is coarser than one of the lowest periods.
                let slack = if player.range > 34.0 && period > 1000 { 1.0 } else { 0.0 };
                assert!((player.period() - f64::from(period)).abs() <= slack, "tick {number}");
                assert_eq!(
                    player.program,
                    tick.instruments[channel.min(3)].checked_sub(1).unwrap_or(127)
                );
            }
        }
    }
    assert!(audible > 0);
}

fn check_folder(folder: PathBuf, count: usize) {
    let paths = data::files(folder, ".SNG");
    assert_eq!(paths.len(), count);
    for path in paths {
        check_round_trip(&data::bytes(&path), TickRate::Hz50);
        check_round_trip(&data::bytes(&path), TickRate::Hz60);
    }
}

#[test]
fn own_clips_give_back_the_chips_registers() {
    check_folder(data::own("scc"), 3);
}

#[test]
#[ignore = "needs BANKSHOT_PUBLIC_DATA"]
fn public_clips_give_back_the_chips_registers() {
    check_folder(data::public("scc"), 14);
}

#[test]
fn the_deformation_register_changes_pitch_and_protects_waves() {
    let bytes = song(&[
        (0x1AC, 1, 0xF0, 0),
        (0, 0, 0xF9, 0x42),
        (0, 2, 0xF9, 0),
        (0, 2, 0xF0, 0),
        (0, 3, 0xF0, 0),
    ]);
    check_round_trip(&bytes, TickRate::Hz50);
    let file = export(&bytes, 1);
    assert_eq!(
        (file.programs(0), file.controller(0, 86)),
        (vec![(0, 0), (1920, 2)], vec![(0, 16)])
    );
}

#[test]
fn steps_are_guarded_against_ramps() {
    let file = export(&song(&[(0x1AC, 1, 0xF0, 0), (0, 2, 0x87, 4)]), 1);
    assert_eq!(file.controller(0, 11), [(0, 127), (470, 127), (480, 68), (950, 68), (960, 0)]);
    assert_eq!(file.controller(0, 85), [(0, 0), (470, 0), (480, 1)]);
    let [(0, old), (470, guard), (480, new)] = file.bends(0)[..] else {
        panic!("{:?}", file.bends(0))
    };
    assert!(old == guard && new < old);
}

#[test]
fn a_row_too_slow_for_a_sixteenth_keeps_its_time() {
    let clip = clip(&song(&[(0x1AC, 1, 0xFF, 250)]), Options::default());
    assert_eq!((clip.seconds(), clip.warnings.len()), (64.0 * 5.0, 0));
}
