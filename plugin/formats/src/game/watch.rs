//! Following a search from outside.

use crate::tree::Span;

/// Is told of a search's progress, and can end it.
pub trait Watch {
    /// `file` is about to be read, with `done` of `total` steps behind.
    fn step(&mut self, file: &Span, done: usize, total: usize);
    fn is_cancelled(&self) -> bool;
}

/// Watches nothing.
impl Watch for () {
    fn step(&mut self, _: &Span, _: usize, _: usize) {}

    fn is_cancelled(&self) -> bool {
        false
    }
}
