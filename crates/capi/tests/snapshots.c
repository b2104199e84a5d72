// Raw and portable snapshots.
#include "support.h"

enum { POSE_LEN = 2048 };

// In an inertial transition, so that pose memory matters.
static Character attacking_hero(void) {
    Character it = hero();
    OK(bitanim_tick(it.instance, it.scratch, 0.3f, NULL, NULL));
    OK(bitanim_fire(it.instance, find(it.machine, BITANIM_KIND_PARAMETER, "attack")));
    OK(bitanim_tick(it.instance, it.scratch, 0.05f, NULL, NULL));
    return it;
}

static int look_alike(Character a, Character b) {
    static float first[POSE_LEN], second[POSE_LEN];
    OK(bitanim_pose(a.instance, a.scratch, first, POSE_LEN));
    OK(bitanim_pose(b.instance, b.scratch, second, POSE_LEN));
    return memcmp(first, second, sizeof first) == 0;
}

static void raw_snapshots_bring_back_the_same_bits(void) {
    Character it = attacking_hero(), twin = hero();
    size_t len = bitanim_raw_len(it.instance);
    uint32_t *raw = take(len * sizeof *raw);
    REFUSED(TOO_SMALL, bitanim_raw_save(it.instance, raw, len - 1));
    OK(bitanim_raw_save(it.instance, raw, len));
    REFUSED(TOO_SMALL, bitanim_raw_restore(twin.instance, raw, len - 1));
    REFUSED(WRONG_MACHINE, bitanim_raw_restore(door().instance, raw, len));
    REFUSED(WRONG_MACHINE,
            bitanim_raw_restore(spawn(it.machine, BITANIM_WITHOUT_POSE_MEMORY).instance, raw, len));
    CHECK(!look_alike(it, twin));
    OK(bitanim_raw_restore(twin.instance, raw, len));
    CHECK(look_alike(it, twin));

    size_t size = bitanim_instance_size(it.machine, 0);
    twin.instance = memcpy(take(size), it.instance, size);
    CHECK(look_alike(it, twin));
}

static void portable_snapshots_report_their_losses(void) {
    Character it = attacking_hero(), twin = hero();
    size_t room = bitanim_snapshot_size(it.machine), size = 0, count = 9;
    unsigned char *saved = take(room);
    BitanimLoss loss;
    BitanimText name;
    REFUSED(TOO_SMALL, bitanim_save(it.instance, saved, room - 1, &size));
    REFUSED(NULL, bitanim_save(it.instance, saved, room, NULL));
    OK(bitanim_save(it.instance, saved, room, &size));
    OK(bitanim_restore(twin.instance, saved, size, NULL, 0, &count));
    CHECK(count == 0 && look_alike(it, twin));

    OK(bitanim_restore(door().instance, saved, size, &loss, 1, &count));
    OK(bitanim_name_of_hash(it.machine, loss.name_hash, &name));
    CHECK(count > 1 && loss.kind == BITANIM_LOSS_KIND_PARAMETER && is_text(name, "speed"));
    REFUSED(UNKNOWN_NAME, bitanim_name_of_hash(it.machine, 0, &name));

    REFUSED(NULL, bitanim_restore(twin.instance, saved, size, NULL, 1, NULL));
    REFUSED(DAMAGED_SNAPSHOT, bitanim_restore(twin.instance, saved, size - 1, NULL, 0, NULL));
    REFUSED(NOT_A_SNAPSHOT, bitanim_restore(twin.instance, saved + 1, size - 1, NULL, 0, NULL));
    saved[4] ^= 0x40;
    REFUSED(SNAPSHOT_VERSION, bitanim_restore(twin.instance, saved, size, NULL, 0, NULL));
    CHECK(look_alike(it, twin));
}

void test_snapshots(void) {
    raw_snapshots_bring_back_the_same_bits();
    portable_snapshots_report_their_losses();
}
