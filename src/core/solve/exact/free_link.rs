/// A link that a task may still use, and the multiplier to begin with.
#[derive(Clone, Copy, Debug)]
pub(super) struct FreeLink {
    /// Its index in the task's whole graph.
    pub link: u32,
    /// If this is NaN, the multiplier begins as the price at the deepest discount.
    pub multiplier: f64,
}
