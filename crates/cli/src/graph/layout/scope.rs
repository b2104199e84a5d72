//! The layered layout of a chart, one group at a time.
//!
//! A group is one cell of the grid around it, and has a grid of its own. Orders are settled from
//! the outside in, so a group knows how lines reach its frame, and sizes from the inside out. Nodes
//! take the even rows and labels the odd ones. No line turns back on itself.

use super::grid::{Content, DOWN, Grid, UP};
use super::place::Band;
use super::rank::{LEVEL_CAPACITY, levels};
use super::{Arrow, Layout, Point, Rect, Size, Sizes};
use crate::graph::chart::{Chart, Members};

/// Between a group's frame and what is in it.
const FRAME_MARGIN: f32 = 16.0;
/// A line is straight for this long beside a node, to carry its arrowhead.
const STEM: f32 = 8.0;

pub fn layered(chart: &Chart, arrows: &[Arrow], sizes: &Sizes) -> Layout {
    let mut planner =
        Planner { chart, arrows, sizes, members: chart.members(), rising: Vec::new() };
    let scope = planner.scope(None, &Default::default());
    let mut layout = Layout { size: scope.size, ..Layout::blank(sizes.nodes.len(), arrows.len()) };
    scope.draw(Point::default(), &mut layout);
    for line in &mut layout.lines {
        line.sort_by(|a, b| a.y.total_cmp(&b.y));
    }
    for link in planner.rising {
        layout.lines[link].reverse();
    }
    layout
}

struct Planner<'a> {
    chart: &'a Chart,
    arrows: &'a [Arrow],
    sizes: &'a Sizes,
    members: Members,
    /// The links that point up the page.
    rising: Vec<usize>,
}

/// The inside of a group, or the whole chart, laid out from its own top left corner.
struct Scope {
    grid: Grid,
    bands: Vec<Band>,
    size: Size,
    /// Each group directly inside, with its cell.
    groups: Vec<(usize, Scope)>,
}

/// How a link whose label is in a scope runs there. The numbers count the scope's members.
#[derive(Clone, Copy)]
enum Course {
    /// Between a member and a label above it, `outwards` or inwards.
    Stub {
        member: usize,
        outwards: bool,
    },
    Between(usize, usize),
    /// Between a member and the scope's own frame, `outwards` or inwards.
    Frame {
        member: usize,
        outwards: bool,
    },
}

impl Planner<'_> {
    /// `ports` are the links that reach the frame's top and bottom from outside, left to right.
    fn scope(&mut self, group: Option<usize>, ports: &[Vec<usize>; 2]) -> Scope {
        let courses: Vec<_> = (0..self.arrows.len())
            .filter_map(|link| Some((link, self.course(group, link)?)))
            .collect();
        let mut grid = self.grid_of_members(group, &courses);
        self.add_ports(&mut grid, group, ports);
        for &(link, course) in &courses {
            self.add_link(&mut grid, link, course);
        }
        grid.untangle();

        let (mut groups, mut states) = (Vec::new(), Vec::new());
        for (cell, node) in self.members.of(group).to_vec().into_iter().enumerate() {
            if self.chart.nodes[node].is_frame {
                groups.push((cell, self.fill_group(&mut grid, cell, node)));
            } else {
                grid.spread_ports(cell);
                states.push(cell);
            }
        }
        let width = grid.align(if group.is_some() { FRAME_MARGIN } else { 0.0 });
        states.into_iter().for_each(|cell| grid.slide_ports(cell));
        let bands = grid.bands();
        let size = Size { width, height: bands.last().map_or(0.0, |band| band.bottom) };
        Scope { grid, bands, size, groups }
    }

    /// The member of `group` that is, or holds, each end of a link.
    fn ends(&self, group: Option<usize>, link: usize) -> (Option<usize>, Option<usize>) {
        let holder = |node| {
            let member = self.chart.ancestry(node).find(|&id| self.chart.nodes[id].parent == group);
            self.members.of(group).binary_search(&member?).ok()
        };
        match self.arrows[link] {
            Arrow::Between(from, to) => (holder(from), holder(to)),
            Arrow::Into(node) | Arrow::OutOf(node) | Arrow::Loop(node) => (None, holder(node)),
        }
    }

    fn course(&self, group: Option<usize>, link: usize) -> Option<Course> {
        let (from, to) = match self.arrows[link] {
            Arrow::Between(from, to) => (from, to),
            arrow @ (Arrow::Into(node) | Arrow::OutOf(node) | Arrow::Loop(node)) => {
                let member = self.members.of(group).binary_search(&node).ok()?;
                return Some(Course::Stub { member, outwards: arrow == Arrow::OutOf(node) });
            }
        };
        match self.ends(group, link) {
            (Some(from), Some(to)) if from != to => Some(Course::Between(from, to)),
            (None, Some(member)) if Some(from) == group => {
                Some(Course::Frame { member, outwards: false })
            }
            (Some(member), None) if Some(to) == group => {
                Some(Course::Frame { member, outwards: true })
            }
            _ => None,
        }
    }

    /// A grid whose first cells are the members, in order.
    fn grid_of_members(&self, group: Option<usize>, courses: &[(usize, Course)]) -> Grid {
        let members = self.members.of(group);
        let (mut own_labels, mut arrows) = (vec![0; members.len()], Vec::new());
        for &(_, course) in courses {
            match course {
                Course::Between(from, to) => arrows.push((from, to)),
                Course::Stub { member, .. } | Course::Frame { member, .. } => {
                    own_labels[member] += 1
                }
            }
        }
        let entry = members.iter().position(|&node| self.chart.nodes[node].is_entry);
        let held: Vec<_> = members.iter().map(|&node| self.members.of(Some(node)).len()).collect();
        let levels = levels(&own_labels, &held, &arrows, entry.unwrap_or(0));
        let mut grid = Grid::with_rows(levels.iter().max().map_or(2, |level| 2 * level + 5));
        for (&node, level) in members.iter().zip(levels) {
            grid.add(2 * level + 2, Content::Node(node), self.sizes.nodes[node]);
        }
        grid
    }

    fn add_ports(&self, grid: &mut Grid, group: Option<usize>, ports: &[Vec<usize>; 2]) {
        if let Some(group) = group {
            grid.add(0, Content::Title, self.sizes.nodes[group]);
        }
        for (side, row) in [(UP, 0), (DOWN, grid.rows.len() - 1)] {
            for &link in &ports[side] {
                let port = grid.add_line(row, link);
                let (from, to) = self.ends(group, link);
                match from.or(to) {
                    Some(member) if side == UP => grid.join(link, port, member),
                    Some(member) => grid.join(link, member, port),
                    None => {}
                }
            }
        }
    }

    fn add_link(&mut self, grid: &mut Grid, link: usize, course: Course) {
        let (upper, lower, rising) = match course {
            Course::Stub { member, outwards } => (None, member, outwards),
            Course::Frame { member, outwards } => (Some(grid.add_line(0, link)), member, outwards),
            Course::Between(from, to) if grid.cells[from].row < grid.cells[to].row => {
                (Some(from), to, false)
            }
            Course::Between(from, to) => (Some(to), from, true),
        };
        self.rising.extend(rising.then_some(link));
        let lowest = grid.cells[lower].row - 1;
        let highest = upper.map_or(lowest, |upper| grid.cells[upper].row + 1);
        let label = grid.add(
            label_row(grid, highest, lowest),
            Content::Label(link),
            self.sizes.labels[link],
        );
        if let Some(upper) = upper {
            grid.join(link, upper, label);
        }
        grid.join(link, label, lower);
    }

    /// Lays out the group in a cell, and moves the cell's segments to where they go on inside.
    fn fill_group(&mut self, grid: &mut Grid, cell: usize, group: usize) -> Scope {
        let sides = grid.cells[cell].segments.clone();
        let links = |side: &Vec<usize>| side.iter().map(|&id| grid.segments[id].link).collect();
        let inner = self.scope(Some(group), &sides.each_ref().map(links));
        let rows = &inner.grid.rows;
        for (side, ports) in [(UP, &rows[0][1..]), (DOWN, &rows[rows.len() - 1][..])] {
            for (&segment, &port) in sides[side].iter().zip(ports) {
                let offset = inner.grid.cells[port].x - inner.size.width / 2.0;
                grid.segments[segment].offsets[1 - side] = offset;
            }
        }
        grid.cells[cell].size = inner.size;
        inner
    }
}

/// The lowest row that has room for a label, or else the emptiest.
fn label_row(grid: &Grid, highest: usize, lowest: usize) -> usize {
    let is_label = |&&cell: &&usize| matches!(grid.cells[cell].content, Content::Label(_));
    let crowding =
        |&row: &usize| grid.rows[row].iter().filter(is_label).count().max(LEVEL_CAPACITY - 1);
    (highest..=lowest).rev().step_by(2).min_by_key(crowding).unwrap_or(lowest)
}

impl Scope {
    fn rect(&self, cell: usize, corner: Point) -> Rect {
        let cell = &self.grid.cells[cell];
        let Band { top, bottom } = self.bands[cell.row];
        let is_node = matches!(cell.content, Content::Node(_));
        let y = if is_node { top } else { (top + bottom - cell.size.height) / 2.0 };
        Rect::new(corner.x + cell.x - cell.size.width / 2.0, corner.y + y, cell.size)
    }

    /// Adds its rectangles to the layout, and its points to the lines in no particular order.
    fn draw(&self, corner: Point, layout: &mut Layout) {
        for (id, cell) in self.grid.cells.iter().enumerate() {
            let rect = self.rect(id, corner);
            match cell.content {
                Content::Node(node) => layout.nodes[node] = rect,
                Content::Label(link) => layout.labels[link] = rect,
                // A link from the frame itself starts here, with no segment above to mark it.
                Content::Line(link) if cell.row == 0 => {
                    layout.lines[link].push(Point { x: rect.x, y: corner.y });
                }
                Content::Line(_) | Content::Title => {}
            }
        }
        for (id, segment) in self.grid.segments.iter().enumerate() {
            for end in [UP, DOWN] {
                let x = corner.x + self.grid.end_x(id, end);
                let heights = self.heights(segment.cells[end], end, corner);
                layout.lines[segment.link].extend(heights.map(|y| Point { x, y }));
            }
        }
        for (cell, group) in &self.groups {
            let Rect { x, y, .. } = self.rect(*cell, corner);
            group.draw(Point { x, y }, layout);
        }
    }

    /// Where one end of a segment touches its cell, and where it is clear of the cell's row.
    fn heights(&self, cell: usize, end: usize, corner: Point) -> [f32; 2] {
        let (rect, cell) = (self.rect(cell, corner), &self.grid.cells[cell]);
        let stem = if cell.row % 2 == 0 && cell.row > 0 { STEM } else { 0.0 };
        let band = self.bands[cell.row];
        if end == UP {
            [rect.y + rect.height, corner.y + band.bottom + stem]
        } else {
            [rect.y, corner.y + band.top - stem]
        }
    }
}
