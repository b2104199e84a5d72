// Parameters, ticks, hooks and events.
#include "support.h"

static void parameters_keep_their_values(void) {
    BitanimInstance *instance = door().instance;
    float push;
    int32_t knocks;
    BitanimBool locked, pending;
    OK(bitanim_set_float(instance, PUSH, 2.5f));
    OK(bitanim_set_int(instance, KNOCKS, -3));
    OK(bitanim_set_bool(instance, LOCKED, 1));
    OK(bitanim_fire(instance, USE));
    REFUSED(NOT_FINITE, bitanim_set_float(instance, PUSH, NAN));
    REFUSED(WRONG_TYPE, bitanim_set_float(instance, KNOCKS, 1));
    REFUSED(BAD_ID, bitanim_set_float(instance, 0x10000 + PUSH, 1));
    REFUSED(BAD_VALUE, bitanim_set_bool(instance, LOCKED, 256));
    REFUSED(BAD_TIME, bitanim_tick(instance, NULL, -1, NULL, NULL));
    REFUSED(NULL, bitanim_get_float(instance, PUSH, NULL));
    REFUSED(MISALIGNED, bitanim_get_float(instance, PUSH, (void *)((char *)take(8) + 1)));
    REFUSED(OVERLAP, bitanim_get_float(instance, PUSH, (void *)instance));
    OK(bitanim_get_float(instance, PUSH, &push));
    OK(bitanim_get_int(instance, KNOCKS, &knocks));
    OK(bitanim_get_bool(instance, LOCKED, &locked));
    OK(bitanim_is_pending(instance, USE, &pending));
    CHECK(push == 2.5f && knocks == -3 && locked == 1 && pending == 1);
    OK(bitanim_cancel(instance, USE));
    OK(bitanim_is_pending(instance, USE, &pending));
    OK(bitanim_reset(instance));
    OK(bitanim_get_float(instance, PUSH, &push));
    CHECK(pending == 0 && push == 0);
}

static void layers_report_what_they_play(void) {
    BitanimInstance *instance = door().instance;
    SIZED(BitanimPlayingClip, clip);
    OK(bitanim_tick(instance, NULL, 0, NULL, NULL));
    CHECK(base_layer(instance).previous_state == BITANIM_NONE &&
          base_layer(instance).fade_progress == -1);
    REFUSED(BAD_TIME, bitanim_play(instance, OPEN, INFINITY));
    REFUSED(BAD_ID, bitanim_play(instance, 2, 0));
    OK(bitanim_play(instance, OPEN, 2));
    OK(bitanim_tick(instance, NULL, 0.5f, NULL, NULL));
    BitanimLayerInfo layer = base_layer(instance);
    CHECK(layer.state == OPEN && layer.previous_state == SHUT && layer.clip_count == 2);
    CHECK(layer.fade_progress == 0.25f && layer.phase == 0.25f && layer.cycles_played == 0.25f);
    CHECK(layer.seconds_in_state == 0.5f && layer.weight == 1 && !layer.is_finished);
    OK(bitanim_playing_clip(instance, 0, 1, &clip));
    CHECK(clip.state == OPEN && clip.clip == SWING && clip.frame == 1 && clip.weight == 0.25f);
    CHECK(clip.time == 0.5f && clip.precise_time == 0.5);
    REFUSED(BAD_ID, bitanim_playing_clip(instance, 0, 2, &clip));
    REFUSED(BAD_ID, bitanim_layer_info(instance, 1, &layer));
    layer.size = 0;
    REFUSED(BAD_SIZE, bitanim_layer_info(instance, 0, &layer));

    REFUSED(BAD_ID, bitanim_finish(instance, 1));
    OK(bitanim_finish(instance, 0));
    OK(bitanim_tick(instance, NULL, 0, NULL, NULL));
    CHECK(base_layer(instance).state == SHUT);
    REFUSED(BAD_ID, bitanim_start_in(instance, 2));
    OK(bitanim_start_in(instance, OPEN));
    OK(bitanim_tick(instance, NULL, 0, NULL, NULL));
    CHECK(base_layer(instance).state == OPEN);
}

typedef struct {
    Character door;
    BitanimInstance *lent;
    BitanimEvent last;
    char log[32];
} Game;

static void note(void *user, char letter) {
    Game *game = user;
    game->log[strlen(game->log)] = letter;
    REFUSED(BUSY, bitanim_fire(game->door.instance, USE));
    REFUSED(BUSY, bitanim_tick(game->door.instance, NULL, 0, NULL, NULL));
    REFUSED(BUSY, bitanim_reset(game->door.instance));
    BitanimBool locked;
    REFUSED(BUSY, bitanim_get_bool(game->door.instance, LOCKED, &locked));
}

static void on_update(void *user, BitanimInstance *instance, BitanimId state, float dt) {
    note(user, 'U');
    ((Game *)user)->lent = instance;
    CHECK(state == SHUT && dt == 0.75f);
    OK(bitanim_fire(instance, USE));
    OK(bitanim_set_int(instance, KNOCKS, 3));
    REFUSED(BUSY, bitanim_tick(instance, NULL, 0, NULL, NULL));
    REFUSED(BUSY, bitanim_reset(instance));
}

static BitanimBool on_guard(void *user, const BitanimInstance *instance, BitanimId guard) {
    int32_t knocks = 0;
    note(user, 'G');
    OK(bitanim_get_int(instance, KNOCKS, &knocks));
    REFUSED(BUSY, bitanim_fire((BitanimInstance *)instance, USE));
    return guard == 0 && knocks == 3;
}

static void on_leave(void *user, BitanimInstance *instance, BitanimId state) {
    note(user, 'X');
    CHECK(state == SHUT && base_layer(instance).state == SHUT);
}

static void on_transition(void *user, BitanimInstance *instance, BitanimId from, BitanimId to) {
    note(user, 'T');
    CHECK(from == SHUT && to == OPEN);
    OK(bitanim_play(instance, SHUT, 0));
}

static void on_enter(void *user, BitanimInstance *instance, BitanimId state) {
    note(user, 'N');
    CHECK(base_layer(instance).state == state);
}

static void on_event(void *user, const BitanimEvent *event) { ((Game *)user)->last = *event; }

static void on_any_event(void *user, const BitanimEvent *event) {
    note(user, (char)('0' + event->kind));
}

static void hooks_steer_through_their_own_handle(void) {
    Game game = {.door = door()};
    BitanimHooks hooks = {sizeof hooks, &game,         on_event, on_update,
                          on_leave,     on_transition, on_enter, on_guard};
    OK(bitanim_tick(game.door.instance, NULL, 0.75f, &hooks, NULL));
    CHECK(strcmp(game.log, "NUGXTN") == 0);
    CHECK(game.last.kind == BITANIM_EVENT_KIND_CLIP && game.last.state == OPEN &&
          game.last.clip == SWING);
    CHECK(game.last.event == find(game.door.machine, BITANIM_KIND_EVENT, "creak"));
    CHECK(game.last.layer == 0 && game.last.count == 1 && game.last.weight == 0.75f);
    REFUSED(BAD_HANDLE, bitanim_fire(game.lent, USE));

    BitanimHooks listener = {.size = sizeof listener, .user = &game, .event = on_any_event};
    OK(bitanim_tick(game.door.instance, NULL, 0, &listener, NULL));
    OK(bitanim_play(game.door.instance, OPEN, 0));
    OK(bitanim_tick(game.door.instance, NULL, 0, &listener, NULL));
    CHECK(strcmp(game.log, "NUGXTN10102") == 0);
    listener.size += 8;
    REFUSED(BAD_SIZE, bitanim_tick(game.door.instance, NULL, 0, &listener, NULL));
}

static void tick_another(void *user, const BitanimEvent *event) {
    const Character *pair = user;
    (void)event;
    REFUSED(BUSY, bitanim_tick(pair[1].instance, pair[0].scratch, 0.25f, NULL, NULL));
    OK(bitanim_tick(pair[1].instance, pair[1].scratch, 0.25f, NULL, NULL));
}

static void a_hook_may_tick_another_character_in_other_scratch(void) {
    Character pair[] = {hero(), hero()};
    BitanimHooks hooks = {.size = sizeof hooks, .user = pair, .event = tick_another};
    OK(bitanim_tick(pair[0].instance, pair[0].scratch, 0, &hooks, NULL));
    CHECK(base_layer(pair[1].instance).seconds_in_state > 0);
}

static void a_dash_moves_the_character(void) {
    Character it = hero();
    BitanimRootMotion motion;
    OK(bitanim_start_in(it.instance, find(it.machine, BITANIM_KIND_STATE, "Dash")));
    OK(bitanim_tick(it.instance, it.scratch, 2, NULL, &motion));
    CHECK(fabs(motion.translation[2]) > 1 && motion.translation[1] == 0);
    OK(bitanim_tick(door().instance, NULL, 2, NULL, &motion));
    CHECK(motion.translation[2] == 0 && motion.rotation[3] == 1);
}

// Keeps each layer's last event of each kind.
static void sort_event(void *user, const BitanimEvent *event) {
    ((BitanimEvent(*)[4])user)[event->layer][event->kind] = *event;
}

static void the_arm_follows_edition_2(void) {
    Character it = spawn(load_machine("arm.blob"), 0);
    BitanimEvent last[2][4] = {0};
    BitanimHooks hooks = {.size = sizeof hooks, .user = last, .event = sort_event};
    BitanimId effort = find(it.machine, BITANIM_KIND_PARAMETER, "effort"),
              lift = find(it.machine, BITANIM_KIND_PARAMETER, "lift");
    BitanimRootMotion motion;
    uint32_t edition, door_edition;
    float smoothed;
    OK(bitanim_edition(it.machine, &edition));
    OK(bitanim_edition(door().machine, &door_edition));
    CHECK(edition == 2 && door_edition == 1);
    OK(bitanim_tick(it.instance, it.scratch, 0, &hooks, NULL));
    CHECK(last[0][BITANIM_EVENT_KIND_ENTER].transition == BITANIM_NONE);

    OK(bitanim_set_float(it.instance, effort, 8));
    OK(bitanim_fire(it.instance, lift));
    OK(bitanim_tick(it.instance, it.scratch, 0.5f, &hooks, &motion));
    CHECK(last[0][BITANIM_EVENT_KIND_ENTER].transition == 1);
    AT(motion.translation, 0, 1, 0);
    CHECK(last[1][BITANIM_EVENT_KIND_CLIP].weight == 1);
    CHECK(last[1][BITANIM_EVENT_KIND_CLIP].strength == 0.25f);
    OK(bitanim_get_smoothed(it.instance, effort, &smoothed));
    NEAR(smoothed, 4);
    REFUSED(WRONG_TYPE, bitanim_get_smoothed(it.instance, lift, &smoothed));
}

void test_ticking(void) {
    parameters_keep_their_values();
    layers_report_what_they_play();
    hooks_steer_through_their_own_handle();
    a_hook_may_tick_another_character_in_other_scratch();
    a_dash_moves_the_character();
    the_arm_follows_edition_2();
}
