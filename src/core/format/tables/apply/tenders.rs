//! A sheet of tender terms, as cases with tiers for a planner to try.

use crate::core::format::tables::prelude::*;
use crate::core::study::Variation;

impl TitledSheet {
    /// Its columns of carriers, thresholds and shares, if it is such a sheet.
    pub fn tender_columns(&self) -> Option<[usize; 3]> {
        let figures = |hints, not: Option<usize>| {
            (0..self.columns.len())
                .find(|&at| Some(at) != not && self.header(at).mentions(hints) && !self.numbers(at).is_empty())
        };
        let is_carrier =
            |&at: &usize| self.header(at).role(Kind::Edges).is_some_and(|(role, _)| role == Role::Provider);
        let threshold = figures("hints.threshold", None)?;
        Some([(0..self.columns.len()).find(is_carrier)?, threshold, figures("hints.rebate", Some(threshold))?])
    }
}

/// What a carrier's surcharges raise its carriage by, if that is one share on all its rates.
fn raised(carrier: &str, tables: &[TitledSheet], ledger: &mut Ledger) -> Option<f64> {
    let mut factors = Vec::new();
    for card in of_kind(tables, Kind::Edges) {
        for row in card.rows().iter().filter(|row| card.word(row, Role::Provider).as_deref() == Some(carrier)) {
            let share = |column| {
                let (figure, mark) = card.figure(row, column, ledger);
                figure.number().map_or(Some(0.0), |share| (mark.percent.is_some() || share == 0.0).then_some(share))
            };
            factors.push(1.0 + card.all(&[Role::Surcharge]).into_iter().map(share).sum::<Option<f64>>()?);
        }
    }
    factors.first().copied().filter(|first| factors.iter().all(|other| other == first))
}

/// One case for each offer, or else for each carrier.
pub fn read(tables: &[TitledSheet], file: &InstanceFile, ledger: &mut Ledger) -> Vec<Vec<Variation>> {
    let mut cases = BTreeMap::<_, Vec<_>>::new();
    for table in tables.iter().filter(|table| table.is_looked_up) {
        let Some([carrier, threshold, share]) = table.tender_columns() else { continue };
        let offer = table.such(|at| at == carrier || table.header(at).is_among("offers"));
        let units = table.such(|at| at != threshold && table.header(at).mentions("hints.threshold hints.unit"));
        let skip = table.calling(text!("Leave the sheet out", "略去该表"), "ignored");
        for row in table.rows().iter().filter(|row| !is_blank(row.cell(threshold))) {
            let said = units
                .iter()
                .map(|&at| row.shown(at))
                .chain([row.shown(threshold), table.header(threshold).text.clone()]);
            let said =
                Header::new(&format!("x ({})", said.collect::<Vec<_>>().join(" ").replace(['(', ')', ':'], " ")));
            let (unit, spot) =
                (said.unit(Measure::Load).or(said.unit(Measure::Money)), || table.spot(&[row], &[threshold, share]));
            let by_weight = unit.is_some_and(|unit| unit.measure == Measure::Load);
            let provider = file
                .edges
                .iter()
                .filter_map(|edge| edge.provider.clone())
                .find(|own| own.eq_ignore_ascii_case(&row.name(carrier)));
            let [from, back] = [threshold, share].map(|column| match row.cell(column) {
                Cell::Text(text) => Written::parse(text).map(|written| table.value(row, column, written, ledger)),
                cell => rough_number(cell),
            });
            let is_share = row.mark(share).percent.is_some() || (!table.is_percent(share) && back < Some(1.0));
            // Antlane counts all that is spent, so a threshold of the carriage alone is raised by the surcharges.
            let factor = match &provider {
                Some(provider) if !by_weight && said.mentions("hints.carriage") => raised(provider, tables, ledger),
                _ => Some(1.0),
            };
            let is_counted =
                !by_weight || unit.map(|unit| unit.family) == ledger.measures.of(Measure::Load).map(|own| own.family);
            let is_marginal = row.cells.iter().any(|cell| Header::new(&cell.text()).mentions("hints.marginal"));
            let (Some(provider), Some(from), Some(back), Some(factor), true) =
                (provider, from, back, factor, is_counted && !is_marginal)
            else {
                let cause = text!(
                    "This is not a share of all that is spent with one of the carriers, from some spend or weight on. Only such rebates are modelled.",
                    "这不是“向某承运商的支出或货量达到门槛后，按全部支出返还一定比例”。模型只支持这种返利。"
                );
                ledger.ask(spot(), cause, vec![skip.clone()]);
                continue;
            };
            let threshold =
                tidy(from * factor * said.scale.unwrap_or(1.0) * unit.map_or(1.0, |unit| ledger.factor(unit, spot)));
            let share = tidy(if is_share { back } else { back / 100.0 });
            cases.entry(key(row, &offer)).or_default().push(Variation::Rebate {
                provider,
                threshold,
                share,
                by_weight,
            });
        }
    }
    cases.into_values().collect()
}
