//! Lists the formats, and the values that each option accepts. It is built against every release.

use meshferry::{Format, Options};

const NAME: &str = "Any name";

fn main() {
    for format in meshferry::formats() {
        let name = format.name();
        let uses = [("is read", format.can_read()), ("is written", format.can_write())];
        held(uses).for_each(|fact| println!("format {name} {fact}"));
        format.suffixes().iter().for_each(|suffix| println!("format {name} suffix {suffix}"));
        format.options().iter().for_each(|option| println!("format {name} option {}", option.key()));
    }
    for option in Options::common().iter().chain(meshferry::formats().iter().flat_map(Format::options)) {
        let (key, described) = (option.key(), option.values());
        let uses = [("reading", option.affects_reading()), ("writing", option.affects_writing())];
        held(uses).for_each(|fact| println!("option {key} affects {fact}"));
        let accepts = |value: &String| Options::new().set(key, value).is_ok();
        // The words that describe a name are names too, and may be reworded.
        let words = if accepts(&NAME.into()) { "" } else { &described };
        let words = words.split([',', ' ']).flat_map(|word| [word.into(), word.to_uppercase()]);
        let counts = (0..=256).chain([1000, 1_000_000]).map(|count| count.to_string());
        let samples = ["0.001", "2.5e3", NAME].map(String::from);
        for value in words.chain(counts).chain(samples).filter(accepts) {
            println!("option {key}={value}");
        }
    }
}

fn held(facts: [(&str, bool); 2]) -> impl Iterator<Item = &str> {
    facts.into_iter().filter_map(|(fact, holds)| holds.then_some(fact))
}
