//! The baker's entry point and its result.

use alloc::vec::Vec;

use super::block::{self, Curve};
use super::character;
use super::check::check;
use super::error::{BakeError, track_place};
use super::fit::Timing;
use super::keys::{Keys, key_values};
use super::measure::Deviation;
use super::polyline::Polyline;
use super::writer::Writer;
use crate::definition::source::{Animation, Source, Target};
use crate::pose::ClipSet;
use crate::table::blob::{self, CHARACTER, CLIPS, CLIPS_TEXT, Section};
use crate::table::clips::LANES;
use crate::table::names::Text;

/// A baked skeleton and clips, with what they cost and how close they are.
#[derive(Clone, Debug, PartialEq)]
pub struct BakedClips {
    blob: Vec<u8>,
    reports: Vec<ClipReport>,
}

/// What baking made of one clip.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ClipReport {
    /// Its share of the blob. Data that several clips use counts for the first.
    pub bytes: usize,
    /// How far it is from its source.
    pub deviation: Deviation,
}

impl BakedClips {
    /// A blob that holds the clips alone, for [`ClipSet::load`].
    pub fn blob(&self) -> &[u8] {
        &self.blob
    }

    /// The clips, loaded. Each call checks the blob again.
    pub fn clip_set(&self) -> ClipSet<'_> {
        ClipSet::load(&self.blob).expect("the baker writes valid blobs")
    }

    /// A report for each clip, in the source's order.
    pub fn reports(&self) -> &[ClipReport] {
        &self.reports
    }

    /// The worst deviations over all clips.
    pub fn deviation(&self) -> Deviation {
        self.reports
            .iter()
            .map(|report| report.deviation)
            .fold(Deviation::default(), Deviation::max)
    }
}

/// Bakes `source`. The same source gives the same bytes on every target.
///
/// At any time in any clip, a joint is within 0.2° of the source's rotation, 0.05% of the source's
/// largest translation and 0.1% in scale, and a morph weight is within 0.002.
/// `progress` is told how many clips are done, and of how many.
///
/// ```
/// use bitanim::compile::bake;
/// use bitanim::definition::source::{Animation, Interpolation, Joint, Source, Target, Track};
///
/// let keys = vec![0.0, 0.0, 0.0, 0.0, 0.0, 2.0];
/// let forward = Track::new(Target::Translation(0), Interpolation::Linear, vec![0.0, 1.0], keys);
/// let mut source = Source::default();
/// source.joints.push(Joint::new("root", None));
/// source.clips.push(Animation::new("walk", vec![forward]));
///
/// let baked = bake(&source, |_, _| {})?;
/// let [_, _, z] = baked.clip_set().sample_joint(0, 0.25, 0)?.translation;
/// assert!((z - 0.5).abs() < 0.001);
/// # Ok::<(), Box<dyn core::error::Error>>(())
/// ```
pub fn bake(
    source: &Source,
    mut progress: impl FnMut(usize, usize),
) -> Result<BakedClips, BakeError> {
    check(source)?;
    let mut baker = Baker {
        source,
        writer: Writer::new(source),
        largest_translation: largest_translation(source),
    };
    let mut reports = Vec::new();
    for clip in 0..source.clips.len() {
        progress(clip, source.clips.len());
        let before = baker.writer.clip_bytes();
        baker.clip(clip)?;
        reports.push(ClipReport {
            bytes: baker.writer.clip_bytes() - before,
            deviation: Deviation::default(),
        });
    }
    let Baker { writer, largest_translation, .. } = baker;
    let first_weights = writer.first_weights.clone();
    let starts: Vec<_> = source.clips.iter().map(Animation::start).collect();
    let character = character::section(source, &starts);
    let section = writer.finish(character.as_deref().unwrap_or_default());
    let bytes = blob::write(&[Section { tag: CLIPS, required: true, bytes: &section }]);
    let clips = ClipSet::load(&bytes).expect("the baker writes valid blobs");
    for (clip, report) in reports.iter_mut().enumerate() {
        for keys in lanes(source, &source.clips[clip], &first_weights) {
            report.deviation.measure(&clips, clip, &keys, largest_translation);
        }
    }
    progress(source.clips.len(), source.clips.len());
    let names =
        source.joints.iter().map(|it| &*it.name).chain(source.clips.iter().map(|it| &*it.name));
    let mut text = Text::encode(names);
    if !(source.skins.is_empty() && source.attachments.is_empty()) {
        let skins = source.skins.iter().map(|it| &*it.name);
        text.extend(Text::encode(skins.chain(source.attachments.iter().map(|it| &*it.name))));
    }
    let mut sections = alloc::vec![Section { tag: CLIPS, required: true, bytes: &section }];
    sections.extend(character.as_deref().map(|bytes| Section {
        tag: CHARACTER,
        required: false,
        bytes,
    }));
    sections.push(Section { tag: CLIPS_TEXT, required: false, bytes: &text });
    let blob = blob::write(&sections);
    Ok(BakedClips { blob, reports })
}

struct Baker<'a> {
    source: &'a Source,
    writer: Writer<'a>,
    largest_translation: f32,
}

impl Baker<'_> {
    fn clip(&mut self, index: usize) -> Result<(), BakeError> {
        let clip = &self.source.clips[index];
        let duration = clip.duration();
        let timing = Timing::new(duration);
        let mut curves = self.curves(index, &timing)?;
        if let Some(timing) = timing.uniting(curves.iter().flat_map(|(_, curve)| &curve.frames)) {
            curves = self.curves(index, &timing)?;
        }
        curves.iter().try_for_each(|(block, curve)| self.writer.push_curve(*block, curve))?;
        self.writer.end_clip(&clip.name, duration);
        Ok(())
    }

    /// A clip's curves, each with its block.
    fn curves(&self, clip: usize, timing: &Timing) -> Result<Vec<(usize, Curve)>, BakeError> {
        let Self { source, writer, largest_translation } = self;
        let lanes = lanes(source, &source.clips[clip], &writer.first_weights);
        let (mut curves, mut bytes) = (Vec::new(), 0);
        for block in
            lanes.chunk_by(|a, b| (a.channel, a.index / LANES) == (b.channel, b.index / LANES))
        {
            let trace = |&keys| {
                Polyline::trace(keys, timing.duration(), *largest_translation)
                    .map_err(|error| error.at(track_place(source, clip, keys.track.target)))
            };
            let lines = block.iter().map(trace).collect::<Result<Vec<_>, _>>()?;
            let (channel, group) = (block[0].channel, block[0].index / LANES);
            for curve in block::encode(channel, writer.rest(channel, group), &lines, timing) {
                bytes += curve.values.len();
                curves.push((writer.layout.place(channel, group).block, curve));
            }
            writer.check_room(bytes)?;
        }
        Ok(curves)
    }
}

/// The lanes that a clip has keys for, in the order of a pose.
fn lanes<'a>(source: &Source, clip: &'a Animation, first_weights: &[usize]) -> Vec<Keys<'a>> {
    let mut lanes: Vec<_> =
        clip.tracks.iter().flat_map(|track| Keys::of(track, source, first_weights)).collect();
    lanes.sort_by_key(|keys| (keys.channel as usize, keys.index));
    lanes
}

/// The largest translation component, at rest or in a key. It is never zero.
fn largest_translation(source: &Source) -> f32 {
    let tracks = source.clips.iter().flat_map(|clip| &clip.tracks);
    let keyed =
        tracks.filter(|track| matches!(track.target, Target::Translation(_))).flat_map(key_values);
    let at_rest = source.joints.iter().map(|joint| &joint.translation[..]);
    at_rest.chain(keyed).flatten().fold(1e-6, |most, component| component.abs().max(most))
}
