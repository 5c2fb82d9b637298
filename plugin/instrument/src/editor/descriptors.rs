//! Makes up for the file descriptors that nice-plug loses on Linux.
//!
//! Each VST3 view opens a pair of sockets, whose owner refers to itself and so is never dropped.
//! After some 500 openings a host with the usual limit could open no file, not even to save.

use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

const LOST_PER_OPENING: u64 = 2;

/// Raises the host's soft limit by what one opening loses, so that it keeps the room it had.
pub(super) fn make_up_for_leak() {
    let limit = getrlimit(Resource::Nofile);
    let current = limit.current.map(|current| current.saturating_add(LOST_PER_OPENING));
    // This fails only at the hard limit, which is usually in the hundreds of thousands.
    _ = setrlimit(Resource::Nofile, Rlimit { current, ..limit });
}
