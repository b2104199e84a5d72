//! What a URI holds or names.

use std::borrow::Cow;

use base64::Engine;
use base64::alphabet::STANDARD;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use percent_encoding::percent_decode_str;

const BASE64: GeneralPurpose = GeneralPurpose::new(
    &STANDARD,
    GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent),
);

#[derive(Debug)]
pub(super) enum Location {
    /// A data URI's bytes, or why there are none.
    Embedded(Result<Vec<u8>, String>),
    /// A relative URI.
    File(String),
}

impl Location {
    pub fn of(uri: &str) -> Self {
        let uri = without_blanks(uri);
        match scheme(&uri) {
            None => Self::File(uri.into_owned()),
            Some(data) if data.eq_ignore_ascii_case("data") => Self::Embedded(embedded(&uri)),
            Some(other) => Self::Embedded(Err(format!(
                "`{other}:` URIs are not fetched; use a relative path or embed it"
            ))),
        }
    }
}

/// The clean-up that glTF recommends. It also joins base64 that was wrapped into lines.
fn without_blanks(uri: &str) -> Cow<'_, str> {
    const BREAKS: [char; 3] = ['\t', '\n', '\r'];
    let uri = uri.trim_matches(|c| c <= ' ');
    if uri.contains(BREAKS) { uri.replace(BREAKS, "").into() } else { uri.into() }
}

/// One letter before a colon is a Windows drive, not a scheme.
fn scheme(uri: &str) -> Option<&str> {
    let (scheme, _) = uri.split_once(':')?;
    (scheme.len() > 1 && scheme.bytes().all(|byte| byte.is_ascii_alphanumeric())).then_some(scheme)
}

fn embedded(uri: &str) -> Result<Vec<u8>, String> {
    let (header, data) = uri.split_once(',').ok_or("its data URI has no comma before the data")?;
    let data = Cow::<[u8]>::from(percent_decode_str(data));
    if !header.to_ascii_lowercase().ends_with(";base64") {
        return Ok(data.into_owned());
    }
    BASE64.decode(data).map_err(|error| format!("its data URI is not base64: {error}"))
}
