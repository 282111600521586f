//! The integration tests, as one binary so that they link once.

mod cards;
mod checker;
mod cli;
mod colony;
mod dispatch;
mod exact;
mod fit;
mod heuristics;
mod instance_file;
mod link;
mod options;
mod oracle;
mod output;
mod parts;
mod planner;
mod pool;
mod proofs;
mod rate_cards;
mod rebates;
mod remedies;
mod scale;
mod study;
mod support;
mod tables;
mod tariffs;
mod timeline;
