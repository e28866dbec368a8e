//! The artificial fish swarm that the paper compares with: the school is the suite, and each fish a carton.

use super::{Judge, Method, Random, SideRange, accepts};

pub fn run(method: &Method, limits: &SideRange, k: usize, judge: &mut impl Judge, random: &mut Random) {
    let mut school = limits.ladder(k);
    let mut cost = judge.cost(&school);
    for temperature in method.temperatures() {
        if !judge.go_on() {
            return;
        }
        for fish in 0..k {
            let home = school[fish];
            for attempt in 0..=method.tries {
                let in_sight = |axis: usize| (home[axis] - method.sight_mm, home[axis] + method.sight_mm);
                school[fish] = [0, 1, 2].map(|axis| limits.draw(axis, in_sight(axis), random));
                let new_cost = judge.cost(&school);
                let is_random_move = attempt == method.tries;
                if new_cost < cost || (is_random_move && accepts(new_cost - cost, temperature, random)) {
                    cost = new_cost;
                    break;
                }
                school[fish] = home;
            }
        }
    }
}
