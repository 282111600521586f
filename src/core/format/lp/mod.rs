//! The problem as a mixed-integer program in CPLEX LP format, for HiGHS, CPLEX, Gurobi and others.
//!
//! Variables go by number, so no name of the user's can be read as syntax; comments say which is which.

mod clock;
mod pooling;
mod range;

pub use range::warnings;

use crate::core::model::{ArcId, Instance, Table};
use crate::core::text::{count, fault};
use std::collections::BTreeMap;
use std::io::{Result, Write};

const MOST_VARIABLES_IN_MEMORY: usize = 1_000_000;
const TERMS_PER_LINE: usize = 5;

const PREAMBLE: &str = "\\ Multi-task routing with cost discounts, written by Antlane.
\\ Arc 2i is edge i, counted from 0, and arc 2i+1 its way back.
\\   x_t_a    task t takes arc a
\\   z_a_k    arc a carries exactly k tasks
\\   w_a_k_t  arc a carries exactly k tasks, and t is one of them
\\   u_t_n    the place of node n in task t's route, which forbids detached loops
";

type Term = (f64, String);

/// An arc, and the tasks that may take it.
struct Usable {
    arc: ArcId,
    tasks: Vec<usize>,
    /// How many of them can share it, if that changes their price; otherwise 0.
    counts: usize,
    /// The bands that may bill them together. None unless the arc is pooled and can be shared.
    bands: usize,
    /// If there are such bands: the tasks, grouped by kind.
    consignments: Vec<Vec<usize>>,
}

fn usable_arcs(instance: &Instance) -> Vec<Usable> {
    let mut takers: BTreeMap<ArcId, Vec<usize>> = BTreeMap::new();
    for task in 0..instance.task_count() {
        let may_take = |arc| {
            instance.barred(task, arc).is_none()
                && instance.tail(arc) != instance.destination(task)
                && instance.head(arc) != instance.origin(task)
        };
        instance.arcs_for(task, may_take).for_each(|arc| takers.entry(arc).or_default().push(task));
    }
    let usable = |(arc, tasks): (ArcId, Vec<usize>)| {
        let mut demands: Vec<_> = tasks.iter().map(|&task| instance.size(task, arc)).collect();
        demands.sort_by(f64::total_cmp);
        let loads = demands.iter().scan(0.0, |sum, demand| Some(std::mem::replace(sum, *sum + demand) + demand));
        let most = loads.take_while(|load| instance.capacity(arc).holds(*load)).count();
        let bands = instance.pool(arc).filter(|_| most > 1).map_or(0, |tariff| tariff.bands.len());
        let counts = if instance.discount(arc).factor(most) < 1.0 { most } else { 0 };
        let consignments = if bands > 0 { instance.consignments(tasks.clone()) } else { Vec::new() };
        (instance.tail(arc) != instance.head(arc)).then_some(Usable { arc, tasks, counts, bands, consignments })
    };
    takers.into_iter().filter_map(usable).collect()
}

/// The program's number of variables, and roughly its bytes, without writing it.
pub fn size(instance: &Instance) -> (usize, f64) {
    // With the rows that it brings, each kind of variable takes about this much.
    const BYTES: [f64; 3] = [150.0, 113.0, 185.0];
    let mut counts = [0_usize; 3];
    for usable in usable_arcs(instance) {
        let each = [1, usable.counts, usable.counts.saturating_sub(1).max(1) * usable.bands];
        for (count, each) in counts.iter_mut().zip(each) {
            *count = count.saturating_add(each.saturating_mul(usable.tasks.len()));
        }
    }
    (
        counts.into_iter().fold(0, usize::saturating_add),
        counts.iter().zip(BYTES).map(|(count, bytes)| *count as f64 * bytes).sum(),
    )
}

/// The program as one string. A very large one is refused; [`write()`] has no limit.
pub fn text(instance: &Instance) -> crate::Result<String> {
    let (variables, _) = size(instance);
    if variables > MOST_VARIABLES_IN_MEMORY {
        let [variables, limit] = [variables, MOST_VARIABLES_IN_MEMORY].map(count);
        return Err(crate::Error::of(fault!(
            "The program has {variables} variables; the limit here is {limit}.",
            "该模型有 {variables} 个变量，此处上限为 {limit}。";
            "Use `antlane export --format lp`.", "请使用 `antlane export --format lp`。"
        )));
    }
    let mut bytes = Vec::new();
    write(instance, &mut bytes).expect("memory takes any write");
    Ok(String::from_utf8(bytes).expect("the program is ASCII"))
}

pub fn write(instance: &Instance, out: &mut dyn Write) -> Result<()> {
    let mut program = Program { instance, arcs: &usable_arcs(instance), out };
    program.legend()?;
    program.objective()?;
    writeln!(program.out, "Subject To")?;
    (0..instance.task_count()).try_for_each(|task| program.route(task))?;
    program.arcs.iter().try_for_each(|usable| program.sharing(usable))?;
    program.arcs.iter().try_for_each(|usable| program.pooling(usable))?;
    program.domains()
}

struct Program<'a> {
    instance: &'a Instance,
    arcs: &'a [Usable],
    out: &'a mut dyn Write,
}

fn x(task: usize, arc: ArcId) -> String {
    format!("x_{task}_{arc}")
}

fn w(arc: ArcId, count: usize, task: usize) -> String {
    format!("w_{arc}_{count}_{task}")
}

fn z(arc: ArcId, count: usize) -> String {
    format!("z_{arc}_{count}")
}

impl Program<'_> {
    fn legend(&mut self) -> Result<()> {
        let document = self.instance.file();
        // Escaped to plain ASCII on one line, and short, since readers limit a line's length.
        let name = |id: &str| format!("\"{}\"", id.chars().take(20).flat_map(char::escape_default).collect::<String>());
        self.out.write_all(PREAMBLE.as_bytes())?;
        if self.arcs.iter().any(|usable| usable.bands > 0) {
            self.out.write_all(pooling::LEGEND.as_bytes())?;
        }
        self.clock_legend()?;
        for table in [Table::Tasks, Table::Nodes, Table::Edges] {
            for (index, id) in document.names(table).into_iter().enumerate() {
                writeln!(self.out, "\\ {} {index}: {}", table.noun(), name(id))?;
            }
        }
        Ok(())
    }

    fn objective(&mut self) -> Result<()> {
        let instance = self.instance;
        let terms = self.arcs.iter().flat_map(|&Usable { arc, ref tasks, counts, .. }| {
            tasks.iter().flat_map(move |&task| {
                let (price, origin) = (instance.price(task, arc), instance.origin(task));
                let setting_out = if instance.tail(arc) == origin { instance.node_cost(task, origin) } else { 0.0 };
                let fixed =
                    setting_out + instance.node_cost(task, instance.head(arc)) + if counts == 0 { price } else { 0.0 };
                let shared = (1..=counts)
                    .map(move |count| (instance.pricing(arc).discounted(price, count), w(arc, count, task)));
                shared.chain([(fixed, x(task, arc))])
            })
        });
        writeln!(self.out, "Minimize")?;
        self.row("cost", terms.chain(self.arcs.iter().flat_map(|usable| pooling::objective(instance, usable))), "")
    }

    /// A simple, punctual path from the task's origin to its destination.
    fn route(&mut self, task: usize) -> Result<()> {
        let instance = self.instance;
        let (origin, destination) = (instance.origin(task), instance.destination(task));
        let arcs: Vec<_> = self
            .arcs
            .iter()
            .filter(|usable| usable.tasks.binary_search(&task).is_ok())
            .map(|usable| usable.arc)
            .collect();
        let mut flows: BTreeMap<u32, Vec<Term>> = BTreeMap::from([(origin, Vec::new()), (destination, Vec::new())]);
        let mut links: BTreeMap<(u32, u32), Vec<ArcId>> = BTreeMap::new();
        for &arc in &arcs {
            flows.entry(instance.tail(arc)).or_default().push((1.0, x(task, arc)));
            flows.entry(instance.head(arc)).or_default().push((-1.0, x(task, arc)));
            links.entry((instance.tail(arc), instance.head(arc))).or_default().push(arc);
        }
        for (node, terms) in flows {
            let leaving = terms.iter().filter(|(sign, _)| *sign > 0.0).cloned();
            self.row(&format!("once_{task}_{node}"), leaving, " <= 1")?;
            let net = i32::from(node == origin) - i32::from(node == destination);
            self.row(&format!("flow_{task}_{node}"), terms, &format!(" = {net}"))?;
        }
        let nodes = instance.node_count() as f64;
        for ((tail, head), arcs) in links.into_iter().filter(|&((tail, head), _)| tail != origin && head != destination)
        {
            let places = [(1.0, format!("u_{task}_{tail}")), (-1.0, format!("u_{task}_{head}"))];
            let taken = arcs.into_iter().map(|arc| (nodes, x(task, arc)));
            self.row(&format!("order_{task}_{tail}_{head}"), taken.chain(places), &format!(" <= {}", nodes - 1.0))?;
        }
        if instance.schedule().is_some() {
            return self.clock(task, &arcs);
        }
        let Some(deadline) = instance.file().tasks[task].deadline else { return Ok(()) };
        let terms = arcs.into_iter().map(|arc| (instance.leg_time(task, arc), x(task, arc)));
        self.row(&format!("deadline_{task}"), terms, &format!(" <= {:?}", deadline - instance.node_time(task, origin)))
    }

    /// The arc's task count and capacity.
    fn sharing(&mut self, &Usable { arc, ref tasks, counts, .. }: &Usable) -> Result<()> {
        let instance = self.instance;
        let all: f64 = tasks.iter().map(|&task| instance.size(task, arc)).sum();
        let capacity = instance.edge(arc).capacity.filter(|_| !instance.capacity(arc).holds(all));
        if counts == 0 {
            let loads = tasks.iter().map(|&task| (instance.size(task, arc), x(task, arc)));
            return capacity
                .map_or(Ok(()), |most| self.row(&format!("capacity_{arc}"), loads, &format!(" <= {most:?}")));
        }
        self.row(&format!("one_count_{arc}"), (1..=counts).map(|count| (1.0, z(arc, count))), " <= 1")?;
        for &task in tasks {
            let shares = (1..=counts).map(|count| (1.0, w(arc, count, task)));
            self.row(&format!("takes_{arc}_{task}"), shares.chain([(-1.0, x(task, arc))]), " = 0")?;
        }
        for count in 1..=counts {
            let riders = tasks.iter().map(|&task| (1.0, w(arc, count, task)));
            self.row(&format!("count_{arc}_{count}"), riders.chain([(-(count as f64), z(arc, count))]), " = 0")?;
            for &task in tasks {
                let within = [(1.0, w(arc, count, task)), (-1.0, z(arc, count))];
                self.row(&format!("within_{arc}_{count}_{task}"), within, " <= 0")?;
            }
            if let Some(capacity) = capacity {
                let loads = tasks.iter().map(|&task| (instance.size(task, arc), w(arc, count, task)));
                self.row(&format!("capacity_{arc}_{count}"), loads.chain([(-capacity, z(arc, count))]), " <= 0")?;
            }
        }
        Ok(())
    }

    /// Whole x and z leave w no choice but 0 or 1. Declaring it binary as well has led HiGHS's presolve to call a
    /// feasible program infeasible.
    fn domains(&mut self) -> Result<()> {
        writeln!(self.out, " unused: nothing = 0\nBinary")?;
        for &Usable { arc, ref tasks, counts, .. } in self.arcs {
            let mut names = tasks.iter().map(|&task| x(task, arc)).chain((1..=counts).map(|count| z(arc, count)));
            names.try_for_each(|name| writeln!(self.out, " {name}"))?;
        }
        self.pooling_domains()?;
        writeln!(self.out, "End")
    }

    /// The format has no empty sum, so one is written with the variable `nothing`, which is 0.
    fn row(&mut self, name: &str, terms: impl IntoIterator<Item = Term>, relation: &str) -> Result<()> {
        write!(self.out, " {name}:")?;
        let mut written = 0;
        for (coefficient, variable) in terms.into_iter().filter(|(coefficient, _)| *coefficient != 0.0) {
            let gap = if written > 0 && written % TERMS_PER_LINE == 0 { "\n  " } else { "" };
            let sign = if coefficient < 0.0 { '-' } else { '+' };
            match coefficient.abs() {
                1.0 => write!(self.out, "{gap} {sign} {variable}")?,
                size => write!(self.out, "{gap} {sign} {size:?} {variable}")?,
            }
            written += 1;
        }
        writeln!(self.out, "{}{relation}", if written == 0 { " nothing" } else { "" })
    }
}
