//! The macro that turns a list of signatures into code that compiles only while they all hold.

/// Pins the items of each module, and lists their paths in `NAMES`.
///
/// A function is called from one with the pinned signature, so a change passes just if old callers
/// would survive it. The lifetimes `'a` and `'s` are declared everywhere. An enum under `closed`
/// is promised to gain no variant.
macro_rules! api {
    ($(mod $module:ident {
        types { $($type:ident $(<$lifetime:lifetime>)?: $($bound:path),+;)* }
        $(constants { $($constant_owner:ident::$constant:ident: $constant_type:ty;)* })?
        $(fields { $($struct:ident { $($field:ident: $field_type:ty),* })* })?
        $(variants { $($enum:ident $(<$enum_lifetime:lifetime>)? {
            $($variant:ident $({ $($part:tt: $part_type:ty),* })?),*
        })* })?
        $(closed { $($closed:ident { $($case:ident),* })* })?
        functions { $($($path:ident)::+ ($($argument:ident: $argument_type:ty),*) $(-> $result:ty)?;)* }
    })*) => {
        $(#[allow(unused, clippy::extra_unused_lifetimes, clippy::needless_lifetimes)]
        mod $module {
            use tollens::$module::*;

            use super::prelude::*;

            $(const _: () = {
                fn has<'a, T: $($bound +)+>() {}
                fn pinned<'a>() {
                    has::<tollens::$module::$type $(<$lifetime>)?>();
                }
            };)*
            $($(const _: $constant_type = $constant_owner::$constant;)*)?
            $($($(const _: fn($struct) -> $field_type = |value| value.$field;)*)*)?
            $($(const _: () = {
                fn pinned<'a>(value: $enum $(<$enum_lifetime>)?) {
                    match value {
                        $($enum::$variant { $($($part: _,)*)? .. } => {
                            $($(if let $enum::$variant { $part: part, .. } = value {
                                let _: $part_type = part;
                                return;
                            })*)?
                        })*
                        _ => {}
                    }
                }
            };)*)?
            $($(const _: fn($closed) = |value| match value {
                $($closed::$case { .. } => {})*
            };)*)?
            $(const _: () = {
                fn pinned<'a, 's>($($argument: $argument_type),*) $(-> $result)? {
                    tollens::$module$(::$path)+($($argument),*)
                }
            };)*
        })*

        pub const NAMES: &[&[&str]] = &[$(&[
            stringify!($module),
            $(item_path!($module $type),)*
            $($(item_path!($module $constant_owner $constant),)*)?
            $($($(item_path!($module $struct $field),)*)*)?
            $($($(item_path!($module $enum $variant),)*)*)?
            $(item_path!($module $($path)+),)*
        ]),*];
    };
}

macro_rules! item_path {
    ($first:ident $($rest:ident)*) => {
        concat!(stringify!($first), $("::", stringify!($rest)),*)
    };
}

pub(crate) use {api, item_path};
