mod emit;
mod examples;
mod gcc;
mod language;
mod messages;
mod random;
