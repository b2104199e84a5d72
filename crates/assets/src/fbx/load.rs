//! Bytes to `ufbx`'s scene, and its errors to ours.

use std::borrow::Cow;
use std::path::Path;

use bitanim::definition::Code;
use ufbx::{
    AllocatorOpts, AnimProp, AnimStack, ElementType, ErrorType, LoadOpts, Scene, SceneRoot,
};

use super::whole::{is_binary, is_whole};
use crate::format::MAX_BYTES;
use crate::{Diagnostic, file, text};

/// For the scene, and again for the work of reading it. Arrays are compressed, so the file's size
/// does not bound either.
const MAX_MEMORY_GIB: usize = 3;
const MAX_DEPTH: u32 = 1024;
const CUT_SHORT: &str = "the FBX file is cut short or damaged: copy or export it again";

/// The property of a blend shape's channel that is its weight.
pub(super) const WEIGHT: &str = "DeformPercent";
const TRANSFORM: [&str; 9] = [
    "Lcl Translation",
    "Lcl Rotation",
    "Lcl Scaling",
    "PreRotation",
    "PostRotation",
    "RotationOffset",
    "RotationPivot",
    "ScalingOffset",
    "ScalingPivot",
];

/// The nodes and their numbers are the same either way.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wanted {
    Motion,
    Looks,
}

pub(super) fn load(path: &Path, bytes: &[u8], wanted: Wanted) -> Result<SceneRoot, Diagnostic> {
    file::refuse_lfs_pointer(path, bytes)?;
    let bytes = plain(path, bytes)?;
    if bytes.is_empty() || !is_whole(&bytes) {
        return Err(Diagnostic::new(Code::Syntax, path, CUT_SHORT));
    }
    let options = LoadOpts {
        file_format: ufbx::FileFormat::Fbx,
        temp_allocator: allocator(),
        result_allocator: allocator(),
        node_depth_limit: MAX_DEPTH,
        ignore_geometry: wanted == Wanted::Motion,
        ignore_embedded: wanted == Wanted::Motion,
        target_axes: ufbx::CoordinateAxes::right_handed_y_up(),
        target_unit_meters: 1.0,
        space_conversion: ufbx::SpaceConversion::AdjustTransforms,
        handedness_conversion_axis: ufbx::MirrorAxis::Z,
        inherit_mode_handling: ufbx::InheritModeHandling::Compensate,
        clean_skin_weights: true,
        generate_missing_normals: true,
        use_blender_pbr_material: true,
        ..LoadOpts::default()
    };
    let scene = ufbx::load_memory(&bytes, options).map_err(|error| fault(path, &error))?;
    if scene.root_node.children.is_empty() {
        let message = "the FBX file has no nodes: it is cut short, or nothing was exported";
        return Err(Diagnostic::new(Code::BadValue, path, message));
    }
    Ok(scene)
}

/// `ufbx` reads ASCII files whose lines end in LF or CRLF. It lets a name be in any code page.
fn plain<'a>(path: &Path, bytes: &'a [u8]) -> Result<Cow<'a, [u8]>, Diagnostic> {
    let bytes = bytes.strip_prefix(text::BOM).unwrap_or(bytes);
    let is_wide = bytes.iter().take(8).any(|&byte| byte == 0);
    if is_binary(bytes) || (!is_wide && bytes.contains(&b'\n')) {
        return Ok(bytes.into());
    }
    Ok(text::decode(path, bytes, MAX_BYTES)?.as_str().as_bytes().to_vec().into())
}

pub(super) fn allocator() -> AllocatorOpts {
    AllocatorOpts { memory_limit: MAX_MEMORY_GIB << 30, ..AllocatorOpts::default() }
}

pub(super) fn fault(path: &Path, error: &ufbx::Error) -> Diagnostic {
    let (code, message) = match error.type_ {
        ErrorType::MemoryLimit | ErrorType::OutOfMemory => {
            (Code::Limit, format!("the FBX unpacks to more than the limit of {MAX_MEMORY_GIB} GiB"))
        }
        ErrorType::NodeDepthLimit => {
            (Code::Limit, format!("the FBX's nodes nest deeper than the limit of {MAX_DEPTH}"))
        }
        ErrorType::TruncatedFile => (Code::Syntax, CUT_SHORT.to_owned()),
        ErrorType::UnsupportedVersion => {
            (Code::Syntax, "this version of FBX is unknown: export FBX 2020 or older".to_owned())
        }
        _ => {
            let cause = error.description.to_lowercase();
            (
                Code::Syntax,
                format!("the file is cut short, damaged or not FBX ({cause}): export it again"),
            )
        }
    };
    Diagnostic::new(code, path, message)
}

/// The takes that have keys.
pub(super) fn takes(scene: &Scene) -> impl Iterator<Item = &AnimStack> {
    let has_keys = |take: &&AnimStack| moving(take).flat_map(curves).next().is_some();
    scene.anim_stacks.iter().map(AsRef::as_ref).filter(has_keys)
}

/// The properties in a take that move a node or a blend shape.
pub(super) fn moving(take: &AnimStack) -> impl Iterator<Item = &AnimProp> {
    take.layers.iter().flat_map(|layer| &layer.anim_props).filter(|it| match it.element.type_ {
        ElementType::Node => TRANSFORM.contains(&&*it.prop_name),
        ElementType::BlendChannel => it.prop_name == WEIGHT,
        _ => false,
    })
}

/// A property has a curve for each axis, which may be missing or have no keys.
pub(super) fn curves(property: &AnimProp) -> impl Iterator<Item = &ufbx::AnimCurve> {
    let all = property.anim_value.curves.iter().flatten();
    all.map(AsRef::as_ref).filter(|curve| !curve.keyframes.is_empty())
}
