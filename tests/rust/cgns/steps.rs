//! Reading one step of a file that holds several.

use super::trees::{block, mesh_of, try_mesh_of};
use crate::common::*;
use meshferry::ErrorKind;

#[test]
fn a_step_has_its_own_fields_and_its_own_grid() {
    let solution = |name: &str, value: i32| {
        format!(
            "    {name} FlowSolution_t\n      * GridLocation_t \"CellCenter\"\n      {} DataArray_t {value}\n",
            &name[..1]
        )
    };
    let text = format!(
        "Base CGNSBase_t 1 1\n  Times BaseIterativeData_t 3\n    TimeValues DataArray_t 0.5 1.5 2.5\n{}{}
    Moved GridCoordinates_t\n      CoordinateX DataArray_t 0 3\n    * ZoneIterativeData_t
      FlowSolutionPointers DataArray_t \"Pearly|Null|Plate\"\n      GridCoordinatesPointers DataArray_t \"GridCoordinates|Moved|Moved\"\n",
        block("A", &[2], |[i, ..]| [i]),
        [("Pearly", 1), ("Plate", 3), ("Always", 9), ("Q10", 6), ("Q2", 4), ("Q3", 5)].map(|(name, value)| solution(name, value)).concat()
    );
    for (settings, step, length, fields) in [
        ("step=1", 0, 1.0, "P1 A9 Q4"),
        ("step=2", 1, 3.0, "A9 Q5"),
        ("step=last", 2, 3.0, "P3 A9 Q6"),
        ("", 2, 1.0, "P3 A9 Q6"),
    ] {
        let mesh = mesh_of(&text, settings);
        let found = Vec::from_iter(
            mesh.fields().iter().map(|field| format!("{}{}", field.name(), field.values()[0])),
        )
        .join(" ");
        assert_eq!(
            (mesh.steps().current, volumes(&mesh), found.as_str()),
            (Some(step), &[length][..], fields)
        );
        assert_eq!(
            (&mesh.steps().times[..], &mesh.steps().iterations[..]),
            (&[0.5, 1.5, 2.5][..], &[-1; 3][..])
        );
        assert_warnings(
            mesh.warnings(),
            if settings.is_empty() { &["read the original grid of /Base/A, which moves"] } else { &[] },
        );
    }
    assert_fails(try_mesh_of(&text, "step=4"), ErrorKind::Argument, "there is no step 4: it has 3 steps");
}

#[test]
fn a_step_has_its_own_zones_and_says_when_its_solution_is_in_doubt() {
    let steps = "Base CGNSBase_t 1 1\n  Times BaseIterativeData_t 2\n    TimeValues DataArray_t 0.5 1.5\n";
    let zones = [("Coarse", 2), ("Fine", 3), ("Fixed", 5)]
        .map(|(name, size)| block(name, &[size], |[i, ..]| [i]))
        .concat();
    let text = format!("{steps}    ZonePointers DataArray_t \"Coarse|Null|Base/Fine|Null\"\n{zones}");
    assert_eq!(
        ["step=1", "", "zone=Coarse"].map(|settings| mesh_of(&text, settings).cell_count()),
        [5, 6, 1]
    );

    let numbered = |numbers: &[i32], rest: &str| {
        let solution = |number| format!("    Sol{number} FlowSolution_t\n      Q DataArray_t {number} 0\n");
        mesh_of(
            &format!(
                "{steps}{}{}{rest}",
                block("A", &[2], |[i, ..]| [i]),
                String::from_iter(numbers.iter().map(solution))
            ),
            "step=1",
        )
    };
    assert_eq!(field(&numbered(&[0, 1, 2], ""), "Q").values()[0], 1.0);
    assert_warnings(numbered(&[1, 2, 3], "").warnings(), &["cannot tell which of the numbered solutions"]);
    let pointers = "    * ZoneIterativeData_t\n      FlowSolutionPointers DataArray_t \"Gone|Sol2\"";
    assert_warnings(numbered(&[2], pointers).warnings(), &["has no solution \"Gone\""]);
}
