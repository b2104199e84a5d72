//! From an instance to its pose, or straight on to skinning matrices.

use super::Rig;
use super::layers::Moment;
use super::memory::Memory;
use crate::pose::{Blocks, Draft, Matrix, Matrix3x4, Palette, Room};
use crate::{Error, Instance, View};

impl Rig<'_> {
    /// Blends the character's local pose, which lives in `scratch` until that is next used.
    ///
    /// This is the place for [IK](crate::pose::ik), before [`local_to_model`]. Posing changes
    /// nothing, so it can be skipped for a character that is out of sight.
    ///
    /// [`local_to_model`]: crate::pose::ClipSet::local_to_model
    pub fn pose<'s, S: AsRef<[u32]>>(
        &self,
        instance: &Instance<S>,
        memory: &[f32],
        scratch: &'s mut [f32],
    ) -> Result<&'s mut [f32], Error> {
        let (pose, _) = self.blend(&instance.view(&self.machine)?, memory, scratch, Blocks::ALL)?;
        Ok(pose)
    }

    /// Writes the skinning matrices of `palette` for a character that needs no IK. They have the
    /// bits that [`pose`](Self::pose), [`local_to_model`] and [`Palette::matrices`] give.
    ///
    /// It returns the local pose, for [morph weights] and [attachments]. What that holds for the
    /// joints that a level of detail leaves out means nothing.
    ///
    /// [`local_to_model`]: crate::pose::ClipSet::local_to_model
    /// [morph weights]: crate::pose::ClipSet::morph_weights
    /// [attachments]: crate::pose::ClipSet::model_transform
    pub fn matrices<'s, S: AsRef<[u32]>>(
        &self,
        instance: &Instance<S>,
        memory: &[f32],
        scratch: &'s mut [f32],
        palette: &Palette,
        out: &mut [Matrix],
    ) -> Result<&'s [f32], Error> {
        let (pose, model) = self.chain(&instance.view(&self.machine)?, memory, scratch, palette)?;
        palette.matrices(model, out).map(|()| pose)
    }

    /// The same matrices, without their last row.
    pub fn matrices_3x4<'s, S: AsRef<[u32]>>(
        &self,
        instance: &Instance<S>,
        memory: &[f32],
        scratch: &'s mut [f32],
        palette: &Palette,
        out: &mut [Matrix3x4],
    ) -> Result<&'s [f32], Error> {
        let (pose, model) = self.chain(&instance.view(&self.machine)?, memory, scratch, palette)?;
        palette.matrices_3x4(model, out).map(|()| pose)
    }

    /// The pose, and the model-space matrices that `palette` needs.
    fn chain<'s>(
        &self,
        view: &View,
        memory: &[f32],
        scratch: &'s mut [f32],
        palette: &Palette,
    ) -> Result<(&'s [f32], &'s [Matrix]), Error> {
        self.clips.check_palette(palette)?;
        let (pose, rest) = self.blend(view, memory, scratch, self.clips.blocks_of(palette))?;
        // Two spare poses have room for the matrices, each on a cache line.
        let padding = rest.as_ptr().addr().wrapping_neg() % size_of::<Matrix>() / size_of::<f32>();
        let model = rest.get_mut(padding..).unwrap_or_default().as_chunks_mut().0;
        self.clips.chain_for(palette, pose, model)?;
        Ok((pose, model))
    }

    /// The pose, and the scratch space after it.
    fn blend<'s>(
        &self,
        view: &View,
        memory: &[f32],
        scratch: &'s mut [f32],
        wanted: Blocks,
    ) -> Result<(&'s mut [f32], &'s mut [f32]), Error> {
        let has_history = view.has_ticked() && Memory::new(self, memory)?.is_in_use()?;
        let memory = Memory::new(self, if has_history { memory } else { &[] })?;
        let (_, poses) = self.split_scratch(scratch)?;
        let (pose, rest) = poses.split_at_mut_checked(self.clips.pose_len()).unwrap_or_default();
        let mut draft = Draft::new(&self.clips, pose)?;
        let now = Moment { rig: self, view, memory, ahead: 0.0 };
        now.stack(self.machine.tables.layers.len(), wanted, &mut draft, Room::new(rest))?;
        Ok((pose, rest))
    }
}
