//! Counts models: all of them, those of some variables, and by weight, which gives a probability.

use std::error::Error;

use tollens::count::Weights;
use tollens::query::Problem;

/// Prints three counts.
pub fn main() -> Result<(), Box<dyn Error>> {
    let mut lawn = Problem::parse("wet <-> rain | sprinkler; wet")?;
    let ways = lawn.count()?;
    println!("the lawn can be wet in {ways} ways");
    assert_eq!(ways.to_u128(), Some(3));

    let mut weights = Weights::new();
    weights.insert_probability(lawn.var("rain")?, "0.25".parse()?);
    weights.insert_probability(lawn.var("sprinkler")?, "1/2".parse()?);
    let chance = lawn.count_weighted(&weights)?;
    println!("the chance of that is {chance}");
    assert_eq!(chance.to_f64(), 0.625);

    lawn.project([lawn.var("rain")?])?;
    let weathers = lawn.count()?;
    println!("it can be wet in {weathers} kinds of weather");
    assert_eq!(weathers.to_u128(), Some(2));
    Ok(())
}
