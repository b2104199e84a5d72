// What a program that was built with the first release still does, with the sizes that it was told.
#include <stddef.h>

#include "support.h"

// On 64-bit targets, for tests/fixtures/format-1/everything.blob.
enum { INSTANCE = 5744, LEAN_INSTANCE = 400, SCRATCH = 6508, SNAPSHOT = 6670 };
enum { RAW_LEN = 1423, POSE_LEN = 256, CLIPS_INFO = 56, CLIP_INFO = 32 };
#ifdef WITH_STD
enum { MACHINE = 1120, CLIPS = 272 };
#else
enum { MACHINE = 1056, CLIPS = 240 };
#endif

static void its_storage_is_accepted(void) {
    Blob blob = read_blob("everything.blob");
    const BitanimClips *clips;
    Character it;
    OK(bitanim_clips_load(take(CLIPS), CLIPS, blob.data, blob.size, &clips, NULL));
    OK(bitanim_machine_load(take(MACHINE), MACHINE, blob.data, blob.size, &it.machine, NULL));
    OK(bitanim_scratch_init(take(SCRATCH), SCRATCH, it.machine, &it.scratch));
    uint32_t lean = BITANIM_WITHOUT_POSE_MEMORY;
    OK(bitanim_instance_init(take(LEAN_INSTANCE), LEAN_INSTANCE, it.machine, lean, &it.instance));
    void *storage = take(INSTANCE), *saved = take(SNAPSHOT);
    REFUSED(TOO_SMALL, bitanim_instance_init(storage, INSTANCE - 4, it.machine, 0, &it.instance));
    OK(bitanim_instance_init(storage, INSTANCE, it.machine, 0, &it.instance));

    OK(bitanim_set_float(it.instance, find(it.machine, BITANIM_KIND_PARAMETER, "speed"), 2));
    OK(bitanim_tick(it.instance, it.scratch, 0.1f, NULL, NULL));
    CHECK(base_layer(it.instance).state == find(it.machine, BITANIM_KIND_STATE, "Move"));
    OK(bitanim_pose(it.instance, it.scratch, floats(POSE_LEN), POSE_LEN));

    uint32_t *raw = take(RAW_LEN * sizeof *raw);
    OK(bitanim_raw_save(it.instance, raw, RAW_LEN));
    OK(bitanim_raw_restore(it.instance, raw, RAW_LEN));

    Character roomy = spawn(it.machine, 0);
    size_t size;
    OK(bitanim_save(it.instance, saved, SNAPSHOT, &size));
    OK(bitanim_restore(roomy.instance, saved, size, NULL, 0, NULL));
    OK(bitanim_save(roomy.instance, saved, SNAPSHOT, &size));
    OK(bitanim_restore(it.instance, saved, size, NULL, 0, NULL));
    CHECK(base_layer(it.instance).seconds_in_state == 0.1f);

    size = bitanim_raw_len(roomy.instance);
    raw = take(size * sizeof *raw);
    OK(bitanim_raw_save(roomy.instance, raw, size));
    CHECK(size > RAW_LEN && bitanim_raw_restore(it.instance, raw, size) != BITANIM_OK);
    OK(bitanim_tick(it.instance, it.scratch, 0.1f, NULL, NULL));
}

// Each struct is in a block of just its old size, and is used twice.
static void its_structs_are_filled_and_not_overrun(void) {
    const BitanimClips *face = load_clips("face.blob");
    size_t *clips = take(CLIPS_INFO), *clip = take(CLIP_INFO);
    *clips = CLIPS_INFO;
    *clip = CLIP_INFO;
    for (int use = 0; use < 2; use++) {
        OK(bitanim_clips_info(face, (void *)clips));
        OK(bitanim_clip_info(face, 0, (void *)clip));
    }
    float duration;
    memcpy(&duration, (char *)clip + 24, sizeof duration);
    CHECK(*clips == CLIPS_INFO && clips[6] == 1 && *clip == CLIP_INFO && duration == 1);
    CHECK(offsetof(BitanimEvent, count) == 24 && sizeof(BitanimHooks) == 64);
    *clip = CLIP_INFO - 8;
    REFUSED(BAD_SIZE, bitanim_clip_info(face, 0, (void *)clip));
}

void test_first_release(void) {
    its_storage_is_accepted();
    its_structs_are_filled_and_not_overrun();
}
