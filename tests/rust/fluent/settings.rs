//! A case's Scheme as settings.

use crate::common::*;
use meshferry::Setting::{List, Number, Text};
use meshferry::{ErrorKind, Mesh, Scope, Setting};

fn case() -> Mesh {
    parse("a.cas", data("settings.cas"))
}

fn all(mesh: &Mesh, scope: Scope) -> Vec<(&str, Setting<'_>)> {
    let names = mesh.setting_names(scope).unwrap();
    names.into_iter().map(|name| (name, mesh.setting(scope, name).unwrap().unwrap())).collect()
}

#[test]
fn each_form_of_setting_has_its_name_and_value() {
    let mesh = case();
    let wall = [
        ("t", Number(350.0)),
        ("moving?", Number(0.0)),
        ("wall-translation-vector", List(&[1.0, 0.0, 0.0])),
        ("velocity-components/1", Number(2.0)),
        ("velocity-components/2", Text("expression")),
        ("velocity-components/2/expression", Text("2 [m/s]")),
        ("thin-wall/1/thickness", Number(0.5)),
        ("thin-wall/1/material", Text("a \"b\" (c")),
        ("dpm/bc-norm-coeff", Text("polynomial")),
        ("dpm/bc-norm-coeff/polynomial", Text("angle 1")),
    ];
    let inlet = [
        ("vmag", Number(12.5)),
        ("u", Text("profile")),
        ("u/profile", Text("udf")),
        ("u/field", Text("inlet_u::libudf")),
        ("domain-2/vmag", Number(3.0)),
    ];
    let fluid = [
        ("material", Text("air")),
        ("source-terms/mass", List(&[])),
        ("source-terms/energy/1", Number(5.0)),
        ("fixes/k", Text("inactive")),
    ];
    let reference = [
        ("reference-area", Number(2.5)),
        ("reference-viscosity", Number(1.7894e-5)),
        ("operating-pressure", Number(101325.0)),
        ("gravity?", Number(1.0)),
        ("gravity/y", Number(-9.81)),
    ];
    assert_eq!(all(&mesh, Scope::Patch(0)), wall);
    assert_eq!(all(&mesh, Scope::Patch(1)), inlet);
    assert_eq!(all(&mesh, Scope::Patch(2)), []);
    assert_eq!(all(&mesh, Scope::Region(0)), fluid);
    assert_eq!(all(&mesh, Scope::Mesh), reference);
    assert_fails(mesh.setting_number(Scope::Patch(1), "u"), ErrorKind::Argument, "is the text \"profile\"");
}

#[test]
fn no_scheme_is_too_odd() {
    let deep = format!("{}1{}", "(".repeat(50_000), ")".repeat(50_000));
    let wide = format!("({} {})", "k".repeat(50_000), "(a . 1)".repeat(5_000));
    for odd in [
        &deep,
        &wide,
        "(. . .)",
        "() (a .) (b . 1 2) (c #\\( #\\\") 'd (e (constant)) (f (profile)) (g . \u{e9})",
    ] {
        let text =
            replaced(&data("settings.cas"), "(moving? . #f)", &format!("(odd {odd}) {odd} (last . 4)"));
        let mesh = parse("a.cas", text);
        assert!(all(&mesh, Scope::Patch(0)).len() < 30);
        assert_eq!(mesh.setting_number(Scope::Patch(0), "last").unwrap(), 4.0);
    }
}

#[test]
fn only_what_was_set_goes_to_cgns_and_a_rewrite_says_that_it_lacks_it() {
    let mut mesh = case();
    assert_eq!(mesh.setting_number(Scope::Patch(1), "vmag").unwrap(), 12.5);
    assert_warnings(&round_trip(&mesh, "a.cas", "").1, &[]);
    mesh.set_setting(Scope::Patch(1), "vmag", Number(20.0)).unwrap();
    mesh.set_setting(Scope::Mesh, "reference-area", Number(3.0)).unwrap();

    let (copy, warnings) = round_trip(&mesh, "a.cas", "");
    assert_warnings(
        &warnings,
        &["its own case had: \"left\" (vmag)", "its own case had: \"reference-area\""],
    );
    assert_eq!(copy.setting_number(Scope::Patch(1), "vmag").unwrap(), 12.5);

    let (copy, warnings) = round_trip(&mesh, "a.cgns", "container=adf");
    assert_warnings(&warnings, &["exact type", "dropped the Scheme"]);
    assert_eq!(all(&copy, Scope::Patch(0)), []);
    assert_eq!(all(&copy, Scope::Patch(1)), [("vmag", Number(20.0))]);
    assert_eq!(all(&copy, Scope::Mesh), [("reference-area", Number(3.0))]);
}
