//! The one clock. It decides when a search pauses, and never what it does, so that a seed alone decides a run.

/// The reading of the clock at which to pause, if any.
#[derive(Clone, Copy)]
pub struct Deadline(pub Option<f64>);

impl Deadline {
    pub fn has_passed(self) -> bool {
        self.0.is_some_and(|at| seconds() >= at)
    }
}

/// Seconds since some fixed moment.
#[cfg(not(target_arch = "wasm32"))]
pub fn seconds() -> f64 {
    static START: std::sync::LazyLock<std::time::Instant> = std::sync::LazyLock::new(std::time::Instant::now);
    START.elapsed().as_secs_f64()
}

/// Seconds since some fixed moment.
#[cfg(target_arch = "wasm32")]
pub fn seconds() -> f64 {
    use wasm_bindgen::JsCast;
    thread_local! {
        // A window, a worker and Node each have `performance` on their global object.
        static PERFORMANCE: Option<web_sys::Performance> = js_sys::Reflect::get(&js_sys::global(), &"performance".into())
            .ok()
            .filter(|found| found.is_object())
            .map(JsCast::unchecked_into);
    }
    PERFORMANCE.with(|performance| performance.as_ref().map_or_else(js_sys::Date::now, web_sys::Performance::now))
        / 1000.0
}
