//! The partial routes that a label-setting search keeps.

pub const NONE: u32 = u32::MAX;
/// The problem is NP-hard, so a search that needs more labels than this settles for a bound.
pub const MOST_LABELS: usize = 400_000;

/// A way from the origin to the head of `link`.
#[derive(Clone, Copy)]
pub struct Label {
    pub cost: f64,
    pub time: f64,
    pub link: u32,
    pub parent: u32,
}

impl Label {
    pub fn origin(time: f64) -> Self {
        Self { cost: 0.0, time, link: NONE, parent: NONE }
    }
}

/// Makes `route` the links that lead to the label, or empty for [`NONE`].
#[inline]
pub fn write_way(labels: &[Label], label: u32, route: &mut Vec<u32>) {
    let way = std::iter::successors(labels.get(label as usize), |label| labels.get(label.parent as usize));
    route.clear();
    route.extend(way.map(|label| label.link).filter(|&link| link != NONE));
    route.reverse();
}
