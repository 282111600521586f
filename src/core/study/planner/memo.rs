//! Keeps the results of slow work, because the page asks for the same study several times a second.

use crate::Result;

pub(super) struct Memo<Key, Value>(Vec<(Key, Value)>);

const MOST_KEPT: usize = 48;

impl<Key, Value> Default for Memo<Key, Value> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<Key: PartialEq, Value: Clone> Memo<Key, Value> {
    /// Calls `work` only if the key is new. When the memo is full, the key that was used longest ago is dropped.
    pub fn get(&mut self, key: Key, work: impl FnOnce() -> Result<Value>) -> Result<Value> {
        let known = self.0.iter().position(|(other, _)| *other == key);
        let value = known.map_or_else(work, |at| Ok(self.0.remove(at).1))?;
        self.0.drain(..self.0.len().saturating_sub(MOST_KEPT - 1));
        self.0.push((key, value.clone()));
        Ok(value)
    }
}
