//! A .pvd file, which gives the time and the .vtm file of each step.

use std::path::Path;

use super::blocks::write_blocks;
use super::store::{NewFolder, STEP_FILE, Store, is_numbered};
use super::xml::{enclosed, save_text};
use crate::base::error::{Result, error};
use crate::base::job::Job;
use crate::formats::contract::StepsWriter;
use crate::io::read_text;
use crate::mesh::Mesh;

pub fn store_beside(path: &Path) -> Result<Store> {
    Store::beside(path, ".steps")
}

#[derive(Clone, Default, PartialEq)]
pub struct Index {
    pub times: Vec<f64>,
    pub iterations: Vec<i64>,
    pub folders: Vec<String>,
}

impl Index {
    pub fn push(&mut self, time: f64, iteration: i64, folder: &str) {
        self.times.push(time);
        self.iterations.push(iteration);
        self.folders.push(folder.to_owned());
    }

    pub fn truncate(&mut self, count: usize) {
        self.times.truncate(count);
        self.iterations.truncate(count);
        self.folders.truncate(count);
    }

    /// The iteration is in a comment, since ParaView takes any attribute for a way to select datasets.
    fn text(&self, store: &Store) -> String {
        let line = |at: usize| {
            let (time, iteration, link) =
                (self.times[at], self.iterations[at], store.link_to(&self.folders[at]));
            format!(
                "<DataSet timestep=\"{time:?}\" part=\"0\" file=\"{link}/{STEP_FILE}\"/><!-- iteration {iteration} -->\n"
            )
        };
        enclosed("Collection", &String::from_iter((0..self.times.len()).map(line)))
    }

    pub fn save(&self, store: &Store, job: &Job) -> Result<()> {
        save_text(&self.text(store), store.index(), job)
    }

    /// Takes only what [`save`](Self::save) would write again, since anything else in the file would be lost.
    pub fn load(store: &Store, job: &Job) -> Result<Self> {
        let (text, mut index) = (read_text(store.index(), job)?, Self::default());
        text.lines()
            .filter_map(step_on_line)
            .for_each(|(time, iteration, folder)| index.push(time, iteration, folder));
        match index.text(store) == text {
            true => Ok(index),
            false => Err(error!(
                Format,
                "it is no series that meshferry wrote under this name, or it has been edited"
            )),
        }
    }
}

fn step_on_line(line: &str) -> Option<(f64, i64, &str)> {
    let [_, time, _, _, _, file, comment] = Vec::from_iter(line.split('"'))[..] else { return None };
    let folder = file.split('/').nth(1).filter(|folder| is_numbered(folder, &["step"]))?;
    let time = time.parse().ok().filter(|time: &f64| time.is_finite())?;
    Some((time, comment.split(' ').nth(2)?.parse().ok()?, folder))
}

/// Puts the step that follows those of `index` on disk. No index names it yet.
pub fn write_step(mesh: &Mesh, store: &Store, index: &Index, job: &Job) -> Result<NewFolder> {
    let folder = store.new_folder(&format!("step_{:06}", index.times.len() + 1))?;
    save_text(&write_blocks(mesh, &folder, "", job)?, &folder.path_of(STEP_FILE), job)?;
    folder.sync();
    Ok(folder)
}

/// Steps that appear together or not at all.
struct Collection {
    store: Store,
    index: Index,
    folders: Vec<NewFolder>,
}

pub fn begin(path: &Path) -> Result<Box<dyn StepsWriter>> {
    Ok(Box::new(Collection { store: store_beside(path)?, index: Index::default(), folders: Vec::new() }))
}

impl StepsWriter for Collection {
    fn add_step(&mut self, mesh: &Mesh, time: f64, iteration: i64, job: &Job) -> Result<()> {
        let folder = write_step(mesh, &self.store, &self.index, job)?;
        self.index.push(time, iteration, folder.name());
        self.folders.push(folder);
        Ok(())
    }

    fn commit(mut self: Box<Self>, job: &Job) -> Result<()> {
        self.index.save(&self.store, job)?;
        self.store.keep_only(&Vec::from_iter(self.folders.drain(..).map(NewFolder::keep)));
        Ok(())
    }
}

impl Drop for Collection {
    /// The last goes first, so that the first can take the store's folder along.
    fn drop(&mut self) {
        self.folders.reverse();
    }
}

/// A mesh as the only step, at the time at which it was read or else at 0.
pub fn write(mesh: &Mesh, path: &Path, job: &Job) -> Result<()> {
    let (steps, mut collection) = (&mesh.steps, begin(path)?);
    let time = steps.current.map(|step| steps.times[step]).filter(|time| time.is_finite());
    collection.add_step(
        mesh,
        time.unwrap_or(0.0),
        steps.current.map_or(-1, |step| steps.iterations[step]),
        job,
    )?;
    collection.commit(job)
}
