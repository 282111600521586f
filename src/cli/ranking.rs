//! An experiment's table and verdicts, as text and as LaTeX.

use super::console;
use crate::core::study::standings::{self, AgainstLeader, Standing, against_leader};
use crate::core::study::verdicts;

fn cells(row: &Standing) -> Vec<String> {
    row.cells().iter().map(|cell| cell.as_str().map_or_else(|| console::cell(cell.as_f64()), Into::into)).collect()
}

fn p_words(p: f64) -> String {
    if p < 0.001 { "< 0.001".into() } else { format!("= {p:.3}") }
}

/// `remark` gives a line to print under an instance's table.
pub fn text(all: &[Standing], remark: impl Fn(&str) -> Option<String>) -> String {
    let told = verdicts(&all.iter().map(|row| row.sample(row.label())).collect::<Vec<_>>());
    let (groups, mut output) = (all.chunk_by(|a, b| a.instance == b.instance), String::new());
    let titles = standings::titles();
    let titles: Vec<_> = titles.iter().map(|title| title.en.as_str()).collect();
    for rows in groups.clone() {
        let instance = &rows[0].instance;
        output += &if groups.clone().count() > 1 { console::line(format!("\n{instance}")) } else { String::new() };
        output += &console::as_table(&titles, 1, rows.iter().map(cells));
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

/// Escapes a name, so that LaTeX prints it as it is.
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
    let row = |(at, (row, against)): (usize, (&Standing, Option<AgainstLeader>))| {
        let is_first = at == 0 || all[at - 1].instance != row.instance;
        let (cells, dash) = (cells(row), || "--".to_owned());
        let by =
            against.and_then(|(_, [by, low, high], _)| Some(format!("${:.1}$ (${:.1}$, ${:.1}$)", by?, low?, high?)));
        let p = against.map(|(.., p)| format!("${}$", p_words(p).trim_start_matches("= ")));
        let names = [if is_first { escaped(&row.instance) } else { String::new() }, escaped(&cells[0])];
        let figures = [2, 3, 5, 6, 7].map(|column| cells[column].clone());
        let cells = [&names[..], &figures, &[by.unwrap_or_else(dash), p.unwrap_or_else(dash)]].concat();
        format!("{}{} \\\\\n", if is_first { "\\midrule\n" } else { "" }, cells.join(" & "))
    };
    let head = r"Instance & Contender & With a plan & Best & Mean & Std dev & Gap (\%) & Above the leader (\%) & $p$ (Holm) \\";
    let rows: String = all.iter().zip(against_leader(all)).enumerate().map(row).collect();
    format!("\\begin{{tabular}}{{llrrrrrrr}}\n\\toprule\n{head}\n{rows}\\bottomrule\n\\end{{tabular}}\n")
}
