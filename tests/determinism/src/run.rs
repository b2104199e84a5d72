//! The run itself.

use bitanim::limits::FADE_ENTRIES;
use bitanim::pose::{ClipSet, Palette};
use bitanim::{Buffer, Error, Instance, Rig};

use crate::coverage::Features;
use crate::crowd;
use crate::drawing::{self, JOINTS};
use crate::hash::Hashes;
use crate::player::Player;
use crate::witness::Witness;

static CLIPS: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/clips.blob"));
static EDITIONS: [&[u8]; 2] = [
    include_bytes!(concat!(env!("OUT_DIR"), "/edition-1.blob")),
    include_bytes!(concat!(env!("OUT_DIR"), "/edition-2.blob")),
];

include!(concat!(env!("OUT_DIR"), "/sizes.rs"));

/// In each edition.
const TICKS: u32 = 9_000;
const TICKS_BETWEEN_SAVES: u32 = 37;
const LONGEST_INERTIAL_SECONDS: f32 = 0.3;

/// Plays the script in each edition. It panics if a call is refused, or a feature goes unused.
pub fn run() -> Hashes {
    let (clips, mut hashes) = (ClipSet::load(CLIPS).unwrap(), Hashes::default());
    hashes.blob.bytes(CLIPS);
    for blob in EDITIONS {
        hashes.blob.bytes(blob);
        let rig = Rig::load_with_clips(blob, &clips).unwrap();
        let mut run = Run {
            rig: &rig,
            instance: Instance::new(rig.machine()).unwrap(),
            memory: Buffer::ZEROED,
            scratch: Buffer::ZEROED,
            witness: Witness::new(rig.machine(), hashes),
        };
        run.play().unwrap();
        crowd::play(&mut run.witness).unwrap();
        run.witness.coverage.assert_complete(rig.machine());
        hashes = run.witness.hashes;
    }
    hashes
}

struct Run<'r> {
    rig: &'r Rig<'r>,
    instance: Instance,
    memory: Buffer<MEMORY_LEN>,
    scratch: Buffer<SCRATCH_LEN>,
    witness: Witness<'r>,
}

impl Run<'_> {
    fn play(&mut self) -> Result<(), Error> {
        let (mut player, mut detail) = (Player::SEEDED, [0; DETAIL_LEN]);
        let far = drawing::far(self.rig.clips(), &mut detail)?;
        for tick in 1..=TICKS {
            player.steer(&mut self.instance.control(self.rig.machine())?, tick)?;
            self.tick(player.dt())?;
            let is_saved = tick.is_multiple_of(TICKS_BETWEEN_SAVES);
            if is_saved {
                self.save_and_restore()?;
                let needs_memory = self.note_memory()?;
                self.witness.coverage.note(Features::RESTORED_POSE_MEMORY, needs_memory);
            }
            self.hash_states()?;
            self.hash_pose(&mut player)?;
            self.hash_palettes(&far)?;
        }
        Ok(())
    }

    fn tick(&mut self, dt: f32) -> Result<(), Error> {
        let Self { rig, instance, memory, scratch, witness } = self;
        witness.moves = 0;
        let motion = rig.tick(instance, memory, scratch, dt, witness)?;
        witness.since_inertial += dt;
        witness.coverage.note(Features::ROUNDS, witness.moves > 1);
        witness.hashes.root_motion.floats(&motion.translation);
        witness.hashes.root_motion.floats(&motion.rotation);
        witness.coverage.note(Features::ROOT_TRAVEL, motion.translation[2].abs() > 0.01);
        witness.coverage.note(Features::ROOT_HEIGHT, motion.translation[1].abs() > 0.001);
        witness.coverage.note(Features::ROOT_TURN, motion.rotation[1].abs() > 0.01);
        witness.coverage.note(Features::HUGE_TICK, dt == f32::MAX);
        witness.coverage.note(Features::SUBNORMAL_TICK, dt.is_subnormal());
        Ok(())
    }

    /// Goes on from nothing but a portable snapshot.
    fn save_and_restore(&mut self) -> Result<(), Error> {
        let Self { rig, instance, memory, witness, .. } = self;
        let mut snapshot = [0; SNAPSHOT_LEN];
        let length = rig.save(instance, memory, &mut snapshot)?;
        let snapshot = &snapshot[..length];
        witness.hashes.snapshots.bytes(snapshot);
        *instance = Instance::new(rig.machine())?;
        memory.fill(0.0);
        rig.restore(instance, memory, snapshot, |loss| panic!("lost {loss:?}"))
    }

    /// Whether pose memory changes the pose, as only an inertial offset or a frozen pose can.
    fn note_memory(&mut self) -> Result<bool, Error> {
        let Self { rig, instance, memory, scratch, witness } = self;
        let mut models = [[[0.0; 16]; JOINTS]; 2];
        for (model, memory) in models.iter_mut().zip([&memory[..], &[]]) {
            rig.clips().local_to_model(rig.pose(instance, memory, scratch)?, model)?;
        }
        let [with, without] = models.each_ref().map(|model| model.as_flattened());
        let matters = with.iter().zip(without).any(|(a, b)| (a - b).abs() > 0.001);

        let view = instance.view(rig.machine())?;
        let has_room = view.layers().all(|layer| layer.clips().count() < FADE_ENTRIES / 2);
        let has_decayed = witness.since_inertial > LONGEST_INERTIAL_SECONDS;
        witness.coverage.note(Features::INERTIAL_OFFSET, matters && has_room && !has_decayed);
        witness.coverage.note(Features::FROZEN_POSE, matters && has_decayed);
        Ok(matters)
    }

    fn hash_states(&mut self) -> Result<(), Error> {
        let (view, hash) =
            (self.instance.view(self.rig.machine())?, &mut self.witness.hashes.states);
        hash.words(self.instance.words().iter().copied());
        for clip in view.layers().flat_map(|layer| layer.clips()) {
            hash.words([clip.clip().index(), clip.frame().unwrap_or(u16::MAX)].map(u32::from));
            hash.floats(&[clip.time(), clip.weight()]);
        }
        self.witness.coverage.note_clips(view)
    }

    fn hash_pose(&mut self, player: &mut Player) -> Result<(), Error> {
        let Self { rig, instance, memory, scratch, witness } = self;
        let (clips, pose) = (rig.clips(), rig.pose(instance, memory, scratch)?);
        drawing::hash_joints(clips, pose, witness)?;
        drawing::hash_matrices(clips, pose, witness)?;
        drawing::hash_ik(clips, pose, player, witness)
    }

    /// From the instance to skinning matrices in one call, near and far.
    fn hash_palettes(&mut self, far: &Palette) -> Result<(), Error> {
        let Self { rig, instance, memory, scratch, witness } = self;
        let [mut near, mut coarse] = [[[0.0; 16]; JOINTS]; 2];
        rig.matrices(instance, memory, scratch, &rig.clips().palette(), &mut near)?;
        rig.matrices(instance, memory, scratch, far, &mut coarse)?;
        let (skin, mut rows) = (rig.clips().skin(0).ok_or(Error::BadId)?, [[0.0; 12]; JOINTS]);
        rig.matrices_3x4(instance, memory, scratch, &skin.palette(), &mut rows)?;
        for floats in [near.as_flattened(), coarse.as_flattened(), rows.as_flattened()] {
            witness.hashes.matrices.floats(floats);
        }
        witness.coverage.note(Features::ONE_CALL, near[0] != near[1] && rows[0] != rows[1]);
        witness
            .coverage
            .note(Features::LEVEL_OF_DETAIL, near[3] == coarse[3] && near[5] != coarse[5]);
        Ok(())
    }
}
