use super::{ArcId, Discount, Document, Edge, EdgeRecord, InstanceFile};
use crate::Result;
use crate::core::model as core;
use crate::released::convert::{Convert, copy, same_variants};
use serde::Serialize;
use std::sync::{Arc, OnceLock};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Barred {
    Closed,
    NotCarried,
    Reputation,
    Capacity,
}
same_variants!(Barred = core::Barred { Closed, NotCarried, Reputation, Capacity });

#[derive(Clone, Debug)]
pub struct Instance {
    pub(in crate::released) core: core::Instance,
    /// Made when first asked for.
    file: OnceLock<Arc<InstanceFile>>,
    document: OnceLock<Arc<Document>>,
}

impl Convert<Instance> for core::Instance {
    fn convert(self) -> Instance {
        Instance { core: self, file: OnceLock::new(), document: OnceLock::new() }
    }
}

macro_rules! as_the_core_has_it {
    ($($name:ident($($argument:ident: $kind:ty),*) -> $result:ty;)*) => {$(
        pub fn $name(&self, $($argument: $kind),*) -> $result {
            self.core.$name($($argument),*).convert()
        }
    )*};
}

impl Instance {
    pub fn of(document: InstanceFile) -> Result<Self> {
        core::Instance::new(document.convert()).convert()
    }

    pub fn new(document: Document) -> Result<Self> {
        Self::of(document.into())
    }

    pub fn file(&self) -> &InstanceFile {
        self.file.get_or_init(|| Arc::new(copy(self.core.file())))
    }

    /// An instance with tariffs is shown at its list prices.
    pub fn document(&self) -> &Document {
        self.document.get_or_init(|| Arc::new(Document::at_list_prices(self.file().clone())))
    }

    pub fn edge(&self, arc: ArcId) -> &Edge {
        &self.document().edges[arc as usize / 2]
    }

    pub fn edge_record(&self, arc: ArcId) -> &EdgeRecord {
        &self.file().edges[arc as usize / 2]
    }

    pub fn arcs(&self) -> impl Iterator<Item = ArcId> + '_ {
        self.core.arcs()
    }

    pub fn room(&self, arc: ArcId) -> f64 {
        self.core.capacity(arc).limit()
    }

    pub fn demand(&self, task: usize) -> f64 {
        self.core.file().tasks[task].demand.unwrap_or(0.0)
    }

    as_the_core_has_it! {
        node_count() -> usize;
        task_count() -> usize;
        arc_slots() -> usize;
        tail(arc: ArcId) -> u32;
        head(arc: ArcId) -> u32;
        origin(task: usize) -> u32;
        destination(task: usize) -> u32;
        price(task: usize, arc: ArcId) -> f64;
        edge_time(task: usize, arc: ArcId) -> f64;
        node_cost(task: usize, node: u32) -> f64;
        node_time(task: usize, node: u32) -> f64;
        discount(arc: ArcId) -> Discount;
        time_allowed(task: usize) -> f64;
        lateness(task: usize, time: f64) -> f64;
        barred(task: usize, arc: ArcId) -> Option<Barred>;
    }
}
