//! A layer of features from a GeoPackage (OGC 12-128).

use super::bytes::within;
use super::sqlite::{Database, Table, Value};
use super::{wal, wkb};
use crate::layout::formats::Opening;
use crate::layout::formats::choice::Choice;
use crate::layout::formats::opened::Wanted;
use crate::layout::layer::{Declared, Feature, Layer};
use crate::layout::source::Source;
use crate::trusted::error::excerpt;
use crate::{Error, Result};

/// How SQLite's journal starts while a change is under way.
const UNFINISHED: &[u8] = b"\xd9\xd5\x05\xf9";

pub(in crate::layout::formats) fn layer(
    mut source: Source,
    opening: &mut Opening,
) -> Result<Layer> {
    let (mut bytes, name, wanted) = (
        std::mem::take(&mut source.bytes),
        &source.name,
        opening.wanted,
    );
    if let Some(log) = source.companion("-wal") {
        wal::apply(log, &mut bytes)
            .map_err(within(format_args!("the write-ahead log of {name}")))?;
    }
    if source
        .companion("-journal")
        .is_some_and(|own| own.starts_with(UNFINISHED))
    {
        let error = Error::input(format!("{name} has a change that is not finished"));
        return Err(error.with_hint("close it in the program that has it open"));
    }
    let database = Database::new(&bytes).map_err(within(name))?;
    let fields = ["table_name", "column_name", "geometry_type_name", "srs_id"];
    let layers = select(&database, "gpkg_geometry_columns", fields).map_err(within(name))?;
    let would_do = |kind: &str| {
        let kind = kind.to_lowercase();
        kind.starts_with("geom")
            || match wanted {
                Wanted::Sites => kind.contains("point"),
                Wanted::Region => kind.contains("polygon") || kind.contains("surface"),
                Wanted::Walls => !kind.contains("point"),
            }
    };
    let choices: Vec<_> = layers
        .iter()
        .map(|[name, _, kind, _]| Choice {
            name,
            would_do: would_do(kind),
            is_hidden: false,
        })
        .collect();
    let [table, column, _, system] = &layers[opening.layers.choose(name, &choices, wanted)?];
    let format = format!("the layer `{}` of a GeoPackage", excerpt(table));
    let declared = declared(&database, system).map_err(within(name))?;
    let mut layer = Layer::new(name, &format, declared);
    add_features(&database, table, column, &mut layer).map_err(within(name))?;
    Ok(layer)
}

fn place_of(table: &Table, name: &str) -> Result<usize> {
    let place = table
        .columns
        .iter()
        .position(|column| column.name.eq_ignore_ascii_case(name));
    place.ok_or_else(|| Error::input(format!("it lacks a column `{}`", excerpt(name))))
}

/// Some columns of a small table, as text.
fn select<const N: usize>(
    database: &Database,
    table: &str,
    columns: [&str; N],
) -> Result<Vec<[String; N]>> {
    let (table, mut rows) = (database.table(table)?, Vec::new());
    let places: Vec<_> = columns
        .iter()
        .map(|name| place_of(&table, name))
        .collect::<Result<_>>()?;
    database.rows(&table, |values| {
        rows.push(std::array::from_fn(|at| values[places[at]].text().into()));
        Ok(())
    })?;
    Ok(rows)
}

fn declared(database: &Database, id: &str) -> Result<Declared> {
    // The standard means degrees by 0, but programs write it for any unknown system.
    if ["0", "-1"].contains(&id) {
        return Ok(Declared::Nothing);
    }
    let fields = [
        "srs_id",
        "organization",
        "organization_coordsys_id",
        "definition",
    ];
    let mut systems = select(database, "gpkg_spatial_ref_sys", fields)?.into_iter();
    let [_, authority, code, definition] = (systems.find(|[own, ..]| own == id))
        .ok_or_else(|| Error::input(format!("it does not define its reference system {id}")))?;
    let is_defined = definition.contains('[');
    Ok(Declared::Named(if is_defined {
        definition
    } else {
        format!("{authority}:{code}")
    }))
}

fn add_features(database: &Database, table: &str, column: &str, layer: &mut Layer) -> Result<()> {
    let table = database.table(table)?;
    let geometry = place_of(&table, column)?;
    database.rows(&table, |values| {
        let (mut feature, number) = (Feature::default(), layer.features.len() + 1);
        for (place, (column, value)) in table.columns.iter().zip(values).enumerate() {
            match value {
                _ if place != geometry => layer.set(&mut feature, &column.name, &value.text())?,
                Value::Null => {}
                Value::Blob(blob) => {
                    feature.geometry = wkb::geometry(blob, &mut layer.positions)
                        .map_err(within(format_args!("feature {number}")))?;
                }
                _ => {
                    return Err(Error::input(format!(
                        "feature {number} has no proper geometry"
                    )));
                }
            }
        }
        layer.push(feature)
    })
}
