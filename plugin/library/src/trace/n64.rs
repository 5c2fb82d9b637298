//! What the N64 voices are told, as CSV.

use std::io::{self, Write};

use bankshot_engine::{N64VoiceEvent, Player};

const HEADER: &str = "frame,event,play,channel,key,sample,step,volume,ramp,pan,mix";
/// The player's timers count microseconds, so events should be about as exact.
pub(super) const RATE_HZ: u32 = 750_000;
const PIECE_MS: u64 = 10;
/// What takes effect on a frame may be told this much later.
const GRID_FRAMES: u64 = 16;

pub(super) fn write(
    mut player: Player,
    bank_rate_hz: u32,
    ms: u64,
    csv: &mut impl Write,
) -> io::Result<()> {
    let frame_at = |ms: u64| (ms * u64::from(bank_rate_hz)).div_ceil(1000);
    let piece = u64::from(player.rack().rate_hz()) * PIECE_MS / 1000;
    let [mut left, mut right] = [(); 2].map(|()| vec![0.0; piece as usize]);
    let mut waiting = player.rack().take_n64_trace();
    let mut done_ms = 0;
    let mut settled = 0;
    writeln!(csv, "{HEADER}")?;
    while settled < frame_at(ms) {
        player.render(&mut left, &mut right);
        done_ms += PIECE_MS;
        // A thief is told things ahead of their time, so rows wait until no earlier one can come.
        settled = match player.is_over() {
            true => frame_at(ms),
            false => frame_at(done_ms - PIECE_MS).saturating_sub(GRID_FRAMES).min(frame_at(ms)),
        };
        waiting.extend(player.rack().take_n64_trace());
        waiting.sort_by_key(|event| event.frame);
        let ready = waiting.partition_point(|event| event.frame < settled);
        waiting.drain(..ready).try_for_each(|event| write_row(&event, csv))?;
    }
    Ok(())
}

fn write_row(row: &N64VoiceEvent, csv: &mut impl Write) -> io::Result<()> {
    let N64VoiceEvent { frame, event, play, channel, key, sample, .. } = row;
    let N64VoiceEvent { step, volume, ramp_frames, pan, mix, .. } = row;
    write!(csv, "{frame},{event},{play},{channel},{key},{sample},")?;
    writeln!(csv, "{step},{volume},{ramp_frames},{pan},{mix}")
}
