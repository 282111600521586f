//! From degrees to a flat map.

const KILOMETRES_PER_DEGREE: f64 = 111.2;

/// Each latitude and longitude as kilometres east and south, to the metre. The scale is true at the mean latitude.
pub fn project(degrees: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let span = |east: fn(f64) -> f64| {
        let all = || degrees.iter().map(|&(_, longitude)| east(longitude));
        all().fold(f64::MIN, f64::max) - all().fold(f64::MAX, f64::min)
    };
    // Places on both sides of the date line stay neighbours.
    let wrapped = |longitude: f64| longitude.rem_euclid(360.0);
    let crosses = span(wrapped) < span(|longitude| longitude) - 1.0;
    let mean_latitude = degrees.iter().map(|(latitude, _)| latitude).sum::<f64>() / degrees.len() as f64;
    let narrowing = libm::cos(mean_latitude.to_radians()).max(0.1);
    let kilometres = |degrees: f64| (degrees * KILOMETRES_PER_DEGREE * 1e3).round() / 1e3;
    let east = |longitude| if crosses { wrapped(longitude) } else { longitude };
    degrees
        .iter()
        .map(|&(latitude, longitude)| (kilometres(east(longitude) * narrowing), kilometres(-latitude)))
        .collect()
}
