//! A take's curves to tracks.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use bitanim::definition::Code;
use bitanim::definition::source::{Target, Track};
use ufbx::{Anim, BakeOpts, BakedAnim, BakedNode, BakedVec3, BlendChannel, Node, SceneRoot};

use super::load::{self, WEIGHT};
use super::rig::{self, Placed};
use super::space::{self, Unit};
use super::span::Span;
use crate::Diagnostic;
use crate::format::{Keys, MAX_NUMBERS};

const MAX_SAMPLES_BETWEEN_KEYS: usize = 4096;
/// The times and values of a joint's three tracks.
const NUMBERS_A_SAMPLE: u64 = 13;

pub(super) struct Takes {
    pub path: PathBuf,
    pub scene: SceneRoot,
    pub places: Vec<Placed>,
}

impl Keys for Takes {
    fn tracks(&self, clip: usize) -> Result<Vec<Track>, Diagnostic> {
        let Some(take) = load::takes(&self.scene).nth(clip) else { return Ok(Vec::new()) };
        let span = Span::of(take, self.scene.settings.frames_per_second);
        let options = BakeOpts {
            temp_allocator: load::allocator(),
            result_allocator: load::allocator(),
            resample_rate: span.rate,
            max_keyframe_segments: MAX_SAMPLES_BETWEEN_KEYS,
            ..BakeOpts::default()
        };
        let baked = ufbx::bake_anim(&self.scene, &take.anim, options)
            .map_err(|error| load::fault(&self.path, &error))?;
        let cycling =
            load::moving(take).filter(|it| load::curves(it).any(|it| span.extrapolates(it)));
        let cycling = cycling.map(|property| property.element.element_id).collect();
        let mut reader =
            Reader { file: self, take: &take.anim, span, cycling, numbers: 0, tracks: Vec::new() };
        baked.nodes.iter().try_for_each(|keys| reader.add_node(keys))?;
        reader.add_morphs(&baked)?;
        Ok(reader.tracks)
    }
}

struct Reader<'a> {
    file: &'a Takes,
    take: &'a Anim,
    span: Span,
    /// The elements that move beyond their keys, where `ufbx` bakes nothing.
    cycling: BTreeSet<u32>,
    numbers: u64,
    tracks: Vec<Track>,
}

impl Reader<'_> {
    fn add_node(&mut self, keys: &BakedNode) -> Result<(), Diagnostic> {
        let node = &self.file.scene.nodes[keys.typed_id as usize];
        let placed = self.file.places[rig::number(node)];
        let Some(joint) = placed.joint.filter(|_| placed.is_joint) else { return Ok(()) };
        if self.cycling.contains(&keys.element_id) {
            return self.sample_node(node, joint, placed.unit);
        }
        let (moves, turns, scales) =
            (&keys.translation_keys, &keys.rotation_keys, &keys.scale_keys);
        self.tracks.extend([
            self.span.track(Target::Translation(joint), times(moves), |time| {
                placed.unit.translation(ufbx::evaluate_baked_vec3(moves, time))
            }),
            self.span.track(Target::Rotation(joint), turns.iter().map(|key| key.time), |time| {
                space::rotation(ufbx::evaluate_baked_quat(turns, time))
            }),
            self.span.track(Target::Scale(joint), times(scales), |time| {
                placed.unit.scale(ufbx::evaluate_baked_vec3(scales, time))
            }),
        ]);
        Ok(())
    }

    fn sample_node(&mut self, node: &Node, joint: usize, unit: Unit) -> Result<(), Diagnostic> {
        self.admit(self.span.sample_count(), NUMBERS_A_SAMPLE)?;
        let (span, at) = (&self.span, |time| ufbx::evaluate_transform(self.take, node, time));
        let tracks = [
            span.track(Target::Translation(joint), span.samples(), |time| {
                unit.translation(at(time).translation)
            }),
            span.track(Target::Rotation(joint), span.samples(), |time| {
                space::rotation(at(time).rotation)
            }),
            span.track(Target::Scale(joint), span.samples(), |time| unit.scale(at(time).scale)),
        ];
        self.tracks.extend(tracks);
        Ok(())
    }

    /// Each blend shape has its own keys, and a mesh's track has them all.
    fn add_morphs(&mut self, baked: &BakedAnim) -> Result<(), Diagnostic> {
        let keyed = BTreeMap::from_iter(baked.elements.iter().filter_map(|element| {
            let weight = element.props.iter().find(|property| property.name == WEIGHT)?;
            Some((element.element_id, &*weight.keys))
        }));
        let id = |channel: &&BlendChannel| channel.element.element_id;
        for (morph, (_, channels)) in rig::morphs(&self.file.scene).enumerate() {
            let curves = channels.iter().filter_map(|channel| keyed.get(&id(channel)));
            let (mut all, width) =
                (Vec::from_iter(curves.flat_map(|it| times(it))), channels.len());
            if channels.iter().any(|channel| self.cycling.contains(&id(channel))) {
                self.admit(self.span.sample_count(), width as u64)?;
                all.extend(self.span.samples());
            }
            all.sort_by(f64::total_cmp);
            all.dedup();
            self.admit(all.len() as u64, width as u64)?;
            let weight =
                |channel, time| ufbx::evaluate_blend_weight(self.take, channel, time) as f32;
            if !all.is_empty() {
                let weights = |time| channels.iter().map(move |channel| weight(channel, time));
                let track = self.span.track(Target::Weights(morph), all, weights);
                self.tracks.push(track);
            }
        }
        Ok(())
    }

    /// Counts keys that the file's size does not bound against the limit.
    fn admit(&mut self, keys: u64, width: u64) -> Result<(), Diagnostic> {
        self.numbers = self.numbers.saturating_add(keys.saturating_mul(width));
        if self.numbers <= MAX_NUMBERS {
            return Ok(());
        }
        let message = format!("a take unpacks to more than the limit of {MAX_NUMBERS} numbers");
        Err(Diagnostic::new(Code::Limit, &self.file.path, message))
    }
}

fn times(keys: &[BakedVec3]) -> impl Iterator<Item = f64> {
    keys.iter().map(|key| key.time)
}
