// Inverse kinematics, on arm.gltf.
#include "support.h"

static const BitanimClips *arm;
static float *pose;
static size_t len;

static BitanimPlacement placement(BitanimId joint) {
    BitanimPlacement found;
    OK(bitanim_pose_get_placement(arm, pose, len, joint, &found));
    return found;
}

#define JOINT_AT(joint, x, y, z)                                                                   \
    do {                                                                                           \
        BitanimPlacement found = placement(joint);                                                 \
        AT(found.position, x, y, z);                                                               \
    } while (0)

static void a_limb_reaches(void) {
    BitanimTwoBone limb = {.size = sizeof limb, .upper = SHOULDER, .middle = ELBOW, .end = HAND,
                           .target = {1, 2, 0}, .weight = 1, .has_pole = 1, .pole = {-5, 5, 0}};
    BitanimBool reached = 0;
    OK(bitanim_pose_rest(arm, pose, len));
    OK(bitanim_pose_reach(arm, pose, len, &limb, &reached));
    CHECK(reached);
    JOINT_AT(HAND, 1, 2, 0);
    JOINT_AT(ELBOW, 0, 2, 0);

    // A tip that lies beyond the hand reaches further, and softness holds it back.
    limb.target[0] = 0, limb.target[1] = 4, limb.tip[0] = 1.5f;
    OK(bitanim_pose_reach(arm, pose, len, &limb, &reached));
    CHECK(reached);
    limb.tip[0] = 0, limb.softness = 0.5f;
    OK(bitanim_pose_reach(arm, pose, len, &limb, &reached));
    CHECK(!reached && placement(HAND).position[1] < 2.95f);

    limb.has_pole = 2;
    REFUSED(BAD_VALUE, bitanim_pose_reach(arm, pose, len, &limb, NULL));
    limb.has_pole = 0, limb.end = ROOT;
    REFUSED(BAD_ID, bitanim_pose_reach(arm, pose, len, &limb, NULL));
    limb.size = 0;
    REFUSED(BAD_SIZE, bitanim_pose_reach(arm, pose, len, &limb, NULL));
}

static void a_chain_aims(void) {
    const BitanimAimLink chain[] = {{SHOULDER, 1}, {HAND, 0}};
    const float along[] = {2, 0, 0};
    BitanimAim aim = {.size = sizeof aim, .chain = chain, .chain_len = 2, .target = {0, 1, 9},
                      .weight = 1, .limit = 3.15f};
    BitanimBool within = 0;
    OK(bitanim_rest_axis(arm, HAND, along, aim.forward));
    AT(aim.forward, 1, 0, 0);
    OK(bitanim_pose_rest(arm, pose, len));
    OK(bitanim_pose_aim(arm, pose, len, &aim, &within));
    CHECK(within);
    JOINT_AT(HAND, 0, 1, 2);

    aim.limit = 0.5f;
    OK(bitanim_pose_rest(arm, pose, len));
    OK(bitanim_pose_aim(arm, pose, len, &aim, &within));
    CHECK(!within && placement(HAND).position[0] > 1);

    aim.target[0] = NAN;
    REFUSED(NOT_FINITE, bitanim_pose_aim(arm, pose, len, &aim, NULL));
    aim.chain_len = BITANIM_MAX_AIM_LINKS + 1;
    REFUSED(BAD_SIZE, bitanim_pose_aim(arm, pose, len, &aim, NULL));
    REFUSED(BAD_ID, bitanim_rest_axis(arm, 4, along, aim.forward));
}

static void a_joint_is_placed_in_model_space(void) {
    const float position[] = {3, 3, 3}, about_z[] = {0, 0, 1, 1}, zero[4] = {0};
    OK(bitanim_pose_rest(arm, pose, len));
    OK(bitanim_pose_set_model_position(arm, pose, len, ELBOW, position));
    OK(bitanim_pose_set_model_rotation(arm, pose, len, ELBOW, about_z));
    JOINT_AT(HAND, 3, 4, 3);
    NEAR(placement(HAND).rotation[2], 0.7071);
    REFUSED(NOT_FINITE, bitanim_pose_set_model_rotation(arm, pose, len, ELBOW, zero));
    REFUSED(NULL, bitanim_pose_set_model_position(arm, pose, len, ELBOW, NULL));
}

void test_ik(void) {
    arm = load_clips("arm.blob");
    len = sizes(arm).pose_len;
    pose = floats(len);
    a_limb_reaches();
    a_chain_aims();
    a_joint_is_placed_in_model_space();
}
