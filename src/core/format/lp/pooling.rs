//! Pooled arcs. The rest of the program bills each task apart; here one band may bill them together instead.

use super::{Program, Term, Usable, w, x, z};
use crate::core::model::{ArcId, Instance};
use std::io::Result;

pub(super) const LEGEND: &str =
    "\\   p_a_k_b    band b bills arc a's k tasks together; k is 0 where their number changes no price
\\   v_a_k_b_t  the same, and t is one of them
\\   c_a_k_b    what that band charges, and n_a_k_b its trucks
";

/// The arc as its variables name it for one consignment. Kinds after the first are marked `k1`, `k2` and so on.
fn named(arc: ArcId, kind: usize) -> String {
    if kind == 0 { arc.to_string() } else { format!("{arc}k{kind}") }
}

/// Each consignment's tasks with each count and band, and the ending of its variables' names.
fn ways(usable: &Usable) -> impl Iterator<Item = (&[usize], usize, usize, String)> {
    let &Usable { arc, counts, bands, .. } = usable;
    usable.consignments.iter().enumerate().flat_map(move |(kind, tasks)| {
        let way = move |count, band| (&tasks[..], count, band, format!("{}_{count}_{band}", named(arc, kind)));
        (counts.min(2)..=counts).flat_map(move |count| (0..bands).map(move |band| way(count, band)))
    })
}

/// The band's charge comes in, and what the tasks would pay the tariff apart goes out.
pub(super) fn objective<'a>(instance: &'a Instance, usable: &'a Usable) -> impl Iterator<Item = Term> + 'a {
    ways(usable).flat_map(move |(tasks, count, _, way)| {
        let factor = instance.discount(usable.arc).factor(count);
        let apart = move |task| instance.group(usable.arc, [task]).apart;
        let charge = (factor, format!("c_{way}"));
        tasks.iter().map(move |&task| (-factor * apart(task), format!("v_{way}_{task}"))).chain([charge])
    })
}

impl Program<'_> {
    pub(super) fn pooling(&mut self, usable: &Usable) -> Result<()> {
        let (instance, &Usable { arc, counts, bands, .. }) = (self.instance, usable);
        let Some(tariff) = instance.pool(arc).filter(|_| bands > 0) else { return Ok(()) };
        let each = usable
            .consignments
            .iter()
            .enumerate()
            .flat_map(|(kind, tasks)| (counts.min(2)..=counts).map(move |count| (named(arc, kind), tasks, count)));
        for (name, tasks, count) in each {
            let name = &name;
            let chosen = |sign: f64| (0..bands).map(move |band| (sign, format!("p_{name}_{count}_{band}")));
            match count {
                0 => self.row(&format!("one_band_{name}"), chosen(1.0), " <= 1")?,
                _ => {
                    self.row(&format!("one_band_{name}_{count}"), chosen(1.0).chain([(-1.0, z(arc, count))]), " <= 0")?
                }
            }
            for &task in tasks {
                let rides = || [(-1.0, if count == 0 { x(task, arc) } else { w(arc, count, task) })];
                let pooled = || (0..bands).map(|band| (1.0, format!("v_{name}_{count}_{band}_{task}")));
                self.row(&format!("rides_{name}_{count}_{task}"), pooled().chain(rides()), " <= 0")?;
                // If a band bills them, it bills them all.
                self.row(&format!("all_{name}_{count}_{task}"), pooled().chain(rides()).chain(chosen(-1.0)), " >= -1")?;
            }
        }
        let (written, capacity) =
            (instance.edge(arc).tariff.as_deref().unwrap_or_default(), instance.edge(arc).capacity);
        for (tasks, _, band, way) in ways(usable) {
            let terms = tariff.bands[band];
            let [chosen, charge, trucks] = ["p", "c", "n"].map(|name| format!("{name}_{way}"));
            let rider = |task: usize| format!("v_{way}_{task}");
            // The consignment's weight times a factor, and then other terms.
            let weight_and = |by: f64, others: Vec<Term>| {
                tasks.iter().map(move |&task| (by * instance.size(task, arc), rider(task))).chain(others)
            };
            for &task in tasks {
                self.row(&format!("in_{way}_{task}"), [(1.0, rider(task)), (-1.0, chosen.clone())], " <= 0")?;
            }
            if let Some(most) = written[band].max.into_iter().chain(capacity).reduce(f64::min) {
                self.row(&format!("max_{way}"), weight_and(1.0, vec![(-most, chosen.clone())]), " <= 0")?;
            }
            for (place, (name, most)) in instance.edge(arc).holds.iter().enumerate() {
                let amounts = tasks.iter().map(|&task| (instance.file().tasks[task].measure(name), rider(task)));
                self.row(&format!("holds_{way}_{place}"), amounts.chain([(-most, chosen.clone())]), " <= 0")?;
            }
            self.row(&format!("least_{way}"), [(1.0, charge.clone()), (-terms.price(0.0), chosen.clone())], " >= 0")?;
            let (name, fixed) = (format!("charge_{way}"), vec![(1.0, charge), (-terms.base, chosen)]);
            if let Some(per) = terms.per {
                self.row(&format!("trucks_{way}"), weight_and(-1.0, vec![(per, trucks.clone())]), " >= 0")?;
                self.row(&name, [(-terms.rate, trucks)].into_iter().chain(fixed), " >= 0")?;
            } else {
                self.row(&name, weight_and(-terms.rate, fixed), " >= 0")?;
            }
        }
        Ok(())
    }

    /// Ends the list of binary variables, and lists the whole ones.
    pub(super) fn pooling_domains(&mut self) -> Result<()> {
        let mut trucks = Vec::new();
        for usable in self.arcs {
            for (_, _, band, way) in ways(usable) {
                writeln!(self.out, " p_{way}")?;
                trucks.extend(self.instance.pool(usable.arc).and_then(|tariff| tariff.bands[band].per).map(|_| way));
            }
        }
        if !trucks.is_empty() {
            writeln!(self.out, "General")?;
        }
        trucks.iter().try_for_each(|way| writeln!(self.out, " n_{way}"))
    }
}
