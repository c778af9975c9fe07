//! `Serialize` and `Deserialize` for owned syntax trees. They do what serde's derived ones would, which would put `syn`
//! in the build of every user. A missing span is the default one.

use core::fmt;
use core::marker::PhantomData;

use serde::de::{Deserialize, DeserializeSeed, Deserializer, Error, Unexpected, Visitor};

/// Internal. See `generated::v1`. The list in square brackets is the field that may be missing, if there is one.
#[doc(hidden)]
#[macro_export]
macro_rules! __serde {
    (struct $name:ident { $($field:ident),* $(,)? }) => {
        $crate::__serde!(@struct $name [] { $($field)* } [span]);
    };
    (@struct $name:ident [$($parameter:ident)*] { $($field:ident)* } [$($span:ident)?]) => { const _: () = {
        use $crate::internal::serde as __serde;
        const __FIELDS: &[&::core::primitive::str] = $crate::__serde!(@names $($field)* $($span)?);

        impl<$($parameter: __serde::Serialize),*> __serde::Serialize for $name<$($parameter),*> {
            fn serialize<__Out: __serde::Serializer>(&self, out: __Out) -> ::core::result::Result<__Out::Ok, __Out::Error> {
                let Self { $($field,)* $($span)? } = self;
                let fields = out.serialize_struct(::core::stringify!($name), __FIELDS.len())?;
                $crate::__serde!(@write SerializeStruct fields $($field)* $($span)?)
            }
        }

        impl<'de, $($parameter: __serde::Deserialize<'de>),*> __serde::Deserialize<'de> for $name<$($parameter),*> {
            fn deserialize<__In: __serde::Deserializer<'de>>(input: __In) -> ::core::result::Result<Self, __In::Error> {
                let visitor = $crate::__serde!(@visitor $name [$($parameter)*] { $($field)* } [$($span)?]);
                input.deserialize_struct(::core::stringify!($name), __FIELDS, visitor)
            }
        }
    };};
    (enum $name:ident { $($variant:ident $fields:tt,)+ }) => { const _: () = {
        use $crate::internal::serde as __serde;
        const __VARIANTS: &[&::core::primitive::str] = $crate::__serde!(@names $($variant)+);
        enum __Number { $($variant),+ }

        impl __serde::Serialize for $name {
            fn serialize<__Out: __serde::Serializer>(&self, out: __Out) -> ::core::result::Result<__Out::Ok, __Out::Error> {
                match self {$(
                    $crate::__serde!(@pattern inner $variant $fields) => $crate::__serde!(@variant out inner $name $variant $fields),
                )+}
            }
        }

        struct __Variants;

        impl<'de> __serde::de::Visitor<'de> for __Variants {
            type Value = $name;

            fn expecting(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.write_str(::core::concat!("enum ", ::core::stringify!($name)))
            }

            fn visit_enum<__In: __serde::de::EnumAccess<'de>>(self, input: __In) -> ::core::result::Result<$name, __In::Error> {
                let (number, rest) = input.variant_seed($crate::internal::Names::Variants(__VARIANTS))?;
                $(if number == __Number::$variant as ::core::primitive::usize {
                    return $crate::__serde!(@read rest $name $variant $fields);
                })+
                ::core::unreachable!()
            }
        }

        impl<'de> __serde::Deserialize<'de> for $name {
            fn deserialize<__In: __serde::Deserializer<'de>>(input: __In) -> ::core::result::Result<Self, __In::Error> {
                input.deserialize_enum(::core::stringify!($name), __VARIANTS, __Variants)
            }
        }
    };};

    (@name $name:ident) => { const { $crate::internal::unraw(::core::stringify!($name)) } };
    (@names $($name:ident)*) => { &[$($crate::internal::unraw(::core::stringify!($name))),*] };
    (@write $trait:ident $fields:ident $($field:ident)*) => {{
        let mut fields = $fields;
        $(__serde::ser::$trait::serialize_field(&mut fields, $crate::__serde!(@name $field), $field)?;)*
        __serde::ser::$trait::end(fields)
    }};

    (@pattern $inner:ident $variant:ident (_)) => { Self::$variant($inner) };
    (@pattern $inner:ident $variant:ident { $($field:ident),* $(,)? }) => { Self::$variant { $($field,)* span: $inner } };
    (@variant $out:ident $inner:ident $name:ident $variant:ident (_)) => {
        $out.serialize_newtype_variant(::core::stringify!($name), __Number::$variant as _, ::core::stringify!($variant), $inner)
    };
    (@variant $out:ident $inner:ident $name:ident $variant:ident { $($field:ident),* $(,)? }) => {{
        let span = $inner;
        let count = [$(::core::stringify!($field),)* "span"].len();
        let fields = $out.serialize_struct_variant(::core::stringify!($name), __Number::$variant as _, ::core::stringify!($variant), count)?;
        $crate::__serde!(@write SerializeStructVariant fields $($field)* span)
    }};
    (@read $rest:ident $name:ident $variant:ident (_)) => {
        __serde::de::VariantAccess::newtype_variant($rest).map($name::$variant)
    };
    (@read $rest:ident $name:ident $variant:ident { $($field:ident),* $(,)? }) => {{
        const __FIELDS: &[&::core::primitive::str] = $crate::__serde!(@names $($field)* span);
        let visitor = $crate::__serde!(@visitor $name::$variant [] { $($field)* } [span]);
        __serde::de::VariantAccess::struct_variant($rest, __FIELDS, visitor)
    }};

    (@visitor $name:ident $(::$variant:ident)? [$($parameter:ident)*] { $($field:ident)* } [$($span:ident)?]) => {{
        struct __Fields<$($parameter),*>(::core::marker::PhantomData<($($parameter,)*)>);
        #[allow(non_camel_case_types)]
        enum __Field { $($field,)* $($span)? }

        impl<'de, $($parameter: __serde::Deserialize<'de>),*> __serde::de::Visitor<'de> for __Fields<$($parameter),*> {
            type Value = $name<$($parameter),*>;

            fn expecting(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                let kind = if ::core::stringify!($($variant)?).is_empty() { "struct" } else { "struct variant" };
                ::core::write!(f, "{kind} {}", ::core::concat!(::core::stringify!($name) $(, "::", ::core::stringify!($variant))?))
            }

            fn visit_seq<__In: __serde::de::SeqAccess<'de>>(self, mut input: __In) -> ::core::result::Result<Self::Value, __In::Error> {
                ::core::result::Result::Ok($name $(::$variant)? {
                    $($field: input.next_element()?.ok_or_else(|| {
                        <__In::Error as __serde::de::Error>::invalid_length(__Field::$field as _, &self)
                    })?,)*
                    $($span: input.next_element()?.unwrap_or_default(),)?
                })
            }

            fn visit_map<__In: __serde::de::MapAccess<'de>>(self, mut input: __In) -> ::core::result::Result<Self::Value, __In::Error> {
                $(let mut $field = ::core::option::Option::None;)*
                $(let mut $span = ::core::option::Option::None;)?
                while let ::core::option::Option::Some(number) = input.next_key_seed($crate::internal::Names::Fields(__FIELDS))? {
                    $crate::__serde!(@entry input number $($field)* $($span)?);
                }
                ::core::result::Result::Ok($name $(::$variant)? {
                    $($field: $crate::internal::required::<_, __In::Error>($field, $crate::__serde!(@name $field))?,)*
                    $($span: $span.unwrap_or_default(),)?
                })
            }
        }
        __Fields(::core::marker::PhantomData)
    }};
    (@entry $input:ident $number:ident $($field:ident)*) => {
        match $number {
            $(own if own == __Field::$field as ::core::primitive::usize => {
                if $field.is_some() {
                    return ::core::result::Result::Err(__serde::de::Error::duplicate_field(__FIELDS[own]));
                }
                $field = ::core::option::Option::Some($input.next_value()?);
            })*
            _ => _ = $input.next_value::<__serde::de::IgnoredAny>()?,
        }
    };
}

/// The field `r#type` is called `type`.
pub const fn unraw(name: &'static str) -> &'static str {
    match name.as_bytes() {
        [b'r', b'#', ..] => name.split_at(2).1,
        _ => name,
    }
}

/// Reads one of these names, or its number, and gives the number. An unknown field gets one past the last.
#[derive(Clone, Copy)]
pub enum Names {
    Fields(&'static [&'static str]),
    Variants(&'static [&'static str]),
}

impl<'de> DeserializeSeed<'de> for Names {
    type Value = usize;

    fn deserialize<In: Deserializer<'de>>(self, input: In) -> Result<usize, In::Error> {
        input.deserialize_identifier(self)
    }
}

impl Visitor<'_> for Names {
    type Value = usize;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if matches!(self, Self::Fields(_)) { "field identifier" } else { "variant identifier" })
    }

    fn visit_u64<E: Error>(self, number: u64) -> Result<usize, E> {
        match self {
            Self::Fields(names) => Ok(number.min(names.len() as u64) as usize),
            Self::Variants(names) if number < names.len() as u64 => Ok(number as usize),
            Self::Variants(_) => Err(E::invalid_value(Unexpected::Unsigned(number), &self)),
        }
    }

    fn visit_str<E: Error>(self, name: &str) -> Result<usize, E> {
        let number = |names: &[&str]| names.iter().position(|&own| own == name);
        match self {
            Self::Fields(names) => Ok(number(names).unwrap_or(names.len())),
            Self::Variants(names) => number(names).ok_or_else(|| E::unknown_variant(name, names)),
        }
    }

    fn visit_bytes<E: Error>(self, name: &[u8]) -> Result<usize, E> {
        self.visit_str(&alloc::string::String::from_utf8_lossy(name))
    }
}

/// The value of a field. Only an option may be missing.
pub fn required<'de, T: Deserialize<'de>, E: Error>(value: Option<T>, field: &'static str) -> Result<T, E> {
    value.map_or_else(|| T::deserialize(Missing { field, error: PhantomData }), Ok)
}

struct Missing<E> {
    field: &'static str,
    error: PhantomData<E>,
}

impl<'de, E: Error> Deserializer<'de> for Missing<E> {
    type Error = E;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, E> {
        Err(E::missing_field(self.field))
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, E> {
        visitor.visit_none()
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit unit_struct
        newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}
