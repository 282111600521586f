//! Two ways to spare a draw its scan of a node's links. With no link barred, the wheel is a table (Chen and Asau, 1974).

/// All that an ant reads of a link while choosing, packed together.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Candidate {
    pub weight: f64,
    /// The least time from its head to the destination.
    pub time_to_go: f64,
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
    pub fn new(candidates: &[Candidate]) -> Self {
        let total = candidates.iter().fold(0.0, |sum, choice| sum + choice.weight);
        let (mut slots, mut sum, scale) = ([STRADDLES; SLOTS], 0.0, SLOTS as f64 / total);
        // A total too small to divide by leaves every draw to a scan.
        for (index, choice) in (0..STRADDLES).zip(candidates).filter(|_| scale.is_finite()) {
            let first = (sum * scale + MARGIN) as usize + usize::from(index > 0);
            sum += choice.weight;
            let end = if usize::from(index) + 1 == candidates.len() { SLOTS } else { (sum * scale - MARGIN) as usize };
            slots.get_mut(first..end).unwrap_or_default().fill(index);
        }
        Self { total, slots }
    }

    /// The index of the link that the draw falls on.
    #[inline(always)]
    pub fn spin(&self, candidates: &[Candidate], draw: f64) -> usize {
        match self.slots[(draw * SLOTS as f64) as i32 as usize % SLOTS] {
            STRADDLES => self.scan(candidates, draw),
            index => index.into(),
        }
    }

    #[cold]
    fn scan(&self, candidates: &[Candidate], draw: f64) -> usize {
        let (target, mut sum) = (draw * self.total, 0.0);
        let is_passed = |choice: &&Candidate| {
            sum += choice.weight;
            sum <= target
        };
        candidates.iter().filter(is_passed).count()
    }
}

/// A node's heaviest link, and the draws that fall on it whichever of the others are barred. Once a trail has formed,
/// most draws are among those, and need no scan.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Favourite {
    pub index: u32,
    /// Empty by default.
    pub draws: (f32, f32),
}

impl Favourite {
    /// None is favoured if the heaviest weighs less than `least`.
    pub fn among(candidates: &[Candidate], least: f64) -> Self {
        let (mut index, mut before, mut weight, mut total) = (0, 0.0, 0.0, 0.0);
        for (at, choice) in (0..).zip(candidates) {
            if choice.weight > weight {
                (index, before, weight) = (at, total, choice.weight);
            }
            total += choice.weight;
        }
        if weight < least || !total.is_finite() {
            return Self::default();
        }
        // Its share of the wheel begins latest when only earlier links are open, and ends soonest when only later ones are.
        let (from, to) = (before / (before + weight), weight / (total - before));
        Self { index, draws: ((from + MARGIN) as f32, (to - MARGIN) as f32) }
    }

    #[inline(always)]
    pub fn is_any(self) -> bool {
        self.draws.0 < self.draws.1
    }

    #[inline(always)]
    pub fn takes(self, draw: f64) -> bool {
        (f64::from(self.draws.0) < draw) & (draw < f64::from(self.draws.1))
    }
}

#[test]
fn a_favourite_is_what_a_scan_gives_whatever_is_barred() {
    let (mut random, mut taken) = (crate::core::solve::Random::new(1), 0);
    for links in (1..12).cycle().take(20_000) {
        let mut weight = || [0.0, 1e-30, 0.01, 1.0, random.unit()][random.below(5)];
        let mut candidates: Vec<_> =
            (0..links).map(|_| Candidate { weight: weight(), ..Candidate::default() }).collect();
        let favourite = Favourite::among(&candidates, 1e-200);
        for (_, choice) in (0..).zip(&mut candidates).filter(|(index, _)| *index != favourite.index) {
            choice.weight *= random.below(2) as f64;
        }
        let (from, to) = (f64::from(favourite.draws.0), f64::from(favourite.draws.1));
        for draw in [from.next_up(), to.next_down(), random.unit()].into_iter().filter(|draw| favourite.takes(*draw)) {
            assert_eq!(Wheel::new(&candidates).scan(&candidates, draw), favourite.index as usize);
            taken += 1;
        }
    }
    assert!(taken > 10_000);
}

#[test]
fn the_table_gives_what_a_scan_gives() {
    let mut random = crate::core::solve::Random::new(1);
    for links in (1..12).chain([300]).cycle().take(600) {
        let mut weight = || [0.0, 1e-30, 0.25, 1.0, random.unit()][random.below(5)];
        let candidates: Vec<_> = (0..links).map(|_| Candidate { weight: weight(), ..Candidate::default() }).collect();
        let wheel = Wheel::new(&candidates);
        let edges =
            (0..SLOTS).flat_map(|slot| [slot as f64 / SLOTS as f64, ((slot + 1) as f64 / SLOTS as f64).next_down()]);
        assert!(
            wheel.total == 0.0
                || edges.into_iter().all(|draw| wheel.spin(&candidates, draw) == wheel.scan(&candidates, draw))
        );
    }
}

#[test]
fn the_smallest_weights_make_a_wheel_too() {
    let candidates = [Candidate { weight: 1e-320, ..Candidate::default() }; 2];
    assert_eq!([0.25, 0.75].map(|draw| Wheel::new(&candidates).spin(&candidates, draw)), [0, 1]);
}
