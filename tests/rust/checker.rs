use crate::support::*;
use antlane::core::model::{NamedRoute, PlanCheck};

/// Each route is its task, then its nodes and edges in turn.
fn judge(name: &str, routes: &[&str]) -> PlanCheck {
    let routes = routes.iter().map(|route| {
        let words: Vec<_> = route.split(' ').map(String::from).collect();
        let every_other = |start| words.iter().skip(start).step_by(2).cloned().collect();
        NamedRoute { task: words[0].clone(), nodes: every_other(1), edges: every_other(2), ..NamedRoute::default() }
    });
    case(name).check(&routes.collect::<Vec<_>>(), &[], None)
}

#[test]
fn it_prices_plans_worked_out_by_hand() {
    let plans: [(&str, &[&str], f64); 7] = [
        ("discount-floor", &["a s e1 t", "b s e1 t", "c s e1 t", "d s e1 t"], 200.0),
        ("discount-by-provider", &["a s e1 t", "b s e1 t"], 140.0),
        ("discount-by-provider", &["a s e2 t", "b s e2 t"], 132.0),
        ("discount-by-provider", &["a s e3 t", "b s e3 t"], 120.0),
        ("end-nodes-count", &["a s e2 t"], 23.0),
        ("opposite-directions", &["a s e1 t", "b t e1 s"], 200.0),
        ("deadline-met-exactly", &["a s e1 m e2 t"], 2.0),
    ];
    for (name, routes, cost) in plans {
        assert_eq!(judge(name, routes), PlanCheck { cost, broken: vec![] }, "{name}");
    }
}

#[test]
fn it_names_each_broken_rule() {
    let plans: [(&str, &[&str], &str); 12] = [
        ("end-nodes-count", &["a s e1 t"], "takes 13 and its deadline is 10"),
        ("capacity-splits-tasks", &["a s e1 t", "b s e1 t", "c s e2 t"], "carries 15 and has room for 14"),
        ("infeasible-reputation", &["a s e1 t"], "reputation of 3, below the 4"),
        ("detour-earns-discount", &["a s e1 t", "b s e1 t"], "does not carry it"),
        ("no-detached-loop", &["a s e2 x e3 y e4 z e5 x e3 y e4 z e6 t", "b s e1 t"], "visits \"x\" twice"),
        ("free-edges", &["a s e3 t"], "\"b\": it has no route"),
        ("free-edges", &["a s e3 t", "a s e3 t", "b s e3 t"], "more than one route"),
        ("free-edges", &["a s e1 m", "b s e3 t"], "does not lead from"),
        ("free-edges", &["a s e1 t", "b s e3 t"], "does not go from"),
        ("free-edges", &["a s e9 t", "b s e3 t"], "no lane \"e9\""),
        ("free-edges", &["a s e3 t e3", "b s e3 t"], "one lane between"),
        ("free-edges", &["a s e3 t", "b s e3 t", "z s e3 t"], "no such load"),
    ];
    for (name, routes, expected) in plans {
        let broken = judge(name, routes).broken;
        assert!(broken.iter().any(|rule| rule.en.contains(expected)), "{expected}: {broken:?}");
    }
}
