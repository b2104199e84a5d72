// A C host for the sample character, who walks, dashes and stops. Run it as `host hero.blob`.
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bitanim.h"
#include "hero.h"

static void fail(const char *what, const char *why) {
    fprintf(stderr, "%s: %s\n", what, why);
    exit(1);
}

static void check(BitanimStatus status) {
    if (status != BITANIM_OK) fail("error", bitanim_status_message(status));
}

// The library allocates nothing, so all of its memory comes from here. Nothing has a destructor.
static void *blocks[8];
static size_t block_count;

static void *take(size_t size) {
    void *block = block_count < sizeof blocks / sizeof *blocks ? malloc(size ? size : 1) : NULL;
    if (!block) fail("memory", "there is not enough");
    return blocks[block_count++] = block;
}

static const BitanimMachine *load(const char *path) {
    FILE *file = fopen(path, "rb");
    if (!file || fseek(file, 0, SEEK_END) != 0) fail(path, strerror(errno));
    long length = ftell(file);
    if (length < 0 || fseek(file, 0, SEEK_SET) != 0) fail(path, strerror(errno));
    void *blob = take((size_t)length); // The machine reads it in place, so it must last.
    size_t blob_size = fread(blob, 1, (size_t)length, file), size = bitanim_machine_size();
    if (ferror(file)) fail(path, strerror(errno));
    fclose(file);

    const BitanimMachine *machine;
    BitanimMessage why;
    if (bitanim_machine_load(take(size), size, blob, blob_size, &machine, &why) != BITANIM_OK) {
        fail(path, why.text);
    }
    return machine;
}

static void print_event(void *machine, const BitanimEvent *event) {
    BitanimText name;
    if (event->kind == BITANIM_EVENT_KIND_ENTER) {
        check(bitanim_name(machine, BITANIM_KIND_STATE, event->state, &name));
        printf("enter %.*s\n", (int)name.size, name.data);
    } else if (event->event != BITANIM_NONE && event->weight > 0.5f) {
        check(bitanim_name(machine, BITANIM_KIND_EVENT, event->event, &name));
        printf("  %.*s\n", (int)name.size, name.data);
    }
}

int main(int argc, char **argv) {
    const BitanimMachine *machine = load(argc > 1 ? argv[1] : "hero.blob");

    const BitanimClips *clips;
    BitanimClipsInfo sizes = {.size = sizeof sizes};
    BitanimId head;
    check(bitanim_machine_clips(machine, &clips));
    check(bitanim_clips_info(clips, &sizes));
    check(bitanim_find_joint(clips, "Head", &head));

    // One instance for each character, and one scratch space and pose for each thread.
    BitanimInstance *hero;
    BitanimScratch *scratch;
    size_t hero_size = bitanim_instance_size(machine, 0),
           scratch_size = bitanim_scratch_size(machine);
    check(bitanim_instance_init(take(hero_size), hero_size, machine, 0, &hero));
    check(bitanim_scratch_init(take(scratch_size), scratch_size, machine, &scratch));
    float *pose = take(sizes.pose_len * sizeof(float));
    BitanimPalette palette = {.size = sizeof palette, .skin = 0};
    size_t skinning_len = bitanim_palette_len(clips, &palette);
    float *skinning = take(skinning_len * sizeof(float));

    BitanimHooks hooks = {.size = sizeof hooks, .user = (void *)machine, .event = print_event};
    float travelled = 0;
    for (int frame = 0; frame < 240; frame++) {
        check(bitanim_set_float(hero, HERO_PARAM_SPEED, frame < 150 ? 1.4f : 0));
        if (frame == 90) check(bitanim_fire(hero, HERO_PARAM_DASH));

        BitanimRootMotion motion;
        check(bitanim_tick(hero, scratch, 1.0f / 60, &hooks, &motion));
        travelled += motion.translation[2];

        // A renderer would upload `skinning` here.
        check(bitanim_matrices(hero, scratch, &palette, skinning, skinning_len, pose, sizes.pose_len));
    }

    float hat[16];
    check(bitanim_joint_matrix(clips, pose, sizes.pose_len, head, hat, 16));
    printf("dashed %.1f m, and the head is %.1f m up\n", travelled, hat[13]);
    while (block_count > 0) free(blocks[--block_count]);
    return 0;
}
