// Loading, storage, handles and names.
#include "support.h"

static void bad_storage_is_refused(void) {
    Blob blob = read_blob("hero.blob");
    size_t size = bitanim_machine_size();
    char *storage = take_zeroed(size + 8);
    const BitanimMachine *machine = NULL;
    BitanimMessage why;
    CHECK(bitanim_alignment() == BITANIM_ALIGNMENT);
    REFUSED(NULL, bitanim_machine_load(NULL, size, blob.data, blob.size, &machine, NULL));
    REFUSED(NULL, bitanim_machine_load(storage, size, NULL, blob.size, &machine, NULL));
    REFUSED(NULL, bitanim_machine_load(storage, size, blob.data, blob.size, NULL, NULL));
    REFUSED(BAD_SIZE, bitanim_machine_load(storage, size, blob.data, SIZE_MAX, &machine, NULL));
    REFUSED(MISALIGNED,
            bitanim_machine_load(storage + 4, size, blob.data, blob.size, &machine, NULL));
    REFUSED(OVERLAP,
            bitanim_machine_load(blob.data + 7, size, blob.data, blob.size, &machine, NULL));
    REFUSED(TOO_SMALL,
            bitanim_machine_load(storage, size - 1, blob.data, blob.size, &machine, &why));
    CHECK(strcmp(why.text, bitanim_status_message(BITANIM_ERROR_TOO_SMALL)) == 0);
    CHECK(machine == NULL);

    uint32_t count;
    const BitanimMachine *never_loaded = (const void *)storage;
    REFUSED(BAD_HANDLE, bitanim_count(never_loaded, BITANIM_KIND_LAYER, &count));
    REFUSED(BAD_HANDLE, bitanim_count((const void *)load_clips("clips.blob"), 0, &count));
    REFUSED(BAD_HANDLE, bitanim_reset((void *)storage));
    REFUSED(BAD_HANDLE, bitanim_tick(hero().instance, (void *)storage, 0, NULL, NULL));
    REFUSED(NULL, bitanim_count(NULL, BITANIM_KIND_LAYER, &count));
    CHECK(bitanim_instance_size(never_loaded, 0) == 0 && bitanim_scratch_size(NULL) == 0);
    CHECK(bitanim_snapshot_size(NULL) == 0 && bitanim_raw_len(NULL) == 0);
}

static void bad_blobs_are_refused(void) {
    Blob blob = read_blob("door.blob"), clips = read_blob("clips.blob");
    size_t size = bitanim_machine_size();
    void *storage = take(size);
    const BitanimMachine *machine;
    const BitanimClips *set;
    BitanimMessage why;
    const float negative[] = {1, -1};
    REFUSED(NOT_A_BLOB, bitanim_machine_load(storage, size, "this is some other kind of file", 31,
                                             &machine, NULL));
    REFUSED(DAMAGED_BLOB,
            bitanim_machine_load(storage, size, blob.data, blob.size - 1, &machine, &why));
    CHECK(strstr(why.text, "cut short") != NULL);
    REFUSED(MISSING_DURATION,
            bitanim_machine_load(storage, size, blob.data, blob.size, &machine, &why));
    CHECK(strstr(why.text, "clip 1") != NULL);
    REFUSED(BAD_DURATION, bitanim_machine_load_with_durations(storage, size, blob.data, blob.size,
                                                              negative, 2, &machine, NULL));
    REFUSED(NO_MACHINE,
            bitanim_machine_load(storage, size, clips.data, clips.size, &machine, NULL));
    REFUSED(NO_CLIPS, bitanim_clips_load(storage, size, blob.data, blob.size, &set, NULL));
    blob.data[4] ^= 0x40;
    REFUSED(BLOB_VERSION,
            bitanim_machine_load(storage, size, blob.data, blob.size, &machine, NULL));
}

static void clips_can_be_shared_and_names_stripped(void) {
    Blob blob = read_blob("bare.blob");
    size_t size = bitanim_machine_size();
    void *storage = take(size);
    const BitanimMachine *machine;
    const BitanimClips *own;
    BitanimText name;
    BitanimId joint, root;
    REFUSED(NO_CLIPS, bitanim_machine_clips(load_machine("bare.blob"), &own));
    OK(bitanim_machine_load_with_clips(storage, size, blob.data, blob.size,
                                       load_clips("clips.blob"), &machine, NULL));
    REFUSED(WRONG_CLIPS, bitanim_machine_load_with_clips(storage, size, blob.data, blob.size,
                                                         load_clips("face.blob"), &machine, NULL));
    OK(bitanim_machine_clips(machine, &own));
    OK(bitanim_find_joint(own, "Root", &root));
    REFUSED(OVERLAP, bitanim_find_joint(own, "Root", storage));
    OK(bitanim_machine_load_with_clips(take(size), size, blob.data, blob.size, own, &machine, NULL));
    OK(bitanim_root_motion_joint(machine, &joint));
    CHECK(joint == root);
    OK(bitanim_name(machine, BITANIM_KIND_STATE, find(machine, BITANIM_KIND_STATE, "Dash"), &name));
    CHECK(is_text(name, ""));
}

static void instances_and_scratch_check_their_storage(void) {
    const BitanimMachine *machine = load_machine("hero.blob");
    size_t size = bitanim_instance_size(machine, 0), scratch_size = bitanim_scratch_size(machine);
    char *storage = take(size + scratch_size);
    BitanimInstance *instance;
    BitanimScratch *scratch;
    CHECK(bitanim_instance_size(machine, BITANIM_WITHOUT_POSE_MEMORY) < size);
    REFUSED(BAD_VALUE, bitanim_instance_init(storage, size, machine, 2, &instance));
    REFUSED(TOO_SMALL, bitanim_instance_init(storage, size - 1, machine, 0, &instance));
    REFUSED(MISALIGNED, bitanim_instance_init(storage + 1, size, machine, 0, &instance));
    REFUSED(OVERLAP, bitanim_instance_init((void *)machine, size, machine, 0, &instance));
    REFUSED(TOO_SMALL, bitanim_scratch_init(storage, scratch_size - 1, machine, &scratch));
    OK(bitanim_instance_init(storage, size, machine, 0, &instance));
    REFUSED(NULL, bitanim_tick(instance, NULL, 0, NULL, NULL));
    REFUSED(TOO_SMALL, bitanim_tick(instance, door().scratch, 0, NULL, NULL));
}

static void names_and_ids_agree(void) {
    const BitanimMachine *machine = door().machine;
    const char *names[] = {"Base", "Open", "locked", "swing", "creak", "has_key"};
    const uint32_t counts[] = {1, 2, 4, 2, 2, 1};
    uint32_t count;
    BitanimId id;
    BitanimText name;
    for (uint32_t kind = BITANIM_KIND_LAYER; kind <= BITANIM_KIND_GUARD; kind++) {
        OK(bitanim_count(machine, kind, &count));
        OK(bitanim_name(machine, kind, find(machine, kind, names[kind]), &name));
        CHECK(count == counts[kind] && is_text(name, names[kind]));
        REFUSED(BAD_ID, bitanim_name(machine, kind, count, &name));
        REFUSED(BAD_ID, bitanim_name(machine, kind, 0x10000, &name));
        REFUSED(UNKNOWN_NAME, bitanim_find(machine, kind, "window", &id));
    }
    REFUSED(BAD_VALUE, bitanim_count(machine, 6, &count));
    REFUSED(NOT_UTF8, bitanim_find(machine, BITANIM_KIND_STATE, "\xff", &id));
    REFUSED(NULL, bitanim_find(machine, BITANIM_KIND_STATE, NULL, &id));

    BitanimParameterType type;
    float seconds;
    OK(bitanim_parameter_type(machine, USE, &type));
    OK(bitanim_clip_duration(machine, SWING, &seconds));
    CHECK(type == BITANIM_PARAMETER_TYPE_TRIGGER && seconds == 2);
    REFUSED(BAD_ID, bitanim_parameter_type(machine, 4, &type));
    REFUSED(BAD_ID, bitanim_clip_duration(machine, 2, &seconds));

    machine = load_machine("hero.blob");
    OK(bitanim_find_state(machine, 1, "Punch", &id));
    OK(bitanim_state_layer(machine, id, &id));
    CHECK(id == 1);
    REFUSED(BAD_ID, bitanim_find_state(machine, 9, "Punch", &id));
    REFUSED(BAD_ID, bitanim_state_layer(machine, BITANIM_NONE, &id));
}

void test_loading(void) {
    bad_storage_is_refused();
    bad_blobs_are_refused();
    clips_can_be_shared_and_names_stripped();
    instances_and_scratch_check_their_storage();
    names_and_ids_agree();
}
