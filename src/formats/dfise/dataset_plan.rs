//! Decides which regions a field's dataset is valid in, and the order of its rows.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::coverage::{Coverage, Site};
use super::extras::Validity;
use super::syntax::bare;
use crate::base::error::{Result, counted};
use crate::base::job::Job;
use crate::base::memory;
use crate::mesh::{Field, Location};

pub struct Dataset<'m> {
    pub field: &'m Field,
    pub site: Site,
    pub regions: Vec<usize>,
    /// The field's row for each of the dataset's.
    pub rows: Vec<usize>,
}

impl Dataset<'_> {
    pub fn function(&self) -> String {
        let words = [self.field.function(), self.field.name(), "Default"];
        bare(words.into_iter().find(|word| !word.is_empty()).unwrap_or_default())
    }

    pub fn len(&self) -> usize {
        self.rows.len() * self.field.components
    }
}

pub struct DatasetPlanner<'a> {
    coverage: Coverage<'a>,
    /// The regions of each name. A name in `validity` stands for every region that has it.
    namesakes: Vec<Vec<usize>>,
    /// The end of a message about rows that no dataset can hold. Empty unless regions share a name.
    pub clash_of_names: String,
    by_location: HashMap<Location, RegionItems>,
}

/// What each entry of `namesakes` covers at one location. It is worked out once for all fields.
struct RegionItems {
    /// The mesh's id for each row of a dataset that is valid there.
    ids: Vec<Vec<i32>>,
    /// The entries that have any id, each after its first one, ascending.
    by_first_id: Vec<(i32, usize)>,
}

/// Finds the row in which a field has an id.
struct RowFinder {
    /// Each id with its row, ascending. `None` for a field that has all in order.
    by_id: Option<Vec<(i32, usize)>>,
}

/// The entries of a sorted list that start with `id`.
fn with_id(sorted: &[(i32, usize)], id: i32) -> impl Iterator<Item = usize> {
    let from = sorted.partition_point(|&(own, _)| own < id);
    sorted[from..].iter().take_while(move |&&(own, _)| own == id).map(|&(_, place)| place)
}

impl RowFinder {
    fn new(field: &Field) -> Result<Self> {
        let mut by_id = field.ids().map(|ids| memory::collect(ids.iter().copied().zip(0..))).transpose()?;
        by_id.iter_mut().for_each(|by_id| by_id.sort_unstable());
        Ok(Self { by_id })
    }

    fn first_row(&self, id: i32) -> Option<usize> {
        self.by_id.as_ref().map_or(usize::try_from(id).ok(), |by_id| with_id(by_id, id).next())
    }
}

fn site_of(location: Location, coverage: &Coverage) -> Site {
    match location {
        Location::Nodes => Site::Vertex,
        Location::Edges => Site::Edge,
        Location::Faces => Site::of_faces(coverage.mesh),
        Location::Cells => Site::Element,
        Location::Regions => Site::Region,
        Location::CellNodes => Site::VertexElement,
        Location::CellEdges => Site::EdgeElement,
    }
}

/// The mesh's id, or -1, for each row of a dataset in these regions.
fn ids_in(regions: &[usize], location: Location, coverage: &Coverage) -> Result<Vec<i32>> {
    let (grid, mut items) = (coverage.grid, coverage.items(site_of(location, coverage), regions)?);
    let faces = if location == Location::Faces { coverage.mesh_faces()? } else { &[] };
    for item in &mut items {
        *item = match location {
            Location::Nodes | Location::Edges => *item,
            Location::Faces => faces[*item as usize],
            Location::Regions => grid.regions[*item as usize].region.map_or(-1, |region| region as i32),
            _ => grid.cells[*item as usize],
        };
    }
    Ok(items)
}

impl RegionItems {
    fn new(namesakes: &[Vec<usize>], location: Location, coverage: &Coverage) -> Result<Self> {
        let ids = namesakes
            .iter()
            .map(|regions| ids_in(regions, location, coverage))
            .collect::<Result<Vec<_>>>()?;
        let mut by_first_id =
            memory::collect(ids.iter().zip(0..).filter_map(|(ids, at)| Some((*ids.first()?, at))))?;
        by_first_id.sort_unstable();
        Ok(Self { ids, by_first_id })
    }

    /// The entries of which the field has every id. Only those whose first id it has are looked at, so that a field
    /// for each of many regions costs no more than its rows.
    fn covered_by(&self, rows: &RowFinder) -> Result<Vec<usize>> {
        let mut entries = match &rows.by_id {
            None => memory::collect(self.by_first_id.iter().map(|&(_, entry)| entry))?,
            Some(by_id) => {
                let distinct = by_id.chunk_by(|one, other| one.0 == other.0).map(|run| run[0].0);
                memory::collect(distinct.flat_map(|id| with_id(&self.by_first_id, id)))?
            }
        };
        entries.retain(|&entry| self.ids[entry].iter().all(|&id| rows.first_row(id).is_some()));
        Ok(entries)
    }
}

impl<'a> DatasetPlanner<'a> {
    /// `names` has the name under which each of the grid's regions is written.
    pub fn new(coverage: Coverage<'a>, names: &[String]) -> Self {
        let (mut by_name, mut clash_of_names) = (HashMap::<&str, Vec<usize>>::new(), String::new());
        for (at, name) in names.iter().enumerate() {
            let regions = by_name.entry(name).or_default();
            regions.push(at);
            if regions.len() > 1 && clash_of_names.is_empty() {
                clash_of_names = format!("; all that are named {name:?} count as one");
            }
        }
        Self {
            coverage,
            namesakes: by_name.into_values().collect(),
            clash_of_names,
            by_location: HashMap::new(),
        }
    }

    /// A dataset is valid in whole regions, so a field keeps only what it has on those.
    pub fn lay_out<'m>(&mut self, field: &'m Field, job: &Job) -> Result<Option<Dataset<'m>>> {
        let (coverage, location, finder) = (&self.coverage, field.location, RowFinder::new(field)?);
        let items = match self.by_location.entry(location) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert(RegionItems::new(&self.namesakes, location, coverage)?),
        };
        let is_wanted = |regions: &&Vec<usize>| match field.extras.get() {
            Some(Validity(valid)) => valid.binary_search(&regions[0]).is_ok(),
            None => {
                field.ids.is_some() || regions.iter().any(|&at| coverage.grid.regions[at].patch.is_none())
            }
        };
        let covered = items.covered_by(&finder)?.into_iter().map(|entry| &self.namesakes[entry]);
        let mut regions = memory::collect(covered.filter(is_wanted).flatten().copied())?;
        regions.sort_unstable();

        // The rows of one cell follow each other at the Voronoi sites. Elsewhere no id repeats.
        let mut rows = Vec::new();
        for run in ids_in(&regions, location, coverage)?.chunk_by(PartialEq::eq) {
            let first = finder.first_row(run[0]).unwrap_or(0);
            (first..first + run.len()).try_for_each(|row| memory::push(&mut rows, row))?;
        }
        let all = field.values.len() / field.components;
        if rows.len() < all {
            let (lost, name, clash) = (counted(all - rows.len(), "row"), &field.name, &self.clash_of_names);
            job.warn(format!("dropped {lost} of {name:?}, since a dataset covers whole regions{clash}"));
        }
        Ok((!rows.is_empty()).then(|| Dataset { field, site: site_of(location, coverage), regions, rows }))
    }
}
