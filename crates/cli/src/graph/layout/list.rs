//! The layout of a layer too large for lines: columns of nodes, each above its ways out.

use super::{Layout, Rect, Size, Sizes};
use crate::graph::chart::Chart;

const GAP: f32 = 4.0;
const BLOCK_GAP: f32 = 18.0;

pub fn list(chart: &Chart, sizes: &Sizes) -> Layout {
    // The first block is for the links that leave no node.
    let mut blocks = vec![Vec::new(); chart.nodes.len() + 1];
    for (id, link) in chart.links.iter().enumerate() {
        blocks[link.from.node().map_or(0, |node| node + 1)].push(id);
    }
    let all = || sizes.nodes.iter().chain(&sizes.labels);
    let width = all().map(|size| size.width).fold(0.0, f32::max);
    let length: f32 = all().map(|size| size.height + BLOCK_GAP).sum();
    let column_height = (length * width).sqrt();

    let mut layout = Layout::blank(sizes.nodes.len(), sizes.labels.len());
    let (mut x, mut y) = (0.0, BLOCK_GAP);
    for (block, links) in blocks.iter().enumerate() {
        if y > column_height {
            (x, y) = (x + width + BLOCK_GAP, BLOCK_GAP);
        }
        let mut stack = |size: Size| {
            let rect = Rect::new(x, y, Size { width, ..size });
            y += size.height + GAP;
            rect
        };
        if let Some(node) = block.checked_sub(1) {
            layout.nodes[node] = stack(sizes.nodes[node]);
        }
        for &link in links {
            layout.labels[link] = stack(sizes.labels[link]);
        }
        layout.size = Size { width: x + width, height: layout.size.height.max(y) };
        y += BLOCK_GAP;
    }
    layout
}
