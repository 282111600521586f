//! The table of a comparison. The page and the command show the same columns, and write the same CSV file.

use super::records::Record;
use super::{Entrant, Sample, Summary, Trial, Verdict, verdicts};
use crate::core::text::{Text, text};
use serde::Serialize;
use serde_json::{Value, json};

/// One contender on one instance.
#[derive(Serialize)]
pub struct Standing {
    pub instance: String,
    pub contender: String,
    pub ants: Option<u32>,
    pub iterations: Option<u32>,
    #[serde(flatten)]
    pub summary: Summary,
    #[serde(skip)]
    pub trials: Vec<Trial>,
    #[serde(skip)]
    pub has_local_search: bool,
}

/// A column's title, and its figure for one row.
type Column = (Text, fn(&Summary) -> Option<f64>);

fn figure_columns() -> [Column; 7] {
    [
        (text!("Best", "最好值"), |row| row.best),
        (text!("Worst", "最差值"), |row| row.worst),
        (text!("Mean", "平均值"), |row| row.mean),
        (text!("Std dev", "标准差"), |row| row.std_dev),
        (text!("Gap %", "平均差距 %"), |row| row.gap.map(|gap| 100.0 * gap)),
        (text!("Seconds a run", "单次用时（秒）"), |row| Some(row.seconds)),
        (text!("At the optimum", "达到最优的次数"), |row| row.runs_at_optimum.map(|runs| runs as f64)),
    ]
}

/// The titles of the table for people.
pub fn titles() -> Vec<Text> {
    let words = [
        text!("Algorithm", "算法"),
        text!("Ants × iterations", "蚂蚁数 × 迭代次数"),
        text!("With a plan", "有方案的次数"),
    ];
    words.into_iter().chain(figure_columns().map(|(title, _)| title)).collect()
}

impl Standing {
    /// `optimum` is given only if it is proven.
    pub fn new(instance: &str, Entrant { name, settings, trials, .. }: &Entrant, optimum: Option<f64>) -> Self {
        let counted = |count| settings.algorithm.is_random().then_some(count);
        Self {
            instance: instance.into(),
            contender: name.clone(),
            ants: counted(settings.ants),
            iterations: counted(settings.iterations),
            has_local_search: settings.method().reads("local_search") && settings.local_search,
            summary: Summary::new(settings.algorithm, trials, optimum),
            trials: trials.clone(),
        }
    }

    /// The name for people says so where local search does some of the work.
    pub fn label(&self) -> String {
        let is_helped = self.has_local_search && !self.contender.contains("local");
        self.contender.clone() + if is_helped { " + local search" } else { "" }
    }

    pub fn sample(&self, contender: String) -> Sample {
        Sample {
            instance: self.instance.clone(),
            contender,
            costs: self.trials.iter().map(|trial| trial.cost).collect(),
        }
    }

    /// The row for people, with its figures rounded for reading.
    pub fn cells(&self) -> Record {
        let rounded = |value: f64| if value < 1.0 { value } else { (value * 100.0).round() / 100.0 };
        let budget = self.ants.zip(self.iterations).map(|(ants, iterations)| format!("{ants} × {iterations}"));
        let planned = format!("{} / {}", self.summary.runs_with_plan, self.summary.runs);
        let figures = figure_columns().map(|(_, figure)| json!(figure(&self.summary).map(rounded)));
        [json!(self.label()), json!(budget), json!(planned)].into_iter().chain(figures).collect()
    }
}

pub fn judged(all: &[Standing]) -> Vec<Verdict> {
    verdicts(&all.iter().map(|row| row.sample(row.contender.clone())).collect::<Vec<_>>())
}

/// The leader on a row's instance; the percentage by which the row is dearer, with its interval; and p.
pub type AgainstLeader<'a> = (&'a str, [Option<f64>; 3], f64);

pub fn against_leader(all: &[Standing]) -> Vec<Option<AgainstLeader<'_>>> {
    let verdicts = judged(all);
    let against = |row: &Standing| {
        let field = all.iter().filter(|other| other.instance == row.instance && other.trials.len() > 1);
        let leader = field.min_by_key(|other| other.sample(String::new()).standing())?.contender.as_str();
        let is_it = |one: &&Verdict| {
            one.instance == row.instance
                && [[&*one.a, &*one.b], [&*one.b, &*one.a]].contains(&[&*row.contender, leader])
        };
        let Verdict { a, difference, low, high, p_adjusted, .. } = verdicts.iter().find(is_it)?;
        let turned = || [difference, high, low].map(|share| share.map(|share| 1.0 / (1.0 + share) - 1.0));
        let shares = if *a == row.contender { [*difference, *low, *high] } else { turned() };
        Some((leader, shares.map(|share| share.map(|share| 100.0 * share)), *p_adjusted))
    };
    all.iter().map(against).collect()
}

/// The table for other programs: nothing is rounded, and each cell holds one figure.
pub fn records(all: &[Standing]) -> Vec<Record> {
    let record = |(row, against): (&Standing, Option<AgainstLeader>)| {
        let first = [json!(row.contender), json!(row.summary.runs_with_plan)];
        let figures = figure_columns().map(|(_, figure)| json!(figure(&row.summary)));
        let rest = [json!(row.summary.runs), json!(row.instance), json!(row.ants), json!(row.iterations)];
        let verdict =
            against.map(|(leader, [by, low, high], p)| [json!(leader), json!(by), json!(low), json!(high), json!(p)]);
        [&first[..], &figures, &rest, &verdict.unwrap_or_default()].concat()
    };
    let figures = figure_columns().map(|(title, _)| json!(title.en));
    let rest = ["Runs", "Instance", "Ants", "Iterations", "Against", "Dearer by %", "Low %", "High %", "p (Holm)"];
    let titles = [&["Algorithm", "With a plan"].map(Value::from)[..], &figures, &rest.map(Value::from)].concat();
    [titles].into_iter().chain(all.iter().zip(against_leader(all)).map(record)).collect()
}
