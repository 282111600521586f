//! Changes that a planner tries out, leaving the instance as it is.

use crate::core::model::{Discount, Edge, InstanceFile, PerTask, Provider, Table, faults, tidy};
use crate::core::text::{nearest, quoted, text};
use crate::{Error, Problem, Result};
use serde::{Deserialize, Serialize};

/// The floor of a provider that gave no discount before: the paper's.
const USUAL_FLOOR: f64 = 0.5;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Variation {
    /// Sets the rate or the floor on one provider's edges, or on all.
    Terms {
        provider: Option<String>,
        rate: Option<f64>,
        floor: Option<f64>,
    },
    /// Raises a provider's rate and lowers its floor by these shares.
    Concession {
        provider: String,
        rate: f64,
        floor: f64,
    },
    BanProvider {
        provider: String,
    },
    BanEdge {
        edge: String,
    },
    /// Nothing lifts the limit.
    Deadline {
        task: String,
        limit: Option<f64>,
    },
    Capacity {
        edge: String,
        limit: Option<f64>,
    },
    /// Multiplies an edge's prices.
    Price {
        edge: String,
        factor: f64,
    },
    /// Multiplies the prices of all a provider's edges.
    ScaleProvider {
        provider: String,
        factor: f64,
    },
    /// Multiplies the prices of all edges, as dearer fuel does.
    ScalePrices {
        factor: f64,
    },
    /// Closes every edge into a node or out of it.
    ClosePlace {
        node: String,
    },
    /// The provider pays back this share of all that is spent with it, once that reaches the threshold. Several from
    /// one provider are its tiers. An instance cannot hold them, so only a planner's answers heed them.
    Rebate {
        provider: String,
        threshold: f64,
        share: f64,
        /// Whether the threshold is of the demand that it carries, and not of what is spent.
        #[serde(default)]
        by_weight: bool,
    },
}

impl InstanceFile {
    /// The instance with each change made in turn.
    pub fn varied(&self, variations: &[Variation]) -> Result<Self> {
        let mut file = self.clone();
        variations.iter().try_for_each(|variation| variation.apply(&mut file))?;
        Error::check(faults(&file)).map(|()| file)
    }

    /// Finds a name among [`Self::names`], or refuses it and suggests the nearest.
    pub(super) fn position(&self, table: Table, id: &str) -> Result<usize> {
        let names = self.names(table);
        names.iter().position(|known| *known == id).ok_or_else(|| {
            let remedy = match nearest(id, names).map(quoted) {
                Some(near) => text!("Did you mean {near}?", "是否想写 {near}？"),
                None => text!("The instance has none.", "算例中没有此类对象。"),
            };
            let id = quoted(id);
            Error::of((text!("Unknown {noun} {id}.", "未知的{noun} {id}。", noun = table.noun()), remedy))
        })
    }
}

impl Variation {
    /// Whether it changes nothing but discounts.
    pub(super) fn is_of_terms(&self) -> bool {
        matches!(self, Self::Terms { .. } | Self::Concession { .. })
    }

    /// Whether it changes prices and not what may travel where.
    pub(super) fn is_of_prices(&self) -> bool {
        matches!(self, Self::Price { .. } | Self::ScaleProvider { .. } | Self::ScalePrices { .. })
    }

    /// Refuses the faults that would not show in the instance once the change is made.
    pub(super) fn check(&self, document: &InstanceFile) -> Result<()> {
        let (provider, figures) = match *self {
            Self::ScaleProvider { ref provider, factor } => (Some(provider), vec![("factor", factor, 1e6)]),
            Self::ScalePrices { factor } => (None, vec![("factor", factor, 1e6)]),
            Self::Rebate { ref provider, threshold, share, .. } => {
                (Some(provider), vec![("threshold", threshold, f64::MAX), ("share", share, 1.0)])
            }
            _ => return Ok(()),
        };
        provider.map(|provider| document.position(Table::Providers, provider)).transpose()?;
        let problem = |(name, figure, most)| Problem::unless_within(name, figure, 0.0..=most, false);
        Error::check(figures.into_iter().filter_map(problem).collect())
    }

    pub(super) fn apply(&self, document: &mut InstanceFile) -> Result<()> {
        self.check(document)?;
        match self {
            Self::Terms { provider, rate, floor } => change_terms(document, provider.as_deref(), |old| Discount {
                rate: rate.unwrap_or(old.rate),
                floor: floor.unwrap_or(old.floor),
            })?,
            Self::Concession { provider, rate, floor } => change_terms(document, Some(provider), |old| Discount {
                rate: tidy(old.rate + rate).min(1.0),
                floor: tidy(old.floor - floor).max(0.0),
            })?,
            Self::BanProvider { provider } => edges_of(document, provider)?.for_each(|edge| edge.closed = true),
            Self::BanEdge { edge } => find_edge(document, edge)?.closed = true,
            Self::Capacity { edge, limit } => find_edge(document, edge)?.capacity = *limit,
            Self::Deadline { task, limit } => {
                let index = document.position(Table::Tasks, task)?;
                if limit.is_none() && document.timetables().any(|timetable| timetable.is_some()) {
                    document.horizon = Some(document.last_repeat());
                }
                document.tasks[index].deadline = *limit;
            }
            Self::Price { edge, factor } => scale(find_edge(document, edge)?, *factor),
            Self::ScaleProvider { provider, factor } => {
                edges_of(document, provider)?.for_each(|edge| scale(edge, *factor))
            }
            Self::ScalePrices { factor } => document.edges.iter_mut().for_each(|edge| scale(edge, *factor)),
            Self::ClosePlace { node } => {
                document.position(Table::Nodes, node)?;
                for edge in &mut document.edges {
                    edge.closed |= edge.from == *node || edge.to == *node;
                }
            }
            Self::Rebate { .. } => {}
        }
        Ok(())
    }
}

fn scale(Edge { cost, tariff, .. }: &mut Edge, factor: f64) {
    match cost {
        Some(PerTask::All(price)) => price.iter_mut().for_each(|price| *price *= factor),
        Some(PerTask::Each(prices)) => prices.values_mut().flatten().for_each(|price| *price *= factor),
        None => {}
    }
    let prices = tariff.iter_mut().flatten().flat_map(|band| [&mut band.base, &mut band.rate, &mut band.minimum]);
    prices.flatten().for_each(|price| *price *= factor);
}

fn find_edge<'a>(document: &'a mut InstanceFile, id: &str) -> Result<&'a mut Edge> {
    let index = document.position(Table::Edges, id)?;
    Ok(&mut document.edges[index])
}

fn edges_of<'a>(document: &'a mut InstanceFile, provider: &'a str) -> Result<impl Iterator<Item = &'a mut Edge>> {
    document.position(Table::Providers, provider)?;
    Ok(document.edges.iter_mut().filter(move |edge| edge.provider.as_deref() == Some(provider)))
}

/// Changes every discount that applies to the provider's edges, or to any.
fn change_terms(
    document: &mut InstanceFile,
    provider: Option<&str>,
    change: impl Fn(Discount) -> Discount,
) -> Result<()> {
    let changed = |old: Option<Discount>| {
        Some(change(old.filter(|old| *old != Discount::NONE).unwrap_or(Discount { rate: 0.0, floor: USUAL_FLOOR })))
    };
    let change_own = |own: &mut Option<Discount>| *own = own.and(changed(*own));
    let Some(id) = provider else {
        document.discount = changed(document.discount);
        document.providers.iter_mut().for_each(|provider| change_own(&mut provider.discount));
        document.edges.iter_mut().for_each(|edge| change_own(&mut edge.discount));
        return Ok(());
    };
    edges_of(document, id)?.for_each(|edge| change_own(&mut edge.discount));
    if document.providers.iter().all(|listed| listed.id != id) {
        document.providers.push(Provider { id: id.into(), ..Provider::default() });
    }
    if let Some(listed) = document.providers.iter_mut().find(|listed| listed.id == id) {
        listed.discount = changed(listed.discount.or(document.discount));
    }
    Ok(())
}
