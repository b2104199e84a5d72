//! What the run has been seen to use. A hash of a run that skipped a feature would prove nothing.

use bitanim::{Error, Machine, PlayingClip, View};

bitflags::bitflags! {
    /// Features that no name in the definition stands for.
    #[derive(Clone, Copy, Debug, Default)]
    pub struct Features: u64 {
        const UPDATE_HOOK = 1;
        const EXIT_HOOK = 1 << 1;
        const TRANSITION_HOOK = 1 << 2;
        const ENTER_HOOK = 1 << 3;
        const GUARD_REFUSED = 1 << 4;
        const BLEND_1D = 1 << 5;
        const BLEND_2D = 1 << 6;
        const MARKERS = 1 << 7;
        const SPRITE_FRAME = 1 << 8;
        const MASKED_LAYER = 1 << 9;
        const ADDITIVE_LAYER = 1 << 10;
        const MORPHS = 1 << 11;
        const INERTIAL_OFFSET = 1 << 12;
        const FROZEN_POSE = 1 << 13;
        const ROOT_TRAVEL = 1 << 14;
        const ROOT_TURN = 1 << 15;
        const EVENT_BACKWARDS = 1 << 16;
        const EVENT_IN_A_FADE = 1 << 17;
        const EVENT_MANY_CYCLES = 1 << 18;
        const HUGE_TICK = 1 << 19;
        const SUBNORMAL_TICK = 1 << 20;
        const RESTORED_POSE_MEMORY = 1 << 21;
        const SKINNING = 1 << 22;
        const SKIN = 1 << 23;
        const SOCKET = 1 << 24;
        const ONE_CALL = 1 << 25;
        const LEVEL_OF_DETAIL = 1 << 26;
        const IK_IN_REACH = 1 << 27;
        const IK_OUT_OF_REACH = 1 << 28;
        const AIM_WITHIN_LIMIT = 1 << 29;
        const AIM_AT_LIMIT = 1 << 30;
        const CROWD = 1 << 31;
        const ROUNDS = 1 << 32;
        const ROOT_HEIGHT = 1 << 33;
        const EVENT_STRENGTH = 1 << 34;
        const DIRECTIONAL = 1 << 35;
        const MANY_CLIPS = 1 << 36;
        const SELECTED_BLEND = 1 << 37;
        const UNEVEN_FRAMES = 1 << 38;
        const SMOOTHING = 1 << 39;
        const DRIVEN_PHASE = 1 << 40;
        const MODEL_SPACE_LAYER = 1 << 41;
        const MODEL_SPACE_ADDITIVE = 1 << 42;
    }
}

#[derive(Default)]
pub struct Coverage {
    features: Features,
    /// One to a bit.
    pub states: u64,
    pub events: u64,
}

impl Coverage {
    pub fn note(&mut self, feature: Features, is_seen: bool) {
        if is_seen {
            self.features |= feature;
        }
    }

    /// Notes what the lists of playing clips show.
    pub fn note_clips(&mut self, view: View) -> Result<(), Error> {
        let (machine, base) = (view.machine(), view.base());
        let is_steady = base.fade_progress().is_none();
        let mixed = base.clips().filter(|clip| is_steady && clip.weight() > 0.0).count();
        self.note(Features::BLEND_2D, mixed == 3 && view.is_in("Strafe")?);
        if mixed == 2 && view.is_in("Move")? {
            self.note(Features::BLEND_1D, true);
            // Without markers, the two clips would be at one phase.
            let mut phases =
                base.clips().filter_map(|clip| Some(clip.time() / machine.duration(clip.clip())?));
            let gap = phases.next().zip(phases.next()).map(|(walk, run)| (walk - run).abs());
            self.note(Features::MARKERS, gap.is_some_and(|gap| (0.1..0.9).contains(&gap)));
        }

        self.note(Features::DIRECTIONAL, mixed > 2 && view.is_in("Ring")?);
        self.note(Features::MANY_CLIPS, mixed >= 16);
        self.note(Features::SELECTED_BLEND, mixed == 2 && view.is_in("Armed")?);
        let blinks = |clip: PlayingClip| {
            machine.name(clip.clip()) == Some("blink") && clip.frame() == Some(2)
        };
        self.note(Features::UNEVEN_FRAMES, base.clips().any(blinks));
        self.note(Features::SMOOTHING, (view.smoothed("x")? - view.float("x")?).abs() > 0.1);
        let (aim, recoil) = (view.layer("Aim")?, view.layer("Recoil")?);
        self.note(Features::DRIVEN_PHASE, aim.clips().any(|clip| clip.time() > 0.1));
        self.note(Features::MODEL_SPACE_LAYER, aim.weight() > 0.5 && aim.clips().count() > 0);
        self.note(Features::MODEL_SPACE_ADDITIVE, recoil.weight() > 0.5);

        let (arms, breath) = (view.layer("Arms")?, view.layer("Breath")?);
        self.note(Features::SPRITE_FRAME, arms.clips().any(|clip| clip.frame() > Some(0)));
        self.note(Features::MASKED_LAYER, arms.weight() > 0.0 && arms.clips().count() > 0);
        self.note(Features::ADDITIVE_LAYER, breath.weight() > 0.0 && breath.clips().count() > 1);
        Ok(())
    }

    /// Panics, with its name, if anything went unused.
    pub fn assert_complete(&self, machine: &Machine) {
        let mut unused = self.features.complement();
        if machine.edition() == 1 {
            unused.remove(Features::ROUNDS);
        }
        assert!(unused.is_empty(), "never used: {unused:?}");
        for state in machine.layers().flat_map(|layer| machine.states(layer)) {
            let name = machine.name(state);
            assert!(self.states >> state.index() & 1 != 0, "never entered: {name:?}");
        }
        for event in machine.events() {
            let name = machine.name(event);
            assert!(self.events >> event.index() & 1 != 0, "never fired: {name:?}");
        }
    }
}
