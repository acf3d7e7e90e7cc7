//! The patches that need the face table: those that a file gives by their vertices, and open connections.

use std::collections::{HashMap, HashSet};

use super::Assembly;
use super::contacts::{Contact, Pairing};
use super::part::FaceSet;
use super::sets::{GatheredSets, Named, plain, sort_distinct};
use super::skin::Skin;
use crate::base::error::{ErrorKind, Result};
use crate::base::job::Job;
use crate::base::memory;
use crate::formats::cgns::zone::salvage::or_skip;
use crate::mesh::{Label, Listed, Lists, NO_FACE, Patch, PatchKind};
use crate::topology::find_faces;

struct Finder<'a, 't> {
    assembly: &'a mut Assembly<'t>,
    skin: Skin,

    /// The first patch of each face, or `NO_FACE`.
    owners: Vec<i32>,
    job: &'a Job,
}

pub fn add_remaining_patches(
    assembly: &mut Assembly,
    sets: &mut GatheredSets,
    contacts: Vec<Contact>,
    job: &Job,
) -> Result<()> {
    if sets.on_vertices.is_empty() && contacts.is_empty() {
        return Ok(());
    }
    if let Err(cause) = assembly.draft.mesh().faces_during(job) {
        if cause.kind() != ErrorKind::Topology {
            return Err(cause);
        }
        job.warn(format!("found no faces for vertex lists and connections, since {}", cause.message()));
        return sets.on_vertices.iter().try_for_each(|(label, nodes)| {
            memory::append(sets.node_sets.entry(&plain(label.name.as_str())), nodes)
        });
    }
    let mesh = assembly.draft.mesh();

    let mut owners = memory::filled(mesh.faces()?.len(), NO_FACE)?;
    for patch in (0..mesh.patches.len()).rev() {
        mesh.patch_faces(patch)?
            .iter()
            .filter(|&&face| face != NO_FACE)
            .for_each(|&face| owners[face as usize] = patch as i32);
    }
    let mut finder = Finder { skin: Skin::new(mesh)?, assembly, owners, job };
    finder.add_vertex_lists(sets, &contacts)?;
    finder.add_contacts(contacts)
}

impl Finder<'_, '_> {
    fn add_patch(&mut self, label: Label, faces: Vec<i32>) -> Result<usize> {
        let patch = self.assembly.draft.mesh().patches.len();
        for &face in faces.iter().filter(|&&face| face != NO_FACE) {
            let owner = &mut self.owners[face as usize];
            *owner = if *owner == NO_FACE { patch as i32 } else { *owner };
        }
        self.assembly.draft.add_patch(label, Listed::Faces(faces))
    }

    fn joined(&self, nodes: impl Iterator<Item = i32>) -> Result<Vec<i32>> {
        let mut nodes = memory::collect(nodes)?;
        self.assembly.merged.renumber(&mut nodes);
        sort_distinct(&mut nodes);
        Ok(nodes)
    }

    /// A face whose corners are in several lists goes to the shortest: in a mesh one cell thick, the two flat
    /// sides list every node there is. For the same reason a list that has other faces leaves a connection its own.
    fn add_vertex_lists(&mut self, sets: &mut GatheredSets, contacts: &[Contact]) -> Result<()> {
        let mut connected = HashSet::new();
        for contact in contacts.iter().filter(|_| !sets.on_vertices.is_empty()) {
            // `add_contacts` reports one that is malformed.
            let faces = self.own_side(contact, &HashMap::new()).unwrap_or_default();
            let pairs = contact
                .pairing
                .as_ref()
                .map_or(Ok(Vec::new()), |pairing| self.face_pairs(&faces, pairing))?;
            connected.extend(faces.iter().chain(pairs.as_flattened()).copied());
        }
        let lists = std::mem::take(&mut sets.on_vertices);
        let mut order: Vec<_> = (0..lists.len()).collect();
        order.sort_by_key(|&at| lists[at].1.len());
        let (mut found, mut taken) = (vec![Vec::new(); lists.len()], HashSet::new());
        // On a line each vertex is a face, so an interior one is no guess.
        let mesh = self.assembly.draft.mesh();
        let points = (mesh.dimension == 1).then(|| Skin::of_all_faces(mesh)).transpose()?;
        for at in order {
            found[at] = points
                .as_ref()
                .unwrap_or(&self.skin)
                .within(mesh, &self.joined(lists[at].1.iter().copied())?)?;
            found[at].retain(|&face| self.owners[face as usize] == NO_FACE && !taken.contains(&face));
            if !found[at].iter().all(|face| connected.contains(face)) {
                found[at].retain(|face| !connected.contains(face));
            }
            taken.extend(found[at].iter().copied());
        }
        let mut patches = Named::<Vec<i32>>::default();
        for ((label, nodes), faces) in lists.iter().zip(found) {
            match faces[..] {
                [] => memory::append(sets.node_sets.entry(&plain(label.name.as_str())), nodes)?,
                _ => memory::append(patches.entry(label), &faces)?,
            }
        }
        patches.sets.into_iter().try_for_each(|(label, faces)| self.add_patch(label, faces).map(drop))
    }

    /// The boundary face of each loop, or `NO_FACE`.
    fn ids_of(&self, faces: &FaceSet) -> Result<Vec<i32>> {
        let mut loops: Lists = faces.loops.select(0..faces.len())?;
        self.assembly.merged.renumber(loops.values_mut());
        memory::collect(loops.iter().zip(&faces.entries).map(|(corners, &entry)| match entry {
            NO_FACE => self.skin.find(self.assembly.draft.mesh(), corners).unwrap_or(NO_FACE),
            entry => self.assembly.face_places.place_of(entry as usize),
        }))
    }

    /// The faces of a connection's own side. A patch of its name tells them better than its vertices do.
    fn own_side(&self, contact: &Contact, patches: &HashMap<String, usize>) -> Result<Vec<i32>> {
        let part = &self.assembly.parts[contact.part];
        let connection = &part.zone.connections[contact.connection];
        let members = part.spanned_by(&connection.points)?;
        let mut faces = self.ids_of(&members.faces)?;
        if faces.is_empty() {
            faces = self.skin.within(self.assembly.draft.mesh(), &self.joined(members.nodes.into_iter())?)?;
            let named = patches
                .get(connection.name())
                .map(|&patch| self.assembly.draft.mesh().patch_faces(patch))
                .transpose()?;
            if let Some(named) =
                named.filter(|named| named.iter().all(|face| faces.binary_search(face).is_ok()))
            {
                return memory::copied(named);
            }
            let is_free = |face: &i32| self.owners[*face as usize] == NO_FACE;
            if faces.iter().any(is_free) {
                faces.retain(is_free);
            }
        }
        faces.retain(|&face| face != NO_FACE);
        Ok(faces)
    }

    /// Each of `faces` that has an image on the donor's side, with that image.
    fn face_pairs(&self, faces: &[i32], pairing: &Pairing) -> Result<Vec<[i32; 2]>> {
        let mesh = self.assembly.draft.mesh();
        let mut pairs = match pairing {
            Pairing::Faces(sides) => memory::collect(
                self.ids_of(&sides[0])?
                    .into_iter()
                    .zip(self.ids_of(&sides[1])?)
                    .map(|(own, other)| [own, other]),
            )?,
            Pairing::Nodes(pairs) => {
                let mut pairs = memory::copied(pairs)?;
                self.assembly.merged.renumber(pairs.as_flattened_mut());
                pairs.sort_unstable();
                let image =
                    |node: &i32| pairs.binary_search_by_key(node, |pair| pair[0]).ok().map(|at| pairs[at][1]);
                let table = mesh.faces()?;
                let partner = |face: i32| {
                    self.skin.find(
                        mesh,
                        &table.nodes.row(face as usize).iter().map(image).collect::<Option<Vec<_>>>()?,
                    )
                };
                memory::collect(faces.iter().map(|&face| [face, partner(face).unwrap_or(NO_FACE)]))?
            }
        };
        pairs.retain(|pair| !pair.contains(&NO_FACE) && pair[0] != pair[1]);
        Ok(pairs)
    }

    /// The patch that has just these faces, or else a new one.
    fn patch_of(&mut self, faces: Vec<i32>, name: &str, kind: PatchKind) -> Result<usize> {
        let owner = self.owners[faces[0] as usize];
        let is_whole = |patch: &Patch| {
            patch.face_count() == faces.len() && faces.iter().all(|&face| self.owners[face as usize] == owner)
        };
        match usize::try_from(owner)
            .ok()
            .filter(|&owner| is_whole(&self.assembly.draft.mesh().patches[owner]))
        {
            Some(patch) => Ok(patch),
            None => self.add_patch(Label::new(name, 0, kind), faces),
        }
    }

    fn add_contacts(&mut self, contacts: Vec<Contact>) -> Result<()> {
        let patches = self
            .assembly
            .draft
            .mesh()
            .patches
            .iter()
            .enumerate()
            .map(|(at, patch)| (patch.name().to_owned(), at))
            .collect();
        let names = self.names_of(&contacts);
        let mut sides = Vec::new();
        for (contact, name) in contacts.iter().zip(&names) {
            let path =
                || format!("the connection {name:?} of {}", self.assembly.parts[contact.part].node.path());
            sides.push(or_skip(self.own_side(contact, &patches), path, self.job)?.unwrap_or_default());
        }
        // Most connections are listed from both sides, and the second gives the shadow its name.
        let by_face: HashMap<_, _> =
            sides.iter().zip(&names).filter_map(|(faces, name)| Some((*faces.iter().min()?, name))).collect();
        let mut paired = HashSet::new();
        for ((contact, name), mut faces) in contacts.iter().zip(&names).zip(sides.clone()) {
            let stated = self.assembly.parts[contact.part].zone.connections[contact.connection].periodic;
            let is_periodic = stated.is_some();
            let pairs = contact
                .pairing
                .as_ref()
                .map_or(Ok(Vec::new()), |pairing| self.face_pairs(&faces, pairing))?;
            if pairs.iter().any(|pair| paired.contains(&pair[0])) {
                continue;
            } else if pairs.is_empty() {
                faces.retain(|&face| self.owners[face as usize] == NO_FACE);
                if !faces.is_empty() {
                    self.add_patch(
                        Label::new(
                            name,
                            0,
                            if is_periodic { PatchKind::Periodic } else { PatchKind::Interface },
                        ),
                        faces,
                    )?;
                }
                continue;
            }
            paired.extend(pairs.iter().map(|pair| pair[1]));
            let [own, others] = [0, 1].map(|side| memory::collect(pairs.iter().map(|pair| pair[side])));
            let (own, others) = (own?, others?);
            let shadow = others
                .iter()
                .min()
                .and_then(|face| by_face.get(face))
                .map_or_else(|| format!("{name}_shadow"), |&name| name.clone());
            let linked = [
                self.patch_of(own, name, PatchKind::Interface)?,
                self.patch_of(others, &shadow, PatchKind::Interface)?,
            ];
            let is_linked = self.assembly.draft.add_periodic(linked, pairs, is_periodic, self.job)?;
            if let Some(stated) = stated.filter(|_| is_linked) {
                self.assembly.draft.state_periodic_motion(stated);
            }
            if is_linked || is_periodic {
                linked
                    .iter()
                    .for_each(|&patch| self.assembly.draft.patch_label_mut(patch).kind = PatchKind::Periodic);
            }
            if !is_periodic {
                let taken_for = if is_linked { "periodic" } else { "an interface" };
                self.job.warn(format!(
                    "took the connection {name:?} for {taken_for}, since its two sides lie apart"
                ));
            }
        }
        Ok(())
    }

    /// A name that several connections have gets its zone's in front.
    fn names_of(&self, contacts: &[Contact]) -> Vec<String> {
        let zone = |contact: &Contact| &self.assembly.parts[contact.part].zone;
        let mut uses = HashMap::<&str, usize>::new();
        contacts.iter().for_each(|contact| {
            *uses.entry(zone(contact).connections[contact.connection].name()).or_default() += 1
        });
        let name = |contact: &Contact| match zone(contact).connections[contact.connection].name() {
            name if uses[name] > 1 => format!("{}:{name}", zone(contact).name()),
            name => name.to_owned(),
        };
        contacts.iter().map(name).collect()
    }
}

/// The id of each face in a mesh whose patches are complete, or `NO_FACE`.
pub fn face_ids(assembly: &Assembly, faces: &mut FaceSet, job: &Job) -> Result<Vec<i32>> {
    assembly.merged.renumber(faces.loops.values_mut());
    match faces.entries.contains(&NO_FACE) {
        true => {
            find_faces(assembly.draft.mesh(), assembly.draft.mesh().faces_during(job)?, faces.loops.iter())
        }
        false => {
            memory::collect(faces.entries.iter().map(|&entry| assembly.face_places.place_of(entry as usize)))
        }
    }
}
