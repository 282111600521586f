//! The plan that a planner uses today: a carrier for each order, or a row for each leg.

use super::cells;
use super::cells::dates::WrittenDate;
use super::cells::sheet::{Row, Sheet};
use super::propose::header::Header;
use super::propose::heading::ROWS_SEARCHED;
use super::report::{Import, Source};
use super::roles::{Kind, Role};
use super::words::{is, plain};
use crate::core::model::{ArcId, Barred, Calendar, Instance, Plan};
use crate::core::solve::cheapest_over;
use crate::core::study::OwnPlan;
use crate::core::text::{Text, fault, nearest, quoted, text};
use crate::{Error, Problem, Result};
use std::collections::HashMap;

struct Columns<'a> {
    sheet: &'a Sheet,
    header: &'a Row,
    task: usize,
    provider: Option<usize>,
    edge: Option<usize>,
    ends: Option<[usize; 2]>,
    departs: Option<usize>,
}

/// Reads a workbook or a text file as routes for the instance's tasks. One that it does not name gets none. Where a row
/// names a carrier that has no lane between its two places, it takes that carrier's cheapest way.
pub fn read_plan(source: &Source, instance: &Instance) -> Result<OwnPlan> {
    let merit = |sheet: &Sheet| Columns::of(sheet, instance).map_or(0, |columns| columns.header.cells.len());
    let sheets =
        cells::read(source, None, &merit, &mut Import::default()).map_err(|error| error.in_file(source.name))?;
    // A workbook of ours has the plan on several sheets, and only the bill names its lanes.
    let detail = |columns: &Columns| (columns.edge.is_some(), columns.departs.is_some());
    let Some(columns) = sheets.iter().rev().filter_map(|sheet| Columns::of(sheet, instance)).max_by_key(detail) else {
        return Err(Error::new(
            Text::verbatim(source.name),
            text!("No table names the loads and their carriers.", "没有同时列出货物和承运商的表。"),
            text!(
                "Give a column \"Order\" with the loads' names and a column \"Carrier\"; for a row for each leg, add \"From\" and \"To\".",
                "请提供“订单”列（货物名称）和“承运商”列；若每个路段一行，再加“起点”和“终点”列。"
            ),
        ));
    };
    columns.sheet.check_size()?;
    columns.read(instance)
}

impl<'a> Columns<'a> {
    fn of(sheet: &'a Sheet, instance: &Instance) -> Option<Self> {
        let ids: std::collections::HashSet<_> = instance.file().tasks.iter().map(|task| task.id.as_str()).collect();
        sheet.rows.iter().take(ROWS_SEARCHED).enumerate().find_map(|(place, header)| {
            let titles: Vec<_> = header.cells.iter().map(|cell| Header::new(&cell.text())).collect();
            let holding = |kind, wanted: Role| {
                let certainty =
                    move |title: &Header| title.role(kind).filter(|(role, _)| *role == wanted).map(|(_, sure)| sure);
                titles.iter().enumerate().filter_map(move |(column, title)| Some((certainty(title)?, column)))
            };
            let surest =
                |wanted| holding(Kind::Edges, wanted).rev().max_by_key(|(sure, _)| *sure).map(|(_, column)| column);
            let known =
                |column: usize| sheet.rows[place + 1..].iter().filter(|row| ids.contains(&*row.name(column))).count();
            let task =
                holding(Kind::Tasks, Role::Id).rev().map(|(_, column)| column).max_by_key(|&column| known(column))?;
            let (provider, edge) = (surest(Role::Provider), surest(Role::Id).filter(|&column| column != task));
            let ends = surest(Role::From).zip(surest(Role::To)).map(<[usize; 2]>::from);
            (provider.or(edge).is_some() && known(task) > 0).then_some(Self {
                sheet,
                header,
                task,
                provider,
                edge,
                ends,
                departs: surest(Role::Departures).or(titles.iter().position(|title| is("leaves", &plain(&title.text)))),
            })
        })
    }

    fn read(&self, instance: &Instance) -> Result<OwnPlan> {
        let file = instance.file();
        let tasks: HashMap<_, usize> = file.tasks.iter().map(|task| task.id.as_str()).zip(0..).collect();
        let (mut legs, mut problems) = (vec![Vec::new(); file.tasks.len()], Vec::new());
        for row in self.sheet.rows.iter().filter(|row| row.number > self.header.number) {
            let name = row.name(self.task);
            let names_none = [self.provider, self.edge].iter().flatten().all(|&column| row.name(column).is_empty());
            match tasks.get(&*name) {
                _ if names_none && self.ends.is_none_or(|[_, to]| row.name(to).is_empty()) => {}
                Some(&task) => match self
                    .leg(row, instance, task)
                    .and_then(|arcs| Ok((self.leaves(row, instance, task, arcs[0])?, arcs)))
                {
                    Ok((leaves, arcs)) => legs[task].push((row, arcs, leaves)),
                    Err(problem) => problems.push(*problem),
                },
                None if is("sums", &plain(&name)) || is("rebates", &plain(&name)) => {}
                // The import set that order aside, under its name and its row.
                None if file.omitted.keys().any(|order| order.starts_with(&format!("{name} ("))) => {}
                None => problems.push(self.unknown(row, self.task, tasks.keys().copied())),
            }
        }
        Error::check(std::mem::take(&mut problems))?;
        let route = |(task, mut legs): (usize, Vec<(&Row, Vec<ArcId>, _)>)| {
            let mut departs = Vec::new();
            let (mut route, mut here, first) =
                (Vec::new(), instance.origin(task), legs.first().map(|(row, ..)| row.number));
            while let Some(next) = legs.iter().position(|(_, arcs, _)| instance.tail(arcs[0]) == here) {
                let (_, arcs, leaves) = legs.remove(next);
                departs.extend((0..arcs.len()).map(|leg| Option::filter(leaves, |_| leg == 0)));
                route.extend(arcs);
                here = route.last().map_or(here, |&arc| instance.head(arc));
            }
            if let Some(row) = first.filter(|_| here != instance.destination(task) || !legs.is_empty()) {
                let [id, from, to] =
                    [&file.tasks[task].id, &file.tasks[task].from, &file.tasks[task].to].map(|name| quoted(name));
                problems.push(Problem::new(
                    self.sheet.place_of(row, None),
                    text!(
                        "The rows of {id} do not make one way from {from} to {to}.",
                        "{id} 的各行不能连成从 {from} 到 {to} 的一条路线。"
                    ),
                    text!("Give one row for it, or one for each of its legs.", "请为它只写一行，或每个路段写一行。"),
                ));
            }
            (route, departs)
        };
        let (routes, departs) = legs.into_iter().enumerate().map(route).unzip();
        Error::check(problems).map(|()| OwnPlan { plan: Plan { routes }, departs, is_start: true })
    }

    /// When the row's load leaves on the arc, if it says. A date is local, and is moved to a departure within its minute.
    fn leaves(
        &self,
        row: &Row,
        instance: &Instance,
        task: usize,
        arc: ArcId,
    ) -> std::result::Result<Option<f64>, Box<Problem>> {
        let Some(column) = self.departs.filter(|&column| !row.name(column).is_empty() && instance.file().is_dated())
        else {
            return Ok(None);
        };
        let (file, written) = (instance.file(), row.name(column));
        let time = match Calendar::of(file) {
            None => written.parse::<f64>().ok().filter(|time| time.is_finite()),
            Some(calendar) => WrittenDate::of(row.cell(column)).and_then(|WrittenDate { days, time, .. }| {
                let offset = file.local(0.0, &file.nodes[instance.tail(arc) as usize].id);
                let readings = days
                    .into_iter()
                    .flatten()
                    .map(|day| calendar.time_of(day.to_datetime(time.unwrap_or_default())) - offset);
                // Where day and month could be swapped, the date meant is the one nearer to when the load is ready.
                let (ready, minute) = (instance.ready(task), calendar.day() / 1440.0);
                let time = readings.min_by(|a, b| (a - ready).abs().total_cmp(&(b - ready).abs()))?;
                let near = instance.departs(instance.next_departure(task, arc, time - ready - minute / 2.0));
                Some(near.filter(|near| (near - time).abs() <= minute / 2.0).unwrap_or(time))
            }),
        };
        time.map(Some).ok_or_else(|| {
            let (written, example) = (quoted(&written), file.date(instance.ready(task)).unwrap_or("18".into()));
            let (cause, remedy) = fault!("{written} is not a time of departure.", "{written} 不是出发时间。"; "Write it as {example}, or leave it empty.", "请写成 {example}，或留空。");
            Box::new(Problem::new(self.sheet.place_of(row.number, Some(&self.header.cell(column).text())), cause, remedy))
        })
    }

    fn leg(&self, row: &Row, instance: &Instance, task: usize) -> std::result::Result<Vec<ArcId>, Box<Problem>> {
        let file = instance.file();
        let given = |column: Option<usize>| column.map(|column| row.name(column)).filter(|name| !name.is_empty());
        let mut ends = [instance.origin(task), instance.destination(task)];
        for (end, column) in ends.iter_mut().zip(self.ends.into_iter().flatten()) {
            let Some(name) = given(Some(column)) else { continue };
            let places = || file.nodes.iter().map(|node| node.id.as_str());
            *end = position(places(), &name).ok_or_else(|| self.unknown(row, column, places()))? as u32;
        }
        let carriers = || file.edges.iter().map(|edge| edge.provider.as_deref().unwrap_or_default());
        let mut carrier = None;
        if let Some((name, column)) = given(self.provider).zip(self.provider) {
            let edge = position(carriers(), &name).ok_or_else(|| self.unknown(row, column, carriers()))?;
            carrier = file.edges[edge].provider.as_deref();
        }
        let edge = given(self.edge).and_then(|id| file.edges.iter().position(|edge| edge.id == id));
        let is_named = |arc: ArcId| {
            edge.is_none_or(|edge| arc as usize / 2 == edge)
                && carrier.is_none_or(|carrier| instance.edge(arc).provider.as_deref() == Some(carrier))
        };
        // What is done today may break a rule, and the checker says so. It must have a price.
        let is_direct = |arc: ArcId| is_named(arc) && [instance.tail(arc), instance.head(arc)] == ends;
        let searches: [(&dyn Fn(ArcId) -> bool, bool); 4] =
            [(&is_direct, true), (&is_direct, false), (&is_named, true), (&is_named, false)];
        let found = searches.iter().filter(|_| ends[0] != ends[1]).find_map(|&(is_open, by_the_rules)| {
            let may = |arc| instance.barred(task, arc).is_none_or(|bar| !by_the_rules && bar != Barred::NotCarried);
            cheapest_over(instance, task, ends, by_the_rules, |arc| {
                is_open(arc) && may(arc) && !instance.price(task, arc).is_nan()
            })
        });
        found.ok_or_else(|| {
            let [from, to] = ends.map(|node| quoted(&file.nodes[node as usize].id));
            let who = carrier.map_or_else(|| text!("The lane", "该线路"), |carrier| Text::verbatim(quoted(carrier)));
            Box::new(Problem::new(
                self.sheet.place_of(row.number, None),
                text!(
                    "{who} has no rate from {from} to {to} for this load.",
                    "{who} 没有该货物从 {from} 到 {to} 的运价。",
                    who = who
                ),
                text!(
                    "Give a row for each leg with its own carrier, or add the rate.",
                    "请每个路段写一行并注明承运商，或补上该运价。"
                ),
            ))
        })
    }

    fn unknown<'b>(&self, row: &Row, column: usize, known: impl Iterator<Item = &'b str>) -> Problem {
        let mut known: Vec<_> = known.collect();
        known.sort_unstable();
        known.dedup();
        let (name, near) = (quoted(&row.name(column)), nearest(&row.name(column), known).map(quoted));
        Problem::new(
            self.sheet.place_of(row.number, Some(&self.header.cell(column).text())),
            text!("{name} is not among the open rates and orders.", "当前的运价和订单中没有 {name}。"),
            match near {
                Some(near) => text!("Did you mean {near}?", "是否想写 {near}？"),
                None => text!("Correct it, or remove the row.", "请更正，或删去该行。"),
            },
        )
    }
}

/// Finds a name as it is written or, failing that, whatever its case.
fn position<'a>(mut names: impl Iterator<Item = &'a str> + Clone, name: &str) -> Option<usize> {
    let lower = name.to_lowercase();
    names.clone().position(|known| known == name).or_else(|| names.position(|known| known.to_lowercase() == lower))
}
