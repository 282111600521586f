/// A task that may use an arc.
#[derive(Clone, Copy, Debug)]
pub(super) struct Item {
    /// Its index in the arrays that hold a figure for each task and link.
    pub pair: u32,
    /// Its task, as a set of one among those that leave the node.
    pub bit: u16,
    /// Only those of one kind are pooled.
    pub kind: u16,
    pub price: f64,
    pub size: f64,
}
