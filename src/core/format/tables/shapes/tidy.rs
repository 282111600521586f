//! Leaves a table with one header and nothing but records beneath it. Other text is kept as remarks.

use crate::core::format::tables::prelude::*;

/// What `--cell` calls a cell. Its text is part of that, so that the answer passes over next week's.
pub fn cell_name(sheet: &Sheet, row: &Row, column: usize) -> String {
    format!("{}:{}:{}", sheet.short_name(), row.number, row.cell(column).text().replace('=', " ").trim())
}

pub fn correct_cells(sheet: &mut Sheet, ledger: &mut Ledger) {
    for (name, new) in &ledger.answers.cells {
        let everywhere = sheet.names().find_map(|own| name.strip_prefix(own)?.strip_prefix(":*:"));
        if let Some(old) = everywhere {
            let cells = sheet.rows.iter_mut().flat_map(|row| &mut row.cells).filter(|cell| cell.text() == old);
            cells.for_each(|cell| *cell = Cell::typed(new));
            let (old, new) = (quoted(old), quoted(new));
            ledger.dismiss(text!("Each {old} was read as {new}.", "所有 {old} 均按 {new} 读取。"));
        }
        let number = name.strip_prefix(sheet.short_name()).and_then(|rest| rest.split(':').nth(1)?.parse().ok());
        let Some(at) = sheet.rows.iter().position(|row| Some(row.number) == number) else { continue };
        let row = &sheet.rows[at];
        let Some(column) = (0..row.cells.len()).rfind(|&column| cell_name(sheet, row, column) == *name) else {
            continue;
        };
        let (old, shown, mark) =
            (quoted(&row.shown(column)), quoted(new), Mark { is_broken: false, ..row.mark(column) });
        ledger.dismiss(text!(
            "{place}: {old} was read as {shown}.",
            "{place}：{old} 已按 {shown} 读取。",
            place = sheet.place_of(row.number, None)
        ));
        sheet.rows[at].set(column, Cell::typed(new), mark);
    }
}

pub fn remark(row: &Row) -> (usize, String) {
    let filled = (0..row.cells.len()).filter(|&column| *row.cell(column) != Cell::Empty);
    (row.number, filled.take(20).map(|column| row.shown(column)).collect::<Vec<_>>().join(" "))
}

impl TitledSheet {
    pub fn tidy(&mut self, ledger: &mut Ledger) {
        let above: Vec<_> = self.sheet.rows.drain(..std::mem::take(&mut self.first)).collect();
        let titles = above.iter().take(above.len() - usize::from(self.heading.is_some()));
        self.remarks.extend(titles.map(remark).filter(|(_, words)| !words.starts_with("sep=")));
        if !ledger.exported && self.heading.is_some() {
            self.take_second_header(ledger.answers);
            self.stack_blocks(ledger);
        }
        self.drop_non_records(ledger);
        if !ledger.exported && self.kind == Kind::Edges {
            self.ask_of_table_beneath(ledger);
        }
        // Cells to the right of the titles are columns too.
        let width = self.rows().iter().map(|row| row.cells.len()).max().unwrap_or(0).max(self.columns.len());
        self.columns.resize(width, Default::default());
    }

    /// The comments on its records' cells become a column of remarks, and the others remarks on the whole.
    pub fn take_comments(&mut self) {
        let (mut comments, rows) =
            (BTreeMap::<_, String>::new(), self.rows().iter().map(|row| row.number).collect::<HashSet<_>>());
        for (row, words) in std::mem::take(&mut self.sheet.comments) {
            let words = words.split_whitespace().collect::<Vec<_>>().join(" ");
            match rows.contains(&row) {
                true => comments.entry(row).or_default().extend([" ", &words]),
                false => self.remarks.push((row, words)),
            }
        }
        if !comments.is_empty() {
            self.add(Column::new(Header::titled("comments")), |row| {
                comments.get(&row.number).map_or(Cell::Empty, |words| Cell::typed(words))
            });
        }
    }

    pub fn drop_non_records(&mut self, ledger: &mut Ledger) {
        let rows = std::mem::take(&mut self.sheet.rows).into_iter().skip(std::mem::take(&mut self.first));
        self.sheet.rows = rows.filter(|row| self.is_record(row, ledger)).collect();
    }

    /// A row of units, or of bands beneath a title that spans them, is part of the header.
    fn take_second_header(&mut self, answers: &Answers) {
        let (Some(top), Some(row)) = (self.heading.clone(), self.rows().first().cloned()) else { return };
        let is_own = |column: &usize| *row.cell(*column) != Cell::Empty && row.cell(*column) != top.cell(*column);
        let (names, own) =
            (self.all(&[Role::From, Role::To, Role::Id, Role::Provider]), (0..row.cells.len()).filter(is_own));
        let is_title = |column: usize| {
            rough_number(row.cell(column)).is_none()
                || self.columns.get(column).is_none_or(|own| own.role().is_none())
                || *top.cell(column + 1) == Cell::Empty && *row.cell(column + 1) != Cell::Empty
        };
        let is_short = |column: usize| row.cell(column).text().chars().count() < 30;
        if names.is_empty()
            || names.iter().any(is_own)
            || !own.clone().all(|column| is_title(column) && is_short(column))
        {
            return;
        }
        let mut joined = top.clone();
        for column in own {
            let above = (0..=column)
                .rev()
                .map(|left| top.cell(left).text())
                .find(|title| !title.is_empty())
                .unwrap_or_default();
            let below = row.shown(column);
            let is_unit = !Header::new(&below).units.is_empty() && !below.contains(|c: char| c.is_ascii_digit());
            let title = if is_unit || below == "%" {
                format!("{above} ({})", below.trim_matches(['(', ')']))
            } else {
                format!("{above} {below}")
            };
            joined.set(column, Cell::typed(&title), Mark::default());
        }
        self.sheet.rows[0] = Row { width: joined.cells.len().max(top.width), ..joined };
        self.retitle(answers);
    }

    /// Takes the first row for its header.
    pub fn retitle(&mut self, answers: &Answers) {
        self.head(0);
        self.sheet.rows.remove(std::mem::take(&mut self.first) - 1);
        self.assign(self.kind, answers);
    }

    /// Blocks with the same titles, side by side, are one table.
    fn stack_blocks(&mut self, ledger: &mut Ledger) {
        let titled: Vec<_> = self.such(|column| !self.header(column).text.is_empty());
        let title = |place: usize| &self.header(titled[place]).text;
        let Some(width) = (2..titled.len()).find(|&place| title(place) == title(0)) else { return };
        let has_strays = |row: &Row| {
            (0..row.cells.len())
                .any(|column| *row.cell(column) != Cell::Empty && titled.binary_search(&column).is_err())
        };
        if !titled.len().is_multiple_of(width)
            || (width..titled.len()).any(|place| title(place) != title(place - width))
            || self.rows().iter().any(has_strays)
        {
            return;
        }
        let stacked = titled.chunks(width).flat_map(|block| self.rows().iter().map(|row| row.picked(block)));
        let heading = self.heading.iter().map(|row| row.picked(&titled[..width]));
        self.sheet.rows =
            heading.chain(stacked.filter(|row| row.cells.iter().any(|cell| *cell != Cell::Empty))).collect();
        self.retitle(ledger.answers);
        ledger.note_at(
            self.sheet.place(),
            text!("blocks side by side were read as one table.", "并排的几块已作为一张表读取。"),
        );
    }

    /// Beneath a second header, with other titles, the figures are not what the first one calls them.
    fn ask_of_table_beneath(&mut self, ledger: &mut Ledger) {
        let Some(heading) = &self.heading else { return };
        let is_figure = |cell: &Cell| rough_number(cell).is_some();
        let worded = |column: &usize| *heading.cell(*column) != Cell::Empty && !is_figure(heading.cell(*column));
        let of_figures: Vec<_> =
            (0..heading.cells.len()).filter(worded).filter(|&column| self.mostly(column, is_figure)).collect();
        let names_roles = |row: &Row| {
            let role = |cell: &Cell| Some(Kind::Edges.role_called(&plain(&cell.text()))?.0);
            let roles: BTreeSet<_> = row.cells.iter().filter_map(role).collect();
            let ends = Role::ENDS.iter().filter(|end| roles.contains(end)).count();
            ends == 2 || (ends == 1 && roles.iter().any(|role| role.measure().is_some()))
        };
        let is_header = |row: &Row| {
            of_figures.iter().any(|&column| row.cell(column) == heading.cell(column))
                || (!row.cells.iter().any(is_figure) && names_roles(row))
        };
        let Some(at) = self.rows().iter().position(is_header).filter(|at| (1..self.rows().len() - 1).contains(at))
        else {
            return;
        };
        let (row, all) = (&self.rows()[at], Vec::from_iter(0..self.columns.len()));
        let topic = format!("{}:{}", self.sheet.short_name(), remark(row).1.replace('=', " "));
        let is_left_out = ledger.answers.accepted.contains(&topic);
        let number = row.number;
        let cause = text!(
            "Another table begins in row {number}, with other titles. To use it too, give it a sheet of its own.",
            "第 {number} 行起是另一张表，表头不同。如需一并使用，请把它放到单独的工作表中。"
        );
        let label = text!("Leave that table out", "略去那张表");
        if ledger.caution(self.spot(&[row], &all), cause, &topic, label) || is_left_out {
            self.sheet.rows.truncate(at);
        }
    }

    fn is_record(&mut self, row: &Row, ledger: &mut Ledger) -> bool {
        let mut filled = row.cells.iter().filter(|cell| **cell != Cell::Empty).map(Cell::text);
        let (first, is_alone) = (filled.next().unwrap_or_default(), filled.next().is_none() && self.columns.len() > 1);
        let lacks_ends = self.all(&Role::ENDS).iter().any(|&end| *row.cell(end) == Cell::Empty);
        let is_sentence = first.starts_with(['#', '*', '注']) || first.split(' ').count() > 2;
        let is_remark = is_alone
            && match self.kind {
                Kind::Edges if !ledger.exported && !self.sheet.file.is_empty() => true,
                _ => self.used().count() > 2 && (lacks_ends || first.starts_with("# ")) && is_sentence,
            };
        let is_total = lacks_ends && is("sums", &plain(&first));
        if is_total || is_remark || self.heading.as_ref().is_some_and(|heading| heading.cells == row.cells) {
            let place = self.sheet.place_of(row.number, None);
            ledger.note(text!("{place} is not a record and was skipped.", "{place} 不是数据，已跳过。", place = place));
            self.remarks.extend(is_remark.then(|| remark(row)));
            return false;
        }
        let is_too_wide = self.sheet.delimiter.is_some()
            && self.heading.as_ref().is_some_and(|heading| row.cells.len() > heading.width);
        if is_too_wide {
            ledger.report(
                self.sheet.place_of(row.number, None),
                fault!(
                    "The row has more cells than the header.", "该行的单元格比表头多。";
                    "Put quotes around any name or number with a delimiter in it.", "含有分隔符的名称或数字请加上引号。"
                ),
            );
        }
        !is_too_wide
    }
}
