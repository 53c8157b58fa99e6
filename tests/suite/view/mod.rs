//! Traces, pages and diagrams.
