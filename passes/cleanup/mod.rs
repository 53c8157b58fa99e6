//! Passes that make a program smaller and leave its results as they are.
