use crate::Result;
use crate::core::study as core;
use crate::released::convert::{Convert, both_ways, copy, same_variants};
use crate::released::model::{Document, InstanceFile};
use serde::Deserialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "snake_case")]
pub enum Shape {
    /// One-way links through stages, as in the paper
    Staged,
    /// Two-way links between towns, priced by distance
    Map,
}
same_variants!(Shape = core::Shape { Staged, Map });

/// What to generate. The figures are checked by [`generate`].
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default, deny_unknown_fields)]
pub struct Recipe {
    #[cfg_attr(feature = "cli", arg(long, default_value = "map"))]
    pub shape: Shape,
    #[cfg_attr(feature = "cli", arg(long, default_value_t = Self::default().nodes))]
    pub nodes: f64,
    #[cfg_attr(feature = "cli", arg(long, default_value_t = Self::default().tasks))]
    pub tasks: f64,
    /// Competing providers on each link
    #[cfg_attr(feature = "cli", arg(long, default_value_t = Self::default().providers))]
    pub providers: f64,
    /// Time to spare in each deadline, as a share of the fastest plan's time: 0 is tight, 1 is loose
    #[cfg_attr(feature = "cli", arg(long, default_value_t = Self::default().slack))]
    pub slack: f64,
    /// Give each task its own origin and destination
    #[cfg_attr(feature = "cli", arg(long))]
    pub spread: bool,
    /// Repeats an instance; without it one is drawn and put in the description
    #[cfg_attr(feature = "cli", arg(long))]
    pub seed: Option<f64>,
}
both_ways!(Recipe = core::Recipe { shape, nodes, tasks, providers, slack, spread, seed });

impl Default for Recipe {
    fn default() -> Self {
        core::Recipe::default().convert()
    }
}

pub fn generate(recipe: &Recipe) -> Result<Document> {
    InstanceFile::whole(core::generate(&copy(recipe))?)?.try_into()
}
