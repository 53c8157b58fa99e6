//! Turns the names that registers and blocks wish for into distinct ones.

use rustc_hash::FxHashMap;

/// Hands out names that differ even when case is ignored.
#[derive(Debug, Default)]
pub struct UniqueNames {
    /// For each name taken, in lower case, the last suffix tried after it.
    taken: FxHashMap<String, usize>,
}

impl UniqueNames {
    pub fn avoiding<'k>(keywords: impl IntoIterator<Item = &'k str>) -> UniqueNames {
        UniqueNames { taken: keywords.into_iter().map(|keyword| (keyword.to_lowercase(), 1)).collect() }
    }

    /// `wish` if it is free, and otherwise `wish_2`, `wish_3` and so on.
    pub fn claim(&mut self, wish: &str) -> String {
        let key = wish.to_lowercase();
        let mut name = wish.to_string();
        while self.taken.contains_key(&name.to_lowercase()) {
            let suffix = self.taken.entry(key.clone()).or_insert(1);
            *suffix += 1;
            name = format!("{wish}_{suffix}");
        }
        self.taken.insert(name.to_lowercase(), 1);
        name
    }

    /// As [`UniqueNames::claim`], with the wish first reduced to ASCII letters, digits and `_`, and
    /// `prefix` put before it unless it starts with a letter.
    pub fn claim_identifier(&mut self, wish: &str, prefix: &str) -> String {
        let plain: String = wish.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
        if plain.starts_with(|c: char| c.is_ascii_alphabetic()) {
            self.claim(&plain)
        } else {
            self.claim(&format!("{prefix}{plain}"))
        }
    }
}
