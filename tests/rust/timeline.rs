use crate::support::*;
use antlane::core::solve::{Algorithm::Daco, Layer, Solver};
use antlane::core::study::{Timeline, trails::Watch};

fn state(timeline: &Timeline) -> String {
    let solver = timeline.solver();
    let pheromone = solver.layer(Layer::Pheromone, None);
    format!(
        "{:?} {:?} {pheromone:?} {} {}",
        solver.outcome(),
        solver.totals(),
        solver.settings().alpha,
        timeline.edition()
    )
}

fn seek(timeline: &mut Timeline, iteration: u32) {
    while !timeline.seek(iteration) {}
}

#[test]
fn rewinding_and_replaying_give_the_same_run_through_changes_made_or_scheduled() {
    let mut document = example("staged-7");
    let options = |alpha| settings(Daco, 1, |s| (s.ants, s.iterations, s.alpha) = (10, 1500, alpha));
    let mut timeline = Timeline::new(solver(&document, Daco, |settings| *settings = options(9.0)), 0);
    let mut scheduled = Timeline::new(Solver::clone(timeline.solver()), 0);
    let mut states = vec![state(&timeline)];
    while !timeline.done() {
        timeline.step();
        let iteration = timeline.solver().iteration();
        if iteration == 13 {
            timeline.change(timeline.latest_network().clone(), options(1.0), 0).unwrap();
            scheduled.schedule(iteration, scheduled.latest_network().clone(), options(1.0), 0).unwrap();
        }
        if [32, 700].contains(&iteration) {
            // Closed and opened again at once, which costs the best plan.
            let best = timeline.solver().search().best().unwrap().plan.routes[0][0];
            for closed in [true, false] {
                document.edges[best as usize / 2].closed = closed;
                timeline.change(network(&document), options(2.0), iteration).unwrap();
                scheduled.schedule(iteration, network(&document), options(2.0), iteration).unwrap();
            }
        }
        states.push(state(&timeline));
    }
    for iteration in [5, 0, 1499, 13, 14, 701, 700, 32, 31, 33, 12] {
        seek(&mut timeline, iteration);
        assert_eq!(state(&timeline), states[iteration as usize], "at {iteration}");
    }
    assert!(scheduled.schedule(699, network(&document), options(2.0), 0).is_err());
    for timeline in [&mut timeline, &mut scheduled] {
        while !timeline.done() {
            timeline.step();
            assert_eq!(state(timeline), states[timeline.solver().iteration() as usize]);
        }
    }
    assert_eq!(timeline.edited_at(), 700);
    assert!(timeline.history().len() <= 401);
    assert_eq!(timeline.history().last().unwrap().iteration, 1500);
}

#[test]
fn a_finished_run_continues_as_a_longer_one_would() {
    let document = example("staged-7");
    let mut timeline = Timeline::new(solver(&document, Daco, |_| {}), 0);
    (0..40).for_each(|_| timeline.step());
    assert_eq!(timeline.solver().iteration(), 30);
    timeline.extend(30, 0.0);
    seek(&mut timeline, 3);
    (0..99).for_each(|_| timeline.step());
    assert_eq!(timeline.solver().outcome(), solver(&document, Daco, |settings| settings.iterations = 60).run());
}

#[test]
fn the_ants_shown_before_the_first_iteration_are_its_real_ones() {
    let mut watch = Watch::new(Timeline::new(solver(&example("staged-7"), Daco, |_| {}), 0));
    let shown = |watch: &Watch| serde_json::json!(watch.trails(None))["footprints"].as_array().unwrap().clone();
    let first = shown(&watch);
    watch.step();
    assert_eq!(first, shown(&watch)[..24 * 3]);
}
