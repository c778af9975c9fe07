//! What each type of an owned syntax tree implements.

/// Internal. See `generated::v1`.
#[doc(hidden)]
#[macro_export]
macro_rules! __owned {
    ($name:ident = $symbol:literal $sort:literal, brackets $brackets:tt {$(
        $origin:literal of $children:literal $(| $other:literal of $others_children:literal)*
            => $($path:ident)::+ $({ $($field:ident: $position:literal),* $(,)? })? $(($inner:literal))?,
    )+}) => {
        $crate::__owned!(@conversions $name);

        impl $crate::Ast for $name {
            // Each variant has a closure of its own. In one function, an unoptimised build would give all their values
            // room on the stack, at each level of the tree.
            #[allow(unused_mut, unused_variables)]
            fn read(reader: &mut $crate::internal::AstReader<'_>) -> ::core::result::Result<Self, $crate::internal::TooDeep> {
                let node = reader.enter_phrase(&$brackets)?;
                let origin = reader.origin(node);
                let read: $crate::internal::ReadVariant<Self> = match origin {
                    $($origin $(| $other)* => |reader, node, origin| {
                        let mut unread: ::core::primitive::usize = match origin {
                            $($other => $others_children,)*
                            _ => $children,
                        };
                        ::core::result::Result::Ok($crate::__owned!(
                            @read reader node unread $($path)::+ $({ $($field: $position),* })? $(($inner))?
                        ))
                    },)+
                    _ => $crate::internal::guaranteed(::core::option::Option::None),
                };
                read(reader, node, origin)
            }

            $crate::__if_print! {
                fn sort(&self) -> ::core::option::Option<(::core::primitive::u32, &'static ::core::primitive::str)> {
                    ::core::option::Option::Some(($symbol, $sort))
                }

                fn term(&self) -> $crate::internal::Term<'_> {
                    match self {$(
                        $crate::__owned!(@pattern inner $($path)::+ $({ $($field),* })? $(($inner))?) => $crate::internal::Term::phrase(
                            &[$origin $(, $other)*],
                            $crate::__owned!(@fields inner $({ $($field: $position),* })? $(($inner))?),
                        ),
                    )+}
                }
            }
        }
    };
    (@gathered $name:ident {$(
        $($origin:literal)|+ => $($path:ident)::+ { $($field:tt: $count:ident $routes:tt),* $(,)? } $(with $span:ident)?,
    )+}) => {
        $crate::__owned!(@conversions $name);

        impl $crate::Ast for $name {
            fn read(reader: &mut $crate::internal::AstReader<'_>) -> ::core::result::Result<Self, $crate::internal::TooDeep> {
                let node = reader.enter_phrase(&[])?;
                let origin = reader.origin(node);
                let read: $crate::internal::ReadVariant<Self> = match origin {
                    $($($origin)|+ => |reader, node, _| {
                        ::core::result::Result::Ok($($path)::+ {
                            $($field: reader.$count(node, $crate::__owned!(@routes $routes))?,)*
                            $($span: reader.span_of(node),)?
                        })
                    },)+
                    _ => $crate::internal::guaranteed(::core::option::Option::None),
                };
                let value = read(reader, node, origin)?;
                reader.leave(node);
                ::core::result::Result::Ok(value)
            }

            // The fields do not say what came in which order, so no text can be made of them.
            $crate::__if_print! {
                fn term(&self) -> $crate::internal::Term<'_> {
                    $crate::internal::Term::phrase(&[], &[])
                }
            }
        }
    };
    (@routes [$($route:tt),*]) => { &[$(&$route),*] };
    (@conversions $name:ident) => {
        impl super::$name<'_> {
            /// The owned syntax tree. One that is more than 256 nodes deep is refused.
            pub fn to_ast(&self) -> ::core::result::Result<$name, $crate::LimitError> {
                self.to_ast_within($crate::internal::AST_DEPTH)
            }

            /// The same with another limit, for which your stack must be large enough.
            pub fn to_ast_within(&self, depth: ::core::primitive::usize) -> ::core::result::Result<$name, $crate::LimitError> {
                $crate::internal::to_ast(self.node(), depth)
            }

            $crate::__if_std! {
                /// The same at any depth. It fails only where the system has no thread with a stack that fits.
                #[inline]
                pub fn to_deep_ast(&self) -> ::core::result::Result<$crate::Deep<$name>, $crate::LimitError> {
                    $crate::internal::to_deep_ast(self.node())
                }
            }
        }
    };
    (@read $reader:ident $node:ident $unread:ident $($path:ident)::+ { $($field:ident: $position:literal),* }) => {
        $($path)::+ { $($field: $reader.field(&mut $unread, $position)?,)* span: $reader.leave_phrase($node) }
    };
    (@read $reader:ident $node:ident $unread:ident $($path:ident)::+ ($position:literal)) => {{
        let inner = $reader.field(&mut $unread, $position)?;
        $reader.leave_phrase($node);
        $($path)::+(inner)
    }};
    (@pattern $inner:ident $($path:ident)::+ { $($field:ident),* }) => { $($path)::+ { $($field,)* .. } };
    (@pattern $inner:ident $($path:ident)::+ ($position:literal)) => { $($path)::+($inner) };
    (@fields $inner:ident { $($field:ident: $position:literal),* }) => { &[$(($position, $field)),*] };
    (@fields $inner:ident ($position:literal)) => { &[($position, $inner)] };
}

/// Internal. Generated code that needs threads.
#[doc(hidden)]
#[macro_export]
#[cfg(feature = "std")]
macro_rules! __if_std {
    ($($item:tt)*) => { $($item)* };
}

/// Internal. There are no threads.
#[doc(hidden)]
#[macro_export]
#[cfg(not(feature = "std"))]
macro_rules! __if_std {
    ($($item:tt)*) => {};
}
