//! The iteration's ants in order of merit: one list for whole plans or, to deposit by task, one list for each task.

use crate::core::model::ArcId;
use std::ops::Range;

/// One ant's plan, or its route for one task.
#[derive(Clone)]
pub(super) struct Entry {
    score: f64,
    pub ant: u32,
    /// The F of the ant's whole plan.
    pub fitness: f64,
    legs: Range<usize>,
}

#[derive(Clone, Default)]
pub(super) struct Ranking {
    lists: Vec<Vec<Entry>>,
    legs: Vec<(usize, ArcId)>,
    /// How many of the best each list keeps.
    pub places: usize,
}

impl Ranking {
    pub const EVERY_ANT: usize = usize::MAX;

    pub fn clear(&mut self) {
        self.lists.iter_mut().for_each(Vec::clear);
        self.legs.clear();
    }

    /// The lower score is the better, and on a tie the earlier ant is.
    pub fn enter(
        &mut self,
        list: usize,
        score: f64,
        (ant, fitness): (u32, f64),
        legs: impl Iterator<Item = (usize, ArcId)>,
    ) {
        self.lists.resize(self.lists.len().max(list + 1), Vec::new());
        let list = &mut self.lists[list];
        // A long list is sorted once, by `finish`.
        let place = if self.places == Self::EVERY_ANT {
            list.len()
        } else {
            list.partition_point(|other| other.score <= score)
        };
        if place < self.places {
            let start = self.legs.len();
            self.legs.extend(legs);
            list.insert(place, Entry { score, ant, fitness, legs: start..self.legs.len() });
            list.truncate(self.places);
        }
    }

    pub fn finish(&mut self) {
        self.lists.iter_mut().for_each(|list| list.sort_by(|a, b| a.score.total_cmp(&b.score)));
    }

    /// Every entry, with its rank from 1 and its legs.
    pub fn entries(&self) -> impl Iterator<Item = (usize, &Entry, &[(usize, ArcId)])> {
        self.lists
            .iter()
            .flat_map(|list| (1..).zip(list))
            .map(|(rank, entry)| (rank, entry, &self.legs[entry.legs.clone()]))
    }
}
