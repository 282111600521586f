//! Copies between a released type and the core's, field by field.

use crate::{Problem, Text};

/// As `Into`, but private, so that no core type shows in the crate's API.
pub(super) trait Convert<T> {
    fn convert(self) -> T;
}

/// The same from a reference.
pub(super) fn copy<A: Clone + Convert<B>, B>(value: &A) -> B {
    value.clone().convert()
}

pub(super) fn copy_all<A: Clone + Convert<B>, B>(values: &[A]) -> Vec<B> {
    values.iter().map(copy).collect()
}

macro_rules! unchanged {
    ($($kind:ty),*) => {$(
        impl Convert<$kind> for $kind {
            fn convert(self) -> Self {
                self
            }
        }
    )*};
}
unchanged!(bool, u32, u64, usize, f64, String, Text, Problem);

impl<A: Convert<B>, B> Convert<Vec<B>> for Vec<A> {
    fn convert(self) -> Vec<B> {
        self.into_iter().map(A::convert).collect()
    }
}

impl<A: Convert<B>, B> Convert<Option<B>> for Option<A> {
    fn convert(self) -> Option<B> {
        self.map(A::convert)
    }
}

impl<A: Convert<B>, B> Convert<crate::Result<B>> for crate::Result<A> {
    fn convert(self) -> crate::Result<B> {
        self.map(A::convert)
    }
}

impl<A: Convert<X>, B: Convert<Y>, X, Y> Convert<(X, Y)> for (A, B) {
    fn convert(self) -> (X, Y) {
        (self.0.convert(), self.1.convert())
    }
}

impl<A: Convert<X>, B: Convert<Y>, C: Convert<Z>, X, Y, Z> Convert<(X, Y, Z)> for (A, B, C) {
    fn convert(self) -> (X, Y, Z) {
        (self.0.convert(), self.1.convert(), self.2.convert())
    }
}

/// The core's struct may have more fields, which are dropped.
macro_rules! from_core {
    ($released:ident = $core:ty { $($field:ident),* }) => {
        impl Convert<$released> for $core {
            fn convert(self) -> $released {
                $released { $($field: self.$field.convert()),* }
            }
        }
    };
}

/// On the way to the core, those other fields take their defaults.
macro_rules! both_ways {
    ($released:ident = $core:ty { $($field:ident),* }) => {
        $crate::released::convert::from_core!($released = $core { $($field),* });

        impl Convert<$core> for $released {
            fn convert(self) -> $core {
                let mut core = <$core>::default();
                $(core.$field = self.$field.convert();)*
                core
            }
        }
    };
}

/// Once the core's enum grows, this no longer compiles, and the conversion must say what the new variant becomes.
macro_rules! same_variants {
    ($released:ident = $core:ty { $($variant:ident),* }) => {
        impl Convert<$released> for $core {
            fn convert(self) -> $released {
                match self {
                    $(Self::$variant => $released::$variant),*
                }
            }
        }

        impl Convert<$core> for $released {
            fn convert(self) -> $core {
                match self {
                    $(Self::$variant => <$core>::$variant),*
                }
            }
        }
    };
}

pub(super) use {both_ways, from_core, same_variants};
