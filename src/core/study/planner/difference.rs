//! What one question saves over another, with the doubt that their open gaps leave.

use super::{Planner, Variation, saving};
use crate::Result;
use serde::Serialize;

/// A saving; a negative one is a cost.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, serde::Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Difference {
    /// Between the best plans found.
    pub saving: f64,
    /// Between the best plans possible, it is at least and at most this. Once both are proven, all three are equal.
    pub least: f64,
    pub most: f64,
}

impl Difference {
    /// Whether the open gaps could explain it.
    pub fn is_in_doubt(&self) -> bool {
        self.least < self.most && self.least <= 0.0 && self.most >= 0.0
    }
}

impl Planner {
    /// What the best plan under `after` saves over that under `before`. Nothing if either has no plan, or if they
    /// carry different tasks.
    pub fn difference(&mut self, before: &[Variation], after: &[Variation]) -> Result<Option<Difference>> {
        self.difference_of([&self.key(before)?, &self.key(after)?])
    }

    pub(super) fn difference_of(&mut self, keys: [&super::Key; 2]) -> Result<Option<Difference>> {
        keys.iter().try_for_each(|key| self.answer(key, false).map(drop))?;
        let (before, after) = (self.known(keys[0])?, self.known(keys[1])?);
        let (Some(old), Some(new)) = (before.cost(), after.cost()) else { return Ok(None) };
        let indices = [self.scenario(&keys[0].limits)?, self.scenario(&keys[1].limits)?];
        let scenarios = indices.map(|index| &self.scenarios[index]);
        let is_no_cheaper = |one: usize, other: usize| {
            scenarios[one].is_within(scenarios[other])
                && keys[one].terms.least_share_of(&keys[other].terms, self.document.tasks.len()) >= 1.0
        };
        let (least, most) = (saving(before.bound.unwrap_or(0.0), new), saving(old, after.bound.unwrap_or(0.0)));
        Ok((scenarios[0].left_out == scenarios[1].left_out).then(|| Difference {
            saving: saving(old, new),
            least: if is_no_cheaper(0, 1) { least.max(0.0) } else { least },
            most: if is_no_cheaper(1, 0) { most.min(0.0) } else { most },
        }))
    }
}
