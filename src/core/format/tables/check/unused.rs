//! What nothing has used: each column is shown by its cells not to matter, or asked about on its own.

use super::remarks::has_figure;
use crate::core::format::tables::prelude::*;
use crate::core::format::timetable::Departures;

impl TitledSheet {
    /// `places` are those that the rates name.
    pub fn ask_of_unused(&mut self, places: &BTreeSet<String>, needs: &Needs, ledger: &mut Ledger) {
        for column in self.open(|_| !self.is_held) {
            let (title, name) = (self.titled(&[column]), self.sheet.short_name().to_owned());
            if self.is_not_modelled(column, places) {
                let without = self.dismissing(&[column]).saying(text!("Plan without it", "不考虑它"));
                let cause = text!(
                    "{title} in {name} is not modelled, so no plan would heed it.",
                    "{name} 中的 {title} 不在模型之内，方案不会考虑它。"
                );
                ledger.query(self, &[column], cause, vec![without]);
                continue;
            }
            let (likely, others) = self.meanings(column, needs);
            if likely.is_empty() && self.is_idle(column, needs) {
                ledger.list_unused(text!("{title} in {name}", "{name} 中的 {title}"), self.dismissing(&[column]));
                self.stand(&[column], Standing::Harmless);
            } else {
                let replies = [likely, vec![self.dismissing(&[column])], others].concat();
                let cause =
                    text!("{title} in {name} is not used yet. What is it?", "{name} 中的 {title} 尚未使用。它是什么？");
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

    fn is_idle(&self, column: usize, needs: &Needs) -> bool {
        use Role::*;
        let header = self.header(column);
        // With no deadline, no time can matter.
        let is_moot = match self.kind {
            Kind::Edges => {
                !needs.has_deadlines && header.is_duration() && !header.mentions("hints.price hints.surcharge")
            }
            kind => self.holds_dates(column) && (kind != Kind::Tasks || !needs.has_times),
        };
        let is_spare =
            matches!(self.titled_as(column), Some(Id | Distance | Zone | FromRegion | ToRegion | Ready | Dimension));
        if !self.numbers(column).is_empty() || self.holds_dates(column) || self.holds_clock(column) {
            let is_size = self.kind == Kind::Tasks
                && (self.titled_as(column) == Some(Demand)
                    || (header.unit(Measure::Load).is_some() && header.basis.is_none()));
            return is_moot || is_spare || is_size || header.mentions("hints.postcode");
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

    /// The ways in which a column could count: those that its title or the other tables suggest, and the rest.
    fn meanings(&self, column: usize, needs: &Needs) -> (Vec<Reply>, Vec<Reply>) {
        use Role::*;
        let (header, title) = (self.header(column), self.titled(&[column]));
        let (is_dates, has_figures) = (self.holds_dates(column), !self.numbers(column).is_empty());
        let is_figures = has_figures && !is_dates;
        let as_role = |(role, meaning): (Role, Text)| {
            let label = text!("{title} is {meaning}", "{title} 是{meaning}", meaning = meaning);
            (!self.has(role) || role.accumulates()).then(|| self.mapping(label, role, &[column]))
        };
        let is_time = header.mentions("hints.time") || self.unit(column, Measure::Time).is_some();
        let is_size = header.mentions("hints.size") && !is_time;
        let likely = match self.kind {
            Kind::Edges if header.mentions("hints.validity") => {
                vec![
                    (ValidTo, text!("the rate's last day", "运价的截止日")),
                    (ValidFrom, text!("its first day", "运价的生效日")),
                ]
            }
            Kind::Edges if is_figures && is_time && needs.has_deadlines && !self.is_percent(column) => {
                let label = text!("It counts towards the transit time", "计入运输时间");
                return (vec![self.mapping(label, Time, &[self.all(&[Time]), vec![column]].concat())], Vec::new());
            }
            Kind::Edges if is_figures && is_size && needs.usual_demand.is_some() => vec![
                (BandMax, text!("the heaviest load that the price is for", "该价格适用的最大重量")),
                (Capacity, text!("the most that all loads together may weigh", "所有货物合计的承载上限")),
                (Per, text!("what one truck holds, and each is paid for", "每车载重，按车计费")),
                (BandMin, text!("the lightest load that the price is for", "该价格适用的最小重量")),
                (Limit, text!("the most that is taken at once", "单次承运的上限")),
            ],
            Kind::Tasks
                if header.mentions("hints.deadline")
                    && !header.mentions("spots")
                    && needs.has_times
                    && !self.has(Due) =>
            {
                Vec::from_iter((is_dates || has_figures).then(|| (Deadline, text!("the deadline", "时限"))))
            }
            Kind::Tasks if is_figures && needs.is_by_weight => vec![(Demand, text!("the order's size", "订单的货量"))],
            _ => Vec::new(),
        };
        let mut likely: Vec<_> = likely.into_iter().filter_map(as_role).collect();
        let others = match self.kind {
            _ if !is_figures => {
                let label = text!("Only the rows whose {title} is", "只用 {title} 为此值的行");
                Vec::from_iter(
                    (self.values(column).len() > 1).then(|| Reply::typed(label, "where", self.name_of(column) + "=")),
                )
            }
            Kind::Edges if header.mentions("hints.not_prices") => Vec::new(),
            Kind::Edges => {
                let itself = self.mapping(text!("It is the price itself", "它就是价格"), Cost, &[column]);
                let (mut ways, itself) =
                    (self.ways_to_add(&[column]), itself.and("ignore", self.names_of(&self.whole_prices())));
                // A column of figures is a fee until it is shown not to be.
                if !(is_time
                    || is_size
                    || self.is_percent(column)
                    || self.titled_as(column).is_some()
                    || header.mentions("hints.not_money"))
                {
                    likely.append(&mut ways);
                }
                [ways, vec![itself]].concat()
            }
            Kind::Nodes => Vec::from_iter(as_role((Cost, text!("paid at the place", "在该地点支付的费用")))),
            Kind::Tasks if self.has(Demand) => {
                Vec::from_iter(as_role((Count, text!("how many there are of that size", "该货量的件数"))))
            }
            Kind::Tasks if likely.is_empty() => {
                Vec::from_iter(as_role((Demand, text!("the order's size", "订单的货量"))))
            }
            _ => Vec::new(),
        };
        (likely, others)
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
            let idle = self.columns[column].role().is_none().then(|| self.dismissing(&[column]));
            let typed =
                Reply::typed(text!("Its value is", "它的值是"), "cell", cell_name(&self.sheet, row, column) + "=");
            self.is_held |= ledger.ask(self.spot(&[row], &[column]), cause, idle.into_iter().chain([typed]).collect());
        }
    }
}
