//! The roles that a column can have, and the words for each.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    X,
    Y,
    Lon,
    Lat,
    Radius,
    Azimuth,
    Start,
    Fov,
    /// The first and the last compass bearing of a sector, clockwise.
    From,
    To,
    A,
    B,
    Rotation,
    /// The radius of a blind zone.
    Inner,
    /// Of a camera: above the ground, below the horizontal, and from the top of its view to the bottom.
    Height,
    Tilt,
    Vfov,
    /// The unit of the ranges, row by row.
    Unit,
    Name,
}

/// How a role is spelled. Lists of words are parted by blanks.
pub(super) struct Spellings {
    pub role: Role,
    /// As `--column` takes it, and messages show it.
    pub name: &'static str,
    /// The words that mark it anywhere in a heading.
    pub words: &'static str,
    /// The headings that mark it only as a whole.
    pub headings: &'static str,
}

/// In the order of [`Role`], so that a role's number is its place here.
pub(super) const ROLES: [Spellings; 19] = [
    Spellings {
        role: Role::X,
        name: "x",
        words: "x easting",
        headings: "cx xc x0 east",
    },
    Spellings {
        role: Role::Y,
        name: "y",
        words: "y northing",
        headings: "cy yc y0 north",
    },
    Spellings {
        role: Role::Lon,
        name: "lon",
        words: "lon lng longitude",
        headings: "long",
    },
    Spellings {
        role: Role::Lat,
        name: "lat",
        words: "lat latitude",
        headings: "",
    },
    Spellings {
        role: Role::Radius,
        name: "radius",
        words: "radius range",
        headings: "r reach maxrange valnmr",
    },
    Spellings {
        role: Role::Azimuth,
        name: "azimuth",
        words: "azimuth az bearing heading",
        headings: "direction azimut azi azm cameradirection viewdirection viewingdirection \
            sensordirection",
    },
    Spellings {
        role: Role::Start,
        name: "start",
        words: "",
        headings: "start startangle",
    },
    Spellings {
        role: Role::Fov,
        name: "fov",
        words: "fov hfov beamwidth",
        headings: "angle halfangle fieldofview horizontalfieldofview aperture hpbw angleofview aov \
            viewangle viewingangle beamangle openingangle sectorangle sectorwidth horizontalbeamwidth",
    },
    Spellings {
        role: Role::From,
        name: "from",
        words: "",
        headings: "",
    },
    Spellings {
        role: Role::To,
        name: "to",
        words: "",
        headings: "",
    },
    Spellings {
        role: Role::A,
        name: "a",
        words: "semimajor",
        headings: "a rx semia semiaxisa semimajoraxis radiusx",
    },
    Spellings {
        role: Role::B,
        name: "b",
        words: "semiminor",
        headings: "b ry semib semiaxisb semiminoraxis radiusy",
    },
    Spellings {
        role: Role::Rotation,
        name: "rotation",
        words: "rotation",
        headings: "theta rot orientation",
    },
    Spellings {
        role: Role::Inner,
        name: "inner",
        words: "",
        headings: "inner innerradius innerrange radiusinner minrange minimumrange rangemin minradius \
            radiusmin rmin blindzone deadzone blindrange",
    },
    Spellings {
        role: Role::Height,
        name: "height",
        words: "",
        headings: "",
    },
    Spellings {
        role: Role::Tilt,
        name: "tilt",
        words: "",
        headings: "",
    },
    Spellings {
        role: Role::Vfov,
        name: "vfov",
        words: "",
        headings: "",
    },
    Spellings {
        role: Role::Unit,
        name: "unit",
        words: "",
        headings: "unit units uom rangeuom distanceunit",
    },
    Spellings {
        role: Role::Name,
        name: "name",
        words: "",
        headings: "",
    },
];

const _: () = {
    let mut place = 0;
    while place < ROLES.len() {
        assert!(ROLES[place].role as usize == place);
        place += 1;
    }
};

impl Role {
    pub fn name(self) -> &'static str {
        ROLES[self as usize].name
    }

    /// What a message calls its value.
    pub fn noun(self) -> &'static str {
        match self {
            Self::From => "first bearing",
            Self::To => "last bearing",
            _ => self.name(),
        }
    }

    pub fn is_coordinate(self) -> bool {
        matches!(self, Self::X | Self::Y | Self::Lon | Self::Lat)
    }
}
