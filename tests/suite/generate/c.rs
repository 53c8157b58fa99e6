use super::Sample;
use fastrand::Rng;

pub fn sample(_rng: &mut Rng) -> Sample {
    unimplemented!()
}
