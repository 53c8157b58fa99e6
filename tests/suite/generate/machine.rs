use super::Sample;
use fastrand::Rng;

pub fn sample(_rng: &mut Rng, _tapes: usize) -> Sample {
    unimplemented!()
}
