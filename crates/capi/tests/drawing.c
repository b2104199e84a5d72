// Skins, nodes, palettes and levels of detail, on arm.gltf.
#include "support.h"

static void skins_and_nodes_describe_themselves(void) {
    const BitanimClips *arm = load_clips("arm.blob");
    SIZED(BitanimSkinInfo, skin);
    SIZED(BitanimAttachment, sword);
    SIZED(BitanimClipInfo, clip);
    BitanimSkinJoint joint;
    BitanimId id;
    CHECK(sizes(arm).skin_count == 2 && sizes(arm).attachment_count == 1);
    OK(bitanim_find_skin(arm, "sleeve", &id));
    OK(bitanim_skin_info(arm, id, &skin));
    CHECK(id == SLEEVE && is_text(skin.name, "sleeve") && skin.joint_count == 2);
    OK(bitanim_skin_joint(arm, SLEEVE, 0, &joint));
    CHECK(joint.joint == HAND && joint.inverse_bind[12] == -2);
    OK(bitanim_find_node(arm, "Sword", &id));
    OK(bitanim_attachment(arm, 0, &sword));
    CHECK(id == SWORD && sword.node == SWORD && is_text(sword.name, "Sword"));
    CHECK(sword.joint == HAND && sword.offset[14] == 0.5f);
    OK(bitanim_clip_info(arm, 0, &clip));
    CHECK(clip.start == 0.25f && clip.duration == 1.25f);
    REFUSED(UNKNOWN_NAME, bitanim_find_skin(arm, "glove", &id));
    REFUSED(UNKNOWN_NAME, bitanim_find_node(arm, "Shield", &id));
    REFUSED(BAD_ID, bitanim_skin_info(arm, 2, &skin));
    REFUSED(BAD_ID, bitanim_skin_joint(arm, SLEEVE, 2, &joint));
    REFUSED(BAD_ID, bitanim_attachment(arm, 1, &sword));
}

// The forearm points up, so the hand is at (1, 2, 0).
static float *bent_pose(const BitanimClips *arm) {
    size_t len = sizes(arm).pose_len;
    float *pose = floats(len);
    BitanimTransform elbow = {{1, 0, 0}, {0, 0, 1, 1}, {1, 1, 1}};
    OK(bitanim_pose_rest(arm, pose, len));
    OK(bitanim_pose_set_joint(arm, pose, len, ELBOW, &elbow));
    return pose;
}

static void a_palette_has_its_skins_order_and_binds(void) {
    const BitanimClips *arm = load_clips("arm.blob");
    float model[64], full[32], rows[24];
    OK(bitanim_model_matrices(arm, bent_pose(arm), sizes(arm).pose_len, model, 64));
    BitanimPalette palette = {.size = sizeof palette, .skin = SLEEVE};
    CHECK(bitanim_palette_len(arm, &palette) == 32);
    OK(bitanim_palette_matrices(arm, &palette, model, 64, full, 32));
    AT(&full[12], 2, 0, 0); // The mesh's origin, turned about the elbow.
    AT(&full[28], 0, 0, 0);
    REFUSED(TOO_SMALL, bitanim_palette_matrices(arm, &palette, model, 64, full, 31));
    REFUSED(TOO_SMALL, bitanim_palette_matrices(arm, &palette, model, 63, full, 32));

    palette.form = BITANIM_MATRIX_FORM_ROWS;
    CHECK(bitanim_palette_len(arm, &palette) == 24);
    OK(bitanim_palette_matrices(arm, &palette, model, 64, rows, 24));
    for (int i = 0; i < 24; i++) CHECK(rows[i] == full[i / 12 * 16 + i % 4 * 4 + i % 12 / 4]);

    palette.skin = BITANIM_NONE;
    CHECK(bitanim_palette_len(arm, &palette) == 48);
    palette.form = 2;
    REFUSED(BAD_VALUE, bitanim_palette_matrices(arm, &palette, model, 64, full, 32));
    palette.skin = 2;
    REFUSED(BAD_ID, bitanim_palette_matrices(arm, &palette, model, 64, full, 32));
    CHECK(bitanim_palette_len(arm, &palette) == 0 && bitanim_palette_len(arm, NULL) == 0);
}

static void a_node_follows_its_joint(void) {
    const BitanimClips *arm = load_clips("arm.blob");
    size_t len = sizes(arm).pose_len;
    float *pose = bent_pose(arm), model[64], matrix[16];
    OK(bitanim_model_matrices(arm, pose, len, model, 64));
    OK(bitanim_node_matrix(arm, model, 64, SWORD, matrix, 16));
    AT(&matrix[12], 1, 2, 0.5);
    OK(bitanim_pose_node_matrix(arm, pose, len, ELBOW, matrix, 16));
    AT(&matrix[12], 1, 1, 0);
    OK(bitanim_pose_node_matrix(arm, pose, len, SWORD, matrix, 16));
    AT(&matrix[12], 1, 2, 0.5);
    REFUSED(BAD_ID, bitanim_node_matrix(arm, model, 64, 5, matrix, 16));
    REFUSED(BAD_ID, bitanim_pose_node_matrix(arm, pose, len, 5, matrix, 16));
    REFUSED(TOO_SMALL, bitanim_node_matrix(arm, model, 63, SWORD, matrix, 16));
}

static void a_joint_that_is_left_out_stays_at_rest(void) {
    const BitanimClips *arm = load_clips("arm.blob");
    size_t size = bitanim_detail_size(arm, SLEEVE);
    void *detail = take_zeroed(size);
    float model[64], skinning[32];
    static const BitanimId elbow = ELBOW, tail = 4, many[BITANIM_MAX_LEFT_OUT + 1];
    BitanimPalette far = {sizeof far, SLEEVE, BITANIM_MATRIX_FORM_FULL, detail, size};
    OK(bitanim_model_matrices(arm, bent_pose(arm), sizes(arm).pose_len, model, 64));
    REFUSED(TOO_SMALL, bitanim_detail_init(detail, size - 1, arm, SLEEVE, &elbow, 1));
    REFUSED(BAD_ID, bitanim_detail_init(detail, size, arm, SLEEVE, &tail, 1));
    REFUSED(BAD_SIZE, bitanim_detail_init(detail, size, arm, SLEEVE, many, BITANIM_MAX_LEFT_OUT + 1));
    REFUSED(WRONG_SKELETON, bitanim_palette_matrices(arm, &far, model, 64, skinning, 32));
    OK(bitanim_detail_init(detail, size, arm, SLEEVE, &elbow, 1));
    OK(bitanim_palette_matrices(arm, &far, model, 64, skinning, 32));
    AT(&skinning[0], 1, 0, 0);
    AT(&skinning[12], 0, 0, 0);
    CHECK(bitanim_detail_size(arm, 2) == 0);
}

static void one_call_gives_what_three_do(void) {
    Character it = hero();
    const BitanimClips *clips;
    OK(bitanim_machine_clips(it.machine, &clips));
    size_t len = sizes(clips).pose_len, all = sizes(clips).matrices_len;
    float *pose = floats(len), *kept = floats(len), *model = floats(all);
    float *slow = floats(all), *quick = floats(all);
    OK(bitanim_tick(it.instance, it.scratch, 0.3f, NULL, NULL));
    OK(bitanim_pose(it.instance, it.scratch, pose, len));
    OK(bitanim_model_matrices(clips, pose, len, model, all));

    SIZED(BitanimPalette, palette);
    for (uint32_t form = BITANIM_MATRIX_FORM_FULL; form <= BITANIM_MATRIX_FORM_ROWS; form++) {
        palette.form = form;
        size_t out = bitanim_palette_len(clips, &palette);
        OK(bitanim_palette_matrices(clips, &palette, model, all, slow, out));
        OK(bitanim_matrices(it.instance, it.scratch, &palette, quick, out, kept, len));
        CHECK(memcmp(slow, quick, out * sizeof *slow) == 0);
        CHECK(memcmp(pose, kept, len * sizeof *pose) == 0);
        REFUSED(TOO_SMALL, bitanim_matrices(it.instance, it.scratch, &palette, quick, out - 1, NULL, 0));
    }

    BitanimId spine;
    OK(bitanim_find_joint(clips, "Spine", &spine));
    palette.detail_size = bitanim_detail_size(clips, 0);
    void *detail = take(palette.detail_size);
    palette.detail = detail;
    OK(bitanim_detail_init(detail, palette.detail_size, clips, 0, &spine, 1));
    OK(bitanim_matrices(it.instance, it.scratch, &palette, quick, all, kept, len));
    for (size_t i = 0; i < 12; i++) NEAR(quick[12 * spine + i], slow[12 * (spine - 1) + i]);

    REFUSED(TOO_SMALL, bitanim_matrices(it.instance, it.scratch, &palette, quick, all, kept, len - 1));
    REFUSED(OVERLAP, bitanim_matrices(it.instance, it.scratch, &palette, kept, all, kept, len));
    REFUSED(NO_CLIPS, bitanim_matrices(door().instance, it.scratch, &palette, quick, all, NULL, 0));
}

void test_drawing(void) {
    skins_and_nodes_describe_themselves();
    a_palette_has_its_skins_order_and_binds();
    a_node_follows_its_joint();
    a_joint_that_is_left_out_stays_at_rest();
    one_call_gives_what_three_do();
}
