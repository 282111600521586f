//! The flags of `discount`, and the study that they ask for.

use crate::core::study::{OwnPlan, StudyRequest, SweepRequest, Variation, WhatIfCase};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Arguments {
    /// An instance file, or - for standard input
    pub file: PathBuf,
    /// The rates to sweep [default: 0 to 0.5 by 0.05]
    #[arg(long, value_delimiter = ',')]
    rates: Vec<f64>,
    /// Use this rate rather than the instance's for the totals
    #[arg(long)]
    rate: Option<f64>,
    /// Use this floor rather than the instance's
    #[arg(long)]
    floor: Option<f64>,
    /// Vary only this provider's rate and floor
    #[arg(long)]
    provider: Option<String>,
    /// Also solve each rate at each of these floors
    #[arg(long, value_delimiter = ',')]
    floors: Vec<f64>,
    /// Rank providers by what 5% off their prices would save
    #[arg(long)]
    negotiate: bool,
    /// Find the price at which this edge would enter the plan
    #[arg(long, value_name = "EDGE")]
    entry_price: Option<String>,
    /// What if this provider were not used
    #[arg(long, value_name = "PROVIDER")]
    ban_provider: Vec<String>,
    /// What if this edge were not used
    #[arg(long, value_name = "EDGE")]
    ban_edge: Vec<String>,
    /// What if a provider's prices were multiplied so
    #[arg(long, value_name = "PROVIDER=FACTOR", value_parser = named_number)]
    scale_provider: Vec<(String, f64)>,
    /// What if all prices were multiplied so, as by dearer fuel
    #[arg(long, value_name = "FACTOR")]
    scale_prices: Option<f64>,
    /// What if a provider paid back a share of all that is spent with it, once that reaches a threshold. Repeat it for tiers
    #[arg(long, value_name = "PROVIDER=THRESHOLD:SHARE", value_parser = rebate::<false>)]
    rebate: Vec<Variation>,
    /// The same, with a threshold of the demand that it carries
    #[arg(long, value_name = "PROVIDER=THRESHOLD:SHARE", value_parser = rebate::<true>)]
    rebate_by_weight: Vec<Variation>,
    /// What if nothing could enter or leave this node
    #[arg(long, value_name = "NODE")]
    close_place: Vec<String>,
    /// What if a task had another deadline
    #[arg(long, value_name = "TASK=TIME", value_parser = named_number)]
    deadline: Vec<(String, f64)>,
    /// What if an edge had another capacity
    #[arg(long, value_name = "EDGE=CAPACITY", value_parser = named_number)]
    capacity: Vec<(String, f64)>,
    /// Plan as many tasks as can be carried, and list the rest
    #[arg(long)]
    pub leave_out: bool,
    /// The plan in use today, as a table with a carrier for each order or a row for each leg
    #[arg(long, value_name = "FILE")]
    pub plan: Option<PathBuf>,
    /// Write the bill to a .csv or .xlsx file
    #[arg(long, value_name = "PATH", value_parser = table_path)]
    pub bill: Option<PathBuf>,
    /// Split the price of a pooled consignment by its loads' weights, not by their list prices
    #[arg(long)]
    split_by_weight: bool,
    /// Seconds for each search
    #[arg(long, value_name = "SECONDS", default_value_t = 10.0)]
    pub time_limit: f64,
}

fn named_number(text: &str) -> Result<(String, f64), &'static str> {
    text.rsplit_once('=')
        .and_then(|(id, limit)| Some((id.into(), limit.parse().ok()?)))
        .ok_or("write it as NAME=NUMBER")
}

fn rebate<const BY_WEIGHT: bool>(text: &str) -> Result<Variation, &'static str> {
    let parts = text.rsplit_once('=').and_then(|(provider, terms)| Some((provider, terms.split_once(':')?)));
    let read = |(provider, (threshold, share)): (&str, (&str, &str))| {
        Some(Variation::Rebate {
            provider: provider.into(),
            threshold: threshold.parse().ok()?,
            share: share.parse().ok()?,
            by_weight: BY_WEIGHT,
        })
    };
    parts.and_then(read).ok_or("write it as NAME=12000:0.04")
}

fn table_path(text: &str) -> Result<PathBuf, &'static str> {
    let known = [".csv", ".xlsx"].iter().any(|ending| text.to_lowercase().ends_with(ending));
    known.then(|| text.into()).ok_or("the name must end in .csv or .xlsx")
}

impl Arguments {
    /// The flags' changes make one case, which is set against the instance as it stands.
    pub fn request(&self, own: Option<OwnPlan>, json: bool) -> StudyRequest {
        let (changes, usual_rates) = (self.variations(), (0..=10).map(|step| f64::from(step) / 20.0).collect());
        let rates = if self.rates.is_empty() { usual_rates } else { self.rates.clone() };
        let (base, provider, floors) = (changes.clone(), self.provider.clone(), self.floors.clone());
        StudyRequest {
            cases: Vec::from_iter((!changes.is_empty()).then_some(WhatIfCase { id: 0, changes })),
            chosen: Some(0),
            own,
            sweep: Some(SweepRequest { base, provider, rates, floors }),
            entry_price: self.entry_price.clone(),
            price_cuts: self.negotiate,
            // Only the JSON shows these.
            bargains: self.negotiate && json,
            split_by_weight: self.split_by_weight,
            ..StudyRequest::default()
        }
    }

    fn variations(&self) -> Vec<Variation> {
        let &Self { rate, floor, .. } = self;
        let terms = rate.or(floor).map(|_| Variation::Terms { provider: self.provider.clone(), rate, floor });
        let providers = self.ban_provider.iter().cloned().map(|provider| Variation::BanProvider { provider });
        let edges = self.ban_edge.iter().cloned().map(|edge| Variation::BanEdge { edge });
        let deadlines =
            self.deadline.iter().cloned().map(|(task, limit)| Variation::Deadline { task, limit: Some(limit) });
        let capacities =
            self.capacity.iter().cloned().map(|(edge, limit)| Variation::Capacity { edge, limit: Some(limit) });
        let scales =
            self.scale_provider.iter().cloned().map(|(provider, factor)| Variation::ScaleProvider { provider, factor });
        let places = self.close_place.iter().cloned().map(|node| Variation::ClosePlace { node });
        let limits = providers.chain(edges).chain(places).chain(deadlines).chain(capacities);
        let scales = scales.chain(self.scale_prices.map(|factor| Variation::ScalePrices { factor }));
        terms
            .into_iter()
            .chain(limits)
            .chain(scales)
            .chain(self.rebate.iter().chain(&self.rebate_by_weight).cloned())
            .collect()
    }
}
