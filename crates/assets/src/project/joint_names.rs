//! Lets a mask or `root_motion` name a humanoid's part.

use std::collections::{BTreeMap, BTreeSet};

use bitanim::definition::Definition;
use bitanim::definition::source::Joint;

use crate::CharacterFile;
use crate::fit::Parts;

/// The joints' names in a definition that `joints` has no joint for.
pub(super) fn missing<'a>(
    definition: &'a Definition,
    joints: &'a [Joint],
) -> impl Iterator<Item = &'a String> {
    let masked = definition.layers.iter().flat_map(|layer| layer.mask.iter().flatten());
    let named =
        masked.map(|entry| &entry.joint).chain(definition.root_motion.iter().map(|it| &it.joint));
    named.filter(|name| joints.iter().all(|joint| joint.name != **name))
}

/// Replaces each missing name by that of the joint which is that part. With `replaced`, the
/// character that the definition was written for, the names of that one's joints stand for their
/// parts too.
pub(super) fn translate(
    definition: &mut Definition,
    joints: &[Joint],
    known: &BTreeMap<String, usize>,
    replaced: Option<&CharacterFile>,
) {
    let missing: BTreeSet<_> = missing(definition, joints).cloned().collect();
    if missing.is_empty() {
        return;
    }
    let parts = Parts::recognise(joints, known);
    let former = replaced.map(|file| {
        let joints = &file.rig().joints;
        (joints, Parts::recognise(joints, &file.humanoid().bones).named())
    });
    let translation = |name: &String| {
        let part = former.as_ref().and_then(|(joints, parts)| {
            parts.iter().find(|(_, joint)| joints[*joint].name == *name)
        });
        let joint = parts.find(part.map_or(name, |(part, _)| part))?;
        Some((name.clone(), joints[joint].name.clone()))
    };
    let translations: BTreeMap<_, _> = missing.iter().filter_map(translation).collect();
    if let Some(root) = &mut definition.root_motion
        && let Some(joint) = translations.get(&root.joint)
    {
        root.joint.clone_from(joint);
    }
    for mask in definition.layers.iter_mut().filter_map(|layer| layer.mask.as_mut()) {
        // Two parts may be one joint in a simpler rig. The later entry then stands.
        let mut written: BTreeMap<String, String> = BTreeMap::new();
        mask.reverse();
        mask.retain_mut(|entry| {
            let joint = translations.get(&entry.joint).unwrap_or(&entry.joint).clone();
            let name = std::mem::replace(&mut entry.joint, joint.clone());
            *written.entry(joint).or_insert_with(|| name.clone()) == name
        });
        mask.reverse();
    }
}
