//! Showing a program and its runs: traces, pages and diagrams.
