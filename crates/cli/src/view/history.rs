//! The recent past, a snapshot for each tick, within a fixed amount of memory.

use std::collections::VecDeque;

use super::character::{Character, Mark};

const MAX_SECONDS: f64 = 60.0;
const MAX_BYTES: usize = 64 << 20;

pub struct Moment {
    /// Counts every moment ever recorded, so that a page can ask for those that it lacks.
    pub serial: u64,
    pub time: f64,
    pub character: Character,
    pub marks: Vec<Mark>,
}

impl Moment {
    fn bytes(&self) -> usize {
        let marks = self.marks.iter().map(|mark| size_of::<Mark>() + mark.name.len());
        size_of::<Self>() + self.character.heap_bytes() + marks.sum::<usize>()
    }
}

/// Moments in order of time.
#[derive(Default)]
pub struct History {
    moments: VecDeque<Moment>,
    bytes: usize,
    last_serial: u64,
}

impl History {
    pub fn record(&mut self, time: f64, character: Character, marks: Vec<Mark>) {
        self.last_serial += 1;
        let moment = Moment { serial: self.last_serial, time, character, marks };
        self.bytes += moment.bytes();
        while let Some(oldest) =
            self.moments.pop_front_if(|it| self.bytes > MAX_BYTES || it.time < time - MAX_SECONDS)
        {
            self.bytes -= oldest.bytes();
        }
        self.moments.push_back(moment);
    }

    pub fn forget_after(&mut self, time: f64) {
        while let Some(latest) = self.moments.pop_back_if(|moment| moment.time > time) {
            self.bytes -= latest.bytes();
        }
    }

    pub fn clear(&mut self) {
        self.forget_after(f64::NEG_INFINITY);
    }

    /// The first and the last time.
    pub fn span(&self) -> [f64; 2] {
        [self.moments.front(), self.moments.back()].map(|end| end.map_or(0.0, |it| it.time))
    }

    pub fn nearest(&self, time: f64) -> Option<&Moment> {
        let distance = |moment: &Moment| (moment.time - time).abs();
        let next = self.moments.partition_point(|moment| moment.time < time);
        let neighbours = self.moments.range(next.saturating_sub(1)..).take(2);
        neighbours.min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }

    pub fn after(&self, time: f64) -> Option<&Moment> {
        self.moments.get(self.moments.partition_point(|moment| moment.time <= time))
    }

    pub fn since(&self, serial: u64) -> impl Iterator<Item = &Moment> {
        self.moments.range(self.moments.partition_point(|moment| moment.serial <= serial)..)
    }
}

#[cfg(test)]
mod tests {
    use bitanim_assets::{DefinitionFile, Loader};

    use super::super::build::Build;
    use super::super::scene::PackedScene;
    use super::*;

    fn character() -> Character {
        let text = br#"(initial_state: "A", states: [(name: "A")])"#;
        let file = DefinitionFile::parse("a.ron", text).unwrap();
        let project = Loader::new().compile(file, |_, _| {}).unwrap();
        Character::new(&Build::new(project, PackedScene::new(None).into()).unwrap()).unwrap()
    }

    #[test]
    fn keeps_a_minute() {
        let (mut history, character) = (History::default(), character());
        (0..=100).for_each(|second| history.record(second.into(), character.clone(), Vec::new()));
        assert_eq!(history.span(), [40.0, 100.0]);
    }

    #[test]
    fn keeps_less_of_a_large_character() {
        let (mut history, mut character) = (History::default(), character());
        character.memory = vec![0.0; MAX_BYTES / 4 / size_of::<f32>()];
        (0..=5).for_each(|second| history.record(second.into(), character.clone(), Vec::new()));
        assert_eq!(history.span(), [3.0, 5.0]);
        history.clear();
        assert_eq!(history.bytes, 0);
    }
}
