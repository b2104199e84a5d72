//! A snapshot that is refused changes nothing.

use bitanim::{Error, Instance, LossKind};

use crate::support::{Character, MACHINE, parse, rig, save};

const HEADER_BYTES: usize = 14;

/// Why `bytes` cannot be restored over that character, with its pose memory or without.
#[track_caller]
fn refusal(character: &Character, bytes: &[u8]) -> Error {
    let Character { rig, mut instance, mut memory } = character.clone();
    let error = rig.restore(&mut instance, &mut memory, bytes, |_| panic!()).unwrap_err();
    assert_eq!(instance.restore(rig.machine(), bytes, |_| panic!()), Err(error));
    assert_eq!((instance, &memory), (character.instance, &character.memory));
    error
}

#[test]
fn cut_extended_altered_and_newer_snapshots_are_refused() {
    let rig = rig(&parse(MACHINE));
    let (snapshot, target) =
        (Character::in_mid_inertial(&rig).save(), Character::with_frozen_pose(&rig));
    for at in 0..snapshot.len() {
        let cut = if at < 4 { Error::NotASnapshot } else { Error::DamagedSnapshot };
        assert_eq!(refusal(&target, &snapshot[..at]), cut);
        let mut altered = snapshot.clone();
        altered[at] ^= 2;
        let expected = match at {
            4 | 5 => Error::SnapshotVersion(u16::from_le_bytes([altered[4], altered[5]])),
            _ => cut,
        };
        assert_eq!(refusal(&target, &altered), expected);
    }
    assert_eq!(refusal(&target, &[&snapshot[..], &[0]].concat()), Error::DamagedSnapshot);
}

#[test]
fn storage_that_is_too_small_is_refused() {
    let rig = rig(&parse(MACHINE));
    let Character { mut instance, mut memory, .. } = Character::with_frozen_pose(&rig);
    let (snapshot, before) = (Character::in_mid_fade(&rig).save(), (instance, memory.clone()));
    let short = rig.least_memory_len() - 1;
    let short_memory = rig.restore(&mut instance, &mut memory[..short], &snapshot, drop);
    let mut small = Instance::from_words([7; 8]);
    let short_instance = rig.restore(&mut small, &mut memory, &snapshot, drop);
    assert!(matches!(
        [short_memory, short_instance],
        [Err(Error::TooSmall { .. }), Err(Error::TooSmall { .. })]
    ));
    assert_eq!(((instance, memory), small.words()), (before, &[7; 8][..]));
}

#[test]
fn whatever_is_accepted_under_a_right_checksum_ticks_and_saves() {
    let rig = rig(&parse(MACHINE));
    let mut random = fastrand::Rng::with_seed(7);
    let snapshots = [Character::with_frozen_pose(&rig), Character::in_mid_inertial(&rig)]
        .map(|character| character.save());
    let mut accepted = 0;
    for mut bytes in snapshots.into_iter().cycle().take(1500) {
        let at = random.usize(HEADER_BYTES..bytes.len().min(500));
        bytes[at] = [0, 1, 0x7F, 0x80, 0xFF, random.u8(..)][random.usize(..6)];
        mend_checksum(&mut bytes);

        let mut character = Character::new(&rig);
        if rig.restore(&mut character.instance, &mut character.memory, &bytes, drop).is_ok() {
            accepted += 1;
            let (dt, mut scratch) = (character.steer(&mut random), vec![0.0; rig.scratch_len()]);
            let Character { instance, memory, .. } = &mut character;
            let posed = rig
                .tick(instance, memory, &mut scratch, dt, &mut ())
                .and_then(|_| rig.pose(instance, memory, &mut scratch).map(drop));
            assert_eq!(posed, Ok(()), "after a change at {at}");
            let weights: f32 = character.clips().iter().map(|clip| clip.2).sum();
            assert!((weights - 1.0).abs() < 0.01, "{weights} after a change at {at}");
            let snapshot = save(rig.machine(), &character.instance);
            character.instance.restore(rig.machine(), &snapshot, drop).unwrap();
        }
    }
    assert!((500..1450).contains(&accepted), "{accepted}");
}

#[test]
fn a_remembered_pose_with_a_huge_number_is_dropped() {
    let rig = rig(&parse(MACHINE));
    for honest in [Character::with_frozen_pose(&rig), Character::in_mid_inertial(&rig)] {
        let mut dropped = 0;
        for (at, character, losses) in forgeries(&honest, f32::MAX) {
            let has_nan = character.pose().into_iter().any(|bits| f32::from_bits(bits).is_nan());
            assert!(!has_nan, "after a change at {at}");
            dropped += usize::from(losses == [LossKind::Poses]);
        }
        assert!(dropped >= rig.clips().pose_len(), "{dropped}");
    }
}

#[test]
fn no_share_of_a_fade_leaves_a_character_that_cannot_be_saved() {
    let rig = rig(&parse(MACHINE));
    for (at, mut character, _) in forgeries(&Character::with_frozen_pose(&rig), 1.0) {
        // One more fade adds the oldest entry's share to the frozen pose's.
        character.control().play("Idle", 1.0).unwrap();
        character.tick(0.01);
        let snapshot = character.save();
        let restored = rig.restore(&mut character.instance, &mut character.memory, &snapshot, drop);
        assert_eq!(restored, Ok(()), "after a change at {at}");
    }
}

/// Writes `float` at each place in a character's snapshot in turn, and restores those that pass.
fn forgeries<'r>(honest: &Character<'r>, float: f32) -> Vec<(usize, Character<'r>, Vec<LossKind>)> {
    let snapshot = honest.save();
    let forge = |at: usize| {
        let (mut bytes, mut losses) = (snapshot.clone(), Vec::new());
        bytes[at..at + 4].copy_from_slice(&float.to_le_bytes());
        mend_checksum(&mut bytes);
        let Character { rig, mut instance, mut memory } = Character::new(honest.rig);
        rig.restore(&mut instance, &mut memory, &bytes, |loss| losses.push(loss.kind)).ok()?;
        Some((at, Character { rig, instance, memory }, losses))
    };
    let accepted: Vec<_> = (HEADER_BYTES..snapshot.len() - 3).filter_map(forge).collect();
    assert!(accepted.len() > 100, "{}", accepted.len());
    accepted
}

fn mend_checksum(snapshot: &mut [u8]) {
    let checksum = crc32(&snapshot[HEADER_BYTES..]);
    snapshot[HEADER_BYTES - 4..HEADER_BYTES].copy_from_slice(&checksum.to_le_bytes());
}

fn crc32(bytes: &[u8]) -> u32 {
    let bit = |crc: u32, _| (crc >> 1) ^ ((crc & 1) * 0xEDB8_8320);
    !bytes.iter().fold(!0, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), bit))
}
