//! Drops the high-order nodes. Cells and faces keep their numbers, and nodes their order.

use super::carry::{carried, copied, successor};
use crate::base::error::{Result, counted};
use crate::base::job::Job;
use crate::base::memory;
use crate::mesh::{
    Cells, DROPPED, FaceTable, Field, Listed, Lists, Location, Mesh, NodeSet, Nodes, Patch, Periodic, Region,
};

/// The place of each node, and the node at each place. One that no cell uses stays.
fn kept_nodes(mesh: &Mesh) -> Result<(Vec<i32>, Vec<i32>)> {
    let mut places = memory::zeroed::<i32>(mesh.node_count())?;
    mesh.cells.nodes.values().iter().for_each(|&node| places[node as usize] = DROPPED);
    let corners = (0..mesh.cell_count()).flat_map(|cell| mesh.cells.corners(cell).1);
    let on_patches = mesh.patches.iter().flat_map(|patch| match &patch.listed {
        Listed::Nodes(loops) => loops.values(),
        Listed::Faces(_) => &[],
    });
    let on_faces = mesh.derived.faces.get().into_iter().flat_map(|table| table.nodes.values());
    corners.chain(on_patches).chain(on_faces).for_each(|&node| places[node as usize] = 0);
    let kept = memory::collect((0..places.len() as i32).filter(|&node| places[node as usize] != DROPPED))?;
    kept.iter().zip(0..).for_each(|(&node, place)| places[node as usize] = place);
    Ok((places, kept))
}

pub fn linear(mesh: &Mesh, job: &Job) -> Result<Mesh> {
    let (places, kept) = kept_nodes(mesh)?;
    let place = |node: i32| places[node as usize];
    let renumbered = |mut lists: Lists| {
        lists.values_mut().iter_mut().for_each(|node| *node = place(*node));
        lists
    };
    let copy = |lists: &Lists| lists.copied().map(renumbered);

    let (mut corners, columns) = (Lists::default(), mesh.space_dimension());
    (0..mesh.cell_count()).try_for_each(|cell| corners.push(mesh.cells.corners(cell).1))?;
    let types = memory::collect(mesh.cells.types.iter().map(|cell_type| cell_type.linear()))?;
    let points = kept.iter().flat_map(|&node| &mesh.coordinates()[node as usize * columns..][..columns]);
    let nodes = Nodes::new(columns, memory::collect(points.copied())?);
    let carry = |field: &Field| match field.location {
        Location::Nodes => carried(field, [places.len(), kept.len()], |node| [(kept[node], 1.0)]),
        Location::CellNodes => field.on_relisted_cells([mesh.cell_nodes(), &corners], |cell| cell),
        _ => copied(field),
    };
    let fields = mesh.fields.iter().map(carry).collect::<Result<_>>()?;
    let mut linear = Mesh { fields, ..successor(mesh, nodes, Cells::new(types, renumbered(corners))) };

    if let Some(table) = mesh.derived.faces.get() {
        let cells = memory::copied(&table.cells)?;
        linear.derived.faces = FaceTable { nodes: copy(&table.nodes)?, cells, ..*table }.into();
    }
    for patch in &mesh.patches {
        let listed = match &patch.listed {
            Listed::Nodes(loops) => Listed::Nodes(copy(loops)?),
            Listed::Faces(faces) => Listed::Faces(memory::copied(faces)?),
        };
        memory::push(&mut linear.patches, Patch::new(patch.label.clone(), listed))?;
    }
    for Region { label, cells } in &mesh.regions {
        memory::push(&mut linear.regions, Region { label: label.clone(), cells: memory::copied(cells)? })?;
    }
    for NodeSet { name, nodes } in &mesh.node_sets {
        let nodes = memory::collect(nodes.iter().map(|&node| place(node)).filter(|&node| node != DROPPED))?;
        memory::push(&mut linear.node_sets, NodeSet { name: name.clone(), nodes })?;
    }
    for periodic in &mesh.periodics {
        let pairs = periodic.nodes.iter().map(|pair| pair.map(place)).filter(|pair| !pair.contains(&DROPPED));
        let (faces, nodes) = (memory::copied(&periodic.faces)?, memory::collect(pairs)?);
        memory::push(&mut linear.periodics, Periodic { faces, nodes, ..*periodic })?;
    }

    job.remark(format!("dropped {}", counted(places.len() - kept.len(), "high-order node")));
    Ok(linear)
}
