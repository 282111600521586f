//! The rules that an instance must keep, whichever file it came from.

mod dispatch;

use super::{Band, Discount, Edge, InstanceFile, Location, PerTask, Table};
use crate::Problem;
use crate::core::error::MOST_PROBLEMS;
use crate::core::limits;
use crate::core::text::{Text, fault, figure, nearest, quoted, text};
use std::collections::HashSet;

/// Everything that is wrong with `document`. Being unfinished is not wrong: see [`InstanceFile::gaps`].
pub fn faults(document: &InstanceFile) -> Vec<Problem> {
    let InstanceFile { nodes, edges, tasks, providers, .. } = document;
    if let Err(error) = limits::check_counts(nodes.len(), edges.len(), tasks.len(), providers.len()) {
        return error.problems;
    }
    let mut validator = Validator {
        document,
        node_ids: document.names(Table::Nodes).into_iter().collect(),
        task_ids: document.names(Table::Tasks).into_iter().collect(),
        seen: HashSet::new(),
        record: (None, 0, ""),
        problems: Vec::new(),
    };
    validator.discount(document.discount);
    validator.calendar();
    validator.providers();
    validator.nodes();
    validator.edges();
    validator.tasks();
    validator.problems
}

impl InstanceFile {
    /// What a half-built instance still needs before it can be solved.
    pub fn gaps(&self) -> Vec<Problem> {
        let whole = |field: &str, (cause, remedy)| Problem {
            location: Some(Location { table: None, index: 0, field: field.into() }),
            ..Problem::new(Text::default(), cause, remedy)
        };
        let mut gaps = Vec::new();
        if self.nodes.len() < 2 {
            let words = fault!(
                "There are fewer than two nodes.", "节点少于两个。";
                "Add the places that loads move between.", "请添加货物途经的地点。"
            );
            gaps.push(whole("nodes", words));
        }
        if self.tasks.is_empty() {
            let words = fault!(
                "There are no tasks.", "还没有任务。";
                "Add a task: a load with an origin and a destination.", "请添加任务：一批有起点和终点的货物。"
            );
            gaps.push(whole("tasks", words));
        }
        for (index, task) in self.tasks.iter().enumerate() {
            let ends = [("from", &task.from, text!("origin", "起点")), ("to", &task.to, text!("destination", "终点"))];
            for (field, _, what) in ends.into_iter().filter(|(_, end, _)| end.is_empty()) {
                let cause = text!("The task has no {what}.", "该任务没有{what}。", what = what);
                let remedy = text!("Choose a node.", "请选择一个节点。");
                gaps.push(Problem::at(Location::of(Table::Tasks, index, field), &task.id, (cause, remedy)));
            }
        }
        gaps.extend(self.dispatch_gaps());
        gaps
    }
}

struct Validator<'a> {
    document: &'a InstanceFile,
    node_ids: HashSet<&'a str>,
    task_ids: HashSet<&'a str>,
    seen: HashSet<(Table, &'a str)>,
    /// The table, index and id of the record being checked.
    record: (Option<Table>, usize, &'a str),
    problems: Vec<Problem>,
}

impl<'a> Validator<'a> {
    fn report(&mut self, field: &str, words: (Text, Text)) {
        if self.problems.len() < MOST_PROBLEMS {
            let (table, index, id) = self.record;
            self.problems.push(Problem::at(Location { table, index, field: field.into() }, id, words));
        }
    }

    fn report_unknown(&mut self, field: &str, table: Table, id: &str) {
        // A suggestion searches every name, so none is made for a problem that would be dropped.
        if self.problems.len() >= MOST_PROBLEMS {
            return;
        }
        let (name, list) = (quoted(id), table.key());
        let remedy = match nearest(id, self.document.names(table)).map(quoted) {
            Some(near) => {
                text!("Did you mean {near}? If not, add it to the {list}.", "是否想写 {near}？如果不是，请先添加它。")
            }
            None => text!("Add it to the {list}.", "请先添加它。"),
        };
        self.report(field, (text!("Unknown {noun} {name}.", "未知的{noun} {name}。", noun = table.noun()), remedy));
    }

    fn begin(&mut self, table: Table, index: usize, id: &'a str) {
        self.record = (Some(table), index, id);
        if id.trim().is_empty() {
            self.report("id", fault!("The id is empty.", "名称为空。"; "Give it a name.", "请填写名称。"));
        } else if id == PerTask::OTHERS && matches!(table, Table::Tasks | Table::Providers) {
            let words = fault!(
                "\"*\" stands for all the others.", "\"*\" 表示“其余全部”。";
                "Choose another id.", "请换一个名称。"
            );
            self.report("id", words);
        } else if !self.seen.insert((table, id)) {
            let id = quoted(id);
            let cause = text!(
                "Duplicate id: another {noun} is already called {id}.",
                "名称重复：已有{noun}名为 {id}。",
                noun = table.noun()
            );
            self.report("id", (cause, text!("Give each its own id.", "请使用不同的名称。")));
        }
    }

    fn providers(&mut self) {
        for (index, provider) in self.document.providers.iter().enumerate() {
            self.begin(Table::Providers, index, &provider.id);
            self.discount(provider.discount);
            self.timetable(provider.departures.as_ref(), false);
        }
    }

    fn nodes(&mut self) {
        for (index, node) in self.document.nodes.iter().enumerate() {
            self.begin(Table::Nodes, index, &node.id);
            if node.x.is_some() != node.y.is_some() {
                let words = fault!(
                    "The node has only one coordinate.", "该节点只有一个坐标。";
                    "Give both x and y, or neither.", "请同时给出 x 和 y，或都不给。"
                );
                self.report(if node.x.is_some() { "y" } else { "x" }, words);
            }
            if node.lat.is_some() != node.lon.is_some() {
                let words = fault!(
                    "The node has only one of lat and lon.", "该节点只有纬度和经度之一。";
                    "Give both, or neither.", "请同时给出，或都不给。"
                );
                self.report(if node.lat.is_some() { "lon" } else { "lat" }, words);
            }
            for (field, degrees, most) in [("lat", node.lat, 90.0), ("lon", node.lon, 360.0)] {
                if let Some(shown) = degrees.filter(|degrees| !(-most..=most).contains(degrees)).map(figure) {
                    let most = most.min(180.0);
                    let words = fault!(
                        "{shown} is not a place on the globe.", "{shown} 不是有效的经纬度。";
                        "Enter degrees from -{most} to {most}.", "请输入 -{most} 到 {most} 之间的度数。"
                    );
                    self.report(field, words);
                }
            }
            self.amount("x", node.x.map(f64::abs));
            self.amount("y", node.y.map(f64::abs));
            self.amount("offset", node.offset.map(f64::abs));
            self.per_task("cost", node.cost.as_ref(), |_| false);
            self.per_task("time", node.time.as_ref(), |_| false);
        }
    }

    fn edges(&mut self) {
        for (index, edge) in self.document.edges.iter().enumerate() {
            self.begin(Table::Edges, index, &edge.id);
            self.end("from", &edge.from);
            self.end("to", &edge.to);
            self.per_task("cost", edge.cost.as_ref(), |_| true);
            self.tariff(edge);
            self.per_task("time", edge.time.as_ref(), |task| edge.fee(task).is_none());
            self.amount("capacity", edge.capacity);
            self.amount("reputation", edge.reputation);
            self.discount(edge.discount);
            self.timetable(edge.departures.as_ref(), true);
            self.goods_taken(edge);
        }
    }

    fn tariff(&mut self, edge: &Edge) {
        let (known, most) = (self.problems.len(), limits::BANDS);
        match edge.tariff.as_deref() {
            None if edge.cost.is_none() => self.report(
                "cost",
                fault!(
                    "The edge has no price.", "该边没有价格。";
                    "Give it a cost or a tariff.", "请给出费用或运价表。"
                ),
            ),
            None => {}
            Some([]) => self.report(
                "tariff",
                fault!(
                    "The tariff has no bands.", "运价表没有任何档位。";
                    "Add one such as {{\"rate\": 42}}, or remove the tariff.",
                    "请添加如 {{\"rate\": 42}} 的档位，或删去运价表。"
                ),
            ),
            Some(bands) if bands.len() > most => self.report(
                "tariff",
                fault!(
                    "The tariff is past the limit of {most} bands.", "运价表超过了 {most} 个档位的上限。";
                    "Merge bands that have one rate.", "请合并费率相同的档位。"
                ),
            ),
            Some(bands) => {
                bands.iter().enumerate().for_each(|(position, band)| self.band(position, band));
                let mut prices = edge.list_prices(&self.document.tasks).flatten();
                if self.problems.len() == known
                    && let Some(price) = prices.find(|price| !in_range(*price))
                {
                    self.report("tariff", out_of_range(price));
                }
            }
        }
    }

    fn band(&mut self, position: usize, band: &Band) {
        let field = |name: &str| format!("tariff.{}.{name}", position + 1);
        for (name, value) in Band::FIELDS.into_iter().zip(band.figures()) {
            if let Some(value) = value.filter(|value| !in_range(*value)) {
                self.report(&field(name), out_of_range(value));
            }
        }
        if band.per == Some(0.0) {
            let words = fault!(
                "A truck or container cannot hold 0.", "每车或每箱的装载量不能为 0。";
                "Enter what one holds, or leave it out to bill by weight.", "请填写每车装载量；按重量计费则不填。"
            );
            self.report(&field("per"), words);
        }
        if let Some([min, max]) =
            band.min.zip(band.max).filter(|(min, max)| min > max).map(|(min, max)| [min, max].map(figure))
        {
            self.report(&field("min"), fault!(
                "The band begins at {min}, above the {max} at which it ends.", "该档位的下限 {min} 高于上限 {max}。";
                "Swap the two. A minimum charge has a field of its own.", "请对调两者。最低收费另有一栏。"
            ));
        }
    }

    fn tasks(&mut self) {
        for (index, task) in self.document.tasks.iter().enumerate() {
            self.begin(Table::Tasks, index, &task.id);
            for (field, end) in [("from", &task.from), ("to", &task.to)] {
                if !end.is_empty() {
                    self.end(field, end);
                }
            }
            if task.from == task.to && !task.to.is_empty() {
                let words = fault!(
                    "The origin and the destination are the same node.", "起点和终点是同一个节点。";
                    "Choose two different nodes.", "请选择两个不同的节点。"
                );
                self.report("to", words);
            }
            self.amount("demand", task.demand);
            self.amount("min_reputation", task.min_reputation);
            self.amount("deadline", task.deadline);
            self.amount("ready", task.ready);
            self.goods(task);
        }
    }

    fn end(&mut self, field: &str, node: &str) {
        if !self.node_ids.contains(node) {
            self.report_unknown(field, Table::Nodes, node);
        }
    }

    fn amount(&mut self, field: &str, value: Option<f64>) {
        if let Some(value) = value.filter(|value| !in_range(*value)) {
            self.report(field, out_of_range(value));
        }
    }

    fn discount(&mut self, discount: Option<Discount>) {
        let Some(Discount { rate, floor }) = discount else { return };
        for (field, share) in [("discount.rate", rate), ("discount.floor", floor)] {
            if !(0.0..=1.0).contains(&share) {
                let share = figure(share);
                let words = fault!(
                    "{share} is not between 0 and 1.", "{share} 不在 0 到 1 之间。";
                    "Write 30% as 0.3.", "30% 应写作 0.3。"
                );
                self.report(field, words);
            }
        }
    }

    fn per_task(&mut self, field: &str, value: Option<&PerTask>, may_be_null: impl Fn(&str) -> bool) {
        let figures = match value {
            None => return,
            Some(PerTask::All(figure)) => return self.amount(field, *figure),
            Some(PerTask::Each(figures)) => figures,
        };
        let tasks = &self.document.tasks;
        let mut named = 0;
        for (task, figure) in figures {
            if self.task_ids.contains(task.as_str()) {
                named += 1;
            } else if task != PerTask::OTHERS {
                self.report_unknown(&format!("{field}:{task}"), Table::Tasks, task);
            }
            match *figure {
                Some(figure) if !in_range(figure) => self.report(&format!("{field}:{task}"), out_of_range(figure)),
                None if !may_be_null(task) => self.report(
                    &format!("{field}:{task}"),
                    fault!(
                        "Only an edge's cost can be null.", "只有边的费用可以为 null。";
                        "Enter a number, such as 0.", "请输入数字，例如 0。"
                    ),
                ),
                _ => {}
            }
        }
        if named < self.task_ids.len()
            && !figures.contains_key(PerTask::OTHERS)
            && let Some(missed) = tasks.iter().find(|task| !figures.contains_key(&task.id))
        {
            let task = quoted(&missed.id);
            let words = fault!(
                "There is no figure for task {task}.", "缺少任务 {task} 的数值。";
                "Add one, or a default under \"*\".", "请补上，或用 \"*\" 给出默认值。"
            );
            self.report(field, words);
        }
    }
}

fn in_range(value: f64) -> bool {
    (0.0..=limits::FIGURE).contains(&value)
}

fn out_of_range(value: f64) -> (Text, Text) {
    let shown = figure(value);
    if value < 0.0 {
        fault!("{shown} is negative.", "{shown} 是负数。"; "Enter 0 or more.", "请输入不小于 0 的数。")
    } else {
        fault!(
            "{shown} is past the limit of 1e300.", "{shown} 超过了上限 1e300。";
            "Use a larger unit.", "请改用更大的单位。"
        )
    }
}
