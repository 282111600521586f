//! A field that is worked out from a row's other cells, as in a spreadsheet.

use crate::core::format::tables::prelude::*;
use crate::core::solve::formula::{Formula, Part};

/// The text around the columns of a formula, in the grammar of the colonies' formulas, and those columns.
struct Arithmetic {
    between: Vec<String>,
    columns: Vec<usize>,
}

impl Arithmetic {
    /// Also gives what its figure is said to be for, as in "… per truck".
    fn parse(written: &str, table: &TitledSheet) -> Result<(Self, String), (Text, Text)> {
        let (mut between, mut columns, mut rest) = (Vec::new(), Vec::new(), written.trim().trim_start_matches('='));
        while let Some((before, (title, after))) =
            rest.split_once('[').and_then(|(before, rest)| Some((before, rest.split_once(']')?)))
        {
            let (shown, all) = (quoted(title), table.titled(&table.such(|_| true)));
            let Some(&[column]) = table.columns_named(title).as_deref() else {
                return Err(
                    fault!("There is no column {shown}.", "没有 {shown} 列。"; "Choose among {all}.", "请从 {all} 中选择。"),
                );
            };
            between.push(before);
            columns.push(column);
            rest = after;
        }
        let (rest, basis) =
            [" per ", "for each ", "每"].iter().find_map(|word| rest.split_once(word)).unwrap_or((rest, ""));
        between.push(rest.trim_end_matches([',', ' ']));
        let ours = |text: &str| {
            let text = text.to_lowercase().replace(';', ",").replace('%', "e-2").replace("<>", "!=").replace('=', "==");
            text.replace("<==", "<=").replace(">==", ">=").replace("!==", "!=")
        };
        let words = between.iter().flat_map(|text| text.split(|c: char| !c.is_alphabetic()));
        if let Some(word) =
            words.into_iter().find(|word| !word.is_empty() && !has("min max abs if e", word)).map(quoted)
        {
            return Err(fault!(
                "{word} is no function.", "{word} 不是函数。";
                "Put a column's title in square brackets. The functions are MIN, MAX, ABS and IF.", "请把列名放在方括号中。可用的函数有 MIN、MAX、ABS 和 IF。"
            ));
        }
        if !basis.is_empty() && Basis::parse(basis).is_none() {
            let basis = quoted(basis.trim());
            return Err(
                fault!("A figure for each {basis} cannot be worked out.", "无法按 {basis} 计算。"; "End it as in \"per 100 kg\" or \"per truck\".", "请写成“每 100 kg”或“每车”。"),
            );
        }
        Ok((Self { between: between.into_iter().map(ours).collect(), columns }, basis.into()))
    }

    fn with(&self, figures: &[f64]) -> String {
        let figures =
            figures.iter().map(|figure| if *figure < 0.0 { format!("({figure})") } else { figure.to_string() });
        self.between
            .iter()
            .zip(figures.chain([String::new()]))
            .map(|(text, figure)| format!("{text}{figure}"))
            .collect()
    }
}

fn value(text: &str) -> Result<f64, (Text, Text)> {
    let formula = Formula::parse(Part::Weight, text).map_err(|wrong| (wrong.problem.cause, wrong.problem.remedy))?;
    Ok(formula.term.value(|_| f64::NAN))
}

impl TitledSheet {
    /// Adds a column for the field, which takes the place of any that had it and of the prices that it names.
    pub fn work_out(&mut self, (role, key): (Role, &str), written: &str, ledger: &mut Ledger) {
        let parsed = Arithmetic::parse(written, self);
        let tried =
            parsed.and_then(|(sum, basis)| value(&sum.with(&vec![1.0; sum.columns.len()])).map(|_| (sum, basis)));
        let (sum, basis) = match tried {
            Ok(parsed) => parsed,
            Err(fault) => {
                self.is_held = true;
                return ledger.report(text!("{place}, formula", "{place}，公式", place = self.sheet.place()), fault);
            }
        };
        for &column in &sum.columns {
            self.columns[column].evidence = Evidence::of(self.cells(column));
        }
        let cells: Vec<_> = self.rows().iter().map(|row| self.worked_cell(&sum, role, row, ledger)).collect();
        let replaced = if Role::PRICES.contains(&role) { &Role::PRICES[..] } else { &[role] };
        if !role.accumulates() {
            self.stand(&self.all(replaced), Standing::Open);
        }
        let is_spent =
            |own: Role| own.measure() == Some(Measure::Money) || matches!(own, Role::Distance | Role::Rebate);
        let spent =
            self.such(|column| sum.columns.contains(&column) && self.columns[column].role().is_none_or(is_spent));
        self.stand(&spent, Standing::InFormula);
        let mut header = Header::titled(&format!("={}", written.trim().trim_start_matches('=')));
        if role.measure() == Some(Measure::Money) {
            header.tell(&format!("per {}", if basis.is_empty() { "load" } else { &basis }));
        }
        let at = self.columns.len();
        let (standing, key) = (Standing::Used(role), key.into());
        self.columns.push(Column {
            standing,
            key,
            is_told: true,
            is_added: true,
            is_worked_out: true,
            ..Column::new(header)
        });
        // The sum with its figures is kept beside it, to be shown.
        self.columns.push(Column { standing: Standing::InFormula, is_added: true, ..Column::default() });
        for (row, (cell, mark, working)) in self.sheet.rows.iter_mut().zip(cells) {
            row.set(at, cell, mark);
            row.set(at + 1, Cell::Text(working), Mark::default());
        }
    }

    /// A blank counts as 0, unless all are blank. A word such as "n/a" stands for the whole.
    fn worked_cell(&self, sum: &Arithmetic, role: Role, row: &Row, ledger: &mut Ledger) -> (Cell, Mark, String) {
        let (mut figures, mut units) = (Vec::new(), Vec::new());
        for &column in &sum.columns {
            let (number, mark) = match (row.cell(column), Written::parse(&row.cell(column).text())) {
                (Cell::Empty, _) => (0.0, Mark::default()),
                (Cell::Number(number), _) => (*number, row.mark(column)),
                (_, Some(written)) => (self.value(row, column, written, ledger), written.mark(row.mark(column))),
                (word, None) => return (word.clone(), row.mark(column), String::new()),
            };
            let titled = role.measure().and_then(|measure| self.header(column).unit(measure));
            units.extend(mark.unit.filter(|unit| Some(unit.measure) == role.measure()).or(titled));
            figures.push(tidy(number * mark.percent.unwrap_or(1.0)));
        }
        let working = sum.with(&figures);
        let is_blank = !sum.columns.is_empty() && sum.columns.iter().all(|&column| *row.cell(column) == Cell::Empty);
        let found = value(&working).ok().filter(|found| found.is_finite());
        let is_mixed = units.windows(2).any(|two| two[0] != two[1] && two[0].symbol != two[1].symbol);
        if !is_blank && (found.is_none() || is_mixed) {
            ledger.report(
                self.cell_place(row, None),
                fault!(
                    "{working} gives no number, or mixes units.", "{working} 得不出数值，或混用了单位。";
                    "Mend the formula or the cells.", "请修正公式或单元格。"
                ),
            );
        }
        let cell = if is_blank { Cell::Empty } else { Cell::Number(tidy(found.unwrap_or(0.0))) };
        (cell, Mark { unit: units.first().copied(), ..Mark::default() }, working.replace("e-2", "%").replace('*', "×"))
    }
}
