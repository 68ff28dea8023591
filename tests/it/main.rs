//! Tests that drive the real binary, as a command and as a server on standard input and output.

mod authoring;
mod check;
mod commands;
mod edits;
mod express;
mod faults;
mod folders;
mod git;
mod history;
mod hostile;
mod ill_formed;
mod links;
mod lint;
mod located;
mod losses;
mod manual;
mod protocol;
mod rewriting;
mod rooms;
mod saved_forms;
mod schema;
mod server;
mod shapes;
mod support;
mod upgrade;
mod worked_examples;
