// Many instances in one call.
#include "support.h"

enum { COUNT = 3 };

static void count_event(void *user, const BitanimEvent *event) {
    (void)event;
    ++*(int *)user;
}

static uint32_t *raw_copy(const BitanimInstance *instance) {
    size_t len = bitanim_raw_len(instance);
    uint32_t *raw = take(len * sizeof *raw);
    OK(bitanim_raw_save(instance, raw, len));
    return raw;
}

static void a_crowd_does_what_a_loop_does(void) {
    Character it = hero();
    BitanimInstance *crowd[COUNT], *twins[COUNT];
    for (int i = 0; i < COUNT; i++) {
        crowd[i] = spawn(it.machine, 0).instance;
        twins[i] = spawn(it.machine, 0).instance;
    }
    BitanimId speed = find(it.machine, BITANIM_KIND_PARAMETER, "speed"),
              dash = find(it.machine, BITANIM_KIND_PARAMETER, "dash");
    const float speeds[COUNT] = {0, 2, 3};
    const BitanimBool dashes[COUNT] = {0, 0, 1};
    int events[COUNT] = {0};
    void *users[COUNT] = {&events[0], &events[1], &events[2]};
    BitanimRootMotion motions[COUNT], motion;
    BitanimHooks hooks = {.size = sizeof hooks, .event = count_event};
    OK(bitanim_crowd_set_float(crowd, COUNT, speed, speeds));
    OK(bitanim_crowd_fire(crowd, COUNT, dash, dashes));
    OK(bitanim_crowd_tick(crowd, COUNT, it.scratch, 0.4f, &hooks, users, motions));

    for (int i = 0; i < COUNT; i++) {
        int twin_events = 0;
        hooks.user = &twin_events;
        OK(bitanim_set_float(twins[i], speed, speeds[i]));
        if (dashes[i]) OK(bitanim_fire(twins[i], dash));
        OK(bitanim_tick(twins[i], it.scratch, 0.4f, &hooks, &motion));
        CHECK(twin_events == events[i] && memcmp(&motion, &motions[i], sizeof motion) == 0);
        size_t size = bitanim_raw_len(twins[i]) * sizeof(uint32_t);
        CHECK(memcmp(raw_copy(crowd[i]), raw_copy(twins[i]), size) == 0);
    }
    CHECK(events[0] < events[2] && motions[2].translation[2] > 0.1f);

    BitanimInstance *with_scratch[] = {crowd[0], (void *)it.scratch};
    REFUSED(OVERLAP, bitanim_crowd_tick(with_scratch, 2, it.scratch, 0, NULL, NULL, NULL));
    REFUSED(OVERLAP, bitanim_crowd_tick(crowd, COUNT, it.scratch, 0, NULL, NULL, (void *)crowd[2]));
    REFUSED(NULL, bitanim_crowd_tick(crowd, COUNT, NULL, 0, NULL, NULL, NULL));
}

static void a_refused_crowd_is_unchanged(void) {
    Character it = door();
    BitanimInstance *doors[] = {it.instance, spawn(it.machine, 0).instance};
    const int32_t knocks[] = {4, 5};
    const BitanimBool locks[] = {0, 1}, not_bools[] = {1, 2};
    int32_t knocked;
    BitanimBool locked;
    OK(bitanim_crowd_set_int(doors, 2, KNOCKS, knocks));
    OK(bitanim_crowd_set_bool(doors, 2, LOCKED, locks));
    OK(bitanim_get_int(doors[1], KNOCKS, &knocked));
    OK(bitanim_get_bool(doors[1], LOCKED, &locked));
    CHECK(knocked == 5 && locked);
    OK(bitanim_crowd_tick(NULL, 0, NULL, 0, NULL, NULL, NULL));

    const uint32_t *before = raw_copy(it.instance);
    const float pushes[] = {1, NAN};
    BitanimInstance *mixed[] = {it.instance, door().instance}, *gap[] = {it.instance, NULL};
    REFUSED(NOT_FINITE, bitanim_crowd_set_float(doors, 2, PUSH, pushes));
    REFUSED(BAD_VALUE, bitanim_crowd_set_bool(doors, 2, LOCKED, not_bools));
    REFUSED(WRONG_TYPE, bitanim_crowd_fire(doors, 1, LOCKED, locks));
    REFUSED(NULL, bitanim_crowd_set_int(doors, 2, KNOCKS, NULL));
    REFUSED(BAD_TIME, bitanim_crowd_tick(doors, 2, NULL, -1, NULL, NULL, NULL));
    REFUSED(WRONG_MACHINE, bitanim_crowd_tick(mixed, 2, NULL, 1, NULL, NULL, NULL));
    REFUSED(NULL, bitanim_crowd_tick(gap, 2, NULL, 1, NULL, NULL, NULL));
    size_t size = bitanim_raw_len(it.instance) * sizeof(uint32_t);
    CHECK(memcmp(before, raw_copy(it.instance), size) == 0);
}

static void steer_the_crowd(void *user, BitanimInstance *lent, BitanimId state, float dt) {
    BitanimInstance **doors = user;
    const int32_t knocks[] = {1, 1};
    (void)state, (void)dt;
    REFUSED(BUSY, bitanim_crowd_set_int(doors, 2, KNOCKS, knocks));
    REFUSED(BUSY, bitanim_crowd_set_int(&lent, 1, KNOCKS, knocks));
    OK(bitanim_set_int(lent, KNOCKS, 7));
}

static void a_hook_holds_only_its_own_instance(void) {
    Character it = door();
    BitanimInstance *doors[] = {it.instance, spawn(it.machine, 0).instance};
    BitanimHooks hooks = {.size = sizeof hooks, .user = doors, .update = steer_the_crowd};
    int32_t knocks;
    OK(bitanim_crowd_tick(doors, 2, NULL, 0.1f, &hooks, NULL, NULL));
    OK(bitanim_get_int(doors[1], KNOCKS, &knocks));
    CHECK(knocks == 7);
}

void test_crowds(void) {
    a_crowd_does_what_a_loop_does();
    a_refused_crowd_is_unchanged();
    a_hook_holds_only_its_own_instance();
}
