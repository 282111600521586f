//! A node's roulette wheel when no link is barred, as a table: most draws then need no scan (Chen and Asau, 1974).

/// All that an ant reads of a link while choosing, packed together.
#[derive(Clone, Copy, Debug)]
pub(super) struct Choice {
    pub weight: f64,
    pub head: u32,
    pub arc: crate::core::model::ArcId,
}

const SLOTS: usize = 128;
/// Far more than any rounding error, as a share of a slot.
const MARGIN: f64 = 1e-6;
const STRADDLES: u8 = u8::MAX;

#[derive(Clone, Copy, Debug)]
pub(super) struct Wheel {
    pub total: f64,
    /// By equal range of draws: the index of the link that they all fall on, if there is one.
    slots: [u8; SLOTS],
}

impl Wheel {
    pub fn new(choices: &[Choice]) -> Self {
        let total = choices.iter().fold(0.0, |sum, choice| sum + choice.weight);
        let (mut slots, mut sum, scale) = ([STRADDLES; SLOTS], 0.0, SLOTS as f64 / total);
        for (index, choice) in (0..STRADDLES).zip(choices) {
            let first = (sum * scale + MARGIN) as usize + usize::from(index > 0);
            sum += choice.weight;
            let end = if usize::from(index) + 1 == choices.len() { SLOTS } else { (sum * scale - MARGIN) as usize };
            slots.get_mut(first..end).unwrap_or_default().fill(index);
        }
        Self { total, slots }
    }

    /// The index of the link that the draw falls on.
    #[inline(always)]
    pub fn spin(&self, choices: &[Choice], draw: f64) -> usize {
        match self.slots[(draw * SLOTS as f64) as i32 as usize % SLOTS] {
            STRADDLES => self.scan(choices, draw),
            index => index.into(),
        }
    }

    #[cold]
    fn scan(&self, choices: &[Choice], draw: f64) -> usize {
        let (target, mut sum) = (draw * self.total, 0.0);
        let is_passed = |choice: &&Choice| {
            sum += choice.weight;
            sum <= target
        };
        choices.iter().filter(is_passed).count()
    }
}

#[test]
fn the_table_gives_what_a_scan_gives() {
    let mut random = crate::core::solve::Random::new(1);
    for links in (1..12).chain([300]).cycle().take(600) {
        let mut weight = || [0.0, 1e-30, 0.25, 1.0, random.unit()][random.below(5)];
        let choices: Vec<_> = (0..links).map(|_| Choice { weight: weight(), head: 0, arc: 0 }).collect();
        let wheel = Wheel::new(&choices);
        let edges =
            (0..SLOTS).flat_map(|slot| [slot as f64 / SLOTS as f64, ((slot + 1) as f64 / SLOTS as f64).next_down()]);
        assert!(
            wheel.total == 0.0
                || edges.into_iter().all(|draw| wheel.spin(&choices, draw) == wheel.scan(&choices, draw))
        );
    }
}
