//! The rules for dates, timetables, sizes and needs.

use super::{Validator, in_range, out_of_range};
use crate::Problem;
use crate::core::limits;
use crate::core::model::calendar::{not_a_start, parse_start};
use crate::core::model::{Edge, InstanceFile, Location, Table, Task, Timetable, allowance};
use crate::core::text::{count, fault, nearest, quoted, text};
use std::collections::{BTreeMap, BTreeSet};

impl Validator<'_> {
    pub(super) fn calendar(&mut self) {
        let document = self.document;
        self.amount("horizon", document.horizon);
        self.timetable(document.departures.as_ref(), false);
        if document.held_measures().len() > limits::HELD_MEASURES {
            let most = limits::HELD_MEASURES;
            self.report("edges", fault!("The edges' holds name more than the limit of {most} measures.", "各边的 holds 所列的量超过了 {most} 种的上限。"; "Keep the ones that can bind, and spell each one way.", "请只保留会起作用的量，并统一写法。"));
        }
        if let Some(start) = document.start.as_deref().filter(|start| parse_start(start).is_none()) {
            self.report("start", not_a_start(start));
        }
    }

    pub(super) fn timetable(&mut self, timetable: Option<&Timetable>, is_of_edge: bool) {
        let Some(Timetable { at, every, takes, .. }) = timetable else { return };
        if at.is_empty() {
            self.report("departures.at", fault!("The timetable has no departure.", "时刻表中没有任何班次。"; "Add a time, or remove the timetable. To stop an edge, close it.", "请添加时间，或删去时刻表。若要停运，请关闭该边。"));
        } else if at.len() > limits::TIMES {
            let most = count(limits::TIMES);
            self.report("departures.at", fault!("The timetable is past the limit of {most} times.", "时刻表超过了 {most} 个时间的上限。"; "Let a few times repeat.", "请只列出几个时间并让其重复。"));
        } else if let Some(&time) = at.iter().find(|time| !in_range(**time)) {
            self.report("departures.at", out_of_range(time));
        }
        self.amount("departures.every", *every);
        if *every == Some(0.0) {
            self.report("departures.every", fault!("Departures cannot repeat every 0.", "班次的重复间隔不能为 0。"; "Enter the time between repeats, such as 24, or leave it out.", "请输入重复间隔，例如 24；不重复则不填。"));
        }
        let Some(takes) = takes else { return };
        let (times, given) = (at.len(), takes.len());
        let mut within: Vec<_> = at.iter().map(|time| every.map_or(*time, |every| time % every)).collect();
        within.sort_by(f64::total_cmp);
        within.extend(within.first().zip(*every).map(|(first, every)| first + every));
        if !is_of_edge {
            self.report("departures.takes", fault!("Only an edge's own departures can say what they take.", "只有边自己的班次才能给出用时。"; "Give this timetable to each edge.", "请将该时刻表写到各条边上。"));
        } else if given != times {
            self.report("departures.takes", fault!("There are {times} times of departure, but {given} for what they take.", "共有 {times} 个出发时间，却有 {given} 个用时。"; "Give one for each.", "请为每个出发时间各给一个用时。"));
        } else if let Some(&time) = takes.iter().find(|time| !in_range(**time)) {
            self.report("departures.takes", out_of_range(time));
        } else if within.windows(2).any(|two| two[1] <= allowance(Some(two[0]))) {
            self.report("departures.at", fault!("Two departures leave at one time, so it cannot be told what that takes.", "有两个班次同时出发，无法确定其用时。"; "Keep one, or give each an edge of its own.", "请只保留一个，或各用一条边。"));
        }
    }

    pub(super) fn goods_taken(&mut self, edge: &Edge) {
        self.measures("chargeable", &edge.chargeable);
        self.measures("holds", &edge.holds);
        for (subject, met) in &edge.meets {
            self.words("meets", subject, met);
        }
        let mut sizes = self.document.tasks.iter().map(|task| edge.size(task));
        if !edge.chargeable.is_empty()
            && let Some(size) = sizes.find(|size| *size > limits::FIGURE)
        {
            self.report("chargeable", out_of_range(size));
        }
    }

    pub(super) fn goods(&mut self, task: &Task) {
        self.amount("paid", task.paid);
        self.measures("sizes", &task.sizes);
        if task.sizes.contains_key(Task::DEMAND) {
            self.report("sizes:demand", fault!("The demand is not one of the other sizes.", "需求量不属于其他尺寸。"; "Give it in its own field.", "请填在需求量一栏。"));
        }
        for (subject, need) in &task.needs {
            self.words("needs", subject, std::slice::from_ref(need));
        }
    }

    fn measures(&mut self, field: &str, measures: &BTreeMap<String, f64>) {
        for (name, &amount) in measures {
            self.words(field, name, &[]);
            self.amount(&format!("{field}:{name}"), Some(amount));
        }
    }

    fn words(&mut self, field: &str, subject: &String, values: &[String]) {
        if values.iter().chain([subject]).any(|word| word.trim().is_empty()) {
            self.report(&format!("{field}:{subject}"), fault!("A name or a value is blank.", "名称或取值为空。"; "Fill it in, or remove it.", "请填写，或删去。"));
        }
    }
}

impl InstanceFile {
    /// These arise in the course of editing, so they do not make the instance wrong.
    pub(super) fn dispatch_gaps(&self) -> Vec<Problem> {
        let gap =
            |table, index, id: &str, field: &str, words| Problem::at(Location::of(table, index, field), id, words);
        let (mut gaps, timetables): (_, Vec<_>) = (Vec::new(), self.timetables().collect());
        let mut pooled = self.pooled_edges().into_iter().zip(&timetables);
        if self.tasks.iter().any(|task| task.ready.is_some())
            && let Some(index) = pooled.position(|(pooled, timetable)| pooled && timetable.is_none())
        {
            let words = fault!(
"The edge is pooled but has no departures, and tasks have ready times, so it cannot be told which share a vehicle.",
"该边拼货却没有班次，而任务带有就绪时间，因此无法判断哪些任务同车。";
"Give departures to it, its provider or the whole instance, or switch its pooling off.",
"请为该边、其供应商或整个算例给出班次，或关闭其拼货。");
            gaps.push(gap(Table::Edges, index, &self.edges[index].id, "departures", words));
        }
        let repeats = self.horizon.is_none() && timetables.iter().flatten().any(|timetable| timetable.every.is_some());
        if let Some(index) = self.tasks.iter().position(|task| repeats && task.deadline.is_none()) {
            let words = fault!(
"The task has no deadline, so departures would repeat for ever.", "该任务没有时限，班次将无限重复。";
"Give it a deadline, or give the instance a horizon.", "请给出时限，或为算例设置班次的截止时间（horizon）。");
            gaps.push(gap(Table::Tasks, index, &self.tasks[index].id, "deadline", words));
        }
        let named = self.edges.iter().rev().map(|edge| (edge.chargeable.keys().chain(edge.holds.keys()), &edge.id));
        let charged = named.flat_map(|(names, id)| names.map(move |name| (name.as_str(), id)));
        let charged: BTreeMap<_, _> = charged.filter(|(name, _)| *name != Task::DEMAND).collect();
        let lacking = self.tasks.iter().enumerate().filter_map(|(index, task)| {
            let (&name, edge) = charged.iter().find(|(name, _)| !task.sizes.contains_key(**name))?;
            let near = nearest(name, task.sizes.keys().map(String::as_str).filter(|own| !charged.contains_key(own)))
                .map(quoted);
            let (field, name, edge) = (format!("sizes:{name}"), quoted(name), quoted(edge));
            let cause = text!(
                "The task has no size {name}, which edge {edge} goes by.",
                "该任务没有 {name} 这一尺寸，而边 {edge} 要用到它。"
            );
            let remedy = match near {
                Some(near) => text!(
                    "Add it to the task's sizes. Is {near} the same thing?",
                    "请补到该任务的尺寸中。{near} 是否就是它？"
                ),
                None => text!("Add it to the task's sizes, as 0 if it has none.", "请补到该任务的尺寸中，没有则填 0。"),
            };
            Some(gap(Table::Tasks, index, &task.id, &field, (cause, remedy)))
        });
        gaps.extend(lacking.take(crate::core::error::MOST_PROBLEMS));
        // An edge takes anything on a subject that it does not list, so a slip in spelling would let every need pass.
        let listed: BTreeSet<_> = self.edges.iter().flat_map(|edge| edge.meets.keys()).collect();
        let alike: BTreeMap<_, _> = listed.iter().map(|subject| (subject.trim().to_lowercase(), subject)).collect();
        let misspelt = self.tasks.iter().enumerate().find_map(|(index, task)| {
            let mut unlisted = task.needs.keys().filter(|own| !listed.contains(own));
            let (own, theirs) = unlisted.find_map(|own| Some((own, alike.get(&own.trim().to_lowercase())?)))?;
            let (field, own, theirs) = (format!("needs:{own}"), quoted(own), quoted(theirs));
            let words = fault!(
"The task's need is called {own}, and the edges call it {theirs}.", "任务的要求名为 {own}，而边上写作 {theirs}。";
"Spell it the same way in both.", "请统一写法。");
            Some(gap(Table::Tasks, index, &task.id, &field, words))
        });
        gaps.extend(misspelt);
        gaps
    }
}
