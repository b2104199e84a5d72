//! A take's curves to tracks.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::PathBuf;

use bitanim::definition::Code;
use bitanim::definition::source::{Interpolation, Target, Track};
use ufbx::{AnimStack, BakeOpts, BakedAnim, BakedVec3, SceneRoot};

use super::load::{self, WEIGHT};
use super::rig::Map;
use super::space;
use crate::Diagnostic;
use crate::format::{Keys, MAX_NUMBERS};

/// Between keys that are far apart, a curve is sampled at least this often, and on every frame.
const SAMPLES_A_SECOND: f64 = 60.0;
const MAX_SAMPLES_BETWEEN_KEYS: usize = 4096;
/// A curve holds still outside its keys. The binding has no number for this flag.
const NO_EXTRAPOLATION: u32 = 1;
/// Keys closer than this to an end of the take are that end.
const INSTANT: f64 = 1e-6;

pub(super) struct Takes {
    pub path: PathBuf,
    pub scene: SceneRoot,
    pub map: Map,
}

impl Keys for Takes {
    fn tracks(&self, clip: usize) -> Result<Vec<Track>, Diagnostic> {
        let Some(take) = load::takes(&self.scene).nth(clip) else { return Ok(Vec::new()) };
        let frame_rate = self.scene.settings.frames_per_second.clamp(1.0, 1000.0);
        let options = BakeOpts {
            temp_allocator: load::allocator(),
            result_allocator: load::allocator(),
            resample_rate: frame_rate * (SAMPLES_A_SECOND / frame_rate).ceil(),
            max_keyframe_segments: MAX_SAMPLES_BETWEEN_KEYS,
            evaluate_flags: NO_EXTRAPOLATION,
            ..BakeOpts::default()
        };
        let baked = ufbx::bake_anim(&self.scene, &take.anim, options)
            .map_err(|error| load::fault(&self.path, &error))?;
        let span = span(take);
        let mut tracks = self.joint_tracks(&baked, &span);
        tracks.extend(self.weight_tracks(&baked, &span)?);
        Ok(tracks)
    }
}

impl Takes {
    fn joint_tracks(&self, baked: &BakedAnim, span: &Range<f64>) -> Vec<Track> {
        let mut tracks = Vec::new();
        for node in &baked.nodes {
            let placed = self.map.nodes[node.typed_id as usize];
            let Some(joint) = placed.joint.filter(|_| placed.is_joint) else { continue };
            let (moves, turns, scales) =
                (&node.translation_keys, &node.rotation_keys, &node.scale_keys);
            tracks.extend([
                track(Target::Translation(joint), span, times(moves), |time| {
                    placed.unit.translation(ufbx::evaluate_baked_vec3(moves, time))
                }),
                track(Target::Rotation(joint), span, turns.iter().map(|key| key.time), |time| {
                    space::rotation(ufbx::evaluate_baked_quat(turns, time))
                }),
                track(Target::Scale(joint), span, times(scales), |time| {
                    placed.unit.scale(ufbx::evaluate_baked_vec3(scales, time))
                }),
            ]);
        }
        tracks
    }

    /// Each channel has its own keys, and a mesh's track has them all.
    fn weight_tracks(
        &self,
        baked: &BakedAnim,
        span: &Range<f64>,
    ) -> Result<Vec<Track>, Diagnostic> {
        let keyed = baked.elements.iter().filter_map(|element| {
            let weight = element.props.iter().find(|property| property.name == WEIGHT)?;
            Some((element.element_id, &*weight.keys))
        });
        let keyed = BTreeMap::from_iter(keyed);
        let (mut tracks, mut numbers) = (Vec::new(), 0);
        for (morph, channels) in self.map.morphs.iter().enumerate() {
            let curves = channels.iter().filter_map(|(channel, _)| keyed.get(channel));
            let mut all = Vec::from_iter(curves.flat_map(|keys| times(keys)));
            all.sort_by(f64::total_cmp);
            all.dedup();
            numbers += all.len() as u64 * channels.len() as u64;
            if numbers > MAX_NUMBERS {
                let message =
                    format!("a take unpacks to more than the limit of {MAX_NUMBERS} numbers");
                return Err(Diagnostic::new(Code::Limit, &self.path, message));
            }
            let weight = |time, &(channel, rest): &(u32, f64)| {
                let percent = |keys: &&[BakedVec3]| ufbx::evaluate_baked_vec3(keys, time).x;
                keyed.get(&channel).map_or(rest, |keys| percent(keys) / 100.0) as f32
            };
            if !all.is_empty() {
                tracks.push(track(Target::Weights(morph), span, all.into_iter(), |time| {
                    channels.iter().map(move |channel| weight(time, channel))
                }));
            }
        }
        Ok(tracks)
    }
}

/// From the take's start to its end or, if it gives neither, from its first key to its last.
fn span(take: &AnimStack) -> Range<f64> {
    let (start, end) = (take.time_begin, take.time_end);
    if start < end || (start == end && start != 0.0) {
        return start..end;
    }
    let spans = load::curves(take).map(|curve| curve.min_time..curve.max_time);
    spans.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or_default()
}

fn times(keys: &[BakedVec3]) -> impl Iterator<Item = f64> {
    keys.iter().map(|key| key.time)
}

/// The part of a curve that lies in `span`, moved to start at 0, with a key at each end.
fn track<Value: IntoIterator<Item = f32>>(
    target: Target,
    span: &Range<f64>,
    keys: impl Iterator<Item = f64>,
    value: impl Fn(f64) -> Value,
) -> Track {
    let inside = keys.filter(|&time| span.start + INSTANT < time && time < span.end - INSTANT);
    let end = (span.start < span.end).then_some(span.end);
    let (mut times, mut values) = (Vec::new(), Vec::new());
    for time in [span.start].into_iter().chain(inside).chain(end) {
        times.push((time - span.start) as f32);
        values.extend(value(time));
    }
    // Exporters key every property on every frame, though most hold still.
    let width = values.len() / times.len();
    if times.len() > 2 && values[width..] == values[..values.len() - width] {
        (times, values) = (vec![0.0, times[times.len() - 1]], values[..2 * width].to_vec());
    }
    Track::new(target, Interpolation::Linear, times, values)
}
