use super::convert::{self, GivenInstance, GivenOptions, Thrown};
use crate::core::format::lp;
use crate::core::model::{self, NamedRoute};
use wasm_bindgen::prelude::*;

/// Reads and validates an instance given as an object, as JSON text or as a file's bytes.
#[wasm_bindgen(js_name = readInstance, unchecked_return_type = "InstanceFile")]
pub fn read_instance(
    #[wasm_bindgen(unchecked_param_type = "object | string | Uint8Array | ArrayBuffer")] source: &JsValue,
) -> Thrown {
    Ok(convert::document_to_js(&convert::document(source)?))
}

/// The text of an instance file.
#[wasm_bindgen(js_name = writeInstance)]
pub fn write_instance(instance: &GivenInstance) -> Thrown<String> {
    Ok(convert::document(instance)?.to_json())
}

/// What a half-built instance still lacks. Throws if anything in it is wrong, naming records rather than lines.
#[wasm_bindgen(unchecked_return_type = "Problem[]")]
pub fn review(instance: &GivenInstance) -> Thrown {
    Ok(convert::to_js(&convert::document(instance).map_err(crate::Error::without_lines)?.gaps()))
}

/// Prices routes and lists the rules that they break. The tasks `leftOut` need no route.
#[wasm_bindgen(js_name = checkPlan, unchecked_return_type = "PlanCheck")]
pub fn check_plan(
    instance: &GivenInstance,
    #[wasm_bindgen(unchecked_param_type = "NamedRoute[]")] routes: JsValue,
    #[wasm_bindgen(js_name = leftOut)] left_out: Option<Vec<String>>,
) -> Thrown {
    let routes: Vec<NamedRoute> = convert::from_js(routes)?;
    Ok(convert::to_js(&convert::document(instance)?.check(&routes, &left_out.unwrap_or_default(), None)))
}

/// Checks options, and fills in the algorithm's defaults and a seed. Unless `fit` is off, the figures that depend on the
/// instance are left out unless it is given.
#[wasm_bindgen(js_name = resolveOptions, unchecked_return_type = "Settings")]
pub fn resolve_options(
    options: &GivenOptions,
    #[wasm_bindgen(unchecked_optional_param_type = "InstanceFile | string")] instance: Option<JsValue>,
) -> Thrown {
    if let Some(instance) = instance {
        return Ok(convert::to_js(&convert::settings(options, &convert::document(&instance)?)?));
    }
    let options = convert::options(Some(options))?;
    let settings = convert::to_js(&options.settings()?);
    let fitted = options.method().fitted_to_instance(options.fit != Some(false));
    for &name in fitted.iter().filter(|name| !options.given().contains_key(**name)) {
        js_sys::Reflect::delete_property(settings.unchecked_ref::<js_sys::Object>(), &name.into())?;
    }
    Ok(settings)
}

/// As `resolveOptions` for each of a list, reading the instance only once.
#[wasm_bindgen(js_name = resolveEach, unchecked_return_type = "Settings[]")]
pub fn resolve_each(
    #[wasm_bindgen(unchecked_param_type = "Options[]")] list: Vec<JsValue>,
    instance: &GivenInstance,
) -> Thrown {
    Ok(convert::to_js(&convert::each_settings(&list, &convert::document(instance)?)?))
}

/// A random instance that has a plan.
#[wasm_bindgen(unchecked_return_type = "InstanceFile")]
pub fn generate(#[wasm_bindgen(unchecked_param_type = "Recipe")] recipe: JsValue) -> Thrown {
    Ok(convert::document_to_js(&crate::core::study::generate(&convert::from_js(recipe)?)?))
}

/// The instance as a mixed-integer program, in CPLEX LP format.
#[wasm_bindgen(js_name = writeLp)]
pub fn write_lp(instance: &GivenInstance) -> Thrown<String> {
    Ok(lp::text(&model::Instance::new(convert::document(instance)?)?)?)
}

/// The instance's figures that a solver would not read faithfully from that program.
#[wasm_bindgen(js_name = lpWarnings, unchecked_return_type = "Text[]")]
pub fn lp_warnings(instance: &GivenInstance) -> Thrown {
    Ok(convert::to_js(&lp::warnings(&model::Instance::new(convert::document(instance)?)?)))
}

/// What a tariff charges for one consignment of each weight: infinity if no band has room.
#[wasm_bindgen(js_name = tariffPrices)]
pub fn tariff_prices(
    #[wasm_bindgen(unchecked_param_type = "Band[]")] bands: JsValue,
    weights: &[f64],
) -> Thrown<Vec<f64>> {
    let tariff = model::Tariff::new(&convert::from_js::<Vec<model::Band>>(bands)?);
    Ok(weights.iter().map(|&weight| tariff.price(weight)).collect())
}

/// What each task pays alone on the edge with this index, its sizes and needs counted: infinity if it is not carried.
#[wasm_bindgen(js_name = listPrices)]
pub fn list_prices(instance: &GivenInstance, edge: usize) -> Thrown<Vec<f64>> {
    let file = convert::document(instance)?;
    let prices = file.edges.get(edge).into_iter().flat_map(|edge| edge.list_prices(&file.tasks));
    Ok(prices.map(|price| price.unwrap_or(f64::INFINITY)).collect())
}

/// Which discount holds for each edge and for each listed provider, which edges are pooled, each edge's timetable, the
/// length of a day, and on which edges pooling could save anything.
#[wasm_bindgen(js_name = termsInForce, unchecked_return_type = "[edges: (Discount | undefined)[], providers: (Discount | undefined)[], pooled: boolean[], timetables: (Timetable | undefined)[], day: number | undefined, rewardsPooling: boolean[]]")]
pub fn terms_in_force(instance: &GivenInstance) -> Thrown {
    let file = convert::document(instance)?;
    let providers: Vec<_> = file.providers.iter().map(|provider| file.discount_of(provider)).collect();
    Ok(convert::to_js(&(
        file.discounts().collect::<Vec<_>>(),
        providers,
        file.pooled_edges(),
        file.timetables().collect::<Vec<_>>(),
        file.time_unit.as_deref().and_then(model::calendar::length_of_day),
        file.edges.iter().map(model::Edge::rewards_pooling).collect::<Vec<_>>(),
    )))
}

/// Latitudes and longitudes as the `x` and `y` that an import gives them.
#[wasm_bindgen(unchecked_return_type = "[x: number, y: number][]")]
pub fn project(#[wasm_bindgen(unchecked_param_type = "[lat: number, lon: number][]")] degrees: JsValue) -> Thrown {
    Ok(convert::to_js(&model::project(&convert::from_js::<Vec<_>>(degrees)?)))
}

/// Each algorithm and colony: its names, the options that it reads, and their defaults.
#[wasm_bindgen(js_name = describeMethods, unchecked_return_type = "MethodDescription[]")]
pub fn describe_methods() -> JsValue {
    convert::to_js(&&crate::core::solve::methods::METHODS[..])
}

/// For each edge, why the task with this index may not use it, if it may not.
#[wasm_bindgen(js_name = barredEdges, unchecked_return_type = "(Barred | undefined)[]")]
pub fn barred_edges(instance: &GivenInstance, task: usize) -> Thrown {
    let document = convert::document(instance)?;
    let bars = |edge: &model::Edge, task| {
        edge.bars(task, edge.list_prices(std::slice::from_ref(task)).all(|price| price.is_some()))
    };
    let barred = |task| document.edges.iter().map(|edge| bars(edge, task)).collect::<Vec<_>>();
    Ok(convert::to_js(&document.tasks.get(task).map(barred).unwrap_or_default()))
}
