//! BVH and FBX, on files that the tests write.

mod ascii_fbx;
mod bvh;
mod fbx;
mod play;
