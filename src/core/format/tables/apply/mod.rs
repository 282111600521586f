//! Tables whose columns are settled become an instance. A cell that cannot be read is reported here.

pub mod arithmetic;
pub mod bands;
pub mod charges;
pub mod dispatch;
pub mod figures;
pub mod measures;
pub mod offers;
pub mod orders;
pub mod places;
pub mod records;
pub mod sizes;
pub mod tenders;
pub mod worked;
pub mod working_days;
pub mod zones;
