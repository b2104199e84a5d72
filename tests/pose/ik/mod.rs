//! IK on random rigs: any bone axes and units, mirrored or squashed.

mod aim;
mod model_space;
mod real_rigs;
mod rigs;
mod two_bone;
