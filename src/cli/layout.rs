//! Shapes from a table, on the command line.
