// What the tests share. They run in a folder of blobs, which .ci/c compiles.
#ifndef SUPPORT_H
#define SUPPORT_H

#include <math.h>
#include <string.h>

#include "bitanim.h"

#define CHECK(condition) check(condition, #condition, __FILE__, __LINE__)
#define OK(call) expect(call, BITANIM_OK, #call, __FILE__, __LINE__)
#define REFUSED(why, call) expect(call, BITANIM_ERROR_##why, #call, __FILE__, __LINE__)
#define NEAR(a, b) CHECK(fabs((a) - (b)) < 0.003)
#define AT(point, x, y, z) CHECK(is_at(point, x, y, z))
#define SIZED(Type, name) Type name = {.size = sizeof(Type)}

// The ids of door.anim_fsm.ron.
enum { PUSH, KNOCKS, LOCKED, USE };
enum { SHUT, OPEN };
enum { STILL, SWING };

// The nodes of arm.gltf, of which all but the last are joints too, and its skins.
enum { ROOT, SHOULDER, ELBOW, HAND, SWORD };
enum { WHOLE, SLEEVE };

typedef struct {
    unsigned char *data;
    size_t size;
} Blob;

typedef struct {
    const BitanimMachine *machine;
    BitanimInstance *instance;
    BitanimScratch *scratch;
} Character;

void check(int holds, const char *text, const char *file, int line);
void expect(BitanimStatus found, BitanimStatus wanted, const char *text, const char *file,
            int line);

// Each block is exactly that long, so valgrind sees any overrun. All are freed at exit.
void *take(size_t size);
void *take_zeroed(size_t size);
float *floats(size_t len);
Blob read_blob(const char *path);
const BitanimClips *load_clips(const char *path);
const BitanimMachine *load_machine(const char *path);
Character spawn(const BitanimMachine *machine, uint32_t flags);
Character door(void);
Character hero(void);

BitanimId find(const BitanimMachine *machine, uint32_t kind, const char *name);
BitanimLayerInfo base_layer(const BitanimInstance *instance);
BitanimClipsInfo sizes(const BitanimClips *clips);
int is_at(const float *point, double x, double y, double z);
int is_text(BitanimText text, const char *wanted);

void test_loading(void);
void test_ticking(void);
void test_crowds(void);
void test_poses(void);
void test_ik(void);
void test_drawing(void);
void test_snapshots(void);
void test_first_release(void);

#endif
