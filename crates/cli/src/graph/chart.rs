//! A layer as boxes and arrows: names resolved, and groups made into a tree.

use std::collections::{HashMap, HashSet};
use std::iter::successors;

use bitanim::definition::{Definition, Group, State, Transition};

use super::caption;
use super::motion::Glossary;
use super::text::{Caption, Role};

/// Groups are drawn inside each other to this depth. Deeper members stand beside their group.
const MAX_NESTING: usize = 12;

#[derive(Clone)]
pub struct Chart {
    /// The layer's position. The base is 0.
    pub layer: usize,
    pub title: Caption,
    /// The states, and then the groups.
    pub nodes: Vec<Node>,
    pub links: Vec<Link>,
}

#[derive(Clone, Default)]
pub struct Node {
    pub name: String,
    pub caption: Caption,
    /// The states that it stands for, by their positions: its own, or those of a folded group.
    pub states: Vec<usize>,
    /// Its position among the layer's groups, if it is one.
    pub group: Option<usize>,
    /// Whether it is a group that is drawn around its members.
    pub is_frame: bool,
    /// The group that it is drawn in.
    pub parent: Option<usize>,
    /// Whether its layer starts in it, or its parent is entered by it.
    pub is_entry: bool,
}

#[derive(Clone)]
pub struct Link {
    /// Its position among the layer's transitions. The arrow to the initial state has none.
    pub transition: Option<usize>,
    pub from: Origin,
    pub to: usize,
    pub caption: Caption,
    pub on_shared_edge: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    Start,
    AnyState,
    Node(usize),
}

impl Origin {
    pub fn node(self) -> Option<usize> {
        if let Self::Node(node) = self { Some(node) } else { None }
    }
}

/// What the base layer and the further ones have in common.
struct Parts<'a> {
    title: Caption,
    initial: &'a str,
    states: &'a [State],
    groups: &'a [Group],
    transitions: &'a [Transition],
}

/// A chart for each layer, made when it is reached.
pub fn charts(definition: &Definition) -> impl Iterator<Item = Chart> {
    let glossary = Glossary::new(definition);
    let base = Parts {
        title: caption::base_layer(definition),
        initial: &definition.initial_state,
        states: &definition.states,
        groups: &definition.groups,
        transitions: &definition.transitions,
    };
    let further = definition.layers.iter().map(|layer| Parts {
        title: caption::layer(layer, &glossary),
        initial: &layer.initial_state,
        states: &layer.states,
        groups: &layer.groups,
        transitions: &layer.transitions,
    });
    let layers: Vec<_> = [base].into_iter().chain(further).collect();
    let shared = shared_edges(&layers);
    let chart = move |(layer, parts)| Chart::new(&glossary, layer, parts, &shared);
    layers.into_iter().enumerate().map(chart)
}

/// What each layer's title says besides its name.
pub fn layer_notes(definition: &Definition) -> Vec<String> {
    charts(definition).map(|chart| chart.title.without(Role::Name).unabridged()).collect()
}

fn shared_edges<'a>(layers: &[Parts<'a>]) -> HashSet<&'a str> {
    let (mut first_user, mut shared) = (HashMap::new(), HashSet::new());
    for (layer, parts) in layers.iter().enumerate() {
        for edge in parts.transitions.iter().filter_map(|transition| transition.edge.as_deref()) {
            if *first_user.entry(edge).or_insert(layer) != layer {
                shared.insert(edge);
            }
        }
    }
    shared
}

impl Chart {
    fn new<'a>(
        glossary: &Glossary<'a>,
        layer: usize,
        parts: Parts<'a>,
        shared: &HashSet<&str>,
    ) -> Self {
        let states = parts.states.iter().enumerate().map(|(index, state)| Node {
            name: state.name.clone(),
            caption: caption::state(state, glossary),
            states: vec![index],
            ..Node::default()
        });
        let groups = parts.groups.iter().enumerate().map(|(index, group)| Node {
            name: group.name.clone(),
            group: Some(index),
            is_frame: true,
            ..Node::default()
        });
        let nodes = states.chain(groups).collect();
        let names = parts.states.iter().map(|state| state.name.as_str());
        let ids = names.chain(parts.groups.iter().map(|group| &*group.name)).zip(0..).collect();
        let links = links(&parts, &ids, shared);
        let mut chart = Self { layer, title: parts.title, nodes, links };
        chart.nest(parts.groups, &ids);
        if let Some(&initial) = ids.get(parts.initial) {
            chart.mark_entry(initial);
        }
        chart
    }

    /// Puts each member in the first group that can hold it. Other groups name it instead.
    fn nest(&mut self, groups: &[Group], ids: &HashMap<&str, usize>) {
        let mut heights = vec![0; self.nodes.len()];
        for (id, group) in (self.nodes.len() - groups.len()..).zip(groups) {
            let entry = group.entry.as_ref().or(group.states.first());
            let chain: Vec<_> = self.ancestry(id).collect();
            let mut elsewhere = Vec::new();
            for name in &group.states {
                let Some(&member) = ids.get(name.as_str()) else { continue };
                let fits = chain.len() + heights[member] <= MAX_NESTING && !chain.contains(&member);
                let node = &mut self.nodes[member];
                if fits && node.parent.is_none() {
                    (node.parent, node.is_entry) = (Some(id), Some(name) == entry);
                    for (height, &outer) in (heights[member] + 1..).zip(&chain) {
                        heights[outer] = heights[outer].max(height);
                    }
                } else if node.parent != Some(id) {
                    elsewhere.push(name);
                }
            }
            self.nodes[id].caption = caption::group(&group.name, entry, &elsewhere);
        }
    }

    fn mark_entry(&mut self, initial: usize) {
        let outermost = self.ancestry(initial).last().unwrap_or(initial);
        self.nodes[outermost].is_entry = true;
    }

    /// An identifier for DOT and Mermaid, which owes nothing to users' names.
    pub fn id(&self, origin: Origin) -> String {
        match origin {
            Origin::Start => format!("l{}start", self.layer),
            Origin::AnyState => format!("l{}any", self.layer),
            Origin::Node(node) => format!("l{}n{node}", self.layer),
        }
    }

    /// The node, and then the groups around it from the inside out.
    pub fn ancestry(&self, node: usize) -> impl Iterator<Item = usize> {
        successors(Some(node), |&node| self.nodes[node].parent)
    }

    /// The nodes directly inside each group, and under `None` those in no group.
    pub fn members(&self) -> Members {
        let mut members = HashMap::<_, Vec<_>>::new();
        for (id, node) in self.nodes.iter().enumerate() {
            members.entry(node.parent).or_default().push(id);
        }
        Members(members)
    }

    /// The nodes as a text format nests them, each step with its indentation.
    pub fn outline(&self) -> Vec<(String, Step<'_>)> {
        let mut steps = Vec::new();
        self.outline_group(&self.members(), None, "    ", &mut steps);
        steps
    }

    fn outline_group<'a>(
        &'a self,
        members: &Members,
        group: Option<usize>,
        indent: &str,
        steps: &mut Vec<(String, Step<'a>)>,
    ) {
        for &node in members.of(group) {
            let (id, caption) = (self.id(Origin::Node(node)), &self.nodes[node].caption);
            if self.nodes[node].is_frame {
                steps.push((indent.to_owned(), Step::OpenGroup(id, caption)));
                self.outline_group(members, Some(node), &format!("{indent}  "), steps);
                steps.push((indent.to_owned(), Step::CloseGroup));
            } else {
                steps.push((indent.to_owned(), Step::State(id, caption)));
            }
        }
    }
}

/// A part of a chart's outline, with the node's [`Chart::id`].
pub enum Step<'a> {
    State(String, &'a Caption),
    OpenGroup(String, &'a Caption),
    CloseGroup,
}

pub struct Members(HashMap<Option<usize>, Vec<usize>>);

impl Members {
    pub fn of(&self, group: Option<usize>) -> &[usize] {
        self.0.get(&group).map_or(&[], Vec::as_slice)
    }
}

fn links(parts: &Parts, ids: &HashMap<&str, usize>, shared: &HashSet<&str>) -> Vec<Link> {
    let start = ids.get(parts.initial).map(|&to| Link {
        transition: None,
        from: Origin::Start,
        to,
        caption: Caption::default(),
        on_shared_edge: false,
    });
    let transitions = parts.transitions.iter().enumerate().filter_map(|(index, transition)| {
        let from = match transition.from.as_str() {
            Transition::ANY_STATE => Origin::AnyState,
            name => Origin::Node(*ids.get(name)?),
        };
        let to = *ids.get(transition.to.as_str())?;
        let on_shared_edge = transition.edge.as_deref().is_some_and(|edge| shared.contains(edge));
        let caption = caption::transition(transition, on_shared_edge);
        Some(Link { transition: Some(index), from, to, caption, on_shared_edge })
    });
    start.into_iter().chain(transitions).collect()
}
