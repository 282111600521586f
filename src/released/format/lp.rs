use crate::core::format::lp as core;
use crate::released::model::Instance;
use crate::{Result, Text};

pub fn text(instance: &Instance) -> Result<String> {
    core::text(&instance.core)
}

pub fn write(instance: &Instance, out: &mut dyn std::io::Write) -> std::io::Result<()> {
    core::write(&instance.core, out)
}

pub fn warnings(instance: &Instance) -> Vec<Text> {
    core::warnings(&instance.core)
}
