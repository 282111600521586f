//! What is offered to a load that is left out lets it travel.

use crate::oracle::Case;
use crate::proofs::cases;
use crate::support::{network, solver};
use antlane::core::model::InstanceFile;
use antlane::core::solve::{Algorithm, Surroundings};

#[test]
fn every_remedy_works_when_it_is_applied() {
    let carried = |file: &InstanceFile| {
        let mut solver = solver(file, Algorithm::Exact, |settings| settings.leave_out = true);
        solver.run();
        solver.plan()
    };
    let (mut left_out, mut helped) = (0, 0);
    for seed in 0..cases().end / 2 {
        let case = if seed % 4 == 0 { Case::new(seed) } else { Case::dispatched(seed) };
        let file = InstanceFile::from_json(case.to_json().to_string().as_bytes()).unwrap();
        let (Some(plan), network) = (carried(&file).filter(|_| !case.may_wait()), network(&file)) else { continue };
        for task in plan.left_out() {
            let remedies = Surroundings::new(network.instance(), Some(&plan)).remedies(task);
            (left_out, helped) = (left_out + 1, helped + usize::from(!remedies.is_empty()));
            for remedy in remedies {
                let mut mended = file.clone();
                remedy.changes.iter().for_each(|change| change.apply(network.instance(), task, &mut mended));
                let after = carried(&mended).map(|plan| plan.left_out().len());
                assert!(
                    after.is_some_and(|after| after < plan.left_out().len()),
                    "case {seed}, task {task}: {remedy:?}"
                );
            }
        }
    }
    assert!(helped > 200, "{helped} of {left_out}");
}
