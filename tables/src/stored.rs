//! Implements serde's traits for the types of the table format. Deriving them would put `syn` in every user's build.
//!
//! `stored! { struct Veto { scanner, suspects } }` stores a struct as the tuple of these fields. An enum is stored as
//! the number of its variant in the list, and then the same. So the lists are the format, whatever the types' order.

use core::fmt;
use core::marker::PhantomData;

use serde::de::{EnumAccess, Error, VariantAccess, Visitor};

/// For a type that is written and read.
macro_rules! stored {
    (struct $name:ident($inner:ident)) => {
        $crate::stored::decoded!(struct $name($inner));
        $crate::stored::stored!(@encode $name, |Self($inner), serializer| $inner.serialize(serializer));
    };
    (struct $name:ident { $($field:ident),+ $(; but not $($other:ident),+)? }) => {
        $crate::stored::decoded!(struct $name { $($field),+ $(; but not $($other),+)? });
        $crate::stored::stored!(@encode $name, |Self { $($field,)+ $($($other: _),+)? }, serializer| ($($field,)+).serialize(serializer));
    };
    (enum $name:ident { $($variant:ident $(($inner:ident))? $({ $($field:ident),+ })?),+ }) => {
        $crate::stored::decoded!(enum $name { $($variant $(($inner))? $({ $($field),+ })?),+ });
        $crate::stored::stored!(@encode $name, |value, serializer| {
            #[allow(clippy::enum_variant_names, reason = "they are those of the stored type")]
            enum Number { $($variant),+ }
            match value {$(
                Self::$variant $(($inner))? $({ $($field),+ })? => {
                    serializer.serialize_newtype_variant("", Number::$variant as u32, "", &($($inner,)? $($($field,)+)?))
                }
            )+}
        });
    };
    (@encode $name:ident, |$value:pat_param, $serializer:ident| $encode:expr) => {
        impl serde::Serialize for $name {
            fn serialize<Out: serde::Serializer>(&self, $serializer: Out) -> Result<Out::Ok, Out::Error> {
                let $value = self;
                $encode
            }
        }
    };
}

/// For a type that is only read: one of an earlier version.
macro_rules! decoded {
    (struct $name:ident($inner:ident)) => {
        $crate::stored::decoded!(@decode $name, |deserializer| Ok(Self(serde::Deserialize::deserialize(deserializer)?)));
    };
    (struct $name:ident { $($field:ident),+ $(; but not $($other:ident),+)? }) => {
        $crate::stored::decoded!(@decode $name, |deserializer| {
            let ($($field,)+) = serde::Deserialize::deserialize(deserializer)?;
            Ok(Self { $($field,)+ $($($other: Default::default()),+)? })
        });
    };
    (enum $name:ident { $($variant:ident $(($inner:ident))? $({ $($field:ident),+ })?),+ }) => {
        $crate::stored::decoded!(@decode $name, |deserializer| {
            deserializer.deserialize_enum("", &[], $crate::stored::EnumVisitor(core::marker::PhantomData))
        });

        impl $crate::stored::Enum for $name {
            fn variant<'de, In: serde::de::VariantAccess<'de>>(number: u32, rest: In) -> Result<Option<Self>, In::Error> {
                #[allow(clippy::enum_variant_names, reason = "they are those of the stored type")]
                enum Number { $($variant),+ }
                $(if number == Number::$variant as u32 {
                    let ($($inner,)? $($($field,)+)?) = rest.newtype_variant()?;
                    return Ok(Some(Self::$variant $(($inner))? $({ $($field),+ })?));
                })+
                Ok(None)
            }
        }
    };
    (@decode $name:ident, |$deserializer:ident| $decode:expr) => {
        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<In: serde::Deserializer<'de>>($deserializer: In) -> Result<Self, In::Error> {
                $decode
            }
        }
    };
}

pub(crate) use {decoded, stored};

pub(crate) trait Enum: Sized {
    /// Reads the fields of a variant, if there is one of that number.
    fn variant<'de, In: VariantAccess<'de>>(number: u32, rest: In) -> Result<Option<Self>, In::Error>;
}

pub(crate) struct EnumVisitor<T>(pub PhantomData<T>);

impl<'de, T: Enum> Visitor<'de> for EnumVisitor<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a variant")
    }

    fn visit_enum<In: EnumAccess<'de>>(self, data: In) -> Result<T, In::Error> {
        let (number, rest) = data.variant()?;
        T::variant(number, rest)?.ok_or_else(|| Error::custom("there is no such variant"))
    }
}
