//! Decides which array of a tree takes which of a zone's, and which are new.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::arrays::{NewArray, NewArrays, Solution, wanted_name_of};
use crate::base::error::{Result, error};
use crate::base::memory;
use crate::formats::cgns::document::DataType;
use crate::formats::cgns::standard::index_space::GridLocation;
use crate::formats::cgns::tree::Node;
use crate::mesh::field_names::canonical;

/// An array that is to be written, in place of `old` if there is one.
pub struct Change<'p, 't> {
    pub new: &'p NewArray<'p>,
    pub old: Option<Node<'t>>,
}

#[derive(Default)]
pub struct Plan<'p, 't> {
    /// By the place of the solution.
    pub changes: BTreeMap<usize, Vec<Change<'p, 't>>>,
    /// The arrays at each location that has no solution yet.
    pub homeless: BTreeMap<&'static str, Vec<Change<'p, 't>>>,
    /// The fields of an earlier solution that the tree does not have.
    pub left_out: Vec<&'p str>,
}

/// How an array is known. `solution` is given only where a later one has an array of the same name.
#[derive(PartialEq, Eq, Hash)]
struct Key<'k> {
    location: GridLocation,
    solution: Option<&'k str>,
    name: Spelling,
}

/// A file may hold different values under two names of one meaning, so an exact name is tried first.
#[derive(PartialEq, Eq, Hash)]
enum Spelling {
    Exact(String),
    Canonical(String),
}

fn spellings(name: &str) -> [Spelling; 2] {
    [Spelling::Exact(name.into()), Spelling::Canonical(canonical(name).into())]
}

pub fn has_same_bits(one: &[f64], other: &[f64]) -> bool {
    bytemuck::cast_slice::<_, u64>(one) == bytemuck::cast_slice::<_, u64>(other)
}

/// `data_type` is that of the arrays that are written.
pub fn plan<'p, 't>(
    new: &'p NewArrays<'p>,
    solutions: &[Solution<'t>],
    data_type: DataType,
) -> Result<Plan<'p, 't>> {
    let mut by_key = HashMap::new();
    for (at, array) in new.arrays.iter().enumerate() {
        let field = array.field;
        let solution = field.name_in_its_solution().map(|_| field.holder.as_str());
        by_key.extend(
            spellings(&array.wanted_name).map(|name| (Key { location: field.location, solution, name }, at)),
        );
    }
    let (mut plan, mut is_placed) = (Plan::default(), memory::zeroed::<bool>(new.arrays.len())?);
    let mut seen = HashSet::new();
    for (place, solution) in solutions.iter().enumerate().rev() {
        let (mut changes, mut unchanged) = (Vec::new(), Vec::new());
        for &old in &solution.arrays {
            let (location, name) = (solution.location, wanted_name_of(old));
            let mut spellings = spellings(&name).into_iter();
            let hidden_in = (!seen.insert((location, name))).then(|| solution.node.name());
            let Some(&at) =
                spellings.find_map(|name| by_key.get(&Key { location, solution: hidden_in, name }))
            else {
                continue;
            };
            let (array, before) = (&new.arrays[at], old.read_bulk::<f64>()?);
            let values = new.values(array, &solution.rind, Some(&before))?;
            if values.len() != before.len() {
                let (has, given) = (before.len(), values.len());
                return Err(
                    old.with_node_path(error!(Argument, "it has {has} values, and the field gives {given}"))
                );
            }
            is_placed[at] = true;
            let list = if has_same_bits(&values, &before) { &mut unchanged } else { &mut changes };
            memory::push(list, Change { new: array, old: Some(old) })?;
        }
        // VTK shows a vector only if its components are of one type.
        let vector = |change: &Change<'p, 't>| change.old?.name().strip_suffix(['X', 'Y', 'Z']);
        let vectors = HashSet::<_>::from_iter(changes.iter().filter_map(vector));
        changes.extend(unchanged.into_iter().filter(|same| {
            vector(same).is_some_and(|name| vectors.contains(name))
                && same.old.is_some_and(|old| old.data_type().is_ok_and(|own| own != data_type))
        }));
        plan.changes.extend((!changes.is_empty()).then_some((place, changes)));
    }
    for (array, _) in new.arrays.iter().zip(is_placed).filter(|(_, is_placed)| !is_placed) {
        let (field, change) = (array.field, Change { new: array, old: None });
        // Without pointers, VTK shows only the first solution at each location.
        match solutions
            .iter()
            .position(|solution| solution.takes_new_arrays && solution.location == field.location)
        {
            _ if field.name_in_its_solution().is_some() => memory::push(&mut plan.left_out, field.name())?,
            Some(place) => memory::push(plan.changes.entry(place).or_default(), change)?,
            None => memory::push(plan.homeless.entry(field.location.name()).or_default(), change)?,
        }
    }
    Ok(plan)
}
