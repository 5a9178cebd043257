//! Shapes on the ground, by geodesics alone.

use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic, PolygonArea, Winding};

pub type LonLat = [f64; 2];

/// Lengths are in metres, and directions in compass degrees.
#[derive(Clone, Copy, Debug)]
pub enum Form {
    Disc { range: f64 },
    Sector { range: f64, azimuth: f64, fov: f64 },
    Ellipse { a: f64, b: f64, azimuth: f64 },
}

#[derive(Clone, Copy, Debug)]
pub struct Site {
    pub at: LonLat,
    pub form: Form,
}

/// A point by its distance and azimuth from a site.
#[derive(Clone, Copy)]
pub struct Polar {
    pub distance: f64,
    azimuth: f64,
}

impl Form {
    /// Whether it holds a point once it is grown about its centroid.
    pub fn holds(self, point: Polar, scale: f64) -> bool {
        let along_and_across = |axis: f64| {
            let (sin, cos) = (point.azimuth - axis).to_radians().sin_cos();
            [point.distance * cos, point.distance * sin]
        };
        match self {
            Self::Disc { range } => point.distance <= scale * range,
            Self::Ellipse { a, b, azimuth } => {
                let [along, across] = along_and_across(azimuth);
                (along / a).hypot(across / b) <= scale
            }
            Self::Sector {
                range,
                azimuth,
                fov,
            } => {
                let ([along, across], half) = (along_and_across(azimuth), fov.to_radians() / 2.0);
                let along = along + (scale - 1.0) * 2.0 * range * half.sin() / (3.0 * half);
                along.hypot(across) <= scale * range && across.abs().atan2(along) <= half
            }
        }
    }

    /// Its outline, clockwise, with this many steps to an arc and to an edge.
    fn outline(self, steps: u32) -> Vec<Polar> {
        let shares = (0..steps).map(|step| f64::from(step) / f64::from(steps));
        let polar = |distance, azimuth| Polar { distance, azimuth };
        match self {
            Self::Disc { range } => shares.map(|share| polar(range, 360.0 * share)).collect(),
            Self::Ellipse { a, b, azimuth } => shares
                .map(|share| (std::f64::consts::TAU * share).sin_cos())
                .map(|(sin, cos)| [a * cos, b * sin])
                .map(|[x, y]| polar(x.hypot(y), azimuth + y.atan2(x).to_degrees()))
                .collect(),
            Self::Sector {
                range,
                azimuth,
                fov,
            } => (shares.chain([1.0]))
                .map(|share| polar(range, azimuth + fov * (share - 0.5)))
                .chain([polar(0.0, 0.0)])
                .collect(),
        }
    }
}

impl Site {
    pub fn sees(&self, [lon, lat]: LonLat) -> Polar {
        let (distance, azimuth, _, _): (f64, f64, f64, f64) =
            Geodesic::wgs84().inverse(self.at[1], self.at[0], lat, lon);
        Polar { distance, azimuth }
    }

    /// That of inscribed geodesic polygons, extrapolated.
    pub fn area(&self) -> f64 {
        let globe = Geodesic::wgs84();
        let polygon = |steps| {
            let mut area = PolygonArea::new(&globe, Winding::Clockwise);
            for point in self.form.outline(steps) {
                let (lat, lon) =
                    globe.direct(self.at[1], self.at[0], point.azimuth, point.distance);
                area.add_point(lat, lon);
            }
            area.compute(false).1
        };
        (4.0 * polygon(1_024) - polygon(512)) / 3.0
    }

    pub fn row(&self) -> String {
        let [lon, lat] = self.at;
        match self.form {
            Form::Disc { range } => format!("{lon},{lat},{range},,,,\n"),
            Form::Sector {
                range,
                azimuth,
                fov,
            } => format!("{lon},{lat},{range},{fov},{azimuth},,\n"),
            Form::Ellipse { a, b, azimuth } => format!("{lon},{lat},,,{azimuth},{a},{b}\n"),
        }
    }
}

pub fn disc(at: LonLat, range: f64) -> Site {
    let form = Form::Disc { range };
    Site { at, form }
}

pub fn sector(at: LonLat, range: f64, azimuth: f64, fov: f64) -> Site {
    let form = Form::Sector {
        range,
        azimuth,
        fov,
    };
    Site { at, form }
}

pub fn ellipse(at: LonLat, a: f64, b: f64, azimuth: f64) -> Site {
    let form = Form::Ellipse { a, b, azimuth };
    Site { at, form }
}
