//! Loading and packing, held against the checker and against plain, slow statements of each promise.

use super::placement::check;
use crate::geometry::bounding_boxes;
use crate::geometry::loading::{arrange, max_load};
use crate::model::Loading;
use crate::model::product::{Product, Room, SizedLine, WHOLE_BASE};
use crate::model::units::{KG, MM, Sides, Weight, cubic_metres, kilograms, longest_first, turns};
use crate::parcels::basket::{Hints, Parcel, Thoroughness, cheapest_packing};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const ALL: u64 = u64::MAX;
const HALF: u32 = WHOLE_BASE / 2;

fn mm(sides: Sides) -> Sides {
    sides.map(|side| side * MM)
}

fn room(sides: Sides) -> Room {
    Room::new(mm(sides), 20 * KG)
}

fn line(sides: Sides, units: u64) -> SizedLine {
    SizedLine { product: Product::new(mm(sides), 0, false), units }
}

fn weighing(weight: Weight, line: SizedLine) -> SizedLine {
    SizedLine { product: Product { weight, ..line.product }, ..line }
}

fn dense(sides: Sides, space: Sides) -> u64 {
    max_load(&line(sides, 1).product, &room(space), Loading::Dense, ALL)
}

/// Checks every parcel, and that together they hold the order.
fn check_order(lines: &[SizedLine], rooms: &[Room], loading: Loading, parcels: &[Parcel]) {
    let mut shipped = vec![0; lines.len()];
    for parcel in parcels {
        let units = check(lines, &rooms[parcel.carton], &parcel.blocks);
        if let [only] = (0..lines.len()).filter(|&line| units[line] > 0).collect::<Vec<_>>()[..] {
            assert!(units[only] <= max_load(&lines[only].product, &rooms[parcel.carton], loading, ALL));
        }
        shipped.iter_mut().zip(units).for_each(|(shipped, units)| *shipped += units * parcel.repeat);
    }
    assert_eq!(shipped, lines.iter().map(|line| line.units).collect::<Vec<_>>());
}

fn cost(lines: &[SizedLine], parcels: &[Parcel], price: &dyn Fn(usize, Weight) -> f64) -> f64 {
    let weight = |parcel: &Parcel| {
        parcel.blocks.iter().map(|block| lines[block.item].product.weight * block.units() as Weight).sum()
    };
    parcels.iter().map(|parcel| price(parcel.carton, weight(parcel)) * parcel.repeat as f64).sum()
}

fn pack(lines: &[SizedLine], rooms: &[Room], price: &dyn Fn(usize, Weight) -> f64) -> Vec<Parcel> {
    let parcels =
        cheapest_packing(lines, rooms, Loading::Dense, price, Hints::default(), Thoroughness::Full).0;
    check_order(lines, rooms, Loading::Dense, &parcels);
    parcels
}

/// A fresh packing, and one for a flat price that starts from it.
fn two_packings(
    lines: &[SizedLine],
    rooms: &[Room],
    loading: Loading,
    thoroughness: Thoroughness,
) -> [Vec<Parcel>; 2] {
    let (first, _) = cheapest_packing(lines, rooms, loading, &by_size(rooms), Hints::default(), thoroughness);
    let (second, _) = cheapest_packing(
        lines,
        rooms,
        loading,
        &|_, _| 1.0,
        Hints { parcels: &first, ..Hints::default() },
        thoroughness,
    );
    [first, second]
}

fn cartons(parcels: &[Parcel]) -> Vec<usize> {
    parcels.iter().flat_map(|parcel| std::iter::repeat_n(parcel.carton, parcel.repeat as usize)).collect()
}

fn fits(lines: &[SizedLine], room: Room) -> bool {
    cartons(&pack(lines, &[room], &|_, _| 1.0)) == [0]
}

/// Slabs of up to two thicknesses along one axis, each with at most one cut, by trying every count.
fn best_two_block_stack(product: &Product, space: Sides) -> i64 {
    let best_pair = |length: i64, kinds: &[(i64, i64)]| {
        let pairs = kinds.iter().flat_map(|&first| kinds.iter().map(move |&second| (first, second)));
        let best = |((a, in_a), (b, in_b)): ((i64, i64), (i64, i64))| {
            (0..=length / a).map(|count| count * in_a + (length - count * a) / b * in_b).max()
        };
        pairs.filter_map(best).max().unwrap()
    };
    let stacked = |[up, along, across]: [usize; 3]| {
        let slab = |thickness: i64| {
            let cut = |along: usize, across: usize| {
                let units = product.orientations().filter(|unit| unit[up] == thickness);
                best_pair(
                    space[along],
                    &units.map(|unit| (unit[along], space[across] / unit[across])).collect::<Vec<_>>(),
                )
            };
            (thickness, cut(along, across).max(cut(across, along)))
        };
        best_pair(space[up], &product.orientations().map(|unit| slab(unit[up])).collect::<Vec<_>>())
    };
    [[0, 1, 2], [1, 0, 2], [2, 0, 1]].into_iter().map(stacked).max().unwrap()
}

/// The least price over all ways to deal single units into parcels, given which groups fit.
fn cheapest_by_trial(units: &[SizedLine], rooms: &[Room], price: &dyn Fn(usize, Weight) -> f64) -> f64 {
    let mut least = vec![0.0; 1 << units.len()];
    for set in 1..least.len() {
        let group: Vec<SizedLine> =
            (0..units.len()).filter(|unit| set >> unit & 1 == 1).map(|unit| units[unit]).collect();
        let weight = group.iter().map(|unit| unit.product.weight).sum();
        let holds = |&carton: &usize| {
            let room = &rooms[carton..=carton];
            cartons(
                &cheapest_packing(
                    &group,
                    room,
                    Loading::Dense,
                    &|_, _| 1.0,
                    Hints::default(),
                    Thoroughness::Full,
                )
                .0,
            )
            .len()
                == 1
        };
        let whole = (0..rooms.len()).filter(holds).map(|carton| price(carton, weight));
        let splits = (1..set).filter(|part| part & set == *part).map(|part| least[part] + least[set - part]);
        least[set] = whole.chain(splits).fold(f64::INFINITY, f64::min);
    }
    least[least.len() - 1]
}

/// Cuts the largest piece in two, once for each axis and percentage given.
fn cut_up(mut pieces: Vec<Sides>, cuts: &[(usize, i64)]) -> Vec<SizedLine> {
    for &(axis, percent) in cuts {
        pieces.sort_by_key(|piece| -piece.iter().product::<i64>());
        let mut offcut = pieces[0];
        offcut[axis] = offcut[axis] * percent / 100;
        pieces[0][axis] -= offcut[axis];
        pieces.push(offcut);
    }
    pieces.into_iter().map(|piece| line(piece, 1)).collect()
}

fn products() -> impl Strategy<Value = Product> {
    ([15..200_i64, 15..140, 15..100], 0..3 * KG, prop::bool::weighted(0.25), any::<bool>()).prop_map(
        |(sides, weight, upright, weighed)| Product::new(mm(sides), weight * Weight::from(weighed), upright),
    )
}

fn rooms() -> impl Strategy<Value = Room> {
    [60..400_i64, 60..400, 30..300].prop_map(room)
}

/// Each has one carton that takes any unit.
fn suites() -> impl Strategy<Value = Vec<Room>> {
    prop::collection::vec(rooms(), 0..5).prop_map(|rooms| [rooms, vec![room([320, 240, 210])]].concat())
}

fn orders(lines: std::ops::Range<usize>, most_units: u64) -> impl Strategy<Value = Vec<SizedLine>> {
    prop::collection::vec(
        (products(), 1..=most_units).prop_map(|(product, units)| SizedLine { product, units }),
        lines,
    )
}

/// The rule for support, with values at which many layouts stand just at the limit.
fn supports() -> impl Strategy<Value = u32> {
    prop::sample::select(vec![0, 1, 300_000, HALF, HALF, 750_000, WHOLE_BASE])
}

/// Lines that may be fragile or travel in a bag, with sides in round, ordinary or endless decimals.
fn varied_orders() -> impl Strategy<Value = Vec<SizedLine>> {
    let flags = prop::collection::vec((prop::bool::weighted(0.25), any::<bool>()), 8);
    (orders(2..9, 9), flags, 0..3).prop_map(|(lines, flags, decimals)| {
        let side =
            |side: i64| [side / (20 * MM) * 20 * MM + 10 * MM, side, side - side / 3_001][decimals as usize];
        let vary = |(SizedLine { product, units }, (fragile, mailable))| SizedLine {
            product: Product { sides: product.sides.map(side), fragile, mailable, ..product },
            units,
        };
        lines.into_iter().zip(flags).map(vary).collect()
    })
}

fn cuts(count: std::ops::Range<usize>) -> impl Strategy<Value = Vec<(usize, i64)>> {
    prop::collection::vec((0..3_usize, 25..=50_i64), count)
}

fn by_size(rooms: &[Room]) -> impl Fn(usize, Weight) -> f64 {
    |carton, weight| {
        0.3 + 80.0 * cubic_metres(rooms[carton].sides) + 0.1 * (kilograms(weight) / 2.0).ceil().powi(2)
    }
}

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() }
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn block_loading_is_the_best_single_grid(product in products(), room in rooms()) {
        let in_grid = |unit: Sides| (0..3).map(|axis| room.sides[axis] / unit[axis]).product::<i64>();
        let expected = product.orientations().map(in_grid).max().unwrap();
        let expected = expected.min(room.max_weight / product.weight.max(1));
        prop_assert_eq!(max_load(&product, &room, Loading::Block, ALL), expected as u64);
    }

    #[test]
    fn dense_holds_no_less_than_a_block_or_a_stack_of_cut_slabs(product in products(), room in rooms()) {
        let product = Product { weight: 0, ..product };
        let load = max_load(&product, &room, Loading::Dense, ALL);
        prop_assert!(load >= max_load(&product, &room, Loading::Block, ALL));
        prop_assert!(load >= best_two_block_stack(&product, room.sides) as u64);
    }

    #[test]
    fn a_larger_room_never_holds_less(
        product in products(), room in rooms(), axis in 0..3_usize, extra in 1..30_i64,
    ) {
        let mut larger = room;
        larger.sides[axis] += extra * MM;
        let load = |room| max_load(&product, room, Loading::Dense, ALL);
        prop_assert!(load(&larger) >= load(&room));
    }

    #[test]
    fn turning_the_room_does_not_change_the_load(product in products(), room in rooms()) {
        let load = |sides| max_load(&product, &Room { sides, ..room }, Loading::Dense, ALL);
        for sides in turns(room.sides).into_iter().take(product.orientations().count()) {
            prop_assert_eq!(load(sides), load(room.sides));
        }
    }

    #[test]
    fn any_number_up_to_the_max_load_is_placed(
        product in products(), room in rooms(), fewer in 0..12_u64,
        min_support in supports(), fragile in prop::bool::weighted(0.2),
    ) {
        let (product, room) = (Product { fragile, ..product }, Room { min_support, ..room });
        for loading in [Loading::Block, Loading::Dense] {
            let most = max_load(&product, &room, loading, ALL);
            prop_assert!(most >= max_load(&product, &room, Loading::Block, ALL));
            prop_assert_eq!(max_load(&product, &room, loading, most + 1), most);
            for units in [most, most.saturating_sub(fewer)] {
                prop_assert_eq!(max_load(&product, &room, loading, units), units);
                let blocks = arrange(&product, &room, loading, units);
                prop_assert_eq!(check(&[SizedLine { product, units }], &room, &blocks), [units]);
                if units <= max_load(&product, &room, Loading::Block, ALL) {
                    prop_assert!(blocks.len() <= 3);
                    prop_assert!(blocks.iter().all(|block| block.unit == blocks[0].unit));
                }
            }
        }
    }
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn every_packing_is_sound(lines in orders(2..7, 12), rooms in suites(), is_dense: bool, care in 0..3_usize) {
        let loading = if is_dense { Loading::Dense } else { Loading::Block };
        let packings = two_packings(&lines, &rooms, loading, [Thoroughness::Hasty, Thoroughness::Light, Thoroughness::Full][care]);
        packings.iter().for_each(|parcels| check_order(&lines, &rooms, loading, parcels));
    }

    #[test]
    fn every_packing_stands_and_spares_fragile_units(
        lines in varied_orders(), rooms in suites(), bag in rooms(), min_support in supports(), is_dense: bool,
    ) {
        let rooms = [rooms, vec![Room { is_bag: true, ..bag }]].concat();
        let rooms: Vec<Room> = rooms.into_iter().map(|room| Room { min_support, ..room }).collect();
        let loading = if is_dense { Loading::Dense } else { Loading::Block };
        let packings = two_packings(&lines, &rooms, loading, Thoroughness::Full);
        packings.iter().for_each(|parcels| check_order(&lines, &rooms, loading, parcels));
    }

    #[test]
    fn the_order_of_lines_and_sides_does_not_change_the_cost(
        (lines, shuffled) in orders(2..7, 4)
            .prop_flat_map(|lines| (Just(lines.clone()), Just(lines).prop_shuffle())),
        rooms in suites(),
    ) {
        let mut shuffled = shuffled;
        for SizedLine { product, .. } in &mut shuffled {
            product.sides.swap(0, if product.upright { 1 } else { 2 });
        }
        let price = by_size(&rooms);
        let total = |lines: &[SizedLine]| cost(lines, &pack(lines, &rooms, &price), &price);
        prop_assert_eq!(total(&lines), total(&shuffled));
    }

    #[test]
    fn a_few_units_ship_at_the_least_price(units in orders(2..6, 1), rooms in suites()) {
        let price = by_size(&rooms);
        let found = cost(&units, &pack(&units, &rooms, &price), &price);
        prop_assert!((found - cheapest_by_trial(&units, &rooms, &price)).abs() < 1e-9);
    }

    #[test]
    fn the_pieces_of_a_box_go_back_into_it(sides in [200..600_i64, 200..400, 200..400], cuts in cuts(1..14)) {
        prop_assert!(fits(&cut_up(vec![sides], &cuts), room(sides)));
    }

    #[test]
    fn the_pieces_of_a_pinwheel_go_back_into_it(
        [a, b, c, d] in [60..130_i64, 170..240, 60..130, 170..240],
        cuts in cuts(0..5),
    ) {
        let faces = [[b, c], [310 - b, d], [310 - a, 290 - d], [a, 290 - c], [b - a, d - c]];
        let pieces = faces.map(|[length, width]| [length, width, 200]).to_vec();
        prop_assert!(fits(&cut_up(pieces, &cuts), room([310, 290, 200])));
    }

    #[test]
    fn a_pinwheel_of_grids_goes_back_into_its_box(
        [a, b, c, d] in [60..130_i64, 170..240, 60..130, 170..240],
        grids in prop::array::uniform4([1..=3_i64, 1..=2, 1..=2]),
    ) {
        let faces = [[b, c], [310 - b, d], [310 - a, 290 - d], [a, 290 - c]];
        let arm = |([length, width], [x, y, z]): ([i64; 2], [i64; 3])| {
            line([length / x, width / y, 200 / z], (x * y * z) as u64)
        };
        let lines: Vec<SizedLine> = faces.into_iter().zip(grids).map(arm).collect();
        prop_assert!(fits(&lines, room([310, 290, 200])));
    }

    #[test]
    fn two_full_zones_fit_their_container(
        first in products(), second in products(), length in 500..1200_i64,
    ) {
        let zone = |product: Product, length: i64| {
            let product = Product { weight: 0, ..product };
            SizedLine { product, units: max_load(&product, &room([length, 260, 230]), Loading::Dense, ALL) }
        };
        prop_assert!(fits(&[zone(first, length), zone(second, 1500 - length)], room([1501, 260, 230])));
    }

    #[test]
    fn bounding_boxes_hold_the_order(lines in orders(1..6, 3)) {
        let limit = Room { max_weight: 50 * KG, ..room([650, 650, 450]) };
        let upright = lines.iter().any(|line| line.product.upright);
        let boxes = bounding_boxes(&lines, &limit, 5);
        prop_assert!((1..=5).contains(&boxes.len()));
        for &sides in &boxes {
            let inside = |outer: &Sides| (0..3).all(|axis| sides[axis] <= outer[axis]);
            prop_assert!(sides[0] >= sides[1] && (upright || sides == longest_first(sides)));
            prop_assert!(inside(&limit.sides));
            prop_assert_eq!(boxes.iter().filter(|outer| inside(outer)).count(), 1);
            let room = Room { sides, ..limit };
            prop_assert!(fits(&lines, room));
        }
    }
}

#[test]
fn dense_loading_finds_pinwheels() {
    assert_eq!(dense([30, 20, 70], [50, 50, 70]), 4);
    assert_eq!(dense([40, 30, 500], [170, 170, 500]), 24);
}

#[test]
fn a_hundredth_of_a_millimetre_too_long_does_not_fit() {
    let mut lines = [line([100, 80, 60], 1), line([100, 80, 40], 1)];
    assert!(fits(&lines, room([100, 100, 80])));
    lines[1].product.sides[2] += MM / 100;
    assert!(!fits(&lines, room([100, 100, 80])));
}

#[test]
fn a_unit_needs_just_its_share_of_support() {
    // Only a stack fits.
    let upright = |sides| SizedLine { product: Product::new(mm(sides), 0, true), units: 1 };
    let lines = [upright([100, 40, 30]), upright([80, 50, 30])];
    let stands = |min_support| fits(&lines, Room { min_support, ..room([100, 50, 60]) });
    assert!(stands(800_000), "turned alike, 80 x 40 of either base is carried");
    assert!(!stands(800_001));
}

#[test]
fn thin_units_do_not_end_on_a_sliver() {
    let tenths = |sides: Sides, units| SizedLine {
        product: Product::new(sides.map(|side| side * MM / 10), 0, false),
        units,
    };
    let lines = [tenths([1250, 285, 1600], 9), tenths([850, 60, 1400], 3), tenths([1600, 300, 2000], 1)];
    assert!(fits(&lines, Room { min_support: HALF, ..room([460, 160, 360]) }));
}

#[test]
fn fragile_units_lie_in_one_layer_and_go_on_top() {
    let fragile = |sides, units| SizedLine {
        product: Product { fragile: true, ..Product::new(mm(sides), 0, false) },
        units,
    };
    let load = |sides, space, loading| max_load(&fragile(sides, 1).product, &room(space), loading, ALL);
    assert_eq!(load([50, 50, 10], [100, 100, 49], Loading::Block), 4);
    assert_eq!(load([50, 50, 10], [100, 100, 200], Loading::Block), 20);
    assert_eq!(load([30, 20, 70], [50, 50, 140], Loading::Dense), 4);
    assert!(fits(&[fragile([100, 100, 60], 1), line([100, 100, 10], 2)], room([100, 100, 80])));
    assert!(fits(&[fragile([100; 3], 1), line([100; 3], 2)], room([100, 100, 300])));
    assert!(!fits(&[fragile([100; 3], 2), line([100; 3], 1)], room([100, 100, 300])));
}

#[test]
fn a_bag_takes_only_what_may_travel_in_one() {
    let plain = line([50, 40, 30], 1);
    let mailable = SizedLine { product: Product { mailable: true, ..plain.product }, units: 2 };
    let rooms = [Room { is_bag: true, ..room([200; 3]) }, room([50, 40, 30])];
    assert_eq!(max_load(&plain.product, &rooms[0], Loading::Dense, ALL), 0);
    let mut used = cartons(&pack(&[plain, mailable], &rooms, &|_, _| 1.0));
    used.sort_unstable();
    assert_eq!(used, [0, 1]);
}

#[test]
fn six_slabs_and_three_cubes_interlock() {
    // The Slothouber-Graatsma puzzle, which no straight cut divides.
    assert!(fits(&[line([20, 20, 10], 6), line([10, 10, 10], 3)], room([30, 30, 30])));
}

#[test]
fn a_tight_basket_of_unlike_units_is_found() {
    // Fourteen pieces of a box, each shaved by about a twentieth, so that their faces do not match.
    let cuts: Vec<(usize, i64)> = (0..13).map(|n| (n % 3, 27 + n as i64 * 7 % 23)).collect();
    let mut lines = cut_up(vec![[410, 330, 290]], &cuts);
    for (n, SizedLine { product, .. }) in (0..).zip(&mut lines) {
        product.sides = product.sides.map(|side| side / MM * (94 + n % 3) / 100 * MM);
    }
    assert!(fits(&lines, room([410, 330, 290])));
}

#[test]
fn equal_sets_are_packed_in_equal_layers() {
    assert!(fits(&[line([110, 70, 25], 20), line([40, 40, 25], 5)], room([180, 180, 125])));
}

#[test]
fn two_small_cartons_win_only_when_they_cost_less() {
    let (lines, rooms) = ([line([90, 90, 90], 1), line([95, 80, 80], 1)], [room([100; 3]), room([300; 3])]);
    assert_eq!(cartons(&pack(&lines, &rooms, &|carton, _| [1.0, 2.1][carton])), [0, 0]);
    assert_eq!(cartons(&pack(&lines, &rooms, &|carton, _| [1.0, 1.9][carton])), [1]);
}

#[test]
fn many_small_parcels_give_way_to_one_that_costs_less() {
    let lines = [line([100; 3], 4), line([200; 3], 6), line([400; 3], 1)];
    let (rooms, price) = ([room([200; 3]), room([400; 3])], |carton, _| [1.0, 6.5][carton]);
    assert_eq!(cartons(&pack(&lines, &rooms, &price)), [1, 1]);
}

#[test]
fn parcels_stay_below_a_dear_weight_band() {
    let lines = [weighing(KG, line([50, 40, 30], 9)), weighing(KG, line([60, 30, 30], 6))];
    let price = |_, weight| if weight <= 5 * KG { 1.0 } else { 10.0 };
    assert_eq!(cost(&lines, &pack(&lines, &[room([400; 3])], &price), &price), 3.0);
}

#[test]
fn a_million_units_take_few_distinct_parcels() {
    let lines = [line([100, 100, 70], 1_000_000), line([100, 100, 30], 1_000_000)];
    let parcels = pack(&lines, &[room([200, 100, 100])], &|_, _| 1.0);
    assert!(parcels.len() <= 4);
    assert_eq!(cartons(&parcels).len(), 500_000);
}

#[test]
fn hundreds_of_lines_are_packed_tightly() {
    let numbered = |n: i64| line([40 + n * 37 % 160, 30 + n * 53 % 110, 10 + n * 29 % 70], 1 + n as u64 % 3);
    let (lines, carton): (Vec<SizedLine>, _) = ((0..300).map(numbered).collect(), room([500, 400, 300]));
    let goods: f64 = lines.iter().map(|line| cubic_metres(line.product.sides) * line.units as f64).sum();
    let parcels = cartons(&pack(&lines, &[carton], &|_, _| 1.0)).len();
    assert!(parcels as f64 <= (goods / cubic_metres(carton.sides) / 0.8).ceil());
}

#[test]
fn an_order_that_outlasts_every_budget_is_sound_and_ignores_the_order_of_its_lines() {
    let numbered = |n: i64| {
        let sides = [90 + n * 37 % 160, 70 + n * 53 % 110, 40 + n * 29 % 70];
        weighing(n % 7 * KG / 4, line(sides, [1, 40, 1_000_000_007][n as usize % 3]))
    };
    let mut lines: Vec<SizedLine> = (0..400).map(numbered).collect();
    let rooms: Vec<Room> = (0..12).map(|n| room([200 + 30 * n, 400 - 15 * n, 120 + 20 * n])).collect();
    let price = by_size(&rooms);
    for (loading, thorough) in [(Loading::Dense, Thoroughness::Full), (Loading::Block, Thoroughness::Hasty)] {
        let costs = [(); 2].map(|()| {
            lines.reverse();
            let packings = two_packings(&lines, &rooms, loading, thorough);
            packings.iter().for_each(|parcels| check_order(&lines, &rooms, loading, parcels));
            assert!(packings[0].len() <= 3 * lines.len());
            cost(&lines, &packings[0], &price)
        });
        assert_eq!(costs[0], costs[1]);
    }
}

#[test]
fn a_unit_that_fits_no_room_leaves_no_packing() {
    let rooms = [room([100; 3]), room([0, 500, 500]), room([-500, -500, 500])];
    for misfit in [line([101, 10, 10], 1), weighing(21 * KG, line([10; 3], 1))] {
        let lines = [line([10; 3], 1), misfit];
        assert!(two_packings(&lines, &rooms, Loading::Dense, Thoroughness::Full)[0].is_empty());
        assert!(rooms.iter().all(|room| bounding_boxes(&lines, room, 8).is_empty()));
    }
}

#[test]
fn extreme_sizes_and_quantities_are_counted_exactly() {
    const SIDES: [i64; 5] = [MM / 100, MM / 100 + 7, 37 * MM, 33_333 * MM, 100_000 * MM];
    let shapes = || (0..125).map(|n| [SIDES[n % 5], SIDES[n / 5 % 5], SIDES[n / 25]]);
    for (case, (first, second)) in shapes().zip(shapes().cycle().skip(7).step_by(11)).enumerate() {
        let hall = Room { min_support: [0, HALF][case % 2], ..Room::new([SIDES[4]; 3], Weight::MAX) };
        let lines = [(first, false), (second, true)].map(|(sides, upright)| SizedLine {
            product: Product { fragile: upright && case % 3 == 0, ..Product::new(sides, 0, upright) },
            units: 1_000_000_000,
        });
        let load = |loading| max_load(&lines[0].product, &hall, loading, ALL);
        assert!(load(Loading::Dense) >= load(Loading::Block));
        assert!(bounding_boxes(&lines, &hall, 8).iter().flatten().all(|side| (1..=SIDES[4]).contains(side)));
        let mut shipped = [0; 2];
        for parcel in cheapest_packing(
            &lines,
            &[hall],
            Loading::Dense,
            &|_, _| 1.0,
            Hints::default(),
            Thoroughness::Full,
        )
        .0
        {
            parcel.blocks.iter().for_each(|block| shipped[block.item] += block.units() * parcel.repeat);
        }
        assert_eq!(shipped, [1_000_000_000; 2]);
    }
}
