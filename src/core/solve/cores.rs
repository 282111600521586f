//! Work for two cores, where there are threads. The results are the same where there are none.

#[cfg(target_arch = "wasm32")]
pub(super) fn side_by_side(first: impl FnOnce(), mut second: impl FnMut() + Send) {
    first();
    second();
}

#[cfg(not(target_arch = "wasm32"))]
pub(super) fn side_by_side(first: impl FnOnce(), mut second: impl FnMut() + Send) {
    let is_done = std::thread::scope(|scope| {
        let other = std::thread::Builder::new().spawn_scoped(scope, &mut second);
        first();
        other.is_ok()
    });
    if !is_done {
        second();
    }
}

/// The work for each number below `count`, in order.
pub(super) fn each<T: Send>(count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let (mut early, mut late) = (Vec::new(), Vec::new());
    side_by_side(|| early.extend((0..count / 2).map(&work)), || late.extend((count / 2..count).map(&work)));
    early.append(&mut late);
    early
}
