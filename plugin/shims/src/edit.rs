//! One step of a gesture on a parameter.

#[derive(Clone, Copy, Debug)]
pub(crate) struct Edit {
    pub(crate) id: u32,
    pub(crate) step: GestureStep,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum GestureStep {
    Begin,
    /// `steps` is 1 for a continuous parameter.
    Set {
        normalized: f32,
        steps: usize,
    },
    End,
}
