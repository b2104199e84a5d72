// Calls every function of the C API, and provokes every refusal.
#include <stdio.h>
#include <stdlib.h>

#include "support.h"

static int checks;
static void *blocks[512];
static size_t block_count;

void check(int holds, const char *text, const char *file, int line) {
    checks++;
    if (!holds) {
        fprintf(stderr, "%s:%d: failed: %s\n", file, line, text);
        exit(1);
    }
}

void expect(BitanimStatus found, BitanimStatus wanted, const char *text, const char *file,
            int line) {
    const char *message = bitanim_status_message(found);
    if (found != wanted) fprintf(stderr, "unexpected: %s\n", message);
    check(found == wanted && strcmp(message, bitanim_status_message(-1)) != 0, text, file, line);
}

void *take(size_t size) {
    if (block_count == sizeof blocks / sizeof *blocks) abort();
    return blocks[block_count++] = malloc(size);
}

void *take_zeroed(size_t size) { return memset(take(size), 0, size); }

float *floats(size_t len) { return take_zeroed(len * sizeof(float)); }

Blob read_blob(const char *path) {
    FILE *file = fopen(path, "rb");
    if (!file || fseek(file, 0, SEEK_END) != 0) abort();
    size_t size = (size_t)ftell(file);
    // At an odd address, since any must do.
    Blob blob = {(unsigned char *)take(size + 1) + 1, size};
    rewind(file);
    CHECK(fread(blob.data, 1, size, file) == size);
    fclose(file);
    return blob;
}

const BitanimClips *load_clips(const char *path) {
    const BitanimClips *clips = NULL;
    Blob blob = read_blob(path);
    size_t size = bitanim_clips_size();
    OK(bitanim_clips_load(take(size), size, blob.data, blob.size, &clips, NULL));
    return clips;
}

const BitanimMachine *load_machine(const char *path) {
    const BitanimMachine *machine = NULL;
    Blob blob = read_blob(path);
    size_t size = bitanim_machine_size();
    OK(bitanim_machine_load(take(size), size, blob.data, blob.size, &machine, NULL));
    return machine;
}

Character spawn(const BitanimMachine *machine, uint32_t flags) {
    Character made = {machine, NULL, NULL};
    size_t size = bitanim_instance_size(machine, flags);
    OK(bitanim_instance_init(take(size), size, machine, flags, &made.instance));
    size = bitanim_scratch_size(machine);
    OK(bitanim_scratch_init(take(size), size, machine, &made.scratch));
    return made;
}

Character door(void) {
    static const float durations[] = {1, 2};
    const BitanimMachine *machine = NULL;
    Blob blob = read_blob("door.blob");
    size_t size = bitanim_machine_size();
    OK(bitanim_machine_load_with_durations(take(size), size, blob.data, blob.size, durations, 2,
                                           &machine, NULL));
    return spawn(machine, 0);
}

Character hero(void) { return spawn(load_machine("hero.blob"), 0); }

BitanimId find(const BitanimMachine *machine, uint32_t kind, const char *name) {
    BitanimId id = BITANIM_NONE;
    OK(bitanim_find(machine, kind, name, &id));
    return id;
}

BitanimLayerInfo base_layer(const BitanimInstance *instance) {
    SIZED(BitanimLayerInfo, info);
    OK(bitanim_layer_info(instance, 0, &info));
    return info;
}

BitanimClipsInfo sizes(const BitanimClips *clips) {
    SIZED(BitanimClipsInfo, info);
    OK(bitanim_clips_info(clips, &info));
    return info;
}

int is_at(const float *point, double x, double y, double z) {
    return fabs(point[0] - x) + fabs(point[1] - y) + fabs(point[2] - z) < 0.003;
}

int is_text(BitanimText text, const char *wanted) {
    return text.size == strlen(wanted) && memcmp(text.data, wanted, text.size) == 0;
}

int main(void) {
    test_loading();
    test_ticking();
    test_crowds();
    test_poses();
    test_ik();
    test_drawing();
    test_snapshots();
    test_first_release();
    while (block_count > 0) free(blocks[--block_count]);
    printf("%d checks passed\n", checks);
    return 0;
}
