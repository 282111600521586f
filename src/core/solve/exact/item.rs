/// A task that may use an arc.
#[derive(Clone, Copy, Debug)]
pub(super) struct Item {
    /// Its index in the arrays that hold a figure for each task and link.
    pub pair: u32,
    /// The bit that stands for its task in a set of the tasks that leave the node.
    pub bit: u16,
    /// Only items of one kind of goods are pooled together.
    pub kind: u16,
    pub price: f64,
    pub size: f64,
}
