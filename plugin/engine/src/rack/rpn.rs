//! Registered parameters. A VST3 host may deliver the controllers of one sample in any order, so
//! they are collected, and carried out when time moves on.

use arrayvec::ArrayVec;
use bankshot_formats::midi::{cc, rpn};

use super::Rack;
use crate::capacity::PARTS;

const MOST_MESSAGES: usize = 16;

/// A part's controllers and their values, in the order that they came.
type Messages = ArrayVec<(u8, u8), MOST_MESSAGES>;

#[derive(Default)]
pub(super) struct RpnQueue {
    parts: [Messages; PARTS],
    is_pending: bool,
}

impl Rack {
    /// Says whether the controllers of one sample come in their true order, as they do from a file
    /// or a CLAP host. A new rack assumes that they may not, and so does one after a reset.
    pub fn keep_controller_order(&mut self, keeps_order: bool) {
        self.parts.keeps_controller_order = keeps_order;
    }

    pub(super) fn queue_rpn(&mut self, part: usize, number: u8, value: u8) {
        // CC 86 waits in any case, so that it wins over a data entry on its sample.
        if self.parts.keeps_controller_order && number != cc::SELECT_BEND_RANGE {
            return self.apply_rpn(part, number, value);
        }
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

    fn apply_rpn(&mut self, part: usize, number: u8, value: u8) {
        match number {
            cc::SELECT_BEND_RANGE => self.set_bend_range(part, value),
            cc::RESET => self.deselect_rpn(part),
            cc::NRPN | cc::NRPN_FINE => {
                self.set_controller(part, number, value);
                self.deselect_rpn(part);
            }
            _ => self.change(part, |channel| channel.enter_host_data(number, value)),
        }
    }

    fn deselect_rpn(&mut self, part: usize) {
        self.set_controller(part, cc::RPN, rpn::NONE.0);
        self.set_controller(part, cc::RPN_FINE, rpn::NONE.1);
    }
}

/// Unless the order can be trusted, puts a reset and the first selection in front, provided that
/// it selects something. CC 86 goes last, so that it wins.
fn in_working_order(messages: Messages) -> impl Iterator<Item = (u8, u8)> {
    let first = [cc::RPN, cc::RPN_FINE]
        .map(|selector| messages.iter().position(|message| message.0 == selector));
    let selects = first.iter().flatten().any(|&index| messages[index].1 != rpn::NONE.0);
    let reorders = selects && !shows_true_order(&messages);
    let rank = |index: usize, number: u8| match number {
        cc::RESET if reorders => 0,
        _ if reorders && first.contains(&Some(index)) => 1,
        cc::SELECT_BEND_RANGE => 3,
        _ => 2,
    };
    let mut ranked: ArrayVec<_, MOST_MESSAGES> = messages.into_iter().enumerate().collect();
    ranked.sort_unstable_by_key(|&(index, (number, _))| (rank(index, number), index));
    ranked.into_iter().map(|(_, message)| message)
}

/// A host that reorders keeps each controller's values together. Beside an NRPN, only the order
/// can tell whose data is whose.
fn shows_true_order(messages: &[(u8, u8)]) -> bool {
    let mut seen = 0_u128;
    messages.chunk_by(|earlier, later| earlier.0 == later.0).any(|run| {
        let number = run[0].0;
        let returns = seen >> number & 1 != 0;
        seen |= 1 << number;
        returns || matches!(number, cc::NRPN | cc::NRPN_FINE)
    })
}
