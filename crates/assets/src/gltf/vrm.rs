//! VRM's map from the parts of a body to nodes.

use gltf::json::Value;

use super::Document;
use crate::format::Humanoid;

/// VRM 1's extensions, for a character and for a file of clips.
const VRM_1: [&str; 2] = ["VRMC_vrm", "VRMC_vrm_animation"];

impl Document<'_> {
    /// Its bones are indices of the file's `nodes`, not yet of joints. Exporters write -1 for a
    /// part that is missing, so a part that names no node is left out.
    pub(super) fn humanoid(&self, nodes: usize) -> Humanoid {
        let bones = |extension: &str| &self.json["extensions"][extension]["humanoid"]["humanBones"];
        let (parts, forward): (Vec<(String, &Value)>, _) =
            if let Some(map) = VRM_1.into_iter().find_map(|name| bones(name).as_object()) {
                (map.iter().map(|(part, bone)| (part.clone(), bone)).collect(), 1.0)
            } else if let Some(list) = bones("VRM").as_array() {
                let name = |bone: &Value| bone["bone"].as_str().map(modern_name);
                (list.iter().filter_map(|bone| Some((name(bone)?, bone))).collect(), -1.0)
            } else {
                return Humanoid::default();
            };
        let node = |bone: &Value| bone["node"].as_u64().filter(|&node| node < nodes as u64);
        let bones = parts.into_iter().filter_map(|(part, bone)| Some((part, node(bone)? as usize)));
        Humanoid { bones: bones.collect(), facing: Some([0.0, 0.0, forward]) }
    }
}

/// VRM 1 moved the names of the thumb's first two bones along by one.
fn modern_name(part: &str) -> String {
    part.replace("ThumbProximal", "ThumbMetacarpal").replace("ThumbIntermediate", "ThumbProximal")
}
