//! A folder of generated files, and what loads from it.

use std::fs;
use std::path::PathBuf;

use bitanim::compile::bake;
use bitanim::definition::source::{Animation, Interpolation, Source, Target};
use bitanim::pose::ClipSet;
use bitanim_assets::{Loader, Project, ProjectError};
use glam::Mat4;
use serde_json::{Value, json};

use crate::rig::Rig;

pub struct Studio(tempfile::TempDir);

impl Studio {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, bytes).unwrap();
        path
    }

    pub fn export(&self, name: &str, rig: &Source, clips: &[Animation]) -> PathBuf {
        self.write(name, glb(rig, clips))
    }

    /// A definition on `hero.glb` with these fields on its second line, and on its third a state
    /// for each clip.
    pub fn define(&self, fields: &str, clips: &[&str]) -> PathBuf {
        let state = |(at, clip)| format!("(name: \"S{at}\", clip: {clip:?}),");
        let states: String = clips.iter().enumerate().map(state).collect();
        let top =
            r#"edition: 2, source: "hero.glb", initial_state: "S0", allow: ["unreachable-state"],"#;
        self.write("hero.ron", format!("({top}\n{fields}\nstates: [{states}])"))
    }

    pub fn load(&self, fields: &str, clips: &[&str]) -> Result<Project, ProjectError> {
        Loader::new().load(self.define(fields, clips), |_, _| {})
    }

    /// The one error, as `line: code: message`, without the folder's path.
    #[track_caller]
    pub fn error(&self, fields: &str, clips: &[&str]) -> String {
        let error = self.load(fields, clips).map(drop).unwrap_err();
        let checked = Loader::new().check(self.path("hero.ron")).unwrap_err();
        assert_eq!(checked.diagnostics(), error.diagnostics());
        let [only] = error.diagnostics() else { panic!("{error}") };
        let message = only.message().replace(self.path("").to_str().unwrap(), "");
        format!("{}: {}: {}", only.line().unwrap(), only.code(), message.replace('\\', "/"))
    }
}

pub fn clip_names(project: &Project) -> Vec<String> {
    let set = project.clips().unwrap().clip_set();
    (0..set.clip_count()).map(|clip| set.clip_name(clip).unwrap().to_owned()).collect()
}

/// Each joint's matrix in model space.
pub fn pose(set: &ClipSet, clip: &str, time: f32) -> Vec<Mat4> {
    let mut pose = vec![0.0; set.pose_len()];
    set.sample(&mut pose, set.find_clip(clip).unwrap(), time).unwrap();
    let matrix = |joint| Mat4::from_cols_array(&set.model_transform(&pose, joint).unwrap());
    (0..set.joint_count()).map(matrix).collect()
}

/// The most that a clip differs from the right one: in degrees, and in metres, each with its role.
fn error(project: &Project, clip: &str, rig: &Rig, right: Animation) -> [(f32, String); 2] {
    let (mut source, name) = (rig.source.clone(), right.name.clone());
    source.clips.push(right);
    let (right, found) = (bake(&source, |_, _| {}).unwrap(), project.clips().unwrap().clip_set());
    let mut worst = [(0.0, String::new()), (0.0, String::new())];
    for time in [0.0, 0.2, 0.45, 0.7, 1.0] {
        let (found_pose, right) = (pose(&found, clip, time), pose(&right.clip_set(), &name, time));
        for (joint, role) in rig.roles.iter().enumerate().filter(|(_, role)| *role != "Root") {
            let at = found.find_joint(&source.joints[joint].name).unwrap();
            let [a, b] =
                [found_pose[at], right[joint]].map(|it| it.to_scale_rotation_translation());
            let errors = [a.1.angle_between(b.1).to_degrees(), a.2.distance(b.2) / rig.style.unit];
            for (worst, error) in worst.iter_mut().zip(errors).filter(|(worst, it)| *it > worst.0) {
                *worst = (error, format!("{role} at {time} s"));
            }
        }
    }
    worst
}

#[track_caller]
pub fn assert_plays(project: &Project, clip: &str, rig: &Rig, right: Animation, within: [f32; 2]) {
    let errors = error(project, clip, rig, right);
    assert!(errors[0].0 < within[0] && errors[1].0 < within[1], "{errors:?}");
}

fn glb(rig: &Source, clips: &[Animation]) -> Vec<u8> {
    let (mut keys, mut accessors) = (Vec::<u8>::new(), Vec::new());
    let mut accessor = |numbers: &[f32], kind: &str, width: usize| {
        accessors.push(json!({"bufferView": 0, "byteOffset": keys.len(), "componentType": 5126,
            "count": numbers.len() / width, "type": kind}));
        keys.extend(numbers.iter().flat_map(|number| number.to_le_bytes()));
        accessors.len() - 1
    };
    let mut animation = |clip: &Animation| {
        let (mut samplers, mut channels) = (Vec::new(), Vec::new());
        for track in &clip.tracks {
            let (node, path, kind, width) = match track.target {
                Target::Translation(node) => (node, "translation", "VEC3", 3),
                Target::Rotation(node) => (node, "rotation", "VEC4", 4),
                Target::Scale(node) => (node, "scale", "VEC3", 3),
                _ => unreachable!("these rigs have no morphs"),
            };
            let interpolation = match track.interpolation {
                Interpolation::Step => "STEP",
                Interpolation::CubicSpline => "CUBICSPLINE",
                _ => "LINEAR",
            };
            channels
                .push(json!({"sampler": samplers.len(), "target": {"node": node, "path": path}}));
            samplers.push(json!({"input": accessor(&track.times, "SCALAR", 1),
                "output": accessor(&track.values, kind, width), "interpolation": interpolation}));
        }
        json!({"name": clip.name, "samplers": samplers, "channels": channels})
    };
    let animations: Vec<_> = clips.iter().map(&mut animation).collect();
    let all = || 0..rig.joints.len();
    let nodes: Vec<Value> = (rig.joints.iter().enumerate())
        .map(|(at, joint)| {
            let children: Vec<_> = all().filter(|&it| rig.joints[it].parent == Some(at)).collect();
            json!({"name": joint.name, "children": children, "translation": joint.translation,
                "rotation": joint.rotation, "scale": joint.scale})
        })
        .collect();
    keys.extend([0; 4]);
    let json = json!({"asset": {"version": "2.0"}, "nodes": nodes, "animations": animations,
        "skins": [{"joints": all().collect::<Vec<_>>()}], "accessors": accessors,
        "buffers": [{"byteLength": keys.len()}], "bufferViews": [{"buffer": 0, "byteLength": keys.len()}]});
    let mut json = json.to_string().into_bytes();
    json.resize(json.len().next_multiple_of(4), b' ');
    let length = |bytes: usize| (bytes as u32).to_le_bytes();
    let head =
        [*b"glTF", length(2), length(28 + json.len() + keys.len()), length(json.len()), *b"JSON"];
    [head.as_flattened(), &json, &length(keys.len()), b"BIN\0", &keys].concat()
}
