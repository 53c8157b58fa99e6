//! Translations into C--.
