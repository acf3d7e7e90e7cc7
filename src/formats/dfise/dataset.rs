//! Reads datasets as the fields of a mesh.

use std::collections::HashMap;

use super::coverage::{Coverage, Site};
use super::extras::{Validity, set_function};
use super::grid::Grid;
use super::header::Header;
use super::plan::with_grid;
use super::syntax::Block;
use crate::base::error::{Result, counted, error};
use crate::base::job::Job;
use crate::base::memory;
use crate::io::Source;
use crate::mesh::{Field, Location, Mesh, NO_CELL};

/// The datasets that are whole. A run that was killed leaves the last one unfinished.
pub fn read_datasets(header: &mut Header, job: &Job) -> Result<Vec<Block>> {
    let Block { mut blocks, is_closed, .. } = header.read_data()?;
    blocks.retain(|block| block.name == "Dataset" && block.is_closed);
    let (found, declared) =
        (counted(blocks.len(), "whole dataset"), header.info.list("datasets").unwrap_or_default().len());
    if !is_closed && blocks.is_empty() {
        return Err(error!(Format, "the file ends before its first dataset is whole").at("Data"));
    } else if !is_closed {
        job.warn(format!("the file is unfinished: it ends after {found} of {declared}"));
    } else if blocks.len() < declared {
        job.warn(format!("Info declares {declared} datasets, and the file holds {found}"));
    }
    Ok(blocks)
}

pub fn components_of(dataset: &Block) -> usize {
    dataset.count("dimension").unwrap_or(1).max(1)
}

pub fn read_fields(mesh: &Mesh, source: &mut Source, job: &Job) -> Result<Vec<Field>> {
    let mut header = Header::read(source.input()?)?;
    if header.file_type() != "dataset" {
        return Err(header.refusal("fields"));
    }
    with_grid(mesh, &Job::unattended(job.threads), |grid| {
        check_counts(&header.info, mesh, grid, job)?;
        let mut reader = DatasetReader {
            coverage: Coverage::new(mesh, grid),
            by_name: HashMap::new(),
            last: None,
            fields: Vec::new(),
            job,
        };
        grid.regions
            .iter()
            .enumerate()
            .for_each(|(at, region)| reader.by_name.entry(&region.name).or_default().push(at));
        for mut dataset in read_datasets(&mut header, job)? {
            reader.add(&mut dataset).map_err(|error| header.with_line_of(&dataset, error))?;
        }
        Ok(reader.fields)
    })
}

/// Only the vertices must agree. Real files misstate the other counts.
fn check_counts(info: &Block, mesh: &Mesh, grid: &Grid, job: &Job) -> Result<()> {
    for (noun, found) in grid.counts(mesh.node_count()) {
        match info.count(&format!("nb_{noun}")).filter(|&stated| stated != found) {
            Some(stated) if noun == "vertices" => {
                return Err(error!(
                    Topology,
                    "it belongs to a grid of {stated} vertices, and the mesh has {found}"
                ));
            }
            Some(stated) => job.warn(format!("Info declares {stated} {noun}, and the grid has {found}")),
            None => {}
        }
    }
    Ok(())
}

struct DatasetReader<'a> {
    coverage: Coverage<'a>,
    by_name: HashMap<&'a str, Vec<usize>>,
    /// The last dataset's items, which the next one mostly shares.
    last: Option<(Site, Vec<usize>, Vec<i32>)>,
    fields: Vec<Field>,
    job: &'a Job,
}

impl DatasetReader<'_> {
    fn validity(&self, dataset: &Block) -> Result<Vec<usize>> {
        let Some(names) = dataset.list("validity") else {
            return Ok((0..self.coverage.grid.regions.len()).collect());
        };
        let mut regions = Vec::new();
        for name in names {
            let missing = || {
                error!(
                    Topology,
                    "dataset {:?} is valid in {name:?}, and the mesh has no such region", dataset.argument
                )
            };
            memory::append(&mut regions, self.by_name.get(name.as_str()).ok_or_else(missing)?)?;
        }
        regions.sort_unstable();
        regions.dedup();
        Ok(regions)
    }

    /// The grid's item of each of the dataset's rows.
    fn items(&mut self, dataset: &Block, site: Site, regions: &[usize], len: usize) -> Result<Vec<i32>> {
        let (Coverage { mesh, grid, .. }, components) = (&self.coverage, components_of(dataset));
        let items = match self.last.take().filter(|(own, others, _)| *own == site && others == regions) {
            Some((.., items)) => items,
            None => self.coverage.items(site, regions)?,
        };
        self.last = Some((site, regions.to_vec(), memory::copied(&items)?));
        let fits = |rows: usize| rows.checked_mul(components) == Some(len);
        let cells = || items.iter().copied().filter(|&element| grid.cells[element as usize] != NO_CELL);
        match site {
            _ if fits(items.len()) => Ok(items),
            // Some writers give every vertex a value, and some give contacts none.
            Site::Vertex if fits(mesh.node_count()) => memory::collect(0..mesh.node_count() as i32),
            Site::Element if fits(cells().count()) => memory::collect(cells()),
            _ => Err(error!(
                Topology,
                "dataset {:?} has {}; expected {components} for each of the {} places at {} in its regions",
                dataset.argument,
                counted(len, "value"),
                items.len(),
                site.word()
            )),
        }
    }

    fn add(&mut self, dataset: &mut Block) -> Result<()> {
        let Some(site) = Site::from_word(dataset.word("location")) else {
            let (name, word) = (&dataset.argument, dataset.word("location"));
            self.job.warn(format!("skipped dataset {name:?}, whose location {word:?} is unknown"));
            return Ok(());
        };
        let values = dataset.blocks.iter_mut().find(|block| block.name == "Values");
        let values = values.map(|block| std::mem::take(&mut block.reals)).unwrap_or_default();
        let (regions, components) = (self.validity(dataset)?, components_of(dataset));
        let items = self.items(dataset, site, &regions, values.len())?;
        if site == Site::Element
            && regions.iter().any(|&at| !self.coverage.grid.regions[at].elements.is_sorted())
        {
            self.job.warn(format!("took the values of {:?} to follow the elements' numbers, which its regions list in another order", dataset.argument));
        }
        for (location, total, rows) in
            self.places(site, &regions, &items)?.into_iter().filter(|(.., rows)| !rows.is_empty())
        {
            let is_whole = rows.len() == total && rows.iter().zip(0..).all(|(&(id, _), at)| id == at);
            let ids = (!is_whole).then(|| memory::collect(rows.iter().map(|&(id, _)| id))).transpose()?;
            let own = memory::collect(
                rows.iter().flat_map(|&(_, row)| &values[row * components..][..components]).copied(),
            )?;
            let mut field = Field::new(&dataset.argument, location, ids, components, own);
            set_function(&mut field, dataset.word("function"));
            field.extras.keep(Validity(regions.clone()));
            memory::push(&mut self.fields, field)?;
        }
        Ok(())
    }

    /// Where the rows lie in the mesh. What elements or regions have on contacts goes to the faces there.
    fn places(&self, site: Site, regions: &[usize], items: &[i32]) -> Result<Vec<Places>> {
        let Coverage { mesh, grid, .. } = self.coverage;
        let rows = |id: &dyn Fn(usize) -> i32| {
            let mut rows = memory::collect(
                items.iter().map(|&item| id(item as usize)).zip(0..).filter(|&(id, _)| id >= 0),
            )?;
            rows.sort_unstable();
            Ok::<_, crate::base::error::Error>(rows)
        };
        let (own, cell) = (|item| item as i32, |element: usize| grid.cells[element]);
        let mut places = vec![match site {
            Site::Vertex => (Location::Nodes, mesh.node_count(), rows(&own)?),
            _ if site == Site::of_faces(mesh) => {
                let faces = self.coverage.mesh_faces()?;
                (Location::Faces, mesh.faces()?.len(), rows(&|item| faces[item])?)
            }
            Site::Edge | Site::Face => (Location::Edges, grid.edges.len(), rows(&own)?),
            Site::Element => (Location::Cells, mesh.cell_count(), rows(&cell)?),
            Site::Region => {
                (Location::Regions, mesh.regions.len(), rows(&|at| grid.regions[at].region.map_or(-1, own))?)
            }
            Site::VertexElement => (Location::CellNodes, 0, rows(&cell)?),
            Site::EdgeElement => (Location::CellEdges, 0, rows(&cell)?),
        }];
        let mut on_faces = Vec::new();
        for &at in regions.iter().filter(|_| matches!(site, Site::Element | Site::Region)) {
            for (element, face) in self.coverage.patch_elements(&grid.regions[at])? {
                let row = items.binary_search(&if site == Site::Region { at as i32 } else { element });
                row.map_or(Ok(()), |row| memory::push(&mut on_faces, (face, row)))?;
            }
        }
        if !on_faces.is_empty() {
            on_faces.sort_unstable();
            on_faces.dedup_by_key(|(face, _)| *face);
            places.push((Location::Faces, mesh.faces()?.len(), on_faces));
        }
        Ok(places)
    }
}

/// A location, how many items the mesh has there, and some of those, each with its row in the dataset.
type Places = (Location, usize, Vec<(i32, usize)>);
