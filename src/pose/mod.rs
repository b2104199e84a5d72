//! Skeletons, baked clips, sampling, blending and model space.
