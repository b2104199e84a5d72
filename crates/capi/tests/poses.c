// Skeletons, poses and matrices.
#include "support.h"

static float first_morph(const BitanimClips *clips, const float *pose) {
    float morphs[2] = {0};
    OK(bitanim_pose_get_morphs(clips, pose, sizes(clips).pose_len, morphs, 2));
    return morphs[0];
}

// The face has one joint, and one clip in which the first of two morphs goes from 0 to 1.
static void poses_blend(void) {
    const BitanimClips *face = load_clips("face.blob");
    size_t len = sizes(face).pose_len;
    float *pose = floats(len), *other = floats(len), mask[] = {0.5f};
    REFUSED(WRONG_SKELETON, bitanim_pose_mix_clip(face, pose, len, 0, 1, 0.5f, NULL, 0));
    REFUSED(TOO_SMALL, bitanim_pose_sample(face, pose, len - 1, 0, 0));
    REFUSED(BAD_ID, bitanim_pose_sample(face, pose, len, 1, 0));
    REFUSED(NOT_FINITE, bitanim_pose_sample(face, pose, len, 0, NAN));
    OK(bitanim_pose_sample(face, pose, len, 0, 0.2f));
    OK(bitanim_pose_sample(face, other, len, 0, 0.6f));
    REFUSED(OVERLAP, bitanim_pose_mix(face, pose, len, pose, len, 0.5f, NULL, 0));
    REFUSED(NULL, bitanim_pose_mix(face, pose, len, other, len, 0.5f, NULL, 1));
    REFUSED(TOO_SMALL, bitanim_pose_mix(face, pose, len, other, len, 0.5f, mask, 0));
    OK(bitanim_pose_mix(face, pose, len, other, len, 0.5f, mask, 1));
    NEAR(first_morph(face, pose), 0.3);
    OK(bitanim_pose_subtract(face, other, len, pose, len));
    OK(bitanim_pose_add(face, pose, len, other, len, 0.5f, NULL, 0));
    NEAR(first_morph(face, pose), 0.45);
    OK(bitanim_pose_mix_clip(face, pose, len, 0, 0.85f, 0.5f, NULL, 0));
    NEAR(first_morph(face, pose), 0.65);

    float morphs[] = {0.125f, NAN};
    REFUSED(NOT_FINITE, bitanim_pose_set_morphs(face, pose, len, morphs, 2));
    REFUSED(TOO_SMALL, bitanim_pose_set_morphs(face, pose, len, morphs, 1));
    REFUSED(TOO_SMALL, bitanim_pose_get_morphs(face, pose, len, morphs, 1));
    morphs[1] = 0;
    OK(bitanim_pose_set_morphs(face, pose, len, morphs, 2));
    CHECK(first_morph(face, pose) == 0.125f);
}

static void clips_describe_themselves(void) {
    const BitanimClips *face = load_clips("face.blob");
    BitanimClipsInfo info = sizes(face);
    SIZED(BitanimClipInfo, clip);
    SIZED(BitanimJointInfo, joint);
    BitanimMorphNode node;
    BitanimId id;
    CHECK(info.joint_count == 1 && info.clip_count == 1 && info.morph_node_count == 1);
    CHECK(info.morphs_len == 2 && info.matrices_len == 16);
    OK(bitanim_find_clip(face, "smile", &id));
    OK(bitanim_clip_info(face, id, &clip));
    CHECK(is_text(clip.name, "smile") && clip.duration == 1);
    OK(bitanim_joint_info(face, 0, &joint));
    CHECK(is_text(joint.name, "Face") && joint.parent == BITANIM_NONE && joint.rest.scale[0] == 1);
    OK(bitanim_morph_node(face, 0, &node));
    CHECK(node.node == joint.node && node.first == 0 && node.count == 2);
    REFUSED(UNKNOWN_NAME, bitanim_find_clip(face, "frown", &id));
    REFUSED(UNKNOWN_NAME, bitanim_find_joint(face, "Tail", &id));
    REFUSED(BAD_ID, bitanim_clip_info(face, 1, &clip));
    REFUSED(BAD_ID, bitanim_joint_info(face, BITANIM_NONE, &joint));
    REFUSED(BAD_ID, bitanim_morph_node(face, 1, &node));
}

static void matrices_follow_the_pose(void) {
    Character it = hero();
    const BitanimClips *clips = load_clips("hero.blob");
    size_t len = sizes(clips).pose_len, matrices = sizes(clips).matrices_len;
    float *pose = floats(len), *model = floats(matrices), *skinning = floats(matrices), one[16];
    BitanimId spine;
    BitanimTransform local;
    OK(bitanim_find_joint(clips, "Spine", &spine));
    OK(bitanim_pose_rest(clips, pose, len));
    OK(bitanim_pose_get_joint(clips, pose, len, 0, &local));
    local.translation[0] += 5;
    OK(bitanim_pose_set_joint(clips, pose, len, 0, &local));
    OK(bitanim_model_matrices(clips, pose, len, model, matrices));
    OK(bitanim_skinning_matrices(clips, model, matrices, skinning, matrices));
    NEAR(skinning[16 * spine + 12], 5);
    NEAR(skinning[16 * spine + 13], 0);

    OK(bitanim_tick(it.instance, it.scratch, 0.3f, NULL, NULL));
    OK(bitanim_pose(it.instance, it.scratch, pose, len));
    OK(bitanim_model_matrices(clips, pose, len, model, matrices));
    OK(bitanim_joint_matrix(clips, pose, len, spine, one, 16));
    CHECK(one[13] > 0.5f && fabs(one[12]) < 1);
    for (size_t i = 0; i < 16; i++) NEAR(one[i], model[16 * spine + i]);

    local.scale[0] = INFINITY;
    REFUSED(NOT_FINITE, bitanim_pose_set_joint(clips, pose, len, 0, &local));
    REFUSED(BAD_ID, bitanim_pose_get_joint(clips, pose, len, 9999, &local));
    REFUSED(TOO_SMALL, bitanim_pose(it.instance, it.scratch, pose, len - 1));
    REFUSED(OVERLAP, bitanim_pose(it.instance, it.scratch, (void *)it.scratch, len));
    REFUSED(NO_CLIPS, bitanim_pose(door().instance, it.scratch, pose, len));
    REFUSED(TOO_SMALL, bitanim_model_matrices(clips, pose, len, model, matrices - 1));
    REFUSED(TOO_SMALL, bitanim_joint_matrix(clips, pose, len, spine, one, 15));
    REFUSED(OVERLAP, bitanim_skinning_matrices(clips, model, matrices, model, matrices));
    REFUSED(WRONG_SKELETON, bitanim_joint_matrix(load_clips("face.blob"), pose, len, 0, one, 16));
}

void test_poses(void) {
    poses_blend();
    clips_describe_themselves();
    matrices_follow_the_pose();
}
