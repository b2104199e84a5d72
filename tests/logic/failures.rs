//! The cases that differ from the interpreter, of which the one that does so soonest is shown.

use crate::random::Case;
use crate::script::Report;

#[derive(Default)]
pub struct Failures {
    /// Each with the step that it failed at.
    found: Vec<(usize, u64, String)>,
    compared: usize,
    cut_short: usize,
}

impl Failures {
    /// Whether there is one right answer for this step, and for those after it.
    pub fn can_compare(&mut self, expected: &Report) -> bool {
        let is_exact = !expected.is_open && !expected.is_rough;
        *if is_exact { &mut self.compared } else { &mut self.cut_short } += 1;
        is_exact
    }

    pub fn add(&mut self, seed: u64, step: usize, case: &Case, fault: String) {
        let text = ron::to_string(&case.definition).unwrap();
        let items = ["(name:\"state", "(name:\"clip", "(from:\""];
        let text = items.iter().fold(text, |text, item| text.replace(item, &format!("\n{item}")));
        self.found.push((step, seed, format!("{fault}hooks: {:?}\n{text}", case.hooks)));
    }

    #[track_caller]
    pub fn assert_none(self) {
        let Self { found, compared, cut_short } = self;
        if let Some((step, seed, fault)) = found.iter().min() {
            let seeds = Vec::from_iter(found.iter().map(|it| it.1).take(20));
            panic!("{} differ: {seeds:?}\nseed {seed}, step {step}\n{fault}", found.len());
        }
        assert!(
            compared > 10 * cut_short,
            "{compared} steps compared, {cut_short} cases cut short"
        );
    }
}
