//! Tables in other languages simply work.

use encoding_rs::{BIG5, EUC_KR, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1253};

use super::*;

const ENGLISH: &str = "lon;lat;r;az;fov\n10;50;2000;90;60\n";

/// Name, address, height, date, longitude, latitude, range in km, direction, opening; and "east".
const HEADERS: [(&str, &str); 24] = [
    (
        "Name;Adresse;Masthöhe;Datum;Längengrad;Breitengrad;Reichweite (km);Richtung;Öffnungswinkel",
        "O",
    ),
    (
        "nom;adresse;hauteur;date;longitude;latitude;portée (kilomètres);orientation;angle de vue",
        "est",
    ),
    (
        "nombre;dirección;altura;fecha;longitud;latitud;radio de cobertura (km);acimut;ángulo",
        "este",
    ),
    (
        "nome;endereço;altura;data;longitude;latitude;raio_km;direção;abertura",
        "leste",
    ),
    (
        "nome;indirizzo;altezza;data;longitudine;latitudine;raggio (chilometri);direzione;angolo",
        "est",
    ),
    (
        "naam;adres;hoogte;datum;lengtegraad;breedtegraad;bereik km;kijkrichting;beeldhoek",
        "oost",
    ),
    (
        "namn;adress;höjd;datum;longitud;latitud;räckvidd km;riktning;synvinkel",
        "Ö",
    ),
    (
        "navn;adresse;højde;dato;længdegrad;breddegrad;rækkevidde km;retning;synsvinkel",
        "øst",
    ),
    (
        "nimi;osoite;korkeus;pvm;pituusaste;leveysaste;kantama km;suunta;kuvakulma",
        "I",
    ),
    (
        "nazwa;adres;wysokość;data;długość geograficzna;szerokość geograficzna;zasięg [km];azymut;kąt widzenia",
        "wschód",
    ),
    (
        "název;adresa;výška;datum;zeměpisná délka;zeměpisná šířka;dosah km;směr;úhel",
        "V",
    ),
    (
        "név;cím;magasság;dátum;hosszúság;szélesség;hatótáv km;irány;látószög",
        "K",
    ),
    (
        "nume;adresa;înălțime;data;longitudine;latitudine;raza km;direcție;unghi",
        "est",
    ),
    (
        "ΟΝΟΜΑ;οδός;ύψος;ημερομηνία;γεωγραφικό μήκος;γεωγραφικό πλάτος;ΑΚΤΙΝΑ (χλμ);κατεύθυνση;γωνία",
        "Α",
    ),
    (
        "İSİM;adres;yükseklik;tarih;boylam;enlem;menzil km;yön;görüş açısı",
        "doğu",
    ),
    (
        "название;адрес;высота;дата;долгота;широта;дальность, км;направление;угол обзора",
        "В",
    ),
    (
        "الاسم;العنوان;الارتفاع;التاريخ;خط الطول;خط العرض;المدى (كم);الاتجاه;زاوية الرؤية",
        "شرق",
    ),
    (
        "नाम;पता;ऊंचाई;दिनांक;देशांतर;अक्षांश;त्रिज्या (किमी);दिशा;कोण",
        "पूर्व",
    ),
    (
        "nama;alamat;tinggi;tanggal;bujur;lintang;jangkauan km;arah;sudut pandang",
        "timur",
    ),
    (
        "tên;địa chỉ;chiều cao;ngày;kinh độ;vĩ độ;bán kính (km);hướng;góc nhìn",
        "đông",
    ),
    (
        "ชื่อ;ที่อยู่;ความสูง;วันที่;ลองจิจูด;ละติจูด;รัศมี (กม.);ทิศทาง;มุมมอง",
        "ตะวันออก",
    ),
    (
        "名称;安装地址;挂高;日期;经度;纬度;覆盖半径公里;方位角（度）;视场角",
        "东",
    ),
    (
        "名称;住所;高さ;設置日;経度;緯度;半径（キロ）;撮影方向;画角",
        "東",
    ),
    (
        "이름;소재지도로명주소;설치높이;설치연월;WGS84경도;WGS84위도;반경(km);방향;화각",
        "동",
    ),
];

#[test]
fn a_sector_reads_alike_in_each_language() {
    let english = numbers(ENGLISH, FIELD, "");
    for (header, east) in HEADERS {
        for direction in ["90", east] {
            let table = format!("{header}\nA;B 3;12;201905;10;50;2;{direction};60\n");
            assert_eq!(numbers(&table, FIELD, ""), english, "{table}");
            assert!(assumed(&table, FIELD, "").is_empty(), "{table}");
        }
    }
}

#[test]
fn a_compass_letter_is_read_in_the_language_of_its_heading() {
    let facing = |heading: &str, cell: &str| {
        numbers(format!("x,y,r,fov,{heading}\n1,1,5,60,{cell}\n"), HALL, "")
    };
    assert_eq!(facing("směr", "S"), facing("az", "0"));
    assert_eq!(facing("azimuth", "S"), facing("az", "180"));
    assert_eq!(facing("Richtung", "O"), facing("az", "90"));
    assert_eq!(facing("rumbo", "O"), facing("az", "270"));
    assert_refused("x,y,r,fov,azimuth\n1,1,5,60,O\n", HALL, "", "not a number");
}

#[test]
fn a_column_of_units_may_have_a_foreign_heading() {
    assert_eq!(
        numbers("lat;lon;radius;Einheit\n50;10;200;Fuß\n", FIELD, ""),
        numbers("lat;lon;r\n50;10;60.96\n", FIELD, "")
    );
}

#[test]
fn a_false_friend_changes_nothing() {
    let disc = numbers("x,y,r\n1,1,5\n", HALL, "");
    for (table, flags) in [
        ("x,y,radio\n1,1,LTE\n", "radius 5"),
        ("x,y,radio\n1,1,2\n", "radius 5"),
        ("x,y,r,alcance\n1,1,5,2\n", ""),
        ("x,y,r,latitud,longitud\n1,1,5,50,10\n", ""),
        ("x,y,r,kierunek\n1,1,5,2\n", ""),
    ] {
        assert_eq!(numbers(table, HALL, flags), disc, "{table}");
    }
    assert_refused(
        "Länge (m),Breite (m),r\n10,50,5\n",
        FIELD,
        "",
        "no columns are named",
    );
}

#[test]
fn a_short_table_is_read_in_its_legacy_code_page() {
    // In the first three, a digit stands before a letter whose first byte is that of a degree sign.
    for (encoding, header, name) in [
        (GBK, "名称;lon;lat;r;方位角;视角", "教学楼3班"),
        (EUC_KR, "이름;lon;lat;r;방향;화각", "종로3가"),
        (BIG5, "名稱;lon;lat;r;方向;視角", "第3區"),
        (SHIFT_JIS, "名称;lon;lat;r;方位;画角", "3ｰ2"),
        (WINDOWS_1250, "n;lon;lat;r;směr;úhel", "a"),
        (WINDOWS_1251, "n;lon;lat;r;азимут;угол", "a"),
        (WINDOWS_1253, "n;lon;lat;r;κατεύθυνση;γωνία", "a"),
    ] {
        let text = format!("{header}\n{name};10;50;2000;90;60\n");
        assert_eq!(
            numbers(encoding.encode(&text).0, FIELD, ""),
            numbers(ENGLISH, FIELD, ""),
            "{text}"
        );
    }
    let unknown_words = GBK.encode("lon,lat,r,qq\n10,50,9,第一中学教学楼3班\n").0;
    assert!(
        read(unknown_words, FIELD, "")
            .reading
            .format
            .contains("GBK")
    );
}
