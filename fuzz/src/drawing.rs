//! What a game does to draw a character: IK, skins, sockets and levels of detail.

use std::hint::black_box;

use bitanim::pose::ik::{Aim, TwoBone};
use bitanim::pose::{ClipSet, Matrix, Palette};
use bitanim::{Error, Instance, Rig};

use crate::Origin;
use crate::plan::Step;

/// Runs each IK job with the step's joints and numbers. One that is refused changes nothing.
fn reach(clips: &ClipSet, pose: &[f32], step: Step, origin: Origin) {
    let joint = |nth| usize::from(step.varied(nth).among(clips.joint_count()));
    let point = |nth: u8| [0, 1, 2].map(|axis| step.varied(nth + axis).number());
    let mut limb = if step.value.is_multiple_of(4) {
        TwoBone::new(joint(0), joint(1), joint(2))
    } else {
        TwoBone::new(1, 2, 3)
    };
    let chain = [(joint(3), step.number()), (3, 1.0)];
    let mut aim = Aim::new(&chain[usize::from(step.subject % 2)..], [0.0, 0.0, 1.0]);
    if step.verb >= 128 {
        (limb.pole, limb.tip, aim.forward, aim.origin) =
            (Some(point(3)), point(6), point(9), point(12));
        [limb.softness, limb.weight, aim.limit] = point(15);
    }
    let [x, y, z] = point(0);
    type Job<'a> = &'a dyn Fn(&mut [f32]) -> Result<(), Error>;
    let jobs: [Job; 4] = [
        &|pose| limb.reach(clips, pose, [x, y, z]).map(drop),
        &|pose| aim.point_at(clips, pose, [x, y, z]).map(drop),
        &|pose| clips.set_model_rotation(pose, joint(4), [x, y, z, step.number()]),
        &|pose| clips.set_model_position(pose, joint(5), [x, y, z]),
    ];
    for job in jobs {
        let mut changed = pose.to_vec();
        let outcome = job(&mut changed);
        if origin == Origin::Honest {
            assert!(outcome.is_ok() || changed == pose, "{outcome:?} changed the pose");
            origin.require_numbers("the pose after IK", &changed);
        }
    }
}

/// Makes the matrices of one palette, in one call and in three, and at a lower level of detail.
pub(crate) fn draw(
    rig: &Rig,
    (instance, memory): (&Instance<Vec<u32>>, &[f32]),
    scratch: &mut [f32],
    step: Step,
    origin: Origin,
) -> Option<()> {
    let clips = rig.clips();
    let skin = clips.skin(step.among(clips.skin_count()).into());
    let palette = skin.map_or(clips.palette(), |skin| skin.palette());
    let pose = origin.allow(rig.pose(instance, memory, scratch))?;
    reach(clips, pose, step, origin);
    let (mut model, mut stepwise) =
        (vec![[0.0; 16]; clips.joint_count()], vec![[0.0; 16]; palette.len()]);
    origin.allow(clips.local_to_model(pose, &mut model))?;
    origin.allow(palette.matrices(&model, &mut stepwise))?;
    for (_, socket) in clips.attachments().take(8) {
        black_box(origin.allow(socket.matrix(&model)));
    }

    let mut at_once = |palette: &Palette| -> Option<Vec<Matrix>> {
        let (mut full, mut rows) = (vec![[0.0; 16]; palette.len()], vec![[0.0; 12]; palette.len()]);
        origin.allow(rig.matrices_3x4(instance, memory, scratch, palette, &mut rows))?;
        origin.allow(rig.matrices(instance, memory, scratch, palette, &mut full))?;
        Some(full)
    };
    let near = at_once(&palette)?;
    assert!(
        origin != Origin::Honest || near == stepwise,
        "one call gives other matrices than three"
    );

    let mut detail = vec![0; palette.detail_len()];
    clips
        .leave_out(&palette, &[step.varied(1).among(clips.joint_count()).into()], &mut detail)
        .ok()?;
    if origin == Origin::Forged && step.verb >= 128 {
        *detail.get_mut(usize::from(step.subject))? = step.value;
    }
    let far = at_once(&origin.allow(palette.with_detail(&detail))?)?;
    if origin == Origin::Honest {
        origin.require_numbers("the matrices of a level of detail", far.as_flattened());
    }
    Some(())
}
