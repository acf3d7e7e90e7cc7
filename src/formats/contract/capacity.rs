//! What a format can hold of a mesh. `losses` compares a mesh with it, and the manual's table is made from it.

use crate::base::job::Job;
use crate::mesh::{CellType, Field, Label, Location, Mesh};

/// A rule for each thing that a mesh can have. A format starts from [`Capacity::NOTHING`], so what it forgets to
/// declare is reported as lost.
pub struct Capacity {
    /// What messages and the manual call the format.
    pub title: &'static str,
    /// False for a file of fields, whose mesh is in another file.
    pub holds_a_mesh: bool,

    // Cells that a format does not hold are an error, since dropping them would change the geometry.
    pub standard_cells: Rule<CellType>,
    /// Polygons and polyhedra.
    pub general_cells: Rule<CellType>,
    pub high_order_cells: Rule<CellType>,

    pub patches: Rule<Label>,
    pub patch_kinds: Rule<Label>,
    /// The word or code of a boundary type that says more than its kind, such as that of a slip wall.
    pub exact_types: Rule<Label>,
    pub families: Rule<Label>,
    pub regions: Rule<Label>,
    pub region_names: Rule<Label>,
    pub region_kinds: Rule<Label>,
    pub materials: Rule<Label>,
    /// The settings of the sets and of the mesh, but for those that are a view of an extra.
    pub settings: Rule,
    pub node_sets: Rule,
    /// Asked with the location of the members that the set lacks.
    pub empty_sets: Rule<Location>,
    pub periodic_pairs: Rule,

    pub fields: Rule<Field>,
    /// The extras of the fields that it holds.
    pub field_extras: Rule,
    /// Asked with the index of each step.
    pub steps: Rule<usize>,

    /// Asked with the unit's size in metres.
    pub length_unit: Rule<f64>,
    pub placement: Rule,
    /// Refinement trees, and the overlaps of non-conformal interfaces.
    pub ancestry: Rule,
    /// The extras of the mesh. A format holds at most its own.
    pub extras: Rule,
}

impl Capacity {
    pub const NOTHING: Self = Self::with_all_rules(false, "no");
    /// For a file of fields, whose mesh is in another file and so is not lost.
    pub const OF_A_SOLUTION_FILE: Self = Self {
        holds_a_mesh: false,
        fields: Rule::NONE,
        field_extras: Rule::NONE,
        steps: Rule::NONE,
        ..Self::with_all_rules(true, "")
    };

    const fn with_all_rules(holds: bool, manual: &'static str) -> Self {
        Self {
            title: "",
            holds_a_mesh: true,
            standard_cells: Rule::fixed(holds, manual),
            general_cells: Rule::fixed(holds, manual),
            high_order_cells: Rule::fixed(holds, manual),
            patches: Rule::fixed(holds, manual),
            patch_kinds: Rule::fixed(holds, manual),
            exact_types: Rule::fixed(holds, manual),
            families: Rule::fixed(holds, manual),
            regions: Rule::fixed(holds, manual),
            region_names: Rule::fixed(holds, manual),
            region_kinds: Rule::fixed(holds, manual),
            materials: Rule::fixed(holds, manual),
            settings: Rule::fixed(holds, manual),
            node_sets: Rule::fixed(holds, manual),
            empty_sets: Rule::fixed(holds, manual),
            periodic_pairs: Rule::fixed(holds, manual),
            fields: Rule::fixed(holds, manual),
            field_extras: Rule::fixed(holds, manual),
            steps: Rule::fixed(holds, manual),
            length_unit: Rule::fixed(holds, manual),
            placement: Rule::fixed(holds, manual),
            ancestry: Rule::fixed(holds, manual),
            extras: Rule::fixed(holds, manual),
        }
    }
}

/// Which of a mesh's things of one sort a format holds. `T` is one such thing.
pub struct Rule<T = ()> {
    /// The entry in the manual's table.
    #[cfg_attr(not(test), expect(dead_code, reason = "the test of the manual reads it"))]
    pub manual: &'static str,
    /// Follows the thing's name in a warning, as in "dropped the fields, which a .dat file holds".
    pub(super) advice: &'static str,
    holds_any: fn(&Mesh, &Job) -> bool,
    holds_this: fn(&T, &Mesh, &Job) -> bool,
}

impl<T> Rule<T> {
    pub const ALL: Self = Self::fixed(true, "yes");
    pub const NONE: Self = Self::fixed(false, "no");

    const fn fixed(holds: bool, manual: &'static str) -> Self {
        let holds_any: fn(&Mesh, &Job) -> bool = if holds { |_, _| true } else { |_, _| false };
        Self { manual, advice: "", holds_any, holds_this: |_, _, _| true }
    }

    /// None, where the manual has a way round that.
    pub const fn none(manual: &'static str) -> Self {
        Self::fixed(false, manual)
    }

    /// All, though the writer's plan may have to change some, and then says so itself.
    pub const fn adapted(manual: &'static str) -> Self {
        Self::fixed(true, manual)
    }

    /// All or none, by a test of the mesh and the options.
    pub const fn when(manual: &'static str, holds_any: fn(&Mesh, &Job) -> bool) -> Self {
        Self { holds_any, ..Self::fixed(true, manual) }
    }

    /// Those that pass a test.
    pub const fn only(manual: &'static str, holds_this: fn(&T, &Mesh, &Job) -> bool) -> Self {
        Self { holds_this, ..Self::fixed(true, manual) }
    }

    pub const fn advising(self, advice: &'static str) -> Self {
        Self { advice, ..self }
    }

    /// The test of one thing, for this mesh.
    pub(super) fn test<'a>(&'a self, mesh: &'a Mesh, job: &'a Job) -> impl Fn(&T) -> bool + 'a {
        let holds_any = (self.holds_any)(mesh, job);
        move |thing| holds_any && (self.holds_this)(thing, mesh, job)
    }
}

impl Rule<f64> {
    /// For a format without units, whose readers take coordinates for metres.
    pub const METRES: Self = Self::only("metres are assumed", |&metres, _, _| metres == 1.0);
}
