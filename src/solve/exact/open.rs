/// A link that a task may still use, and the charge to begin with.
#[derive(Clone, Copy, Debug)]
pub(super) struct Open {
    /// Its index in the task's whole graph.
    pub link: u32,
    /// NaN for the deepest discount.
    pub charge: f64,
}
