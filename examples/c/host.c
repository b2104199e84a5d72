// A C host for the sample character, who walks, dashes and stops. Run it as `host hero.blob`.
#include <stdio.h>
#include <stdlib.h>

#include "bitanim.h"
#include "hero.h"

static void check(BitanimStatus status) {
    if (status == BITANIM_OK) return;
    fprintf(stderr, "error: %s\n", bitanim_status_message(status));
    exit(1);
}

// The library allocates nothing, so all of its memory comes from here.
static void *take(size_t size) {
    static uint64_t arena[32 * 1024];
    static size_t used;
    size_t start = used;
    used += (size + sizeof *arena - 1) / sizeof *arena;
    if (used > sizeof arena / sizeof *arena) check(BITANIM_ERROR_TOO_SMALL);
    return &arena[start];
}

static const BitanimMachine *load(const char *path) {
    static char blob[256 * 1024]; // The machine reads it in place, so it must last.
    FILE *file = fopen(path, "rb");
    if (!file) {
        perror(path);
        exit(1);
    }
    size_t blob_size = fread(blob, 1, sizeof blob, file), size = bitanim_machine_size();
    fclose(file);

    const BitanimMachine *machine;
    BitanimMessage why;
    if (bitanim_machine_load(take(size), size, blob, blob_size, &machine, &why) != BITANIM_OK) {
        fprintf(stderr, "%s: %s\n", path, why.text);
        exit(1);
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
    float *model = take(sizes.matrices_len * sizeof(float));

    BitanimHooks hooks = {.size = sizeof hooks, .user = (void *)machine, .event = print_event};
    float travelled = 0;
    for (int frame = 0; frame < 240; frame++) {
        check(bitanim_set_float(hero, HERO_PARAM_SPEED, frame < 150 ? 1.4f : 0));
        if (frame == 90) check(bitanim_fire(hero, HERO_PARAM_DASH));

        BitanimRootMotion motion;
        check(bitanim_tick(hero, scratch, 1.0f / 60, &hooks, &motion));
        travelled += motion.translation[2];

        check(bitanim_pose(hero, scratch, pose, sizes.pose_len));
        check(bitanim_model_matrices(clips, pose, sizes.pose_len, model, sizes.matrices_len));
    }
    printf("dashed %.1f m, and the head is %.1f m up\n", travelled, model[16 * head + 13]);
    return 0;
}
