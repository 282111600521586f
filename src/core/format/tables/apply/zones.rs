//! Local times. The instance's clock is that of its most eastern place.

use crate::core::format::tables::prelude::*;
use cells::dates::zone_offset;

#[derive(Default)]
pub struct Zones {
    /// How many minutes the instance's clock is ahead of Greenwich, if that is known.
    clock: Option<i32>,
    /// How many minutes it is ahead of each place.
    ahead_of: HashMap<String, i32>,
}

impl Zones {
    /// A place's zone is given beside it, or by the first order that starts or ends there and says.
    pub fn new(file: &InstanceFile, places: &[(String, Line)], orders: &[Line], ledger: &mut Ledger) -> Self {
        let mut zones = HashMap::new();
        for (id, (table, row)) in places {
            let Some(name) = table.word(row, Role::TimeZone) else { continue };
            zones.extend(zone_offset(&name.to_lowercase()).map(|minutes| (id.clone(), minutes)).or_else(|| {
                let (name, place) = (quoted(&name), table.cell_place(row, table.column(Role::TimeZone)));
                ledger.report(place, fault!("The time zone {name} is not known.", "未知的时区 {name}。"; "Write it as UTC-5.", "请写成 UTC+8。"));
                None
            }));
        }
        for (task, (table, row)) in file.tasks.iter().zip(orders) {
            for (place, role) in [(&task.from, Role::Ready), (&task.to, Role::Due)] {
                if let Some(offset) = table.column(role).and_then(|column| WrittenDate::of(row.cell(column))?.offset) {
                    zones.entry(place.clone()).or_insert(offset);
                }
            }
        }
        let clock = zones.values().max().copied();
        let minutes = file.time_unit.as_deref().and_then(Unit::named).map_or(60.0, |unit| unit.size);
        let given = file.nodes.iter().filter_map(|node| Some((node.id.clone(), (-node.offset? * minutes) as i32)));
        let found = zones.into_iter().filter_map(|(place, own)| Some((place, clock? - own)));
        Self { clock, ahead_of: given.chain(found).collect() }
    }

    /// The minutes to add to a time at this place, which may say how far ahead of Greenwich it is.
    pub fn shift(&self, place: &str, written: Option<i32>) -> i32 {
        let own = self.clock.zip(written).map(|(clock, own)| clock - own);
        own.or(self.ahead_of.get(place).copied()).unwrap_or(0)
    }

    /// Gives the places their offsets, and puts the timetables of the lanes on the instance's clock. `day` is in its unit.
    pub fn apply(&self, file: &mut InstanceFile, lanes: &[Line], day: f64, ledger: &mut Ledger) {
        if self.clock.is_none() || self.ahead_of.values().all(|ahead| *ahead == 0) {
            return;
        }
        let ahead = |place: &str| self.ahead_of.get(place).map(|minutes| tidy(f64::from(*minutes) * day / 1440.0));
        file.nodes.iter_mut().for_each(|node| node.offset = ahead(&node.id).map(|ahead| 0.0 - ahead));
        for (edge, (table, row)) in file.edges.iter_mut().zip(lanes) {
            let Some(timetable) = &mut edge.departures else { continue };
            let shift = ahead(&edge.from);
            timetable.at.iter_mut().for_each(|time| *time = tidy(*time + shift.unwrap_or(0.0)));
            if shift.is_none() || (edge.two_way && ahead(&edge.to) != shift) {
                let name = quoted(if shift.is_none() { &edge.from } else { &edge.to });
                let cause = text!(
                    "The places are in several time zones, and it is not clear in which the departures from {name} are. Give the places a column Time zone, and each direction a row.",
                    "各地点分属多个时区，无法确定从 {name} 出发的班次按哪个时区。请为地点添加“时区”列，并为每个方向单列一行。"
                );
                let label =
                    text!("Take the zone that is known, or else the most eastern", "按已知的时区，否则按最东的时区");
                ledger.caution(table.spot(&[row], &table.all(&[Role::Departures])), cause, "time zones", label);
            }
        }
    }
}
