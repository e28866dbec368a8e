//! Patterns of equal rectangles in a rectangle: one layer of a dense load.

use super::row::{best_row, covered};
use crate::model::units::Length;

pub type Rectangle = [Length; 2];

/// The most rows in one arm of a pinwheel. Being fixed, it never lets a larger layer hold less.
const ARM_ROWS: usize = 6;

/// A rectangle that is filled with a grid of one face.
pub struct LayerPatch {
    pub origin: Rectangle,
    pub size: Rectangle,
    pub face: Rectangle,
}

#[derive(Clone, Copy)]
enum Form {
    /// Straight faces up to `at` along `axis`, and turned ones beyond.
    Cut { axis: usize, at: Length },
    /// Four arms around a centre: their rows at the left, front, right and back.
    Pinwheel { rows: [u8; 4] },
}

#[derive(Clone, Copy)]
pub struct Layer {
    pub units: u64,
    face: Rectangle,
    form: Form,
}

impl Layer {
    /// A grid in which no face is turned.
    pub fn straight(area: Rectangle, face: Rectangle) -> Self {
        Self { units: in_grid(area, face), face, form: Form::Cut { axis: 0, at: area[0] } }
    }

    /// The best pattern of two grids on either side of one cut.
    pub fn two_blocks(area: Rectangle, face: Rectangle) -> Self {
        let cut_along = |axis: usize| {
            let lengths = [face[axis], face[1 - axis]];
            let across = [lengths[1], lengths[0]].map(|side| (area[1 - axis] / side) as u64);
            let [straight, turned] = best_row(area[axis], lengths, across);
            let form = Form::Cut { axis, at: straight as Length * lengths[0] };
            Self { units: straight * across[0] + turned * across[1], face, form }
        };
        let (first, second) = (cut_along(0), cut_along(1));
        if second.units > first.units { second } else { first }
    }

    /// This layer, or the best pinwheel if that holds more.
    pub fn or_pinwheel(mut self, area: Rectangle) -> Self {
        let [a, b] = self.face;
        if self.units < 3 || a == b || area[0].min(area[1]) < a + b || self.spare(area) < 0.0 {
            return self;
        }
        let area = area.map(|side| covered(side, [a, b]));
        for face in [[a, b], [b, a]] {
            if self.spare(area) >= 0.0 {
                self.try_pinwheels(area, face);
            }
        }
        self
    }

    /// The area that a pattern with one more unit would leave empty, erring upward.
    fn spare(&self, area: Rectangle) -> f64 {
        let size = |[a, b]: Rectangle| a as f64 * b as f64;
        size(area) * (1.0 + 1e-12) - (self.units + 1) as f64 * size(self.face)
    }

    fn try_pinwheels(&mut self, area: Rectangle, face: Rectangle) {
        let [thick, long] = face;
        let [across, deep] = area.map(|side| (side / thick) as usize);
        // Beside an arm of so many rows: the units in each row of the next arm, and the area it wastes.
        let beside = |side: Length| -> [(u64, f64); ARM_ROWS + 1] {
            std::array::from_fn(|rows| {
                let rest = (side - rows as Length * thick).max(0);
                ((rest / long) as u64, (rest % long) as f64 * thick as f64)
            })
        };
        let (by_x, by_y) = (beside(area[0]), beside(area[1]));
        let arm = |rows: usize, (units, waste): (u64, f64)| (rows as u64 * units, rows as f64 * waste);
        let up_to = |room: usize, taken: usize| room.saturating_sub(taken).min(ARM_ROWS);
        let mut spare = self.spare(area);
        // A half turn swaps left and right, so the left arm may be the thinner.
        for left in 1..=up_to(across / 2, 0) {
            for front in 1..=up_to(deep, 1) {
                let first = arm(front, by_x[left]);
                if first.1 > spare {
                    break;
                }
                for (right, &beside_right) in by_x.iter().enumerate().take(up_to(across, left) + 1).skip(left)
                {
                    let second = arm(right, by_y[front]);
                    if first.1 + second.1 > spare {
                        break;
                    }
                    for (back, &beside_back) in by_y.iter().enumerate().take(up_to(deep, front) + 1).skip(1) {
                        let (third, fourth) = (arm(back, beside_right), arm(left, beside_back));
                        if first.1 + second.1 + third.1 + fourth.1 > spare {
                            continue;
                        }
                        let rows = [left, front, right, back].map(|rows| rows as u8);
                        let centre = pinwheel_centre(area, face, rows);
                        let units =
                            first.0 + second.0 + third.0 + fourth.0 + in_grid(centre.size, centre.face);
                        if units > self.units {
                            *self = Self { units, face, form: Form::Pinwheel { rows } };
                            spare = self.spare(area);
                        }
                    }
                }
            }
        }
    }

    pub fn patches(&self, area: Rectangle) -> Vec<LayerPatch> {
        let (face, turned) = (self.face, [self.face[1], self.face[0]]);
        match self.form {
            Form::Cut { axis, at } => {
                let (mut near, mut far, mut origin) = (area, area, [0; 2]);
                (near[axis], far[axis], origin[axis]) = (at, area[axis] - at, at);
                vec![
                    LayerPatch { origin: [0; 2], size: near, face },
                    LayerPatch { origin, size: far, face: turned },
                ]
            }
            Form::Pinwheel { rows } => {
                let [x, y] = area.map(|side| covered(side, face));
                let [left, front, right, back] = rows.map(|rows| Length::from(rows) * face[0]);
                vec![
                    LayerPatch { origin: [0, 0], size: [left, y - back], face },
                    LayerPatch { origin: [left, 0], size: [x - left, front], face: turned },
                    LayerPatch { origin: [x - right, front], size: [right, y - front], face },
                    LayerPatch { origin: [0, y - back], size: [x - right, back], face: turned },
                    pinwheel_centre([x, y], face, rows),
                ]
            }
        }
    }
}

fn pinwheel_centre(area: Rectangle, face: Rectangle, rows: [u8; 4]) -> LayerPatch {
    let [left, front, right, back] = rows.map(|rows| Length::from(rows) * face[0]);
    let size = [area[0] - left - right, area[1] - front - back];
    let turned = [face[1], face[0]];
    let face = if in_grid(size, turned) > in_grid(size, face) { turned } else { face };
    LayerPatch { origin: [left, front], size, face }
}

fn in_grid(area: Rectangle, face: Rectangle) -> u64 {
    (area[0] / face[0]) as u64 * (area[1] / face[1]) as u64
}
