//! The baker's entry points.

use alloc::vec::Vec;
use core::fmt;

use super::baked::{BakedClips, ClipReport};
use super::character;
use super::check::{check_clip, check_clip_count, check_rig, check_tolerance};
use super::clip::BakedClip;
use super::error::BakeError;
use super::measure::Deviation;
use super::skeleton::Skeleton;
use super::tolerance::Goal;
use super::writer::Writer;
use crate::definition::source::{Animation, Source};
use crate::table::blob::{self, CHARACTER, CLIPS, CLIPS_TEXT, Section};
use crate::table::names::Text;

/// Bakes `source`. The same source gives the same bytes on every target.
///
/// No joint moves in model space by more than a thousandth of the skeleton's size. Relative to its
/// parent, a joint is within 0.2° of the source's rotation, 0.05% of the source's largest
/// translation and 0.1% in scale, and a morph weight is within 0.002.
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
pub fn bake(source: &Source, progress: impl FnMut(usize, usize)) -> Result<BakedClips, BakeError> {
    Baker::new(source, None)?.all(&source.clips, progress)
}

/// As [`bake`], but no joint moves in model space by more than `tolerance`, in the source's units.
/// The bounds on local transforms grow or shrink in proportion.
pub fn bake_within(
    source: &Source,
    tolerance: f32,
    progress: impl FnMut(usize, usize),
) -> Result<BakedClips, BakeError> {
    Baker::new(source, Some(tolerance))?.all(&source.clips, progress)
}

/// [`bake`] in parts, for a loader that bakes on many threads and keeps what has not changed.
#[doc(hidden)]
pub struct Baker<'a> {
    skeleton: Skeleton<'a>,
    goal: Goal,
}

impl<'a> Baker<'a> {
    /// A baker for the skeleton of `rig`, whose own clips are ignored.
    pub fn new(rig: &'a Source, tolerance: Option<f32>) -> Result<Self, BakeError> {
        check_rig(rig)?;
        tolerance.map_or(Ok(()), check_tolerance)?;
        let skeleton = Skeleton::new(rig);
        Ok(Self { goal: Goal::new(skeleton.size(), tolerance), skeleton })
    }

    /// Finds what is wrong with a clip's keys, without baking them. `index` is for the message.
    pub fn check(&self, index: usize, clip: &Animation) -> Result<(), BakeError> {
        check_clip(self.skeleton.source, index, clip)
    }

    /// Bakes one clip. The result depends on its tracks, the rig and the tolerance alone.
    pub fn clip(&self, index: usize, clip: &Animation) -> Result<BakedClip, BakeError> {
        self.check(index, clip)?;
        BakedClip::new(&self.skeleton, self.goal, index, clip)
    }

    /// Makes a clip set of named clips, which were baked for this rig.
    pub fn assemble<'c>(
        &self,
        clips: impl IntoIterator<Item = (&'c str, &'c BakedClip)>,
    ) -> Result<BakedClips, BakeError> {
        let clips: Vec<_> = clips.into_iter().collect();
        check_clip_count(clips.len())?;
        let translations = clips.iter().map(|(_, clip)| clip.largest_translation);
        let largest = translations.fold(self.skeleton.largest_translation.max(1e-6), f32::max);
        let (mut writer, mut reports) = (Writer::new(&self.skeleton), Vec::new());
        for (name, clip) in &clips {
            let translation = clip.deviation.translation / largest;
            reports.push(ClipReport {
                bytes: writer.push(name, clip.duration, &clip.curves)?,
                deviation: Deviation { translation, ..clip.deviation },
            });
        }
        let starts: Vec<_> = clips.iter().map(|(_, clip)| clip.start).collect();
        let character = character::section(self.skeleton.source, &starts);
        let section = writer.finish(character.as_deref().unwrap_or_default());
        let text = self.text(clips.iter().map(|(name, _)| *name));
        let sections = [
            Some(Section { tag: CLIPS, required: true, bytes: &section }),
            character.as_deref().map(|bytes| Section { tag: CHARACTER, required: false, bytes }),
            Some(Section { tag: CLIPS_TEXT, required: false, bytes: &text }),
        ];
        let blob = blob::write(&sections.into_iter().flatten().collect::<Vec<_>>());
        Ok(BakedClips { blob, reports, tolerance: self.goal.distance })
    }

    fn all(
        &self,
        clips: &[Animation],
        mut progress: impl FnMut(usize, usize),
    ) -> Result<BakedClips, BakeError> {
        check_clip_count(clips.len())?;
        clips.iter().enumerate().try_for_each(|(index, clip)| self.check(index, clip))?;
        let mut baked = Vec::new();
        for (index, clip) in clips.iter().enumerate() {
            progress(index, clips.len());
            baked.push(BakedClip::new(&self.skeleton, self.goal, index, clip)?);
        }
        progress(clips.len(), clips.len());
        self.assemble(clips.iter().map(|clip| &*clip.name).zip(&baked))
    }

    /// The names of joints and clips and then, apart, those that the first release does not know.
    fn text<'n>(&'n self, clips: impl Iterator<Item = &'n str>) -> Vec<u8> {
        let Source { joints, skins, attachments, .. } = self.skeleton.source;
        let mut text = Text::encode(joints.iter().map(|it| &*it.name).chain(clips));
        if !(skins.is_empty() && attachments.is_empty()) {
            let skins = skins.iter().map(|it| &*it.name);
            text.extend(Text::encode(skins.chain(attachments.iter().map(|it| &*it.name))));
        }
        text
    }
}

impl fmt::Debug for Baker<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Baker").field("tolerance", &self.goal.distance).finish_non_exhaustive()
    }
}
