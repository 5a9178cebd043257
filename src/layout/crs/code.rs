//! The EPSG code in a reference system's name.

pub(super) const WGS_84: u32 = 4326;
pub(super) const WEB_MERCATOR: u32 = 3857;
const WGS_84_WITH_HEIGHT: u32 = 4979;
const NAD_83: u32 = 4269;
const NAD_27: u32 = 4267;
/// What EPSG, Esri and others called it before it had its present code.
const OLD_WEB_MERCATOR: [u32; 4] = [3785, 102_100, 102_113, 900_913];

/// From such as `4326`, `EPSG:4326`, a URN, a URL or `CRS84`. Of a compound system, the first part.
pub(super) fn epsg_code(name: &str) -> Option<u32> {
    let name = name.trim().to_lowercase();
    if name.contains(['[', '{']) || name.contains("proj=") {
        return None;
    }
    let squeezed = name.replace([' ', ':', '/', '_', '-'], "");
    let by_name = [
        ("crs84", WGS_84),
        ("crs84h", WGS_84),
        ("crs83", NAD_83),
        ("crs27", NAD_27),
    ];
    if let Some((_, code)) = by_name
        .iter()
        .find(|(ending, _)| squeezed.ends_with(ending))
    {
        return Some(*code);
    }
    if ["wgs84", "wgs1984"].contains(&&*squeezed) {
        return Some(WGS_84);
    }
    let after_authority = ["epsg", "esri", "srid"]
        .iter()
        .find_map(|authority| name.split_once(authority));
    let code = match after_authority {
        // A version, such as 6.6, may come first.
        Some((_, rest)) => rest
            .split(|c: char| !c.is_ascii_digit())
            .find(|digits| digits.len() >= 4)?,
        None => &name,
    };
    Some(match code.parse().ok()? {
        WGS_84_WITH_HEIGHT => WGS_84,
        code if OLD_WEB_MERCATOR.contains(&code) => WEB_MERCATOR,
        code => code,
    })
}

/// Whether two names are plainly of one system.
pub(in crate::layout) fn are_synonyms(first: &str, second: &str) -> bool {
    first == second || epsg_code(first).is_some_and(|code| Some(code) == epsg_code(second))
}
