//! Where a generated network's nodes lie, and which are linked.

use crate::core::solve::Random;

pub(super) struct Skeleton {
    pub positions: Vec<[f64; 2]>,
    pub links: Vec<[usize; 2]>,
}

/// The usual length of a link.
pub(super) const SPACING: f64 = 100.0;

impl Skeleton {
    /// One-way links from a source, through stages of a few nodes each, to a sink.
    pub fn staged(nodes: usize, random: &mut Random) -> Self {
        let width = (((nodes as f64).sqrt() * 0.8).round() as usize).max(1);
        let inner: Vec<_> = (1..nodes - 1).collect();
        let (source, sink) = ([0], [nodes - 1]);
        let stages: Vec<&[usize]> = [&source[..]].into_iter().chain(inner.chunks(width)).chain([&sink[..]]).collect();
        let position = |(column, stage): (usize, &&[usize])| {
            let middle = (stage.len() - 1) as f64 / 2.0;
            (0..stage.len()).map(move |row| [column as f64 * SPACING, (row as f64 - middle) * SPACING * 0.7])
        };
        let mut links = Vec::new();
        for (here, next) in stages.iter().zip(&stages[1..]) {
            let across = |row: usize, from: &[usize], to: &[usize]| (2 * row + 1) * to.len() / (2 * from.len());
            for (row, &from) in here.iter().enumerate() {
                let ahead = across(row, here, next);
                for (other, &to) in next.iter().enumerate() {
                    // Every node has a way on and a way in; other near neighbours are linked by chance.
                    if other == ahead
                        || across(other, next, here) == row
                        || (other.abs_diff(ahead) == 1 && random.unit() < 0.75)
                    {
                        links.push([from, to]);
                    }
                }
            }
        }
        Self { positions: stages.iter().enumerate().flat_map(position).collect(), links }
    }

    /// Towns on a jittered grid, numbered from west to east, each linked to its neighbours.
    pub fn map(nodes: usize, random: &mut Random) -> Self {
        let rows = ((nodes as f64 / 1.6).sqrt().round() as usize).max(1);
        let mut jittered = |cell: usize| ((cell as f64 + 0.6 * random.unit()) * SPACING).round();
        let positions = (0..nodes).map(|node| [jittered(node / rows), jittered(node % rows)]).collect();
        let mut links = Vec::new();
        for node in 0..nodes {
            let (has_south, east) = (node % rows + 1 < rows, node + rows);
            if has_south {
                links.push([node, node + 1]);
                match random.below(5) {
                    0 | 1 => links.push([node, east + 1]),
                    2 | 3 => links.push([node + 1, east]),
                    _ => {}
                }
            }
            links.push([node, east]);
        }
        links.retain(|link| link[1] < nodes);
        Self { positions, links }
    }

    pub fn length(&self, [from, to]: [usize; 2]) -> f64 {
        libm::hypot(self.positions[from][0] - self.positions[to][0], self.positions[from][1] - self.positions[to][1])
    }
}
