//! The terms that a plan was priced under, as every export states them.

use super::Variation;
use crate::core::model::{Calendar, Discount, InstanceFile, Tier, tidy};
use crate::core::text::{Text, count, figure, text};
use std::collections::{BTreeMap, BTreeSet};

const MOST_DISCOUNTS: usize = 20;

fn percent(share: f64) -> String {
    figure(tidy(100.0 * share)) + "%"
}

impl Tier {
    /// Such as "8% from a spend of 20,000".
    pub fn words(&self, file: &InstanceFile) -> Text {
        let is_whole = self.threshold.fract() == 0.0 && self.threshold < 1e9;
        let (share, threshold) =
            (percent(self.share), if is_whole { count(self.threshold as usize) } else { figure(self.threshold) });
        match (self.by_weight, &file.demand_unit) {
            (true, Some(unit)) => text!("{share} from {threshold} {unit}", "{share}（货量满 {threshold} {unit}）"),
            (true, None) => text!("{share} from a weight of {threshold}", "{share}（货量满 {threshold}）"),
            (false, _) => text!("{share} from a spend of {threshold}", "{share}（支出满 {threshold}）"),
        }
    }
}

impl Variation {
    /// Describes some changes together. A provider's tiers make one phrase.
    pub fn all_words(changes: &[Self], file: &InstanceFile) -> Vec<Text> {
        let offerer =
            |change: &Self| if let Self::Rebate { provider, .. } = change { Some(provider.clone()) } else { None };
        let phrase = |alike: &[Self]| {
            let later = alike[1..].iter().filter_map(|change| match *change {
                Self::Rebate { threshold, share, by_weight, .. } => {
                    Some(Tier { threshold, share, by_weight }.words(file))
                }
                _ => None,
            });
            Some(Text::join([alike[0].words(file)?].into_iter().chain(later), ", or ", "，或 "))
        };
        changes.chunk_by(|a, b| offerer(a).is_some() && offerer(a) == offerer(b)).filter_map(phrase).collect()
    }

    /// Describes the change. It is `None` for a change of discounts, which [`InstanceFile::terms_words`] gives as they then stand.
    fn words(&self, file: &InstanceFile) -> Option<Text> {
        let lane = |id: &String| {
            let Some(edge) = file.edges.iter().find(|edge| edge.id == *id) else { return id.clone() };
            let arrow = if edge.two_way { "↔" } else { "→" };
            format!("{} {arrow} {} ({})", edge.from, edge.to, edge.provider.as_ref().unwrap_or(id))
        };
        let measured = |limit: &Option<f64>, unit: &Option<String>| {
            let words =
                |limit| Text::verbatim(unit.as_ref().map_or(figure(limit), |unit| format!("{} {unit}", figure(limit))));
            limit.map_or(text!("no limit", "不限"), words)
        };
        let moved = |who: &str, factor: f64| match (factor < 1.0, percent((factor - 1.0).abs())) {
            (true, by) => text!("{who}: prices down {by}", "{who}：降价 {by}"),
            (false, by) => text!("{who}: prices up {by}", "{who}：涨价 {by}"),
        };
        Some(match self {
            Self::Terms { .. } | Self::Concession { .. } => return None,
            Self::BanProvider { provider } => text!("No {provider}", "禁用 {provider}"),
            Self::BanEdge { edge } => text!("No {lane}", "禁用 {lane}", lane = Text::verbatim(lane(edge))),
            Self::ClosePlace { node } => text!("{node} closes", "{node} 关闭"),
            Self::Deadline { task, limit } => {
                text!("Deadline of {task}: {limit}", "{task} 的时限：{limit}", limit = measured(limit, &file.time_unit))
            }
            Self::Capacity { edge, limit } => {
                let lane = lane(edge);
                text!(
                    "Capacity of {lane}: {limit}",
                    "{lane} 的承载能力：{limit}",
                    limit = measured(limit, &file.demand_unit)
                )
            }
            Self::Price { edge, factor } => moved(&lane(edge), *factor),
            Self::ScaleProvider { provider, factor } => moved(provider, *factor),
            Self::ScalePrices { factor } => match (*factor < 1.0, percent((factor - 1.0).abs())) {
                (true, by) => text!("All prices down {by}", "全部运价下降 {by}"),
                (false, by) => text!("All prices up {by}", "全部运价上涨 {by}"),
            },
            &Self::Rebate { ref provider, threshold, share, by_weight } => {
                text!(
                    "{provider} pays back {tier}",
                    "{provider} 返利 {tier}",
                    tier = Tier { threshold, share, by_weight }.words(file)
                )
            }
        })
    }
}

impl InstanceFile {
    /// A sentence for each discount, for pooling, and for each other change. The changes have been made to it already.
    pub fn terms_words(&self, changes: &[Variation]) -> Vec<Text> {
        let key = |Discount { rate, floor }: Discount| [rate, floor].map(percent);
        let given: Vec<_> =
            self.discounts().map(|discount| discount.filter(|discount| discount.factor(2) < 1.0).map(key)).collect();
        let holds = |terms: &[String; 2]| given.iter().map(|own| own.as_ref() == Some(terms)).collect::<Vec<_>>();
        let discounts: BTreeSet<_> = given.iter().flatten().collect();
        // Names the carriers that have a term, and says of each if it has it on only some of its lanes.
        let whose = |has: &[bool], by_weight: bool| {
            let mut shares = BTreeMap::<_, [usize; 2]>::new();
            for (edge, has) in self.edges.iter().zip(has).filter(|(edge, _)| !by_weight || edge.tariff.is_some()) {
                shares.entry(edge.provider.as_deref().unwrap_or("–")).or_default()[usize::from(*has)] += 1;
            }
            let named = shares.iter().filter(|(_, [_, with])| *with > 0).map(|(name, [without, _])| match without {
                0 => Text::verbatim(*name),
                _ => text!("{name} on some lanes", "{name}（部分线路）"),
            });
            let is_whole = shares.values().all(|[without, _]| *without == 0);
            if is_whole && self.edges.iter().all(|edge| shares.contains_key(edge.provider.as_deref().unwrap_or("–")))
            {
                text!("every carrier", "所有承运商")
            } else {
                Text::join(named, ", ", "、")
            }
        };
        let discount = |terms @ [rate, floor]: &[String; 2]| {
            text!(
                "From {who}, {rate} off for each extra load, down to {floor} of the price.",
                "{who}每多一批货减 {rate}，最低为标价的 {floor}。",
                who = whose(&holds(terms), false)
            )
        };
        let mut words: Vec<_> = discounts.iter().copied().take(MOST_DISCOUNTS).map(discount).collect();
        if discounts.is_empty() {
            words.push(text!("No discount for extra loads.", "没有多批货折扣。"));
        } else if discounts.len() > MOST_DISCOUNTS {
            words.push(text!("Other lanes have other discounts.", "其他线路另有折扣。"));
        }
        let pooled = self.pooled_edges();
        if pooled.contains(&true) {
            words.push(text!("Pooled by {who}.", "拼货：{who}。", who = whose(&pooled, true)));
        } else if self.edges.iter().any(|edge| edge.tariff.is_some()) {
            words.push(text!("Each load is billed apart.", "每批货物单独计费。"));
        }
        if let Some(when) = self.pooling_departures().map(|timetable| timetable.text(Calendar::of(self).as_ref())) {
            let is_zoned = self.nodes.iter().any(|node| node.offset.is_some_and(|offset| offset != 0.0));
            let clock = self.nodes.iter().find(|node| is_zoned && node.offset.unwrap_or(0.0) == 0.0);
            let clock =
                clock.map(|node| text!(", by the clock at {id}", "（{id} 时间）", id = Text::verbatim(&node.id)));
            words.push(text!(
                "Pooled lanes with no timetable of their own leave {when}{clock}.",
                "没有时刻表的拼货线路按“{when}”{clock}发班。",
                when = when,
                clock = clock.clone().unwrap_or_default()
            ));
        }
        if self.start.is_some() && self.nodes.iter().any(|node| node.offset.is_some_and(|offset| offset != 0.0)) {
            words.push(text!("Times are local to each place.", "时间均为各地的当地时间。"));
        }
        for what in Variation::all_words(changes, self) {
            words.push(text!("What if: {what}.", "假设：{what}。", what = what));
        }
        words
    }
}
