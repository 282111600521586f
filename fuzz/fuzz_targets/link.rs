//! The checksum stops nearly all raw input, so the bytes are also packed as a link would pack them.
#![no_main]

use antlane::core::format::link::ShareLink;
use base64::Engine;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let encode = |bytes: &[u8]| format!("1.{}", base64::prelude::BASE64_URL_SAFE_NO_PAD.encode(bytes));
    let packed = miniz_oxide::deflate::compress_to_vec_zlib(bytes, 0);
    for payload in [String::from_utf8_lossy(bytes).into_owned(), encode(bytes), encode(&packed)] {
        if let Ok(run) = ShareLink::from_payload(&payload) {
            assert_eq!(ShareLink::from_payload(&run.to_payload()), Ok(run));
        }
    }
});
