//! Cross-sections: what they are to a solver, and how much of them arrives there.

use std::f64::consts::PI;

use crate::mapping::compare::mean;

/// In metres. A `fillet` is a radius that no solver's section has.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum CrossSection {
    Rectangle { width: f64, height: f64 },
    Circle { radius: f64 },
    I { width: f64, height: f64, web: f64, flange: f64, fillet: f64 },
    Box { width: f64, height: f64, wall: f64, fillets: [f64; 2] },
    Pipe { radius: f64, wall: f64 },
}

/// The share of a thing that arrives, from 0 to 1, by the two ways of rating a profile.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Quality {
    pub by_parameters: f64,
    pub by_section: f64,
}

impl CrossSection {
    /// Without fillets: the area, and the second moments for bending along the height and along the width.
    pub fn properties(self) -> [f64; 3] {
        let rectangle = |b: f64, h: f64| [b * h, b * h.powi(3) / 12.0, h * b.powi(3) / 12.0];
        let circle = |r: f64| [PI * r * r, PI * r.powi(4) / 4.0, PI * r.powi(4) / 4.0];
        let minus = |whole: [f64; 3], hole: [f64; 3]| [0, 1, 2].map(|at| whole[at] - hole[at]);
        match self {
            Self::Rectangle { width, height } => rectangle(width, height),
            Self::Circle { radius } => circle(radius),
            Self::Pipe { radius, wall } => minus(circle(radius), circle(radius - wall)),
            Self::Box { width, height, wall, .. } => {
                minus(rectangle(width, height), rectangle(width - 2.0 * wall, height - 2.0 * wall))
            }
            Self::I { width, height, web, flange, .. } => {
                let clear = height - 2.0 * flange;
                let [area, strong, _] = minus(rectangle(width, height), rectangle(width - web, clear));
                [area, strong, rectangle(width, 2.0 * flange)[2] + rectangle(web, clear)[2]]
            }
        }
    }

    /// With fillets.
    pub fn true_area(self) -> f64 {
        let corners = |radius: f64| (4.0 - PI) * radius * radius;
        self.properties()[0]
            + match self {
                Self::I { fillet, .. } => corners(fillet),
                Self::Box { fillets: [inner, outer], .. } => corners(inner) - corners(outer),
                _ => 0.0,
            }
    }

    pub fn is_possible(self) -> bool {
        let (sizes, rest) = match self {
            Self::Rectangle { width, height } => (width.min(height), 1.0),
            Self::Circle { radius } => (radius, 1.0),
            Self::Pipe { radius, wall } => (wall, radius - wall),
            Self::Box { width, height, wall, .. } => (wall, width.min(height) - 2.0 * wall),
            Self::I { width, height, web, flange, .. } => (web.min(flange), (width - web).min(height - 2.0 * flange)),
        };
        sizes > 0.0 && rest > 0.0 && self.true_area() > 0.0
    }

    /// A beam keeps all but the fillets, and a rod only its area.
    pub fn quality(self, is_rod: bool) -> Quality {
        let (sizes, fillets) = match &self {
            Self::Circle { .. } => (1, &[][..]),
            Self::Rectangle { .. } | Self::Pipe { .. } => (2, &[][..]),
            Self::Box { fillets, .. } => (3, &fillets[..]),
            Self::I { fillet, .. } => (4, std::slice::from_ref(fillet)),
        };
        let (kept, all) = (if is_rod { 1 } else { sizes }, sizes + fillets.iter().filter(|&&one| one > 0.0).count());
        let lost = if is_rod { 0.0 } else { (self.properties()[0] / self.true_area() - 1.0).abs() };
        Quality { by_parameters: kept as f64 / all as f64, by_section: (1.0 - lost).max(0.0) }
    }
}

impl Quality {
    pub const WHOLE: Self = Self { by_parameters: 1.0, by_section: 1.0 };

    pub fn mean(parts: &[Self]) -> Self {
        let of = |rating: fn(&Self) -> f64| mean(parts.iter().map(|part| (rating(part), 1.0))).unwrap_or(0.0);
        Self { by_parameters: of(|part| part.by_parameters), by_section: of(|part| part.by_section) }
    }

    /// An element is its placement and its shape, and the shape is a solid, a direction and this profile.
    pub fn of_element(profile: Self) -> Self {
        Self::mean(&[Self::WHOLE, Self::mean(&[Self::WHOLE, Self::WHOLE, profile])])
    }
}
