//! What each type of the typed syntax tree implements, besides its accessors.

/// Internal. See `generated::v1`.
#[doc(hidden)]
#[macro_export]
macro_rules! __view {
    (sort $name:ident = $sort:literal, brackets $brackets:tt { $($($origin:literal)|+ => $variant:ident $payload:tt,)* }) => {
        impl<'t> $name<'t> {
            /// The untyped node.
            pub fn node(&self) -> $crate::Node<'t> {
                match self {
                    $(Self::$variant(inner) => inner.node(),)*
                }
            }

            /// Views a node of this grammar as this type, if it is one.
            pub fn cast(node: $crate::Node<'t>) -> ::core::option::Option<Self> {
                if node.sort() == $sort { Self::view(node) } else { ::core::option::Option::None }
            }

            fn view(node: $crate::Node<'t>) -> ::core::option::Option<Self> {
                let node = $crate::internal::inside_brackets(node, <Self as $crate::View>::BRACKETS);
                ::core::option::Option::Some(match $crate::internal::origin(node) {
                    $($($origin)|+ => Self::$variant($crate::__view!(@payload node $payload)),)*
                    _ => return ::core::option::Option::None,
                })
            }
        }

        impl<'t> $crate::FromNode<'t> for $name<'t> {
            fn from_node(node: $crate::Node<'t>) -> Self {
                $crate::internal::guaranteed(Self::view($crate::internal::unwrap(node)))
            }
        }

        $crate::__view!(@any $name, text; &$brackets; |node| Self::cast(node));
    };
    (constructor $name:ident = $sort:literal, made by $($origin:literal)|+ $(, with $text:ident)?) => {
        impl<'t> $name<'t> {
            /// The untyped node.
            pub fn node(&self) -> $crate::Node<'t> {
                self.0
            }
        }

        $crate::__view!(@any $name $(, $text)?; &[]; |node| $crate::internal::made_by(node, $sort, &[$($origin),+]).map(Self));
    };
    (@payload $node:ident ($position:literal)) => { $crate::generated::v1::child($node, $position) };
    (@payload $node:ident ($module:ident::$constructor:ident)) => { $module::$constructor($node) };
    (@any $name:ident $(, $text:ident)?; $brackets:expr; |$node:ident| $viewing:expr) => {
        impl<'t> $crate::View<'t> for $name<'t> {
            const BRACKETS: &'static [(::core::primitive::u32, ::core::primitive::usize)] = $brackets;

            #[inline]
            fn viewing($node: $crate::Node<'t>) -> ::core::option::Option<Self> {
                $viewing
            }

            #[inline]
            fn viewed(&self) -> $crate::Node<'t> {
                self.node()
            }
        }

        impl<'t> $name<'t> {
            /// Its byte offsets.
            pub fn span(&self) -> ::core::ops::Range<::core::primitive::usize> {
                self.node().span()
            }
            $(
                /// Its text.
                pub fn $text(&self) -> &'t ::core::primitive::str {
                    self.node().text()
                }
            )?
        }

        impl ::core::cmp::Eq for $name<'_> {}

        impl ::core::hash::Hash for $name<'_> {
            fn hash<__Hasher: ::core::hash::Hasher>(&self, state: &mut __Hasher) {
                ::core::hash::Hash::hash(&self.node(), state)
            }
        }

        impl ::core::fmt::Debug for $name<'_> {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(&self.node(), f)
            }
        }
    };
}
