use crate::Result;
use crate::cli::{console, ending::Ending, files};
use crate::core::format::json::{ClaimedPlan, read_result};
use crate::core::text::figure;
use serde_json::json;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// An instance file
    file: PathBuf,
    /// A result of `solve --json`, or - for standard input
    result: Option<PathBuf>,
}

pub fn run(arguments: &Arguments, json: bool) -> Result<Ending> {
    let instance = files::instance(&arguments.file)?;
    let document = instance.file();
    let Some(result) = &arguments.result else {
        let (nodes, edges, tasks) = (document.nodes.len(), document.edges.len(), document.tasks.len());
        match json {
            true => console::json(&json!({ "valid": true, "nodes": nodes, "edges": edges, "tasks": tasks })),
            false => console::say(format!("The instance is valid: {}.", files::summary(document))),
        }
        return Ok(Ending::Done);
    };
    let claimed: ClaimedPlan = files::read(result, |bytes| read_result(&bytes))?;
    let left_out: Vec<_> = claimed.left_out.into_iter().flatten().map(|absent| absent.task).collect();
    let verdict = document.check(&claimed.routes, &left_out, claimed.cost);
    let broken: Vec<_> = verdict.broken.into_iter().map(|rule| rule.en).collect();
    match (json, broken.is_empty()) {
        (true, valid) => console::json(&json!({ "valid": valid, "cost": verdict.cost, "broken": broken })),
        (false, true) => console::say(format!("The plan breaks no rule and costs {}.", figure(verdict.cost))),
        (false, false) => console::say(broken.join("\n")),
    }
    Ok(Ending::done_if(broken.is_empty()))
}
