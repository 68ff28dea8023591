//! Tests that drive the real binary, as a command and as a server on standard input and output.

mod check;
mod edits;
mod links;
mod lint;
mod server;
mod support;
mod worked_examples;
mod xsd;
