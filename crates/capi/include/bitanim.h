// bitanim: an animation state machine and pose blender. docs/c.md is the manual.
// Generated from crates/capi/src, so make changes there.
//
// - The library never allocates and has no global state. A handle lives in storage that you
//   supply, and needs no destructor: free the storage when you are done with it.
// - A `_size` counts bytes, and a `_len` counts an array's elements. Longer arrays are accepted.
// - A pointer may be NULL only where a comment says so, or if its array is empty. One that is not
//   NULL must point to as much memory as the call says. Nothing that a call writes may overlap
//   another of its arguments.
// - A call that does not return BITANIM_OK has changed nothing, apart from a `why`.
// - Any number of threads may use an object through const pointers at once.
// - A struct that starts with `size` may grow in later releases. Zero it, and set `size` to its
//   sizeof before the call.

#ifndef BITANIM_H
#define BITANIM_H

#include <stddef.h>
#include <stdint.h>

// What `bitanim_alignment` returns, for static storage.
#define BITANIM_ALIGNMENT 8

// In place of an id, where there is none.
#define BITANIM_NONE 4294967295

// A flag for a smaller instance. Its inertial transitions cut, and the oldest of too many fades is
// dropped instead of frozen.
#define BITANIM_WITHOUT_POSE_MEMORY 1

// The most joints that an aim turns.
#define BITANIM_MAX_AIM_LINKS 32

// The most joints that `bitanim_detail_init` takes. Those below them are not counted.
#define BITANIM_MAX_LEFT_OUT 256

// How a call went. The numbers never change, and later releases may add more.
enum BitanimStatus
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : int32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // The call did its work.
  BITANIM_OK = 0,
  // A pointer that is needed is NULL.
  BITANIM_ERROR_NULL = 1,
  // A pointer lacks its type's alignment, or storage lacks `bitanim_alignment`.
  BITANIM_ERROR_MISALIGNED = 2,
  // Storage, an array or scratch space is shorter than the call needs.
  BITANIM_ERROR_TOO_SMALL = 3,
  // Memory to be written overlaps another argument, or a blob that one of them uses.
  BITANIM_ERROR_OVERLAP = 4,
  // The handle was never made, is of another kind, or is a hook's and the tick is over.
  BITANIM_ERROR_BAD_HANDLE = 5,
  // A struct's `size` is not one that this release knows, or a length is impossibly large.
  BITANIM_ERROR_BAD_SIZE = 6,
  // A bool, an enum or a set of flags is out of range.
  BITANIM_ERROR_BAD_VALUE = 7,
  // A name is not UTF-8.
  BITANIM_ERROR_NOT_UTF8 = 8,
  // A tick is using the instance or scratch space, and the call is not allowed from there.
  BITANIM_ERROR_BUSY = 9,
  // A cause that has no code of its own.
  BITANIM_ERROR_OTHER = 10,
  // Nothing of the wanted kind has that name.
  BITANIM_ERROR_UNKNOWN_NAME = 20,
  // An id or an index is out of range.
  BITANIM_ERROR_BAD_ID = 21,
  // The parameter has another type.
  BITANIM_ERROR_WRONG_TYPE = 22,
  // A value is NaN or infinite, or a rotation is zero.
  BITANIM_ERROR_NOT_FINITE = 23,
  // A time step or a fade's length is negative, NaN or infinite.
  BITANIM_ERROR_BAD_TIME = 24,
  // The instance or the raw snapshot was made for another machine, or a crowd has two machines.
  BITANIM_ERROR_WRONG_MACHINE = 25,
  // The floats are not a pose of this skeleton, or the bytes not a level of detail of this skin.
  BITANIM_ERROR_WRONG_SKELETON = 26,
  // The bytes do not start as a blob does.
  BITANIM_ERROR_NOT_A_BLOB = 40,
  // The blob has another format version, or needs a newer release.
  BITANIM_ERROR_BLOB_VERSION = 41,
  // The blob has the wrong length or checksum, or contradicts itself.
  BITANIM_ERROR_DAMAGED_BLOB = 42,
  // The blob holds clips alone.
  BITANIM_ERROR_NO_MACHINE = 43,
  // The blob holds no clip data, or the machine was loaded without any.
  BITANIM_ERROR_NO_CLIPS = 44,
  // The machine was compiled against other clips.
  BITANIM_ERROR_WRONG_CLIPS = 45,
  // A state needs a phase, and its clip has no duration.
  BITANIM_ERROR_MISSING_DURATION = 46,
  // A duration from the host is negative, NaN or too long.
  BITANIM_ERROR_BAD_DURATION = 47,
  // The bytes do not start as a portable snapshot does.
  BITANIM_ERROR_NOT_A_SNAPSHOT = 60,
  // The snapshot has another format version.
  BITANIM_ERROR_SNAPSHOT_VERSION = 61,
  // The snapshot was cut or changed after it was written.
  BITANIM_ERROR_DAMAGED_SNAPSHOT = 62,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum BitanimStatus BitanimStatus;
#else
typedef int32_t BitanimStatus;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// The types of parameter.
enum BitanimParameterType
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  BITANIM_PARAMETER_TYPE_FLOAT = 0,
  BITANIM_PARAMETER_TYPE_INT = 1,
  BITANIM_PARAMETER_TYPE_BOOL = 2,
  BITANIM_PARAMETER_TYPE_TRIGGER = 3,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum BitanimParameterType BitanimParameterType;
#else
typedef uint32_t BitanimParameterType;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// The kinds of event. Ignore any that you do not know.
enum BitanimEventKind
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // A state became current.
  BITANIM_EVENT_KIND_ENTER = 0,
  // A state stopped being current. It may still be fading out.
  BITANIM_EVENT_KIND_EXIT = 1,
  // An `Emit` action ran.
  BITANIM_EVENT_KIND_EMIT = 2,
  // A clip played past one of its events.
  BITANIM_EVENT_KIND_CLIP = 3,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum BitanimEventKind BitanimEventKind;
#else
typedef uint32_t BitanimEventKind;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// What a restore could not carry over.
enum BitanimLossKind
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // The parameter is gone.
  BITANIM_LOSS_KIND_PARAMETER = 0,
  // The parameter has another type now, and takes its default.
  BITANIM_LOSS_KIND_PARAMETER_TYPE = 1,
  // The layer is gone.
  BITANIM_LOSS_KIND_LAYER = 2,
  // The state was current and is gone, so its layer starts again.
  BITANIM_LOSS_KIND_CURRENT_STATE = 3,
  // The state was fading out, or about to be played, and is gone.
  BITANIM_LOSS_KIND_OTHER_STATE = 4,
  // The layer's frozen pose or inertial offset has nowhere to go.
  BITANIM_LOSS_KIND_POSES = 5,
  // Something that has no kind of its own.
  BITANIM_LOSS_KIND_OTHER = 6,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum BitanimLossKind BitanimLossKind;
#else
typedef uint32_t BitanimLossKind;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// The kinds of thing that a machine names.
enum BitanimKind
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // The first, `Base`, has id 0.
  BITANIM_KIND_LAYER = 0,
  // `bitanim_find` looks in the first layer, and `bitanim_find_state` in any.
  BITANIM_KIND_STATE = 1,
  // Of any type.
  BITANIM_KIND_PARAMETER = 2,
  // Its id is the definition's `clip_index`.
  BITANIM_KIND_CLIP = 3,
  // The name of a clip event or of an `Emit` action.
  BITANIM_KIND_EVENT = 4,
  // A question for the host.
  BITANIM_KIND_GUARD = 5,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum BitanimKind BitanimKind;
#else
typedef uint32_t BitanimKind;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// The ways to write a skinning matrix.
enum BitanimMatrixForm
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // 16 floats, column after column.
  BITANIM_MATRIX_FORM_FULL = 0,
  // 12 floats: the top three rows, row after row.
  BITANIM_MATRIX_FORM_ROWS = 1,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum BitanimMatrixForm BitanimMatrixForm;
#else
typedef uint32_t BitanimMatrixForm;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// A skeleton and its baked clips, which any number of machines can share. It reads its blob in
// place too.
typedef struct BitanimClips BitanimClips;

// One character: its parameters, states, clocks, fades and pose memory. It points to its machine,
// and may be moved or cloned with memcpy between calls.
typedef struct BitanimInstance BitanimInstance;

// A compiled state machine, shared by any number of instances. It reads its blob in place, so
// neither may move, change or be freed while it is in use.
typedef struct BitanimMachine BitanimMachine;

// Working space for ticks and poses. It keeps nothing, so one serves all of a thread's characters.
typedef struct BitanimScratch BitanimScratch;

// Why a load failed, in more detail than its status: which clip, or how many bytes are missing.
typedef struct {
  // A C string.
  char text[160];
} BitanimMessage;

// The index of a layer, state, parameter, clip, event, guard or joint. Each kind counts from zero
// with no gaps, and states run on through the layers.
typedef uint32_t BitanimId;

// UTF-8 text in a blob. It has no terminator: print it with `"%.*s", (int)text.size, text.data`.
typedef struct {
  // Never NULL.
  const char *data;
  // Zero if the blob's names were stripped.
  size_t size;
} BitanimText;

// 0 or 1. As an argument, any other value is refused.
typedef int32_t BitanimBool;

// Something that happened in a tick. An id that its kind lacks is `BITANIM_NONE`. Later releases
// may add fields at the end.
typedef struct {
  BitanimEventKind kind;
  BitanimId layer;
  // The state that was entered or exited, or that plays the clip.
  BitanimId state;
  // For a clip's event.
  BitanimId clip;
  // The name of an `Emit` or of a clip's event, as an id of `BITANIM_KIND_EVENT`.
  BitanimId event;
  // For a clip's event, its state's weight within the layer. Otherwise 1.
  float weight;
  // More than 1 only for a clip's event, in a tick longer than the clip's cycle.
  uint32_t count;
  // For an enter, the transition that was taken: its index among the layer's `transitions` as
  // written. There is none at the start, after a play, or in a blob of the first release.
  BitanimId transition;
  // For a clip's event, how much of it shows: `weight`, times the layer's, times the share of
  // the blend's clips that have the event. Otherwise 1.
  float strength;
} BitanimEvent;

// The game's side of a tick. Any of the functions may be NULL. None may throw or longjmp.
//
// A hook's `instance` is a handle of its own, good until the hook returns. With it the hook may
// read parameters and layers, and set, fire, cancel, play and finish; a guard may only read. Any
// other use of it, and any use of the tick's own handle or scratch space, is `BITANIM_ERROR_BUSY`.
//
// A transition calls `exit`, `transition` and `enter`, in that order. A fire or a play from those
// three belongs to the next tick.
typedef struct {
  // `sizeof(BitanimHooks)`.
  size_t size;
  // Handed to every function.
  void *user;
  // Receives every event, in order. The pointer is good until it returns.
  void (*event)(void *user, const BitanimEvent *event);
  // Called for each layer's current state, before any transition is chosen.
  void (*update)(void *user, BitanimInstance *instance, BitanimId state, float dt);
  // Called while the state is still current, before its `on_exit` actions.
  void (*exit)(void *user, BitanimInstance *instance, BitanimId state);
  // Called between the two states, before the transition's actions.
  void (*transition)(void *user, BitanimInstance *instance, BitanimId from, BitanimId to);
  // Called once the state is current, before its `on_enter` actions.
  void (*enter)(void *user, BitanimInstance *instance, BitanimId state);
  // Answers a `Guard` condition when it matters: anything but 0 is true. Without it, all are false.
  BitanimBool (*guard)(void *user, const BitanimInstance *instance, BitanimId guard);
} BitanimHooks;

// A character's move in one tick, in its own frame at the tick's start, with +Y up. To follow it,
// add the translation, turned by the character's rotation, and then multiply that rotation by this
// one on the right.
typedef struct {
  // Its y is zero unless the definition's root axes have `Y`.
  float translation[3];
  // The turn about +Y, as a quaternion: x, y, z, w.
  float rotation[4];
} BitanimRootMotion;

// One layer of an instance.
typedef struct {
  // `sizeof(BitanimLayerInfo)`.
  size_t size;
  // The current state. During a fade, that is the destination.
  BitanimId state;
  // The state before it, or `BITANIM_NONE`.
  BitanimId previous_state;
  // How many clips `bitanim_playing_clip` has.
  uint32_t clip_count;
  // What `ClipFinished` tests.
  BitanimBool is_finished;
  // How much of the layer shows, from 0 to 1.
  float weight;
  // From 0 to 1, or -1 if there is no fade.
  float fade_progress;
  // From 0 to 1, or -1 if the state plays nothing of known length.
  float phase;
  // Since entry, counting the offset. A clip that does not loop stops at 1.
  float cycles_played;
  // Unscaled time since entry.
  float seconds_in_state;
  // Zero.
  uint32_t reserved;
} BitanimLayerInfo;

// One clip of a layer's mix: all that a host needs for its own playback.
typedef struct {
  // `sizeof(BitanimPlayingClip)`.
  size_t size;
  // The state that plays it.
  BitanimId state;
  BitanimId clip;
  // A sprite clip's frame to show, or `BITANIM_NONE`.
  uint32_t frame;
  // Within the layer, from 0 to 1.
  float weight;
  // Seconds on the clip's timeline, as `bitanim_pose_sample` takes them. A looping clip's time
  // is always short of its end.
  float time;
  // Zero.
  uint32_t reserved;
  // `time` in full, for a clip of unknown duration, whose time grows without end.
  double precise_time;
} BitanimPlayingClip;

// The sizes of a skeleton and its clips.
typedef struct {
  // `sizeof(BitanimClipsInfo)`.
  size_t size;
  // The floats that a pose takes.
  size_t pose_len;
  // The floats that one matrix for each joint takes.
  size_t matrices_len;
  // The morph weights, over all nodes.
  size_t morphs_len;
  size_t joint_count;
  size_t clip_count;
  // The nodes that have morph weights.
  size_t morph_node_count;
  // A blob of the first release has none.
  size_t skin_count;
  // The nodes that are not joints.
  size_t attachment_count;
} BitanimClipsInfo;

// A joint relative to its parent: scaled, then rotated, then translated.
typedef struct {
  // In the parent's space.
  float translation[3];
  // A unit quaternion: x, y, z, w.
  float rotation[4];
  // Along the joint's own axes.
  float scale[3];
} BitanimTransform;

// One joint of a skeleton.
typedef struct {
  // `sizeof(BitanimJointInfo)`.
  size_t size;
  BitanimText name;
  // A lower id, or `BITANIM_NONE` for a root.
  BitanimId parent;
  // The number of its node in the character's file.
  uint32_t node;
  // Its local transform at rest.
  BitanimTransform rest;
} BitanimJointInfo;

// One baked clip.
typedef struct {
  // `sizeof(BitanimClipInfo)`.
  size_t size;
  BitanimText name;
  // In seconds from 0 to its last key. It may be 0.
  float duration;
  // Zero.
  uint32_t reserved;
  // The time of its first key, before which it holds still.
  float start;
  // Zero.
  uint32_t reserved_2;
} BitanimClipInfo;

// One node's part of a pose's morph weights.
typedef struct {
  // The node's number in the character's file.
  uint32_t node;
  // Where its weights start.
  uint32_t first;
  // How many it has.
  uint32_t count;
} BitanimMorphNode;

// The joints that bend a mesh. Skins are numbered as in the character's file.
typedef struct {
  // `sizeof(BitanimSkinInfo)`.
  size_t size;
  BitanimText name;
  // How many joints it has, and so how many matrices.
  size_t joint_count;
} BitanimSkinInfo;

// One joint of a skin.
typedef struct {
  // The skeleton's joint.
  BitanimId joint;
  // From the mesh's space to that joint's.
  float inverse_bind[16];
} BitanimSkinJoint;

// An arm or a leg, and where to put its end. It turns `upper` and `middle`, and no other joint.
typedef struct {
  // `sizeof(BitanimTwoBone)`.
  size_t size;
  // The shoulder or the hip.
  BitanimId upper;
  // The elbow or the knee, anywhere below `upper`.
  BitanimId middle;
  // The wrist or the ankle, anywhere below `middle`. In a rig that has none, `middle` again.
  BitanimId end;
  // In model space.
  float target[3];
  // How much of the change is made, from 0 to 1. Set it, since 0 changes nothing.
  float weight;
  // The point that goes to the target, in the space of `end`.
  float tip[3];
  // With 0, `middle` points as it does in the pose.
  BitanimBool has_pole;
  // A point in model space for `middle` to point towards.
  float pole[3];
  // The last share of the limb's length, over which it eases towards straight, so that the knee
  // does not snap. 0.03 suits a leg.
  float softness;
  // Zero.
  uint32_t reserved;
} BitanimTwoBone;

// One joint of an aim.
typedef struct {
  BitanimId joint;
  // Its share of the turn. Shares need not sum to 1.
  float share;
} BitanimAimLink;

// A head, or a hand with a gun, and where to point it.
typedef struct {
  // `sizeof(BitanimAim)`.
  size_t size;
  // Joints from the top down. The last is the one that aims, even if its share is 0.
  const BitanimAimLink *chain;
  // At most `BITANIM_MAX_AIM_LINKS`.
  size_t chain_len;
  // In model space.
  float target[3];
  // How much of the turn is made, from 0 to 1. Set it, since 0 changes nothing.
  float weight;
  // How far, in radians, the aim may turn from where the pose has it. Set this too: 3.15 is none.
  float limit;
  // The way that the last joint points, in its own space: see `bitanim_rest_axis`.
  float forward[3];
  // Where it points from, such as the eyes, in the same space.
  float origin[3];
  // Zero.
  uint32_t reserved;
} BitanimAim;

// Where a joint is and how it faces, in model space.
typedef struct {
  float position[3];
  // A quaternion: x, y, z, w.
  float rotation[4];
} BitanimPlacement;

// A node of the character's file that is not a joint: a rigid part, or a place for a prop.
typedef struct {
  // `sizeof(BitanimAttachment)`.
  size_t size;
  BitanimText name;
  // Its number in the character's file.
  uint32_t node;
  // The joint that it follows, or `BITANIM_NONE` if it stays put in model space.
  BitanimId joint;
  // From its space to that joint's.
  float offset[16];
} BitanimAttachment;

// Which skinning matrices to write. Zeroed, it asks for all of the first skin's, in full.
typedef struct {
  // `sizeof(BitanimPalette)`.
  size_t size;
  // There is a matrix for each of its joints, in the order that its vertices count them. With
  // `BITANIM_NONE`, there is one for each of the skeleton's.
  BitanimId skin;
  // A `BitanimMatrixForm`.
  uint32_t form;
  // What `bitanim_detail_init` wrote for this skin, or NULL with a size of 0.
  const void *detail;
  size_t detail_size;
} BitanimPalette;

// Something in a portable snapshot that the machine has no place for.
typedef struct {
  // For `bitanim_name_of_hash`.
  uint64_t name_hash;
  BitanimLossKind kind;
} BitanimLoss;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The alignment that the storage of every handle needs, in bytes. What malloc returns has it.
size_t bitanim_alignment(void);

// What a `BitanimStatus` means, as a static C string. Any number has a message.
const char *bitanim_status_message(int32_t status);

// The bytes of storage that a machine takes, whatever its blob. It never grows.
size_t bitanim_machine_size(void);

// Checks a blob, at any alignment, and makes a machine of it, with the blob's clips if it has any.
// On failure it fills `why`, which may be NULL.
BitanimStatus bitanim_machine_load(void *storage,
                                   size_t storage_size,
                                   const void *blob,
                                   size_t blob_size,
                                   const BitanimMachine **machine,
                                   BitanimMessage *why);

// Loads the state machine alone, for a host that plays the clips. `durations` has seconds by clip
// id, is read only for clips that the definition gave none, and must last as the blob does.
BitanimStatus bitanim_machine_load_with_durations(void *storage,
                                                  size_t storage_size,
                                                  const void *blob,
                                                  size_t blob_size,
                                                  const float *durations,
                                                  size_t durations_len,
                                                  const BitanimMachine **machine,
                                                  BitanimMessage *why);

// Loads a machine whose clips are stored apart from it. Their blob must last as its own does.
BitanimStatus bitanim_machine_load_with_clips(void *storage,
                                              size_t storage_size,
                                              const void *blob,
                                              size_t blob_size,
                                              const BitanimClips *clips,
                                              const BitanimMachine **machine,
                                              BitanimMessage *why);

// A machine's skeleton and clips, which last as long as it does.
BitanimStatus bitanim_machine_clips(const BitanimMachine *machine, const BitanimClips **clips);

// The bytes of storage that a set of clips takes, whatever its blob. It never grows.
size_t bitanim_clips_size(void);

// Loads a blob's skeleton and clips, and ignores any machine in it. `why` may be NULL.
BitanimStatus bitanim_clips_load(void *storage,
                                 size_t storage_size,
                                 const void *blob,
                                 size_t blob_size,
                                 const BitanimClips **clips,
                                 BitanimMessage *why);

// How many things of a `BitanimKind` there are.
BitanimStatus bitanim_count(const BitanimMachine *machine, uint32_t kind, uint32_t *count);

// The id of the thing of a `BitanimKind` with that name, even if names were stripped. It takes a
// search, so keep the id.
BitanimStatus bitanim_find(const BitanimMachine *machine,
                           uint32_t kind,
                           const char *name,
                           BitanimId *id);

// The id of a layer's state.
BitanimStatus bitanim_find_state(const BitanimMachine *machine,
                                 BitanimId layer,
                                 const char *name,
                                 BitanimId *state);

// The name of the thing of a `BitanimKind` with that id.
BitanimStatus bitanim_name(const BitanimMachine *machine,
                           uint32_t kind,
                           BitanimId id,
                           BitanimText *name);

// The name behind a `BitanimLoss`, from a machine that has it, such as the one that saved.
BitanimStatus bitanim_name_of_hash(const BitanimMachine *machine, uint64_t hash, BitanimText *name);

// A parameter's type.
BitanimStatus bitanim_parameter_type(const BitanimMachine *machine,
                                     BitanimId parameter,
                                     BitanimParameterType *result);

// The layer that a state belongs to.
BitanimStatus bitanim_state_layer(const BitanimMachine *machine, BitanimId state, BitanimId *layer);

// A clip's length in seconds, or -1 if neither the definition, its source nor the host gave one.
// In edition 2 it counts from the clip's first key.
BitanimStatus bitanim_clip_duration(const BitanimMachine *machine, BitanimId clip, float *seconds);

// The edition of a machine's definition, which sets its rules of timing: 1 or 2.
BitanimStatus bitanim_edition(const BitanimMachine *machine, uint32_t *edition);

// The bytes of storage that an instance takes, or 0 if `bitanim_instance_init` would refuse the
// machine or the flags.
size_t bitanim_instance_size(const BitanimMachine *machine, uint32_t flags);

// Makes an instance, whose first tick enters the initial states. `flags` is 0 or
// `BITANIM_WITHOUT_POSE_MEMORY`.
BitanimStatus bitanim_instance_init(void *storage,
                                    size_t storage_size,
                                    const BitanimMachine *machine,
                                    uint32_t flags,
                                    BitanimInstance **instance);

// Makes an instance as new, with default parameters. No state is exited.
BitanimStatus bitanim_reset(BitanimInstance *instance);

// Makes a state's layer start there, and not in its initial state. If the instance has already
// ticked, all its layers start again, and the parameters keep their values.
BitanimStatus bitanim_start_in(BitanimInstance *instance, BitanimId state);

// The bytes of storage that a machine's scratch space takes, or 0 for a bad handle.
size_t bitanim_scratch_size(const BitanimMachine *machine);

// Makes scratch space of all the storage. It serves this machine, and any other that it is large
// enough for.
BitanimStatus bitanim_scratch_init(void *storage,
                                   size_t storage_size,
                                   const BitanimMachine *machine,
                                   BitanimScratch **scratch);

// Sets a float. NaN and the infinities are refused.
BitanimStatus bitanim_set_float(BitanimInstance *instance, BitanimId parameter, float value);

// Sets an int.
BitanimStatus bitanim_set_int(BitanimInstance *instance, BitanimId parameter, int32_t value);

// Sets or clears a flag.
BitanimStatus bitanim_set_bool(BitanimInstance *instance, BitanimId parameter, BitanimBool value);

// Makes a trigger pending, for the whole of its lifetime.
BitanimStatus bitanim_fire(BitanimInstance *instance, BitanimId trigger);

// Takes back a trigger that is still pending.
BitanimStatus bitanim_cancel(BitanimInstance *instance, BitanimId trigger);

// Has the state's layer fade to it over `seconds`, ahead of any transition in the table. Zero
// seconds is a cut, and playing the current state restarts it. The latest call wins.
BitanimStatus bitanim_play(BitanimInstance *instance, BitanimId state, float seconds);

// Makes `ClipFinished` true in a layer, until it next enters a state.
BitanimStatus bitanim_finish(BitanimInstance *instance, BitanimId layer);

// A float's value.
BitanimStatus bitanim_get_float(const BitanimInstance *instance, BitanimId parameter, float *value);

// A float as blends, weights, speeds and phases see it: without `smoothing`, its value.
BitanimStatus bitanim_get_smoothed(const BitanimInstance *instance,
                                   BitanimId parameter,
                                   float *value);

// An int's value.
BitanimStatus bitanim_get_int(const BitanimInstance *instance, BitanimId parameter, int32_t *value);

// A flag's value.
BitanimStatus bitanim_get_bool(const BitanimInstance *instance,
                               BitanimId parameter,
                               BitanimBool *value);

// Whether a trigger is waiting for a transition.
BitanimStatus bitanim_is_pending(const BitanimInstance *instance,
                                 BitanimId parameter,
                                 BitanimBool *value);

// Runs hooks, takes transitions, and moves the clocks on by `dt` seconds. `hooks` and `motion` may
// be NULL. A machine without clips ignores `scratch`, and never moves.
BitanimStatus bitanim_tick(BitanimInstance *instance,
                           BitanimScratch *scratch,
                           float dt,
                           const BitanimHooks *hooks,
                           BitanimRootMotion *motion);

// The joint whose travel a tick reports, or `BITANIM_NONE`.
BitanimStatus bitanim_root_motion_joint(const BitanimMachine *machine, BitanimId *joint);

// `bitanim_tick` for each of `len` instances of one machine, in turn. Like all `crowd` calls, it
// has the results of a loop, checks less often, and refuses a hook's handle.
//
// `users` gives each instance's hooks their own pointer in place of `hooks->user`, and `motions`
// takes each one's move. Each has `len` elements, or is NULL.
BitanimStatus bitanim_crowd_tick(BitanimInstance *const *instances,
                                 size_t len,
                                 BitanimScratch *scratch,
                                 float dt,
                                 const BitanimHooks *hooks,
                                 void *const *users,
                                 BitanimRootMotion *motions);

// Sets a float in each instance, from `len` values.
BitanimStatus bitanim_crowd_set_float(BitanimInstance *const *instances,
                                      size_t len,
                                      BitanimId parameter,
                                      const float *values);

// Sets an int in each instance, from `len` values.
BitanimStatus bitanim_crowd_set_int(BitanimInstance *const *instances,
                                    size_t len,
                                    BitanimId parameter,
                                    const int32_t *values);

// Sets or clears a flag in each instance, from `len` values.
BitanimStatus bitanim_crowd_set_bool(BitanimInstance *const *instances,
                                     size_t len,
                                     BitanimId parameter,
                                     const BitanimBool *values);

// Fires a trigger in each instance whose value is 1, and leaves the others as they are.
BitanimStatus bitanim_crowd_fire(BitanimInstance *const *instances,
                                 size_t len,
                                 BitanimId trigger,
                                 const BitanimBool *values);

// Reads a layer.
BitanimStatus bitanim_layer_info(const BitanimInstance *instance,
                                 BitanimId layer,
                                 BitanimLayerInfo *info);

// Reads one of the clips that a layer plays, counting from the oldest entry's. Their weights sum
// to 1, less the weight of any state that plays nothing.
BitanimStatus bitanim_playing_clip(const BitanimInstance *instance,
                                   BitanimId layer,
                                   uint32_t position,
                                   BitanimPlayingClip *clip);

// Reads the sizes.
BitanimStatus bitanim_clips_info(const BitanimClips *clips, BitanimClipsInfo *info);

// The first joint of that name, even if names were stripped.
BitanimStatus bitanim_find_joint(const BitanimClips *clips, const char *name, BitanimId *joint);

// Reads a joint.
BitanimStatus bitanim_joint_info(const BitanimClips *clips,
                                 BitanimId joint,
                                 BitanimJointInfo *info);

// The first clip of that name, even if names were stripped. A machine gives it the same id.
BitanimStatus bitanim_find_clip(const BitanimClips *clips, const char *name, BitanimId *clip);

// Reads a clip.
BitanimStatus bitanim_clip_info(const BitanimClips *clips, BitanimId clip, BitanimClipInfo *info);

// Reads one of the nodes that have morph weights.
BitanimStatus bitanim_morph_node(const BitanimClips *clips,
                                 uint32_t position,
                                 BitanimMorphNode *node);

// The first skin of that name, even if names were stripped.
BitanimStatus bitanim_find_skin(const BitanimClips *clips, const char *name, BitanimId *skin);

// Reads a skin.
BitanimStatus bitanim_skin_info(const BitanimClips *clips, BitanimId skin, BitanimSkinInfo *info);

// Reads the joint that a skin's vertices mean by `position`.
BitanimStatus bitanim_skin_joint(const BitanimClips *clips,
                                 BitanimId skin,
                                 uint32_t position,
                                 BitanimSkinJoint *joint);

// Blends a character's local pose. That changes nothing, so skip it for one that is out of sight.
//
// A pose is `pose_len` floats in a private layout, the same on every target, and may be copied.
// This, `bitanim_pose_rest` and `bitanim_pose_sample` make one of any floats. Aligned to 32 bytes,
// it is fastest.
BitanimStatus bitanim_pose(const BitanimInstance *instance,
                           BitanimScratch *scratch,
                           float *pose,
                           size_t pose_len);

// Makes the rest pose.
BitanimStatus bitanim_pose_rest(const BitanimClips *clips, float *pose, size_t pose_len);

// Makes a clip's pose at `time` seconds. A time outside the clip gives its nearer end.
BitanimStatus bitanim_pose_sample(const BitanimClips *clips,
                                  float *pose,
                                  size_t pose_len,
                                  BitanimId clip,
                                  float time);

// Moves `pose` towards `other` by `weight`, clamped to 0 to 1. `mask` scales that for each joint,
// or is NULL with a length of 0.
BitanimStatus bitanim_pose_mix(const BitanimClips *clips,
                               float *pose,
                               size_t pose_len,
                               const float *other,
                               size_t other_len,
                               float weight,
                               const float *mask,
                               size_t mask_len);

// `bitanim_pose_mix` towards a clip at `time` seconds, which needs no pose of its own.
BitanimStatus bitanim_pose_mix_clip(const BitanimClips *clips,
                                    float *pose,
                                    size_t pose_len,
                                    BitanimId clip,
                                    float time,
                                    float weight,
                                    const float *mask,
                                    size_t mask_len);

// Turns `pose` into its difference from `reference`, for `bitanim_pose_add`.
BitanimStatus bitanim_pose_subtract(const BitanimClips *clips,
                                    float *pose,
                                    size_t pose_len,
                                    const float *reference,
                                    size_t reference_len);

// Lays a difference over `pose`. `weight` and `mask` are as in `bitanim_pose_mix`.
BitanimStatus bitanim_pose_add(const BitanimClips *clips,
                               float *pose,
                               size_t pose_len,
                               const float *difference,
                               size_t difference_len,
                               float weight,
                               const float *mask,
                               size_t mask_len);

// A joint's local transform.
BitanimStatus bitanim_pose_get_joint(const BitanimClips *clips,
                                     const float *pose,
                                     size_t pose_len,
                                     BitanimId joint,
                                     BitanimTransform *local);

// Replaces a joint's local transform: for IK, or to hand in a pose that was sampled elsewhere.
// The rotation is normalised.
BitanimStatus bitanim_pose_set_joint(const BitanimClips *clips,
                                     float *pose,
                                     size_t pose_len,
                                     BitanimId joint,
                                     const BitanimTransform *local);

// Copies out all the morph weights. `bitanim_morph_node` says whose they are.
BitanimStatus bitanim_pose_get_morphs(const BitanimClips *clips,
                                      const float *pose,
                                      size_t pose_len,
                                      float *morphs,
                                      size_t morphs_len);

// Replaces all the morph weights.
BitanimStatus bitanim_pose_set_morphs(const BitanimClips *clips,
                                      float *pose,
                                      size_t pose_len,
                                      const float *morphs,
                                      size_t morphs_len);

// Brings a limb's tip to its target, or as near as it goes. `is_in_reach` may be NULL. Joints that
// are not one below another are `BITANIM_ERROR_BAD_ID`.
BitanimStatus bitanim_pose_reach(const BitanimClips *clips,
                                 float *pose,
                                 size_t pose_len,
                                 const BitanimTwoBone *limb,
                                 BitanimBool *is_in_reach);

// Turns a chain of joints until its last points at the target. `is_within_limit` may be NULL.
// Joints that are not one below another are `BITANIM_ERROR_BAD_ID`.
BitanimStatus bitanim_pose_aim(const BitanimClips *clips,
                               float *pose,
                               size_t pose_len,
                               const BitanimAim *aim,
                               BitanimBool *is_within_limit);

// Reads a joint in model space.
BitanimStatus bitanim_pose_get_placement(const BitanimClips *clips,
                                         const float *pose,
                                         size_t pose_len,
                                         BitanimId joint,
                                         BitanimPlacement *placement);

// Moves a joint, with all that is below it, to a point in model space: 3 floats.
BitanimStatus bitanim_pose_set_model_position(const BitanimClips *clips,
                                              float *pose,
                                              size_t pose_len,
                                              BitanimId joint,
                                              const float *position);

// Turns a joint, with all that is below it, to a rotation in model space: 4 floats.
BitanimStatus bitanim_pose_set_model_rotation(const BitanimClips *clips,
                                              float *pose,
                                              size_t pose_len,
                                              BitanimId joint,
                                              const float *rotation);

// The `axis` in a joint's own space that, at rest, points along `direction` in model space. Each
// is 3 floats. It finds which way a head looks or a sole faces, whatever the rig's bone axes.
BitanimStatus bitanim_rest_axis(const BitanimClips *clips,
                                BitanimId joint,
                                const float *direction,
                                float *axis);

// Writes every joint's model-space matrix: 16 floats each, column after column.
BitanimStatus bitanim_model_matrices(const BitanimClips *clips,
                                     const float *pose,
                                     size_t pose_len,
                                     float *model,
                                     size_t model_len);

// Writes each joint's model-space matrix times its inverse bind matrix, if it has one, in the
// skeleton's order. A mesh wants its skin's order: see `bitanim_palette_matrices`.
BitanimStatus bitanim_skinning_matrices(const BitanimClips *clips,
                                        const float *model,
                                        size_t model_len,
                                        float *skinning,
                                        size_t skinning_len);

// Writes one joint's model-space matrix, as for an attachment, at the cost of its ancestors alone.
BitanimStatus bitanim_joint_matrix(const BitanimClips *clips,
                                   const float *pose,
                                   size_t pose_len,
                                   BitanimId joint,
                                   float *matrix,
                                   size_t matrix_len);

// The number of the first node of that name, joints first, even if names were stripped.
BitanimStatus bitanim_find_node(const BitanimClips *clips, const char *name, uint32_t *node);

// Writes the model-space matrix of any node, be it a joint or not, to draw a rigid part or a prop
// with. `model` is what `bitanim_model_matrices` wrote.
BitanimStatus bitanim_node_matrix(const BitanimClips *clips,
                                  const float *model,
                                  size_t model_len,
                                  uint32_t node,
                                  float *matrix,
                                  size_t matrix_len);

// The same from a pose, at the cost of the node's ancestors alone.
BitanimStatus bitanim_pose_node_matrix(const BitanimClips *clips,
                                       const float *pose,
                                       size_t pose_len,
                                       uint32_t node,
                                       float *matrix,
                                       size_t matrix_len);

// Reads one of the nodes that are not joints.
BitanimStatus bitanim_attachment(const BitanimClips *clips,
                                 uint32_t position,
                                 BitanimAttachment *info);

// The floats that a palette's matrices take, or 0 if it would be refused.
size_t bitanim_palette_len(const BitanimClips *clips, const BitanimPalette *palette);

// Takes a character to its skinning matrices in one call, which is the quickest way. `pose` takes
// its local pose, for morph weights and props, or is NULL with a length of 0.
BitanimStatus bitanim_matrices(const BitanimInstance *instance,
                               BitanimScratch *scratch,
                               const BitanimPalette *palette,
                               float *skinning,
                               size_t skinning_len,
                               float *pose,
                               size_t pose_len);

// Writes a palette's matrices from what `bitanim_model_matrices` wrote: after IK, or for a
// character's other skins.
BitanimStatus bitanim_palette_matrices(const BitanimClips *clips,
                                       const BitanimPalette *palette,
                                       const float *model,
                                       size_t model_len,
                                       float *skinning,
                                       size_t skinning_len);

// The bytes that a level of detail of a skin takes, or 0 for a bad handle or skin.
size_t bitanim_detail_size(const BitanimClips *clips, BitanimId skin);

// Writes a level of detail that leaves out `joints` and all below them, such as fingers or a face.
// They stay at rest and follow their parents. It is plain bytes, and serves all characters.
BitanimStatus bitanim_detail_init(void *detail,
                                  size_t detail_size,
                                  const BitanimClips *clips,
                                  BitanimId skin,
                                  const BitanimId *joints,
                                  size_t joints_len);

// The words that an instance's raw snapshot takes, or 0 if `bitanim_raw_save` would refuse it.
size_t bitanim_raw_len(const BitanimInstance *instance);

// Copies an instance and its pose memory, for rollback. The words hold no pointer, and fit any
// instance that has the same blobs and flags.
BitanimStatus bitanim_raw_save(const BitanimInstance *instance, uint32_t *raw, size_t raw_len);

// Goes back to a raw snapshot. It has no checksum: use a portable one for files and networks.
BitanimStatus bitanim_raw_restore(BitanimInstance *instance, const uint32_t *raw, size_t raw_len);

// The room that `bitanim_save` needs, or 0 for a bad handle. It usually writes far less.
size_t bitanim_snapshot_size(const BitanimMachine *machine);

// Writes a portable snapshot: versioned, checksummed, keyed by names, and the same on every target.
BitanimStatus bitanim_save(const BitanimInstance *instance,
                           void *snapshot,
                           size_t snapshot_size,
                           size_t *written);

// Becomes the instance in a portable snapshot, even if the definition has changed since.
// `snapshot_size` is what `bitanim_save` wrote.
//
// The first `losses_len` things that had nowhere to go are written to `losses`, and the number of
// all of them to `loss_count`, which may be NULL.
BitanimStatus bitanim_restore(BitanimInstance *instance,
                              const void *snapshot,
                              size_t snapshot_size,
                              BitanimLoss *losses,
                              size_t losses_len,
                              size_t *loss_count);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* BITANIM_H */
