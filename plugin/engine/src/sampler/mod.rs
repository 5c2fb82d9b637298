//! Playing decoded samples, for any engine that has them. Positions and speeds are in 32.32.

mod clean;
mod contour;
mod unrolled;

pub(crate) use clean::CleanConverter;
pub(crate) use contour::Contour;
pub(crate) use unrolled::{Unrolled, UnrolledSample};
