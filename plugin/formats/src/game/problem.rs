//! A failure or a warning of a search.

use crate::Error;
use crate::tree::Span;

/// What went wrong or was passed over, and where.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem {
    pub place: Box<Span>,
    pub cause: Error,
}

impl Problem {
    pub(super) fn new(place: &Span, cause: Error) -> Self {
        Self { place: Box::new(place.clone()), cause }
    }
}
