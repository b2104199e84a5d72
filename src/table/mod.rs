//! The flat table and the blob that holds it: records, validation and views.

pub(crate) mod binding;
pub(crate) mod blob;
pub(crate) mod clips;
pub(crate) mod kinds;
pub(crate) mod machine;
pub(crate) mod names;
pub(crate) mod prepared;
pub(crate) mod record;
pub(crate) mod section;
pub(crate) mod skins;
pub(crate) mod snapshot;
