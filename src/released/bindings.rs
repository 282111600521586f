//! The JavaScript API's names that later ones have replaced.

use crate::wasm::convert::{self, Thrown};
use wasm_bindgen::prelude::*;

#[cfg(not(feature = "tables"))]
mod solvers {
    use super::*;
    use crate::released::convert::copy_all;
    use crate::released::model::bill;
    use crate::released::study::Lever;
    use crate::wasm::convert::{GivenBill, GivenInstance};
    use crate::wasm::planner::{Planner, Variations, tell};

    #[wasm_bindgen(typescript_custom_section)]
    const LEVER: &str =
        "export interface Lever { provider: string; saving: number; saving_with_floor: number; proven: boolean }";

    #[wasm_bindgen]
    impl Planner {
        /// @deprecated `bargains` says more.
        #[wasm_bindgen(unchecked_return_type = "Lever[]")]
        pub fn levers(
            &mut self,
            base: Variations,
            #[wasm_bindgen(unchecked_optional_param_type = "(soFar: Lever[], providers: number) => void")]
            progress: Option<js_sys::Function>,
        ) -> Thrown {
            let found =
                self.0.bargains(&base.read()?, |so_far, all| tell(&progress, &copy_all::<_, Lever>(so_far), all))?;
            Ok(convert::to_js(&copy_all::<_, Lever>(&found)))
        }
    }

    /// @deprecated Each leg of a bill has its `tariff`.
    #[wasm_bindgen(js_name = tariffLegs, unchecked_return_type = "(TariffLeg | undefined)[][]")]
    pub fn tariff_legs(instance: &GivenInstance, bill: &GivenBill) -> Thrown {
        let bill = bill::with_tariffs(convert::from_js(bill)?, convert::document(instance)?);
        Ok(convert::to_js(&bill::tariff_legs(bill)))
    }
}

/// @deprecated `readPaste` reads a block as the fields of a table.
#[cfg(feature = "tables")]
#[wasm_bindgen(js_name = readBlock, unchecked_return_type = "PastedCell[][]")]
pub fn read_block(text: &str, #[wasm_bindgen(unchecked_param_type = "Kind")] kind: JsValue) -> Thrown {
    Ok(convert::to_js(&super::format::tables::read_block(text, convert::from_js(kind)?)?))
}
