//! The run itself.

use bitanim::limits::FADE_ENTRIES;
use bitanim::{Buffer, Error, Instance, Rig};

use crate::coverage::Features;
use crate::hash::Hashes;
use crate::player::Player;
use crate::witness::Witness;

static BLOB: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/everything.blob"));

const TICKS: u32 = 20_000;
const TICKS_BETWEEN_SAVES: u32 = 37;
const JOINTS: usize = 19;
const LONGEST_INERTIAL_SECONDS: f32 = 0.3;

/// Plays the script. It panics if a call is refused, or a feature goes unused.
pub fn run() -> Hashes {
    let rig = Rig::load(BLOB).unwrap();
    let mut run = Run {
        rig: &rig,
        instance: Instance::new(rig.machine()).unwrap(),
        memory: Buffer::ZEROED,
        scratch: Buffer::ZEROED,
        witness: Witness::new(rig.machine()),
    };
    run.witness.hashes.blob.words(BLOB.iter().map(|&byte| byte.into()));
    run.play().unwrap();
    run.witness.coverage.assert_complete(rig.machine());
    run.witness.hashes
}

struct Run<'r> {
    rig: &'r Rig<'r>,
    instance: Instance,
    memory: Buffer<1536>,
    scratch: Buffer<2048>,
    witness: Witness<'r>,
}

impl Run<'_> {
    fn play(&mut self) -> Result<(), Error> {
        let mut player = Player::SEEDED;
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
            self.hash_pose()?;
        }
        Ok(())
    }

    fn tick(&mut self, dt: f32) -> Result<(), Error> {
        let Self { rig, instance, memory, scratch, witness } = self;
        let motion = rig.tick(instance, memory, scratch, dt, witness)?;
        witness.since_inertial += dt;
        witness.hashes.root_motion.floats(&motion.translation);
        witness.hashes.root_motion.floats(&motion.rotation);
        witness.coverage.note(Features::ROOT_TRAVEL, motion.translation[2].abs() > 0.01);
        witness.coverage.note(Features::ROOT_TURN, motion.rotation[1].abs() > 0.01);
        witness.coverage.note(Features::HUGE_TICK, dt == f32::MAX);
        witness.coverage.note(Features::SUBNORMAL_TICK, dt.is_subnormal());
        Ok(())
    }

    /// Goes on from nothing but a portable snapshot.
    fn save_and_restore(&mut self) -> Result<(), Error> {
        let Self { rig, instance, memory, witness, .. } = self;
        let mut snapshot = [0; 8192];
        let length = rig.save(instance, memory, &mut snapshot)?;
        let snapshot = &snapshot[..length];
        witness.hashes.snapshots.words(snapshot.iter().map(|&byte| byte.into()));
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

    fn hash_pose(&mut self) -> Result<(), Error> {
        let (clips, Witness { hashes, coverage, .. }) = (self.rig.clips(), &mut self.witness);
        let pose = self.rig.pose(&self.instance, &self.memory, &mut self.scratch)?;
        for joint in 0..JOINTS {
            let local = clips.joint(pose, joint)?;
            [&local.translation[..], &local.rotation, &local.scale]
                .into_iter()
                .for_each(|part| hashes.poses.floats(part));
        }
        let morphs = clips.morph_weights(pose)?;
        hashes.poses.floats(morphs);
        coverage.note(Features::MORPHS, morphs.iter().any(|&weight| weight > 0.1));

        let [mut model, mut skinning] = [[[0.0; 16]; JOINTS]; 2];
        clips.local_to_model(pose, &mut model)?;
        clips.skinning_matrices(&model, &mut skinning)?;
        hashes.matrices.floats(model.as_flattened());
        hashes.matrices.floats(skinning.as_flattened());
        hashes.matrices.floats(&clips.model_transform(pose, JOINTS - 1)?);
        coverage.note(Features::SKINNING, skinning != model);
        Ok(())
    }
}
