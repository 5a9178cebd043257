//! Shapes from tables and GeoJSON.
