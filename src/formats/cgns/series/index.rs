//! A series' index: the base and its zones, whose children are links, and the tables of steps.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::Path;

use super::snapshot::{Fingerprint, Snapshot, hash_of};
use crate::base::error::{Result, counted, error, listed};
use crate::base::job::Job;
use crate::formats::cgns::container;
use crate::formats::cgns::document::{Container, Data, Document, Link, ROOT, Record, Word};
use crate::formats::cgns::tree::{Node, Tree};
use crate::formats::cgns::write::{free_name, spelt};
use crate::formats::cgns::zone::timeline::{self, GRID_POINTERS, NO_POINTER, pointers_in};
use crate::io::Output;

/// The descriptor that tells an index of ours, and its layout.
const MARK: [&str; 2] = ["TimeSeries", "meshferry 1"];
const ZONE_STEPS: &str = "ZoneIterativeData";
const ORIGINAL_GRID: &str = "GridCoordinates";

struct IndexZone {
    node: usize,
    /// Each table of pointers, with a name for each step.
    pointers: BTreeMap<String, Vec<String>>,
    /// That of the last step. Its grid is unknown after steps were cut off.
    cells: u64,
    grid: Option<u64>,
    settings: BTreeMap<String, u64>,
}

pub struct SeriesIndex {
    document: Document<'static>,
    base: usize,
    /// What the base had at the first step.
    settings: BTreeMap<String, u64>,
    zones: Vec<IndexZone>,
    pub times: Vec<f64>,
    pub iterations: Vec<i64>,
    /// The records that the file on disk lacks or has otherwise, unless it is to be written anew.
    changed: Option<Vec<usize>>,
    /// The bytes of tables that updates have left unused in the file.
    waste: usize,
}

pub struct Step {
    /// The step's zone for each of the series'.
    zones: Vec<(usize, Fingerprint)>,
    pub moved_zones: HashSet<usize>,
}

fn link(source: &Document, index: usize, name: Word, file: &Word) -> Record<'static> {
    Record::link(name, Link { file: file.clone(), path: Word::from_bytes(&source.stored_path(index)) })
}

impl SeriesIndex {
    pub fn new(snapshot: &Snapshot, mesh_file: &Word) -> Result<Self> {
        let (source, mut document, mut zones, mut base) =
            (snapshot.source, Document::new(), Vec::new(), ROOT);
        let mut waiting = std::collections::VecDeque::from([(ROOT, ROOT)]);
        while let Some((from, to)) = waiting.pop_front() {
            for &child in source.records[from].children.iter().filter(|&&child| snapshot.is_of_mesh(child)) {
                let Record { name, label, .. } = &source.records[child];
                if !["CGNSLibraryVersion_t", "CGNSBase_t", "Zone_t", "ZoneType_t"].contains(&label.as_str()) {
                    document.push(to, link(source, child, name.clone(), mesh_file))?;
                    continue;
                }
                let node =
                    document.push(to, Record::new(name.clone(), label.clone(), source.loaded(child)?))?;
                waiting.push_back((child, node));
                if child == snapshot.base {
                    base = node;
                } else if label.as_str() == "Zone_t" {
                    let Fingerprint { cells, grid } = snapshot.fingerprint(child)?;
                    zones.push(IndexZone {
                        node,
                        pointers: BTreeMap::new(),
                        cells,
                        grid: Some(grid),
                        settings: snapshot.settings(child)?,
                    });
                }
            }
        }
        // A tree that was read from a series has the mark already.
        document.child(base, MARK[0]).into_iter().for_each(|old| document.delete(old));
        document.add_text(base, MARK[0], "Descriptor_t", MARK[1])?;
        Ok(Self {
            document,
            base,
            settings: snapshot.settings(snapshot.base)?,
            zones,
            times: Vec::new(),
            iterations: Vec::new(),
            changed: None,
            waste: 0,
        })
    }

    pub fn load(tree: &Tree) -> Result<Self> {
        let bases = tree.root().children_labelled("CGNSBase_t")?;
        let is_marked = |base: &Node| {
            base.child(MARK[0])
                .ok()
                .flatten()
                .is_some_and(|mark| mark.text().is_ok_and(|text| text == MARK[1]))
        };
        let Some(base) = bases.first().filter(|base| is_marked(base) && base.link().is_none()) else {
            return Err(error!(
                Unsupported,
                "it is not the index of a series that meshferry wrote, so it cannot be resumed"
            ));
        };
        let steps =
            timeline::read_steps(*base, &Job::unattended(crate::base::parallel::Threads::new(Some(1))))?;
        let (mut zones, mut settings) = (Vec::new(), BTreeMap::new());
        for zone in base
            .children()?
            .into_iter()
            .filter(|child| child.link().is_none() && child.stored().label.as_str() == "Zone_t")
        {
            let pointers = zone.child(ZONE_STEPS)?.map_or(Ok(BTreeMap::new()), pointers_in)?;
            if pointers.values().any(|names| names.len() != steps.times.len()) {
                return Err(zone.with_node_path(error!(Format, "its pointers are not one for each step")));
            }
            let of_steps: HashSet<_> = pointers.values().flatten().map(String::as_str).collect();
            let mesh_file = zone.children()?.into_iter().find(|child| {
                child.link().is_some() && (child.name() == ORIGINAL_GRID || !of_steps.contains(child.name()))
            });
            let (home, in_home) = mesh_file.map_or(zone.home(), |child| {
                child.home().map(|(home, index)| (home, home.records[index].parent))
            })?;
            let grid = pointers
                .get(GRID_POINTERS)
                .and_then(|names| names.last())
                .map_or(ORIGINAL_GRID, String::as_str);
            let grid =
                zone.child(grid)?.map(|grid| grid.home().and_then(|(home, index)| hash_of(home, [index])));
            let first = Snapshot::of(home)?;
            if zones.is_empty() {
                settings = first.settings(first.base)?;
            }
            let cells = first.fingerprint(in_home)?.cells;
            zones.push(IndexZone {
                node: zone.home()?.1,
                pointers,
                cells,
                grid: grid.transpose()?,
                settings: first.settings(in_home)?,
            });
        }
        Ok(Self {
            document: tree.main.detached()?,
            base: base.home()?.1,
            settings,
            zones,
            times: steps.times,
            iterations: steps.iterations,
            changed: None,
            waste: 0,
        })
    }

    /// Checks that a step has the mesh of the series, and finds the grids that have moved.
    pub fn plan_step(&self, snapshot: &Snapshot, job: &Job) -> Result<Step> {
        if snapshot.zones.len() != self.zones.len() {
            return Err(error!(
                Topology,
                "the step has {}, and the series has {}",
                counted(snapshot.zones.len(), "zone"),
                self.zones.len()
            ));
        }
        let (mut step, mut changed) =
            (Step { zones: Vec::new(), moved_zones: HashSet::new() }, BTreeSet::new());
        let mut compare = |old: &BTreeMap<String, u64>, parent: usize| {
            let new = snapshot.settings(parent)?;
            let names = old
                .keys()
                .chain(new.keys())
                .filter(|&name| name != MARK[0] && old.get(name) != new.get(name));
            changed.extend(names.cloned());
            Ok::<_, crate::base::error::Error>(())
        };
        compare(&self.settings, snapshot.base)?;
        for old in &self.zones {
            let name = self.document.records[old.node].name.as_str();
            let zone = match snapshot.zones[..] {
                [only] => Some(only),
                _ => snapshot
                    .source
                    .child(snapshot.base, name)
                    .filter(|&zone| snapshot.label(zone) == "Zone_t"),
            };
            let zone = zone.ok_or_else(|| error!(Topology, "the step lacks the series' zone {name:?}"))?;
            let new = snapshot.fingerprint(zone)?;
            if new.cells != old.cells {
                return Err(error!(
                    Topology,
                    "the step has other sizes, cells or faces than the series' zone {name:?}; patches, and the faces that have fields, must stay too"
                ));
            }
            compare(&old.settings, zone)?;
            step.moved_zones.extend((old.grid != Some(new.grid)).then_some(zone));
            step.zones.push((zone, new));
        }
        if !changed.is_empty() {
            job.warn(format!("dropped the changes to {}, which a series holds once", listed(changed)));
        }
        Ok(step)
    }

    pub fn add_step(
        &mut self,
        snapshot: &Snapshot,
        step: Step,
        file: &Word,
        time: f64,
        iteration: i64,
    ) -> Result<()> {
        let (source, before, mut added) = (snapshot.source, self.times.len(), Vec::new());
        for (zone, (from, fingerprint)) in self.zones.iter_mut().zip(step.zones) {
            let grid = snapshot.grid(from).filter(|_| step.moved_zones.contains(&from));
            let of_step =
                source.records[from].children.iter().copied().filter(|&child| snapshot.is_of_step(child));
            let mut seen = BTreeMap::<&str, usize>::new();
            for child in grid.into_iter().chain(of_step) {
                // The standard has one table for each label. Readers take the others by their names.
                let (stem, count) = (
                    snapshot.label(child).trim_end_matches("_t"),
                    seen.entry(snapshot.label(child)).or_default(),
                );
                *count += 1;
                let table =
                    if *count == 1 { format!("{stem}Pointers") } else { format!("{stem}{count}Pointers") };
                let name = spelt(source.records[child].name.as_str(), &format!("AtStep{}", before + 1));
                let name = free_name(&self.document, zone.node, &name);
                added.push(self.document.push(zone.node, link(source, child, Word::new(&name), file))?);
                let absent = if table == GRID_POINTERS { ORIGINAL_GRID } else { NO_POINTER };
                zone.pointers.entry(table).or_insert_with(|| vec![absent.into(); before]).push(name);
            }
            for (table, names) in zone.pointers.iter_mut().filter(|(_, names)| names.len() == before) {
                names.push(
                    if table == GRID_POINTERS {
                        names.last().map_or(ORIGINAL_GRID, String::as_str)
                    } else {
                        NO_POINTER
                    }
                    .to_owned(),
                );
            }
            zone.grid = Some(fingerprint.grid);
        }
        self.times.push(time);
        self.iterations.push(iteration);
        added.extend(self.renew_tables()?);
        self.changed.iter_mut().for_each(|changed| changed.extend(&added));
        Ok(())
    }

    /// Returns the records that hold the tables.
    fn renew_tables(&mut self) -> Result<Vec<usize>> {
        let mut renewed = timeline::set_steps(&mut self.document, self.base, &self.times, &self.iterations)?;
        for zone in &self.zones {
            let holder = self.document.set(zone.node, ZONE_STEPS, "ZoneIterativeData_t", Data::empty())?;
            for (table, names) in &zone.pointers {
                self.document.set(holder, table, "DataArray_t", Data::words(names)?)?;
                self.waste += names.len() * crate::formats::cgns::document::LONGEST_NAME;
            }
            renewed.push(holder);
        }
        self.waste += self.times.len() * size_of::<(f64, i32)>();
        Ok(renewed)
    }

    pub fn truncated(&self, count: usize) -> Result<Self> {
        let (mut document, mut zones) = (self.document.detached()?, Vec::new());
        for zone in &self.zones {
            let kept: HashSet<_> =
                zone.pointers.values().flat_map(|names| names.iter().take(count)).collect();
            let cut = zone
                .pointers
                .values()
                .flat_map(|names| names.iter().skip(count).rev())
                .filter(|&name| name != ORIGINAL_GRID && !kept.contains(name));
            cut.for_each(|name| {
                document.child(zone.node, name).into_iter().for_each(|link| document.delete(link))
            });
            document.child(zone.node, ZONE_STEPS).into_iter().for_each(|tables| document.delete(tables));
            let pointers = zone
                .pointers
                .iter()
                .filter(|_| count > 0)
                .map(|(table, names)| (table.clone(), names.iter().take(count).cloned().collect()));
            let grid = zone.grid.filter(|_| !zone.pointers.contains_key(GRID_POINTERS));
            zones.push(IndexZone {
                pointers: pointers.collect(),
                grid,
                settings: zone.settings.clone(),
                ..*zone
            });
        }
        let (times, iterations) = (self.times[..count].to_vec(), self.iterations[..count].to_vec());
        let mut shorter = Self {
            document,
            base: self.base,
            settings: self.settings.clone(),
            zones,
            times,
            iterations,
            changed: None,
            waste: 0,
        };
        shorter.renew_tables().map(|_| shorter)
    }

    /// Replaces the file. HDF5 takes long over each node, so a copy of the old file gets only what changed,
    /// until the tables that it replaced take as much room as the rest.
    pub fn commit(&mut self, path: &Path, container: Container, job: &Job) -> Result<()> {
        const BYTES_PER_NODE: usize = 1 << 10;
        let changed =
            self.changed.take().filter(|_| self.waste < self.document.records.len() * BYTES_PER_NODE);
        let output = match changed {
            Some(changed) if container == Container::Hdf5 => {
                container::prepare_update(&self.document, &changed, path, job)?
            }
            _ => {
                self.waste = 0;
                container::prepare(&self.document, path, container, job)?
            }
        };
        Output::commit([output], job)?;
        self.changed = Some(Vec::new());
        Ok(())
    }

    /// The names, without their folder, of the files that it needs.
    pub fn linked_files(&self) -> HashSet<String> {
        let files = self.document.records.iter().filter_map(|record| record.link.as_ref());
        files.filter_map(|link| link.file.as_str().rsplit('/').next().map(String::from)).collect()
    }
}
