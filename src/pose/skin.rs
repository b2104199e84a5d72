//! What a mesh needs from model space: its skin's matrices, or its node's.

use core::fmt;

use super::backend::Scalar;
use super::matrix::{IDENTITY, product};
use super::{ClipSet, Matrix, Palette, Transform};
use crate::Error;
use crate::table::clips::NO_JOINT;
use crate::table::names::hash;
use crate::table::skins::AttachmentRecord;

/// The joints that bend a mesh, in the order that its vertices count them, each with the skin's
/// own inverse bind matrix.
///
/// ```
/// use bitanim::pose::{ClipSet, Matrix};
///
/// fn palette(clips: &ClipSet, model: &[Matrix]) -> Result<Vec<Matrix>, bitanim::Error> {
///     let skin = clips.skin(0).ok_or(bitanim::Error::BadId)?;
///     let mut matrices = vec![[0.0; 16]; skin.joint_count()];
///     skin.matrices(model, &mut matrices)?;
///     Ok(matrices)
/// }
/// ```
#[derive(Clone, Copy)]
pub struct Skin<'a>(Palette<'a>);

impl<'a> Skin<'a> {
    /// How many joints it has, and so how many matrices.
    pub fn joint_count(&self) -> usize {
        self.0.len()
    }

    /// The skeleton's joint that a vertex means by `index`.
    pub fn joint(&self, index: usize) -> Option<usize> {
        Some(self.0.slots?.get(index)?.joint.into())
    }

    /// The matrix from the mesh's space to that joint's.
    pub fn inverse_bind(&self, index: usize) -> Option<Matrix> {
        Some(self.0.inverse_bind(self.0.slots?.get(index)?).unwrap_or(IDENTITY))
    }

    /// Writes the matrices that take its vertices to model space. `model` is what
    /// [`ClipSet::local_to_model`] wrote.
    pub fn matrices(&self, model: &[Matrix], skinning: &mut [Matrix]) -> Result<(), Error> {
        self.0.matrices(model, skinning)
    }

    /// Its matrices, for [`Rig::matrices`](crate::Rig::matrices), a level of detail or the 3×4 form.
    pub fn palette(&self) -> Palette<'a> {
        self.0
    }
}

impl fmt::Debug for Skin<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Skin").field("joints", &self.joint_count()).finish_non_exhaustive()
    }
}

/// Where a node of the character's file hangs: a rigid part, a place for a prop, or a joint itself.
/// Look it up once, and keep it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Socket {
    /// The importer's number for the node: in glTF, its index.
    pub node: u32,
    /// The joint that it follows. With none, it stays put in model space.
    pub joint: Option<usize>,
    /// From the node's space to that joint's.
    pub offset: Matrix,
}

impl Socket {
    /// The node's model-space matrix. `model` is what [`ClipSet::local_to_model`] wrote.
    pub fn matrix(&self, model: &[Matrix]) -> Result<Matrix, Error> {
        let Some(joint) = self.joint else { return Ok(self.offset) };
        let too_small = Error::TooSmall { needed: joint.saturating_add(1), found: model.len() };
        Ok(product(Scalar, model.get(joint).ok_or(too_small)?, &self.offset))
    }
}

impl<'a> ClipSet<'a> {
    /// How many skins there are. A blob of the first release has none.
    pub fn skin_count(&self) -> usize {
        self.character().skins.len()
    }

    /// A skin, numbered as in the character's file.
    pub fn skin(&self, skin: usize) -> Option<Skin<'a>> {
        let (mut palette, character) = (self.palette(), self.character());
        palette.slots = Some(character.skin_joints.slice(character.skins.get(skin)?.joints));
        palette.other_binds = character.matrices;
        palette.number = skin as u32 + 1;
        Some(Skin(palette))
    }

    /// A skin's name, unless names were stripped.
    pub fn skin_name(&self, skin: usize) -> Option<&'a str> {
        self.names().skins_and_attachments.get(skin).filter(|_| skin < self.skin_count())
    }

    /// The first skin of that name, even if names were stripped.
    pub fn find_skin(&self, name: &str) -> Option<usize> {
        let wanted = hash(name);
        self.character().skins.iter().position(|skin| skin.name_hash == wanted)
    }

    /// Where the node with the importer's number `node` hangs, be it a joint or not.
    pub fn socket(&self, node: u32) -> Option<Socket> {
        let joint = self.tables.joints.iter().position(|joint| joint.node == node);
        self.socket_of(joint, |attachment| attachment.node == node)
    }

    /// The same for the first node of that name, joints first, even if names were stripped.
    pub fn find_socket(&self, name: &str) -> Option<Socket> {
        let wanted = hash(name);
        self.socket_of(self.find_joint(name), |attachment| attachment.name_hash == wanted)
    }

    /// The nodes that are not joints, each with its name unless names were stripped.
    pub fn attachments(&self) -> impl ExactSizeIterator<Item = (Option<&'a str>, Socket)> {
        self.character().attachments.iter().enumerate().map(|(index, attachment)| {
            (
                self.names().skins_and_attachments.get(self.skin_count() + index),
                self.hang(attachment),
            )
        })
    }

    fn socket_of(
        &self,
        joint: Option<usize>,
        is_wanted: impl FnMut(&AttachmentRecord) -> bool,
    ) -> Option<Socket> {
        let offset = Transform::IDENTITY.to_matrix();
        match joint {
            Some(index) => Some(Socket { node: self.node(index)?, joint, offset }),
            None => self.character().attachments.iter().find(is_wanted).map(|it| self.hang(it)),
        }
    }

    fn hang(&self, attachment: AttachmentRecord) -> Socket {
        Socket {
            node: attachment.node,
            joint: (attachment.joint != NO_JOINT).then_some(attachment.joint.into()),
            offset: self.character().matrices.at(attachment.offset as usize),
        }
    }
}
