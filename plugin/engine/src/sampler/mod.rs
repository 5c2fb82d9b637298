//! Playing decoded samples, for any engine that has them. Positions and speeds are in 32.32.

mod clean;
mod contour;
mod octaves;
mod sinc;
mod unrolled;

pub(crate) use clean::{CleanConverter, CleanSample};
pub(crate) use contour::Contour;
pub(crate) use octaves::Octaves;
pub(crate) use sinc::SincConverter;
pub(crate) use unrolled::{Unrolled, UnrolledSample};
