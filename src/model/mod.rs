//! What is asked and what is answered, apart from how it is read, computed or shown.

pub mod answer;
pub mod bounds;
pub mod budget;
mod choices;
pub mod conditions;
pub mod design;
pub mod error;
pub mod family;
pub mod limits;
pub mod location;
pub mod loops;
pub mod map;
pub mod multivariate;
pub mod number;
pub mod options;
pub mod proof;
pub mod quantization;
pub mod quasi;
pub mod radius;
pub mod range;
pub mod real;
pub mod region;
pub mod robust;
pub mod statement;
pub mod subject;
pub mod system;
pub mod table;
