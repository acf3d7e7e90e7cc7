//! A base's time steps, and which nodes of a zone belong to the one that is read.

use std::collections::{BTreeMap, HashSet};

use crate::base::error::{Result, counted, error};
use crate::base::job::Job;
use crate::base::memory;
use crate::formats::cgns::document::{Data, DataType, Document};
use crate::formats::cgns::options::STEP;
use crate::formats::cgns::tree::Node;
use crate::formats::cgns::zone::salvage::or_skip;
use crate::mesh::Steps;

/// A count that no array backs up cannot make us allocate more.
const MOST_STEPS_WITHOUT_VALUES: usize = 1 << 20;
pub const NO_POINTER: &str = "Null";
pub const GRID_POINTERS: &str = "GridCoordinatesPointers";

pub fn read_steps(base: Node, job: &Job) -> Result<Steps> {
    let Some(node) = base.first_labelled("BaseIterativeData_t")? else {
        return choose(Steps::default(), base, job);
    };
    let read = || {
        let mut times = node.child("TimeValues")?.map_or(Ok(Vec::new()), Node::read::<f64>)?;
        let mut iterations = node.child("IterationValues")?.map_or(Ok(Vec::new()), Node::read::<i64>)?;
        let declared = node.read::<u32>()?.first().map_or(0, |&count| count as usize);
        let count = declared.min(times.len().max(iterations.len()).max(MOST_STEPS_WITHOUT_VALUES));
        memory::reserve(&mut times, count)?;
        memory::reserve(&mut iterations, count)?;
        times.resize(count, f64::NAN);
        iterations.resize(count, -1);
        Ok(Steps { times, iterations, current: None })
    };
    choose(or_skip(read(), || node.path(), job)?.unwrap_or_default(), base, job)
}

fn choose(steps: Steps, base: Node, job: &Job) -> Result<Steps> {
    let count = steps.times.len();
    let current = match job.given(&STEP).and_then(|step| step.parse::<usize>().ok()) {
        Some(step) if step > count => {
            return Err(base.with_node_path(error!(
                Argument,
                "there is no step {step}: it has {}, counted from 1",
                counted(count, "step")
            )));
        }
        Some(step) => Some(step - 1),
        None => count.checked_sub(1),
    };
    Ok(Steps { current, ..steps })
}

/// The base's zones, without those that `ZonePointers` gives to other steps.
pub fn zones_at_step<'t>(base: Node<'t>, steps: &Steps, job: &Job) -> Result<Vec<Node<'t>>> {
    let mut zones = base.children_labelled("Zone_t")?;
    let table =
        base.first_labelled("BaseIterativeData_t")?.map_or(Ok(None), |node| node.child("ZonePointers"))?;
    let Some((table, step)) = table.zip(steps.current) else { return Ok(zones) };
    let names = or_skip(table.lines(), || table.path(), job)?.unwrap_or_default();
    let rows = || names.chunks((names.len() / steps.times.len()).max(1));
    // A name may have its base's in front.
    let bare = |name: &String| name.rsplit('/').next().unwrap_or_default().to_owned();
    let [now, ever] = [rows().nth(step).unwrap_or_default(), &names]
        .map(|names| HashSet::<_>::from_iter(names.iter().map(bare)));
    if zones.iter().any(|zone| now.contains(zone.name())) {
        zones.retain(|zone| now.contains(zone.name()) || !ever.contains(zone.name()));
    }
    Ok(zones)
}

/// Gives a base these steps, in place of any before. Returns the records that were set.
pub fn set_steps(
    document: &mut Document,
    base: usize,
    times: &[f64],
    iterations: &[i64],
) -> Result<Vec<usize>> {
    let has_times = times.iter().all(|time| time.is_finite());
    let iterations: Option<Vec<_>> = iterations
        .iter()
        .map(|&iteration| i32::try_from(iteration).ok().filter(|&iteration| iteration >= 0))
        .collect();
    document.child(base, "BaseIterativeData").into_iter().for_each(|old| document.delete(old));
    if times.is_empty() || (!has_times && iterations.is_none()) {
        return Ok(Vec::new());
    }
    let word = if has_times { "TimeAccurate" } else { "NonTimeAccurate" };
    let simulation = document.set(base, "SimulationType", "SimulationType_t", Data::text(word))?;
    let steps = document.add(
        base,
        "BaseIterativeData",
        "BaseIterativeData_t",
        Data::numbers(&[times.len() as i32])?,
    )?;
    if has_times {
        document.add(steps, "TimeValues", "DataArray_t", Data::numbers(times)?)?;
    }
    iterations.into_iter().try_for_each(|iterations| {
        document.add(steps, "IterationValues", "DataArray_t", Data::numbers(&iterations)?).map(drop)
    })?;
    Ok(vec![simulation, steps])
}

/// The children of a zone that count at one step.
pub struct ZoneAtStep<'t> {
    /// Each with its label. Those of other steps are left out, and their links are not followed.
    pub children: Vec<(&'t str, Node<'t>)>,
    /// The links among them that lead nowhere.
    pub broken: Vec<(Node<'t>, crate::base::error::Error)>,
    /// The grid of this step, if it is not the original one.
    pub moved_grid: Option<String>,
    pub has_rigid_motion: bool,
}

impl<'t> ZoneAtStep<'t> {
    pub fn new(zone: Node<'t>, steps: &Steps, job: &Job) -> Result<Self> {
        let pointers = match zone.first_labelled("ZoneIterativeData_t")?.filter(|_| steps.current.is_some()) {
            Some(node) => or_skip(pointers_in(node), || node.path(), job)?.unwrap_or_default(),
            None => BTreeMap::new(),
        };
        let now = |names: &'_ Vec<String>| {
            names.get(steps.current?).filter(|&name| name != NO_POINTER && !name.is_empty()).cloned()
        };
        let current: HashSet<_> = pointers.values().filter_map(now).collect();
        let of_any_step: HashSet<_> = pointers.values().flatten().map(String::as_str).collect();
        let mut found = Self {
            children: Vec::new(),
            broken: Vec::new(),
            moved_grid: pointers.get(GRID_POINTERS).and_then(now).filter(|name| name != "GridCoordinates"),
            has_rigid_motion: pointers.get("RigidGridMotionPointers").and_then(now).is_some(),
        };
        for child in zone.children()? {
            if !of_any_step.contains(child.name())
                || current.contains(child.name())
                || child.name() == "GridCoordinates"
            {
                match child.label() {
                    Ok(label) => memory::push(&mut found.children, (label, child))?,
                    Err(cause) => found.broken.push((child, cause)),
                }
            }
        }
        if !found.drop_numbered_solutions(steps, &of_any_step) && job.given(&STEP).is_some() {
            job.warn(format!(
                "cannot tell which of the numbered solutions of {} is this step's",
                zone.path()
            ));
        }
        let absent = pointers
            .get("FlowSolutionPointers")
            .and_then(now)
            .filter(|name| matches!(zone.child(name), Ok(None)));
        if let Some(name) = absent.filter(|_| found.labelled(&["FlowSolution_t"]).is_empty()) {
            job.warn(format!("{} has no solution {name:?}, which this step points to", zone.path()));
        }
        Ok(found)
    }

    /// Returns whether every series of numbered solutions suited the steps.
    fn drop_numbered_solutions(&mut self, steps: &Steps, pointed_to: &HashSet<&str>) -> bool {
        let Some(step) = steps.current else { return true };
        let free = self
            .labelled(&["FlowSolution_t"])
            .into_iter()
            .map(Node::name)
            .filter(|name| !pointed_to.contains(name));
        let (series, all_suit) = numbered_solutions(free, steps.times.len());
        let mut others = HashSet::new();
        for mut names in series {
            names.remove(names.len() - steps.times.len() + step);
            others.extend(names);
        }
        self.children.retain(|(_, node)| !others.contains(node.name()));
        all_suit
    }

    pub fn labelled(&self, labels: &[&str]) -> Vec<Node<'t>> {
        self.children.iter().filter(|(label, _)| labels.contains(label)).map(|(_, node)| *node).collect()
    }
}

/// Many writers point to no solution, or to the wrong names. Solutions whose names differ only in a final number, and
/// that are as many as the steps, are taken for one each. A number 0 may be the state before them, and then comes
/// first. Returns each such series in order, and whether all suited the steps.
pub fn numbered_solutions<'t>(
    names: impl Iterator<Item = &'t str>,
    steps: usize,
) -> (Vec<Vec<&'t str>>, bool) {
    let mut by_stem = BTreeMap::<_, Vec<_>>::new();
    for name in names {
        let stem = name.trim_end_matches(|letter: char| letter.is_ascii_digit());
        if let Ok(number) = name[stem.len()..].parse::<u64>() {
            by_stem.entry(stem).or_default().push((number, name));
        }
    }
    let (mut series, mut all_suit) = (Vec::new(), true);
    for mut names in by_stem.into_values() {
        names.sort_unstable();
        if names.len() == steps || (names.len() == steps + 1 && names[0].0 == 0) {
            series.push(names.into_iter().map(|(_, name)| name).collect());
        } else {
            all_suit &= names.len() == 1 || steps == 1;
        }
    }
    (series, all_suit)
}

/// Every table of names whose own name ends in `Pointers`. Writers add their own to the standard's.
pub fn pointers_in(node: Node) -> Result<BTreeMap<String, Vec<String>>> {
    let mut pointers = BTreeMap::new();
    for array in node.children()?.into_iter().filter(|array| array.name().ends_with("Pointers")) {
        if array.data_type()? == DataType::Char {
            pointers.insert(array.name().to_owned(), array.lines()?);
        }
    }
    Ok(pointers)
}
