//! What nothing has used: each column is shown by its cells not to matter, or asked about on its own.

use super::ledger::Ledger;
use super::prelude::*;
use super::remarks::has_figure;
use super::table::{Standing, TitledSheet};
use super::tidy::cell_name;
use crate::core::format::timetable::Departures;

impl TitledSheet {
    /// `places` are those that the rates name.
    pub fn ask_of_unused(&mut self, places: &BTreeSet<String>, ledger: &mut Ledger) {
        for column in self.open(|_| !self.is_held) {
            let (title, name) = (self.titled(&[column]), self.sheet.short_name().to_owned());
            if self.is_not_modelled(column, places) {
                let without = self.dismissing(&[column]).saying(text!("Plan without it", "不考虑它"));
                let cause = text!(
                    "{title} in {name} is not modelled, so no plan would heed it.",
                    "{name} 中的 {title} 不在模型之内，方案不会考虑它。"
                );
                ledger.query(self, &[column], cause, vec![without]);
            } else if self.is_idle(column) {
                ledger.list_unused(text!("{title} in {name}", "{name} 中的 {title}"), self.dismissing(&[column]));
                self.stand(&[column], Standing::Harmless);
            } else {
                let replies = [self.dismissing(&[column])].into_iter().chain(self.counting(column)).collect();
                let cause = text!(
                    "{title} in {name} is not used. Does it change a price or a plan?",
                    "{name} 中的 {title} 尚未使用。它会影响价格或方案吗？"
                );
                ledger.query(self, &[column], cause, replies);
            }
        }
    }

    pub fn holds_weekdays(&self, column: usize) -> bool {
        let are_days = |cell: &Cell| matches!(Departures::parse(&cell.text()), Ok(Departures::Weekly(all)) if all.iter().all(|(_, minute)| minute.is_none()));
        self.mostly(column, are_days)
    }

    /// Opening hours, storage, special handling, and places that an order must pass through.
    fn is_not_modelled(&self, column: usize, places: &BTreeSet<String>) -> bool {
        let header = self.header(column);
        let is_on_the_way = self.kind == Kind::Tasks
            && !header.mentions("starts ends")
            && self.numbers(column).is_empty()
            && self.mostly(column, |cell| places.contains(&*cell.text()));
        let is_said = self.cells(column).any(|cell| yes_or_no(&cell.text()) != Some(false));
        let is_of_hours = self.kind == Kind::Nodes && (self.holds_clock(column) || self.holds_weekdays(column));
        is_on_the_way || is_of_hours || (self.kind != Kind::Edges && is_said && header.mentions("hints.not_modelled"))
    }

    fn is_idle(&self, column: usize) -> bool {
        use Role::*;
        let header = self.header(column);
        let is_spare =
            matches!(self.titled_as(column), Some(Id | Distance | Zone | FromRegion | ToRegion | Ready | Dimension));
        if !self.numbers(column).is_empty() || self.holds_dates(column) || self.holds_clock(column) {
            let is_size = self.kind == Kind::Tasks
                && (self.titled_as(column) == Some(Demand)
                    || (header.unit(Measure::Load).is_some() && header.basis.is_none()));
            return is_spare || is_size || header.mentions("hints.postcode");
        }
        // Words change a rate if they switch it off, or are a sentence with a figure.
        let bears = |cell: &Cell| {
            let words = cell.text();
            let is_off = yes_or_no(&words) == Some(false) && self.columns[column].source.is_empty();
            is_off
                || tokens(&words).iter().any(|word| is("status.off", word))
                || (words.split(' ').count() > 3 && has_figure(&words))
        };
        match self.kind {
            Kind::Edges => !self.cells(column).any(bears),
            kind => kind != Kind::Providers || !self.is_yes_or_no(column),
        }
    }

    /// The most general way for a column to count: it picks out rows, adds to the price, or multiplies the size.
    fn counting(&self, column: usize) -> Option<Reply> {
        let title = self.titled(&[column]);
        if self.numbers(column).is_empty() {
            let label = text!("Only the rows whose {title} is", "只用 {title} 为此值的行");
            return (self.values(column).len() > 1).then(|| Reply::typed(label, "where", self.name_of(column) + "="));
        }
        let (label, role) = match self.kind {
            Kind::Edges if self.header(column).mentions("hints.not_prices") => return None,
            Kind::Edges => (text!("Add {title} to the price", "将 {title} 加到价格上"), Role::Surcharge),
            Kind::Nodes if !self.has(Role::Cost) => {
                (text!("{title} is paid at the place", "{title} 是在该地点支付的费用"), Role::Cost)
            }
            Kind::Tasks if self.has(Role::Demand) => {
                (text!("{title} multiplies the order's size", "订单货量要乘以 {title}"), Role::Count)
            }
            Kind::Tasks => (text!("{title} is the order's size", "{title} 是订单的货量"), Role::Demand),
            _ => return None,
        };
        Some(self.mapping(label, role, &[column]))
    }

    /// Asks about rows that are struck through, and about formulas that were never worked out.
    pub fn ask_of_looks(&mut self, ledger: &mut Ledger) {
        let used: Vec<_> = self.used().map(|(column, _)| column).collect();
        let is_struck = |row: &Row| used.iter().copied().find(|&column| row.mark(column).is_struck);
        let struck: Vec<_> = self.rows().iter().filter_map(|row| Some((row, is_struck(row)?))).collect();
        if let Some(&(_, column)) = struck.first() {
            let names = struck.iter().map(|&(row, column)| cell_name(&self.sheet, row, column));
            let replies = vec![
                Reply::each(text!("Leave those rows out", "略去这些行"), "skip-row", names.collect::<BTreeSet<_>>()),
                Reply::accepting(format!("struck {}", self.sheet.short_name())).saying(text!("They count", "计入")),
            ];
            let rows: Vec<_> = struck.iter().map(|(row, _)| *row).collect();
            let cause =
                text!("Some cells are struck through. Do their rows count?", "有些单元格带删除线。这些行是否计入？");
            self.is_held |= ledger.ask(self.spot(&rows, &[column]), cause, replies);
        }
        for column in self.such(|column| matches!(self.columns[column].standing, Standing::Open | Standing::Used(_))) {
            let is_formula = |row: &&Row| row.mark(column).is_broken && row.shown(column).starts_with('=');
            let Some(row) = self.rows().iter().find(is_formula) else { continue };
            let shown = quoted(&row.shown(column));
            let cause = text!(
                "The formula {shown} was never worked out. Open the workbook in a spreadsheet, and save it again.",
                "公式 {shown} 从未计算过。请用电子表格打开该工作簿并重新保存。"
            );
            let typed =
                Reply::typed(text!("Its value is", "它的值是"), "cell", cell_name(&self.sheet, row, column) + "=");
            self.is_held |= ledger.ask(self.spot(&[row], &[column]), cause, vec![self.dismissing(&[column]), typed]);
        }
    }
}
