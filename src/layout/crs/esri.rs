//! Esri's names for datums, where they are not those of the register.

/// Each with the code of its geographic system. From a comparison of the register with the WKT
/// that PROJ 9 writes for Esri.
const DATUMS: [(&str, u16); 41] = [
    ("D_Anna_1_1965", 4708),
    ("D_Astro_1952", 4711),
    ("D_Australian_1966", 4202),
    ("D_Australian_1984", 4203),
    ("D_Ayabelle", 4713),
    ("D_Beacon_E_1945", 4709),
    ("D_Bellevue_IGN", 4714),
    ("D_Bogota", 4218),
    ("D_Camp_Area", 4715),
    ("D_Canton_1966", 4716),
    ("D_Chatham_Island_1971", 4672),
    ("D_Corrego_Alegre", 4225),
    ("D_DOS_71_4", 4710),
    ("D_Dealul_Piscului_1933", 4316),
    ("D_European_1950_ED77", 4154),
    ("D_Fort_Desaix", 4625),
    ("D_Grand_Cayman_1959", 4723),
    ("D_Hu_Tzu_Shan", 4236),
    ("D_IGN72_Grande_Terre", 4662),
    ("D_ISTS_061_1968", 4722),
    ("D_ISTS_073_1969", 4724),
    ("D_Israel", 4141),
    ("D_Karbala_1979_Polservice", 4743),
    ("D_Kerguelen_Island_1949", 4698),
    ("D_Kertau", 4245),
    ("D_Little_Cayman_1961", 4726),
    ("D_Luxembourg_Reference_Frame", 4181),
    ("D_Nepal_Nagarkot", 6207),
    ("D_New_Zealand_1949", 4272),
    ("D_PDO_1993", 4134),
    ("D_Pico_de_Las_Nieves", 4728),
    ("D_Provisional_S_American_1956", 4248),
    ("D_Pulkovo_1942_Adj_1958", 4179),
    ("D_Pulkovo_1942_Adj_1983", 4178),
    ("D_ST87_Ouvea", 4750),
    ("D_Sainte_Anne", 4622),
    ("D_Santo_DOS_1965", 4730),
    ("D_Selvagem_Grande_1938", 4616),
    ("D_South_American_1969", 4618),
    ("D_Ukraine_2000", 5561),
    ("D_Wake_Eniwetok_1960", 4732),
];

pub(super) fn geographic_code(datum: &str) -> Option<u16> {
    let mut known = DATUMS.iter();
    known.find_map(|&(name, code)| name.eq_ignore_ascii_case(datum).then_some(code))
}
