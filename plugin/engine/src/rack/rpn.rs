//! Registered parameters from a host, which may deliver the controllers of one sample in any
//! order. They are collected, and carried out when time moves on.

use arrayvec::ArrayVec;
use bankshot_formats::midi::cc;

use super::Rack;
use crate::capacity::PARTS;

/// Both selectors at this value mean that no parameter is selected.
const NONE: u8 = 127;

/// A part's controllers and their values, in the order that they came.
type Messages = ArrayVec<(u8, u8), 16>;

#[derive(Default)]
pub(super) struct RpnQueue {
    parts: [Messages; PARTS],
    is_pending: bool,
}

impl Rack {
    pub(super) fn queue_rpn(&mut self, part: usize, number: u8, value: u8) {
        if self.rpn.parts[part].is_full() {
            self.flush_rpn();
        }
        self.rpn.parts[part].push((number, value));
        self.rpn.is_pending = true;
    }

    pub(super) fn flush_rpn(&mut self) {
        if std::mem::take(&mut self.rpn.is_pending) {
            for part in 0..PARTS {
                for (number, value) in in_working_order(self.rpn.parts[part].take()) {
                    self.apply_rpn(part, number, value);
                }
            }
        }
    }

    /// The bend range has no ceiling here, and CC 96 raises it, unlike on the console.
    fn apply_rpn(&mut self, part: usize, number: u8, value: u8) {
        let channel = self.musyx.channel(part);
        let (rpn, range) = (channel.rpn(), channel.bend_range_semitones);
        if number != cc::SELECT_BEND_RANGE {
            self.musyx.set_controller(part, number, value);
        }
        match (rpn, number) {
            (_, cc::SELECT_BEND_RANGE) | ((0, 0), cc::DATA_ENTRY) => {
                self.musyx.set_bend_range(part, value)
            }
            ((0, 0), cc::INCREMENT) => self.musyx.set_bend_range(part, (range + 1).min(127)),
            ((0, 0), cc::DECREMENT) => self.musyx.set_bend_range(part, range.saturating_sub(1)),
            (_, cc::NRPN | cc::NRPN_FINE) => {
                self.musyx.set_controller(part, cc::RPN, NONE);
                self.musyx.set_controller(part, cc::RPN_FINE, NONE);
            }
            _ => {}
        }
    }
}

/// Puts the first selection in front, unless it deselects, and CC 86 last, so that it wins.
fn in_working_order(messages: Messages) -> impl Iterator<Item = (u8, u8)> {
    let first = [cc::RPN, cc::RPN_FINE]
        .map(|selector| messages.iter().position(|message| message.0 == selector));
    let selects = first.iter().flatten().any(|&index| messages[index].1 != NONE);
    let mut ranked: ArrayVec<_, 16> = messages.into_iter().enumerate().collect();
    ranked.sort_unstable_by_key(|&(index, (number, _))| {
        (!(selects && first.contains(&Some(index))), number == cc::SELECT_BEND_RANGE, index)
    });
    ranked.into_iter().map(|(_, message)| message)
}
