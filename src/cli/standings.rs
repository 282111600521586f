//! An experiment's table and verdicts, for people and for other programs.

use super::{console, output};
use crate::core::study::{Sample, Summary, Trial, Verdict, verdicts};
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

const HEADER: [&str; 8] = ["Algorithm", "With a plan", "Best", "Worst", "Mean", "Std dev", "Gap %", "Seconds a run"];

impl Standing {
    /// Its name says so if local search does some of its work.
    fn label(&self) -> String {
        self.contender.clone()
            + if self.has_local_search && self.contender.starts_with("mmas") { " + local search" } else { "" }
    }

    fn sample(&self, contender: String) -> Sample {
        Sample {
            instance: self.instance.clone(),
            contender,
            costs: self.trials.iter().map(|trial| trial.cost).collect(),
        }
    }

    fn figures(&self) -> [Option<f64>; 6] {
        let row = &self.summary;
        [row.best, row.worst, row.mean, row.std_dev, row.gap.map(|gap| 100.0 * gap), Some(row.seconds)]
    }

    fn cells(&self) -> Vec<String> {
        let rounded = |value: f64| if value < 1.0 { value } else { (value * 100.0).round() / 100.0 };
        let words = [self.label(), format!("{} of {}", self.summary.runs_with_plan, self.summary.runs)];
        let budget =
            self.ants.zip(self.iterations).map_or("-".into(), |(ants, iterations)| format!("{ants} × {iterations}"));
        words.into_iter().chain(self.figures().map(|value| console::cell(value.map(rounded)))).chain([budget]).collect()
    }
}

pub fn judged(all: &[Standing]) -> Vec<Verdict> {
    verdicts(&all.iter().map(|row| row.sample(row.contender.clone())).collect::<Vec<_>>())
}

fn p_words(p: f64) -> String {
    if p < 0.001 { "< 0.001".into() } else { format!("= {p:.3}") }
}

/// `remark` has the last word on an instance's table.
pub fn text(all: &[Standing], remark: impl Fn(&str) -> Option<String>) -> String {
    let told = verdicts(&all.iter().map(|row| row.sample(row.label())).collect::<Vec<_>>());
    let (groups, mut output) = (all.chunk_by(|a, b| a.instance == b.instance), String::new());
    for rows in groups.clone() {
        let instance = &rows[0].instance;
        output += &if groups.clone().count() > 1 { console::line(format!("\n{instance}")) } else { String::new() };
        output +=
            &console::as_table(&[&HEADER[..], &["Ants × iterations"]].concat(), 1, rows.iter().map(Standing::cells));
        output.extend(remark(instance).map(console::line));
        let own = told.iter().filter(|verdict| verdict.is_main && verdict.instance == *instance);
        output.extend(
            own.map(|verdict| console::line(format!("{} p {}", verdict.sentence, p_words(verdict.p_adjusted)))),
        );
    }
    let (count, method) = (told.len(), "The intervals are 95%. p is Mann–Whitney's");
    output
        + &match count {
            0 => String::new(),
            1 => console::line(format!("{method}.")),
            _ => console::line(format!("{method}, with Holm's correction for all {count} pairs; --json lists each.")),
        }
}

/// The contender that leads on a row's instance, by what percentage the row is dearer with its interval, and p.
type Against<'a> = (&'a str, [Option<f64>; 3], f64);

fn against_leader(all: &[Standing]) -> Vec<Option<Against<'_>>> {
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

pub fn csv(all: &[Standing]) -> Vec<u8> {
    let more = ["Runs", "Instance", "Ants", "Iterations", "Against", "Dearer by %", "Low %", "High %", "p (Holm)"];
    let record = |(row, against): (&Standing, Option<Against>)| {
        let verdict = against.map_or(vec![Value::Null; 5], |(leader, [by, low, high], p)| {
            vec![json!(leader), json!(by), json!(low), json!(high), json!(p)]
        });
        let rest = vec![json!(row.summary.runs), json!(row.instance), json!(row.ants), json!(row.iterations)];
        [
            vec![json!(row.contender), json!(row.summary.runs_with_plan)],
            row.figures().map(Value::from).into(),
            rest,
            verdict,
        ]
        .concat()
    };
    let titles = HEADER.into_iter().chain(more).map(Value::from).collect();
    output::csv(&[titles].into_iter().chain(all.iter().zip(against_leader(all)).map(record)).collect::<Vec<_>>())
}

/// A name stays text in LaTeX.
fn escaped(name: &str) -> String {
    let escape = |c: char| match c {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '[' | '*' => format!("{{{c}}}"),
        _ => if c.is_control() { ' ' } else { c }.into(),
    };
    name.chars().map(escape).collect()
}

pub fn booktabs(all: &[Standing]) -> String {
    let row = |(at, (row, against)): (usize, (&Standing, Option<Against>))| {
        let is_first = at == 0 || all[at - 1].instance != row.instance;
        let (cells, dash) = (row.cells(), || "--".to_owned());
        let by =
            against.and_then(|(_, [by, low, high], _)| Some(format!("${:.1}$ (${:.1}$, ${:.1}$)", by?, low?, high?)));
        let p = against.map(|(.., p)| format!("${}$", p_words(p).trim_start_matches("= ")));
        let names = [if is_first { escaped(&row.instance) } else { String::new() }, escaped(&cells[0])];
        let figures = [1, 2, 4, 5, 6].map(|column| cells[column].clone());
        let cells = [&names[..], &figures, &[by.unwrap_or_else(dash), p.unwrap_or_else(dash)]].concat();
        format!("{}{} \\\\\n", if is_first { "\\midrule\n" } else { "" }, cells.join(" & "))
    };
    let head = r"Instance & Contender & With a plan & Best & Mean & Std dev & Gap (\%) & Above the leader (\%) & $p$ (Holm) \\";
    let rows: String = all.iter().zip(against_leader(all)).enumerate().map(row).collect();
    format!("\\begin{{tabular}}{{llrrrrrrr}}\n\\toprule\n{head}\n{rows}\\bottomrule\n\\end{{tabular}}\n")
}
