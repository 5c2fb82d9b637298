//! Tunes for the built-in setup, which the demo and the practice files play.

mod band;
mod chase;
mod harbour;

pub(crate) use chase::chase;
pub(crate) use harbour::harbour;
