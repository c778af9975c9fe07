//! `spinney_grammars::python`.

use spinney_grammars::python::{self as g, ast as a};

use super::*;

pub fn views() {
    let _: Parser<g::starts::Module> = g::parser();
    let _: Parser<g::starts::Module> = g::module_parser();
    let _: Result<Tree<g::starts::Module>, Error> = g::parse("");
    let _: Result<Tree<g::starts::Module>, Error> = g::parse_module("");
    let _: Printer = g::printer();
    sort!(Module { Module(g::module::Module) });
    sort!(Statement {
        Line(g::statement::Line),
        If(g::statement::If),
        While(g::statement::While),
        For(g::statement::For),
        Try(g::statement::Try),
        TryFinally(g::statement::TryFinally),
        With(g::statement::With),
        Match(g::statement::Match),
        Definition(g::Definition),
        Decorated(g::statement::Decorated),
    });
    sort!(Simple {
        Expression(g::simple::Expression),
        Assign(g::simple::Assign),
        Augment(g::simple::Augment),
        Declare(g::simple::Declare),
        Annotate(g::simple::Annotate),
        Delete(g::simple::Delete),
        Pass(g::simple::Pass),
        Break(g::simple::Break),
        Continue(g::simple::Continue),
        Return(g::simple::Return),
        Raise(g::simple::Raise),
        RaiseFrom(g::simple::RaiseFrom),
        Assert(g::simple::Assert),
        AssertWith(g::simple::AssertWith),
        Global(g::simple::Global),
        Nonlocal(g::simple::Nonlocal),
        Import(g::simple::Import),
        From(g::simple::From),
    });
    sort!(Newline { Newline(g::newline::Newline), End(g::newline::End) });
    sort!(Suite { Block(g::suite::Block), Line(g::suite::Line) });
    sort!(Condition { Exp(g::Exp), Named(g::Named) });
    sort!(Elif { Elif(g::elif::Elif) });
    sort!(Else { Else(g::r#else::Else) });
    sort!(For { For(g::r#for::For), AsyncFor(g::r#for::AsyncFor) });
    sort!(Targets { Target(g::Target), Tuple(g::targets::Tuple) });
    sort!(Values { Exp(g::Exp), Star(g::Star), Tuple(g::values::Tuple) });
    sort!(Except { Except(g::except::Except), Group(g::except::Group) });
    sort!(Finally { Finally(g::finally::Finally) });
    sort!(With { With(g::with::With), AsyncWith(g::with::AsyncWith) });
    sort!(WithItems { Bare(g::with_items::Bare), Enclosed(g::with_items::Enclosed) });
    sort!(Subject { Condition(g::Condition), Tuple(g::subject::Tuple) });
    sort!(Case { Case(g::case::Case) });
    sort!(Definition { Function(g::definition::Function), Class(g::definition::Class) });
    sort!(Decorator { Decorator(g::decorator::Decorator) });
    sort!(Caught { Caught(g::caught::Caught) });
    sort!(Patterns { Pattern(g::Pattern), Sequence(g::patterns::Sequence) });
    sort!(Guard { Guard(g::guard::Guard) });
    sort!(Def { Def(g::def::Def), AsyncDef(g::def::AsyncDef) });
    sort!(Parameters { Empty(g::parameters::Empty), Parameters(g::parameters::Parameters) });
    sort!(Returns { Returns(g::returns::Returns) });
    sort!(Arguments {
        Empty(g::arguments::Empty),
        Arguments(g::arguments::Arguments),
        Generator(g::arguments::Generator),
    });
    sort!(Exp {
        Lambda(g::exp::Lambda),
        Conditional(g::exp::Conditional),
        Or(g::exp::Or),
        And(g::exp::And),
        Not(g::exp::Not),
        Compare(g::exp::Compare),
        Operand(g::Operand),
    });
    sort!(As { As(g::r#as::As) });
    sort!(Item { Exp(g::Exp), Named(g::Named), Star(g::Star) });
    sort!(Items { Items(g::items::Items) });
    sort!(WithItem { Unbound(g::with_item::Unbound), Bound(g::with_item::Bound) });
    sort!(Target {
        Name(g::target::Name),
        Attribute(g::target::Attribute),
        Subscript(g::target::Subscript),
        Star(g::target::Star),
        Group(g::target::Group),
        List(g::target::List),
    });
    sort!(Parameter {
        Plain(g::parameter::Plain),
        Star(g::parameter::Star),
        StarOfStar(g::parameter::StarOfStar),
        DoubleStar(g::parameter::DoubleStar),
        Slash(g::parameter::Slash),
        BareStar(g::parameter::BareStar),
    });
    sort!(Annotation { Annotation(g::annotation::Annotation) });
    sort!(Initial { Initial(g::initial::Initial) });
    sort!(Star { Star(g::star::Star) });
    sort!(Value { Values(g::Values), Yield(g::Yield) });
    sort!(Import { Import(g::import::Import) });
    sort!(Source { Absolute(g::source::Absolute), Relative(g::source::Relative) });
    sort!(Imported { All(g::imported::All), Bare(g::imported::Bare), Enclosed(g::imported::Enclosed) });
    sort!(Alias { Alias(g::alias::Alias) });
    sort!(Yield { Yield(g::r#yield::Yield), From(g::r#yield::From) });
    sort!(Element { Exp(g::Exp), Star(g::Star) });
    sort!(Elements { Elements(g::elements::Elements) });
    sort!(TargetList { TargetList(g::target_list::TargetList) });
    sort!(Primary {
        Attribute(g::primary::Attribute),
        Subscript(g::primary::Subscript),
        Call(g::primary::Call),
        Name(g::primary::Name),
        Integer(g::primary::Integer),
        Float(g::primary::Float),
        Imaginary(g::primary::Imaginary),
        String(g::primary::String),
        Bytes(g::primary::Bytes),
        True(g::primary::True),
        False(g::primary::False),
        None(g::primary::None),
        Ellipsis(g::primary::Ellipsis),
        Group(g::primary::Group),
        Yield(g::primary::Yield),
        EmptyTuple(g::primary::EmptyTuple),
        Tuple(g::primary::Tuple),
        List(g::primary::List),
        Set(g::primary::Set),
        Dict(g::primary::Dict),
        Generator(g::primary::Generator),
        ListOf(g::primary::ListOf),
        SetOf(g::primary::SetOf),
        DictOf(g::primary::DictOf),
    });
    sort!(Slices { Slices(g::slices::Slices) });
    sort!(Formals { Formals(g::formals::Formals) });
    sort!(Operand {
        BitOr(g::operand::BitOr),
        BitXor(g::operand::BitXor),
        BitAnd(g::operand::BitAnd),
        ShiftLeft(g::operand::ShiftLeft),
        ShiftRight(g::operand::ShiftRight),
        Add(g::operand::Add),
        Sub(g::operand::Sub),
        Mul(g::operand::Mul),
        MatMul(g::operand::MatMul),
        Div(g::operand::Div),
        FloorDiv(g::operand::FloorDiv),
        Mod(g::operand::Mod),
        Plus(g::operand::Plus),
        Minus(g::operand::Minus),
        Invert(g::operand::Invert),
        Power(g::operand::Power),
        Await(g::operand::Await),
        Primary(g::Primary),
    });
    sort!(Comparison {
        Equal(g::comparison::Equal),
        NotEqual(g::comparison::NotEqual),
        Less(g::comparison::Less),
        AtMost(g::comparison::AtMost),
        Greater(g::comparison::Greater),
        AtLeast(g::comparison::AtLeast),
        In(g::comparison::In),
        NotIn(g::comparison::NotIn),
        Is(g::comparison::Is),
        IsNot(g::comparison::IsNot),
    });
    sort!(Named { Named(g::named::Named) });
    sort!(Formal {
        Plain(g::formal::Plain),
        Star(g::formal::Star),
        DoubleStar(g::formal::DoubleStar),
        Slash(g::formal::Slash),
    });
    sort!(Entries { Entries(g::entries::Entries) });
    sort!(Loop { Loop(g::r#loop::Loop) });
    sort!(Argument {
        Exp(g::Exp),
        Named(g::Named),
        Keyword(g::argument::Keyword),
        Star(g::argument::Star),
        DoubleStar(g::argument::DoubleStar),
    });
    sort!(Slice {
        Exp(g::Exp),
        Named(g::Named),
        Star(g::slice::Star),
        Range(g::slice::Range),
        Stepped(g::slice::Stepped),
    });
    sort!(Entry { Pair(g::entry::Pair), DoubleStar(g::entry::DoubleStar) });
    sort!(Filter { Filter(g::filter::Filter) });
    sort!(Pattern {
        As(g::pattern::As),
        Or(g::pattern::Or),
        Literal(g::pattern::Literal),
        Capture(g::pattern::Capture),
        Value(g::pattern::Value),
        Class(g::pattern::Class),
        Group(g::pattern::Group),
        Sequence(g::pattern::Sequence),
        Mapping(g::pattern::Mapping),
    });
    sort!(Part { Pattern(g::Pattern), Star(g::part::Star) });
    sort!(Parts { Parts(g::parts::Parts) });
    sort!(Constant {
        Number(g::constant::Number),
        Complex(g::constant::Complex),
        String(g::constant::String),
        Bytes(g::constant::Bytes),
        True(g::constant::True),
        False(g::constant::False),
        None(g::constant::None),
    });
    sort!(Member { Member(g::member::Member) });
    sort!(Fields { Empty(g::fields::Empty), Fields(g::fields::Fields) });
    sort!(Pairs { Pairs(g::pairs::Pairs) });
    sort!(Pair { Literal(g::pair::Literal), Value(g::pair::Value), Rest(g::pair::Rest) });
    sort!(Field { Pattern(g::Pattern), Keyword(g::field::Keyword) });
    constructor!(g::module::Module { blank: List<&str>, blank_spans: List<Offsets>, body: List<g::Statement> });
    constructor!(g::statement::Line {
        body: List<g::Simple>,
        semicolon: Option<&str>,
        semicolon_span: Option<Offsets>,
        end: g::Newline,
    });
    constructor!(g::statement::If {
        test: g::Condition,
        body: g::Suite,
        elifs: List<g::Elif>,
        otherwise: Option<g::Else>,
    });
    constructor!(g::statement::While { test: g::Condition, body: g::Suite, otherwise: Option<g::Else> });
    constructor!(g::statement::For {
        kind: g::For,
        target: g::Targets,
        source: g::Values,
        body: g::Suite,
        otherwise: Option<g::Else>,
    });
    constructor!(g::statement::Try {
        body: g::Suite,
        handlers: List<g::Except>,
        otherwise: Option<g::Else>,
        cleanup: Option<g::Finally>,
    });
    constructor!(g::statement::TryFinally { body: g::Suite, cleanup: g::Finally });
    constructor!(g::statement::With { kind: g::With, items: g::WithItems, body: g::Suite });
    constructor!(g::statement::Match { subject: g::Subject, end: g::Newline, cases: List<g::Case> });
    constructor!(g::statement::Decorated { decorators: List<g::Decorator>, definition: g::Definition });
    constructor!(g::simple::Expression { value: g::Value });
    constructor!(g::simple::Assign { targets: List<g::Targets>, value: g::Value });
    constructor!(g::simple::Augment { target: g::Target, operator: &str, operator_span: Offsets, value: g::Value });
    constructor!(g::simple::Declare { target: g::Target, r#type: g::Exp });
    constructor!(g::simple::Annotate { target: g::Target, r#type: g::Exp, value: g::Value });
    constructor!(g::simple::Delete { targets: g::Targets });
    constructor!(g::simple::Pass {});
    constructor!(g::simple::Break {});
    constructor!(g::simple::Continue {});
    constructor!(g::simple::Return { value: Option<g::Values> });
    constructor!(g::simple::Raise { exception: Option<g::Exp> });
    constructor!(g::simple::RaiseFrom { exception: g::Exp, cause: g::Exp });
    constructor!(g::simple::Assert { test: g::Exp });
    constructor!(g::simple::AssertWith { test: g::Exp, message: g::Exp });
    constructor!(g::simple::Global { names: List<&str>, names_spans: List<Offsets> });
    constructor!(g::simple::Nonlocal { names: List<&str>, names_spans: List<Offsets> });
    constructor!(g::simple::Import { modules: List<g::Import> });
    constructor!(g::simple::From { source: g::Source, names: g::Imported });
    constructor!(g::newline::Newline { ends: List<&str>, ends_spans: List<Offsets> });
    constructor!(g::newline::End {});
    constructor!(g::suite::Block { end: g::Newline, body: List<g::Statement> });
    constructor!(g::suite::Line {
        body: List<g::Simple>,
        semicolon: Option<&str>,
        semicolon_span: Option<Offsets>,
        end: g::Newline,
    });
    constructor!(g::elif::Elif { test: g::Condition, body: g::Suite });
    constructor!(g::r#else::Else { body: g::Suite });
    constructor!(g::r#for::For {});
    constructor!(g::r#for::AsyncFor {});
    constructor!(g::targets::Tuple { first: g::Target, rest: Option<g::TargetList> });
    constructor!(g::values::Tuple { first: g::Element, rest: Option<g::Elements> });
    constructor!(g::except::Except { caught: Option<g::Caught>, body: g::Suite });
    constructor!(g::except::Group { caught: g::Caught, body: g::Suite });
    constructor!(g::finally::Finally { body: g::Suite });
    constructor!(g::with::With {});
    constructor!(g::with::AsyncWith {});
    constructor!(g::with_items::Bare { items: List<g::WithItem> });
    constructor!(g::with_items::Enclosed {
        items: List<g::WithItem>,
        comma: Option<&str>,
        comma_span: Option<Offsets>,
    });
    constructor!(g::subject::Tuple { first: g::Item, rest: Option<g::Items> });
    constructor!(g::case::Case { pattern: g::Patterns, guard: Option<g::Guard>, body: g::Suite });
    constructor!(g::definition::Function {
        kind: g::Def,
        name: &str,
        name_span: Offsets,
        parameters: g::Parameters,
        returns: Option<g::Returns>,
        body: g::Suite,
    });
    constructor!(g::definition::Class { name: &str, name_span: Offsets, bases: Option<g::Arguments>, body: g::Suite });
    constructor!(g::decorator::Decorator { value: g::Condition, end: g::Newline });
    constructor!(g::caught::Caught { r#type: g::Exp, alias: Option<g::As> });
    constructor!(g::patterns::Sequence { first: g::Part, rest: Option<g::Parts> });
    constructor!(g::guard::Guard { test: g::Condition });
    constructor!(g::def::Def {});
    constructor!(g::def::AsyncDef {});
    constructor!(g::parameters::Empty {});
    constructor!(g::parameters::Parameters {
        parameters: List<g::Parameter>,
        comma: Option<&str>,
        comma_span: Option<Offsets>,
    });
    constructor!(g::returns::Returns { r#type: g::Exp });
    constructor!(g::arguments::Empty {});
    constructor!(g::arguments::Arguments {
        arguments: List<g::Argument>,
        comma: Option<&str>,
        comma_span: Option<Offsets>,
    });
    constructor!(g::arguments::Generator { element: g::Condition, loops: List<g::Loop> });
    constructor!(g::exp::Lambda { parameters: Option<g::Formals>, body: g::Exp });
    constructor!(g::exp::Conditional { then: g::Exp, test: g::Exp, otherwise: g::Exp });
    constructor!(g::exp::Or { left: g::Exp, right: g::Exp });
    constructor!(g::exp::And { left: g::Exp, right: g::Exp });
    constructor!(g::exp::Not { operand: g::Exp });
    constructor!(g::exp::Compare { left: g::Operand, links: List<g::Comparison> });
    constructor!(g::r#as::As { name: &str, name_span: Offsets });
    constructor!(g::items::Items { items: List<g::Item>, comma: Option<&str>, comma_span: Option<Offsets> });
    constructor!(g::with_item::Unbound { context: g::Exp });
    constructor!(g::with_item::Bound { context: g::Exp, target: g::Target });
    constructor!(g::target::Name { name: &str, name_span: Offsets });
    constructor!(g::target::Attribute { value: g::Primary, name: &str, name_span: Offsets });
    constructor!(g::target::Subscript { value: g::Primary, index: g::Slices });
    constructor!(g::target::Star { target: g::Target });
    constructor!(g::target::Group { targets: Option<g::Targets> });
    constructor!(g::target::List { targets: Option<g::TargetList> });
    constructor!(g::parameter::Plain {
        name: &str,
        name_span: Offsets,
        annotation: Option<g::Annotation>,
        default: Option<g::Initial>,
    });
    constructor!(g::parameter::Star { name: &str, name_span: Offsets, annotation: Option<g::Annotation> });
    constructor!(g::parameter::StarOfStar { name: &str, name_span: Offsets, r#type: g::Star });
    constructor!(g::parameter::DoubleStar { name: &str, name_span: Offsets, annotation: Option<g::Annotation> });
    constructor!(g::parameter::Slash {});
    constructor!(g::parameter::BareStar {});
    constructor!(g::annotation::Annotation { r#type: g::Exp });
    constructor!(g::initial::Initial { value: g::Exp });
    constructor!(g::star::Star { value: g::Operand });
    constructor!(g::import::Import { path: List<&str>, path_spans: List<Offsets>, alias: Option<g::As> });
    constructor!(g::source::Absolute { path: List<&str>, path_spans: List<Offsets> });
    constructor!(g::source::Relative {
        dots: List<&str>,
        dots_spans: List<Offsets>,
        path: List<&str>,
        path_spans: List<Offsets>,
    });
    constructor!(g::imported::All {});
    constructor!(g::imported::Bare { names: List<g::Alias> });
    constructor!(g::imported::Enclosed { names: List<g::Alias>, comma: Option<&str>, comma_span: Option<Offsets> });
    constructor!(g::alias::Alias { name: &str, name_span: Offsets, alias: Option<g::As> });
    constructor!(g::r#yield::Yield { value: Option<g::Values> });
    constructor!(g::r#yield::From { source: g::Exp });
    constructor!(g::elements::Elements {
        elements: List<g::Element>,
        comma: Option<&str>,
        comma_span: Option<Offsets>,
    });
    constructor!(g::target_list::TargetList {
        targets: List<g::Target>,
        comma: Option<&str>,
        comma_span: Option<Offsets>,
    });
    constructor!(g::primary::Attribute { value: g::Primary, name: &str, name_span: Offsets });
    constructor!(g::primary::Subscript { value: g::Primary, index: g::Slices });
    constructor!(g::primary::Call { function: g::Primary, arguments: g::Arguments });
    constructor!(g::primary::Name { name: &str, name_span: Offsets });
    constructor!(g::primary::Integer { digits: &str, digits_span: Offsets });
    constructor!(g::primary::Float { digits: &str, digits_span: Offsets });
    constructor!(g::primary::Imaginary { digits: &str, digits_span: Offsets });
    constructor!(g::primary::String { parts: List<&str>, parts_spans: List<Offsets> });
    constructor!(g::primary::Bytes { parts: List<&str>, parts_spans: List<Offsets> });
    constructor!(g::primary::True {});
    constructor!(g::primary::False {});
    constructor!(g::primary::None {});
    constructor!(g::primary::Ellipsis {});
    constructor!(g::primary::Group { value: g::Condition });
    constructor!(g::primary::Yield { r#yield: g::Yield });
    constructor!(g::primary::EmptyTuple {});
    constructor!(g::primary::Tuple { first: g::Item, rest: Option<g::Items> });
    constructor!(g::primary::List { items: Option<g::Items> });
    constructor!(g::primary::Set { items: g::Items });
    constructor!(g::primary::Dict { entries: Option<g::Entries> });
    constructor!(g::primary::Generator { element: g::Condition, loops: List<g::Loop> });
    constructor!(g::primary::ListOf { element: g::Condition, loops: List<g::Loop> });
    constructor!(g::primary::SetOf { element: g::Condition, loops: List<g::Loop> });
    constructor!(g::primary::DictOf { key: g::Exp, value: g::Exp, loops: List<g::Loop> });
    constructor!(g::slices::Slices { slices: List<g::Slice>, comma: Option<&str>, comma_span: Option<Offsets> });
    constructor!(g::formals::Formals { formals: List<g::Formal>, comma: Option<&str>, comma_span: Option<Offsets> });
    constructor!(g::operand::BitOr { left: g::Operand, right: g::Operand });
    constructor!(g::operand::BitXor { left: g::Operand, right: g::Operand });
    constructor!(g::operand::BitAnd { left: g::Operand, right: g::Operand });
    constructor!(g::operand::ShiftLeft { left: g::Operand, right: g::Operand });
    constructor!(g::operand::ShiftRight { left: g::Operand, right: g::Operand });
    constructor!(g::operand::Add { left: g::Operand, right: g::Operand });
    constructor!(g::operand::Sub { left: g::Operand, right: g::Operand });
    constructor!(g::operand::Mul { left: g::Operand, right: g::Operand });
    constructor!(g::operand::MatMul { left: g::Operand, right: g::Operand });
    constructor!(g::operand::Div { left: g::Operand, right: g::Operand });
    constructor!(g::operand::FloorDiv { left: g::Operand, right: g::Operand });
    constructor!(g::operand::Mod { left: g::Operand, right: g::Operand });
    constructor!(g::operand::Plus { operand: g::Operand });
    constructor!(g::operand::Minus { operand: g::Operand });
    constructor!(g::operand::Invert { operand: g::Operand });
    constructor!(g::operand::Power { left: g::Operand, right: g::Operand });
    constructor!(g::operand::Await { value: g::Primary });
    constructor!(g::comparison::Equal { right: g::Operand });
    constructor!(g::comparison::NotEqual { right: g::Operand });
    constructor!(g::comparison::Less { right: g::Operand });
    constructor!(g::comparison::AtMost { right: g::Operand });
    constructor!(g::comparison::Greater { right: g::Operand });
    constructor!(g::comparison::AtLeast { right: g::Operand });
    constructor!(g::comparison::In { right: g::Operand });
    constructor!(g::comparison::NotIn { right: g::Operand });
    constructor!(g::comparison::Is { right: g::Operand });
    constructor!(g::comparison::IsNot { right: g::Operand });
    constructor!(g::named::Named { name: &str, name_span: Offsets, value: g::Exp });
    constructor!(g::formal::Plain { name: &str, name_span: Offsets, default: Option<g::Initial> });
    constructor!(g::formal::Star { name: Option<&str>, name_span: Option<Offsets> });
    constructor!(g::formal::DoubleStar { name: &str, name_span: Offsets });
    constructor!(g::formal::Slash {});
    constructor!(g::entries::Entries { entries: List<g::Entry>, comma: Option<&str>, comma_span: Option<Offsets> });
    constructor!(g::r#loop::Loop { kind: g::For, target: g::Targets, source: g::Exp, filters: List<g::Filter> });
    constructor!(g::argument::Keyword { name: &str, name_span: Offsets, value: g::Exp });
    constructor!(g::argument::Star { value: g::Exp });
    constructor!(g::argument::DoubleStar { value: g::Exp });
    constructor!(g::slice::Star { value: g::Exp });
    constructor!(g::slice::Range { lower: Option<g::Exp>, upper: Option<g::Exp> });
    constructor!(g::slice::Stepped { lower: Option<g::Exp>, upper: Option<g::Exp>, step: Option<g::Exp> });
    constructor!(g::entry::Pair { key: g::Exp, value: g::Exp });
    constructor!(g::entry::DoubleStar { value: g::Operand });
    constructor!(g::filter::Filter { test: g::Exp });
    constructor!(g::pattern::As { pattern: g::Pattern, name: &str, name_span: Offsets });
    constructor!(g::pattern::Or { left: g::Pattern, right: g::Pattern });
    constructor!(g::pattern::Literal { value: g::Constant });
    constructor!(g::pattern::Capture { name: &str, name_span: Offsets });
    constructor!(g::pattern::Value { value: g::Member });
    constructor!(g::pattern::Class { path: List<&str>, path_spans: List<Offsets>, fields: g::Fields });
    constructor!(g::pattern::Group { pattern: Option<g::Patterns> });
    constructor!(g::pattern::Sequence { parts: Option<g::Parts> });
    constructor!(g::pattern::Mapping { pairs: Option<g::Pairs> });
    constructor!(g::part::Star { name: &str, name_span: Offsets });
    constructor!(g::parts::Parts { parts: List<g::Part>, comma: Option<&str>, comma_span: Option<Offsets> });
    constructor!(g::constant::Number {
        minus: Option<&str>,
        minus_span: Option<Offsets>,
        digits: &str,
        digits_span: Offsets,
    });
    constructor!(g::constant::Complex {
        minus: Option<&str>,
        minus_span: Option<Offsets>,
        real: &str,
        real_span: Offsets,
        sign: &str,
        sign_span: Offsets,
        imaginary: &str,
        imaginary_span: Offsets,
    });
    constructor!(g::constant::String { parts: List<&str>, parts_spans: List<Offsets> });
    constructor!(g::constant::Bytes { parts: List<&str>, parts_spans: List<Offsets> });
    constructor!(g::constant::True {});
    constructor!(g::constant::False {});
    constructor!(g::constant::None {});
    constructor!(g::member::Member { path: List<&str>, path_spans: List<Offsets>, name: &str, name_span: Offsets });
    constructor!(g::fields::Empty {});
    constructor!(g::fields::Fields { fields: List<g::Field>, comma: Option<&str>, comma_span: Option<Offsets> });
    constructor!(g::pairs::Pairs { pairs: List<g::Pair>, comma: Option<&str>, comma_span: Option<Offsets> });
    constructor!(g::pair::Literal { key: g::Constant, pattern: g::Pattern });
    constructor!(g::pair::Value { key: g::Member, pattern: g::Pattern });
    constructor!(g::pair::Rest { name: &str, name_span: Offsets });
    constructor!(g::field::Keyword { name: &str, name_span: Offsets, pattern: g::Pattern });
}

pub fn owned() {
    let _: Result<a::Module, Error> = a::parse("");
    let _: Result<a::Module, Error> = a::parse_module("");
    node!(new(_, _), a::Module { blank: Vec<Lexeme>, body: Vec<a::Statement> });
    node!(line(_, _, _), a::Statement::Line { body: Vec<a::Simple>, semicolon: bool, end: a::Newline });
    node!(r#if(_, _, _, _), a::Statement::If {
        test: a::Condition,
        body: a::Suite,
        elifs: Vec<a::Elif>,
        otherwise: Option<a::Else>,
    });
    node!(r#while(_, _, _), a::Statement::While { test: a::Condition, body: a::Suite, otherwise: Option<a::Else> });
    node!(r#for(_, _, _, _, _), a::Statement::For {
        kind: a::For,
        target: a::Targets,
        source: a::Values,
        body: a::Suite,
        otherwise: Option<a::Else>,
    });
    node!(r#try(_, _, _, _), a::Statement::Try {
        body: a::Suite,
        handlers: Vec<a::Except>,
        otherwise: Option<a::Else>,
        cleanup: Option<a::Finally>,
    });
    node!(try_finally(_, _), a::Statement::TryFinally { body: a::Suite, cleanup: a::Finally });
    node!(with(_, _, _), a::Statement::With { kind: a::With, items: a::WithItems, body: a::Suite });
    node!(r#match(_, _, _), a::Statement::Match { subject: a::Subject, end: a::Newline, cases: Vec<a::Case> });
    injection!(Statement::Definition(a::Definition));
    node!(decorated(_, _), a::Statement::Decorated { decorators: Vec<a::Decorator>, definition: a::Definition });
    node!(expression(_), a::Simple::Expression { value: a::Value });
    node!(assign(_, _), a::Simple::Assign { targets: Vec<a::Targets>, value: a::Value });
    node!(augment(_, &str, _), a::Simple::Augment { target: a::Target, operator: Lexeme, value: a::Value });
    node!(declare(_, _), a::Simple::Declare { target: a::Target, r#type: a::Exp });
    node!(annotate(_, _, _), a::Simple::Annotate { target: a::Target, r#type: a::Exp, value: a::Value });
    node!(delete(_), a::Simple::Delete { targets: a::Targets });
    node!(pass(), a::Simple::Pass {});
    node!(r#break(), a::Simple::Break {});
    node!(r#continue(), a::Simple::Continue {});
    node!(r#return(_), a::Simple::Return { value: Option<a::Values> });
    node!(raise(_), a::Simple::Raise { exception: Option<a::Exp> });
    node!(raise_from(_, _), a::Simple::RaiseFrom { exception: a::Exp, cause: a::Exp });
    node!(assert(_), a::Simple::Assert { test: a::Exp });
    node!(assert_with(_, _), a::Simple::AssertWith { test: a::Exp, message: a::Exp });
    node!(global(_), a::Simple::Global { names: Vec<Lexeme> });
    node!(nonlocal(_), a::Simple::Nonlocal { names: Vec<Lexeme> });
    node!(import(_), a::Simple::Import { modules: Vec<a::Import> });
    node!(from2(_, _), a::Simple::From { source: a::Source, names: a::Imported });
    node!(newline(_), a::Newline::Newline { ends: Vec<Lexeme> });
    node!(end(), a::Newline::End {});
    node!(block(_, _), a::Suite::Block { end: a::Newline, body: Vec<a::Statement> });
    node!(line(_, _, _), a::Suite::Line { body: Vec<a::Simple>, semicolon: bool, end: a::Newline });
    injection!(Condition::Exp(a::Exp));
    injection!(Condition::Named(a::Named));
    node!(new(_, _), a::Elif { test: a::Condition, body: a::Suite });
    node!(new(_), a::Else { body: a::Suite });
    node!(r#for(), a::For::For {});
    node!(async_for(), a::For::AsyncFor {});
    injection!(Targets::Target(a::Target));
    node!(tuple(_, _), a::Targets::Tuple { first: Box<a::Target>, rest: Option<a::TargetList> });
    injection!(Values::Exp(a::Exp));
    injection!(Values::Star(a::Star));
    node!(tuple(_, _), a::Values::Tuple { first: Box<a::Element>, rest: Option<a::Elements> });
    node!(except(_, _), a::Except::Except { caught: Option<a::Caught>, body: a::Suite });
    node!(group(_, _), a::Except::Group { caught: a::Caught, body: a::Suite });
    node!(new(_), a::Finally { body: a::Suite });
    node!(with(), a::With::With {});
    node!(async_with(), a::With::AsyncWith {});
    node!(bare(_), a::WithItems::Bare { items: Vec<a::WithItem> });
    node!(enclosed(_, _), a::WithItems::Enclosed { items: Vec<a::WithItem>, comma: bool });
    injection!(Subject::Condition(a::Condition));
    node!(tuple(_, _), a::Subject::Tuple { first: a::Item, rest: Option<a::Items> });
    node!(new(_, _, _), a::Case { pattern: a::Patterns, guard: Option<a::Guard>, body: a::Suite });
    node!(function(_, &str, _, _, _), a::Definition::Function {
        kind: a::Def,
        name: Lexeme,
        parameters: a::Parameters,
        returns: Option<a::Returns>,
        body: a::Suite,
    });
    node!(class(&str, _, _), a::Definition::Class { name: Lexeme, bases: Option<a::Arguments>, body: a::Suite });
    node!(new(_, _), a::Decorator { value: a::Condition, end: a::Newline });
    node!(new(_, _), a::Caught { r#type: a::Exp, alias: Option<a::As> });
    injection!(Patterns::Pattern(a::Pattern));
    node!(sequence(_, _), a::Patterns::Sequence { first: Box<a::Part>, rest: Option<a::Parts> });
    node!(new(_), a::Guard { test: a::Condition });
    node!(def(), a::Def::Def {});
    node!(async_def(), a::Def::AsyncDef {});
    node!(empty(), a::Parameters::Empty {});
    node!(parameters(_, _), a::Parameters::Parameters { parameters: Vec<a::Parameter>, comma: bool });
    node!(new(_), a::Returns { r#type: a::Exp });
    node!(empty(), a::Arguments::Empty {});
    node!(arguments(_, _), a::Arguments::Arguments { arguments: Vec<a::Argument>, comma: bool });
    node!(generator(_, _), a::Arguments::Generator { element: Box<a::Condition>, loops: Vec<a::Loop> });
    node!(lambda(_, _), a::Exp::Lambda { parameters: Option<a::Formals>, body: Box<a::Exp> });
    node!(conditional(_, _, _), a::Exp::Conditional { then: Box<a::Exp>, test: Box<a::Exp>, otherwise: Box<a::Exp> });
    node!(or(_, _), a::Exp::Or { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(and(_, _), a::Exp::And { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(not(_), a::Exp::Not { operand: Box<a::Exp> });
    node!(compare(_, _), a::Exp::Compare { left: Box<a::Operand>, links: Vec<a::Comparison> });
    injection!(Exp::Operand(a::Operand));
    node!(new(&str), a::As { name: Lexeme });
    injection!(Item::Exp(a::Exp));
    injection!(Item::Named(a::Named));
    injection!(Item::Star(a::Star));
    node!(new(_, _), a::Items { items: Vec<a::Item>, comma: bool });
    node!(unbound(_), a::WithItem::Unbound { context: a::Exp });
    node!(bound(_, _), a::WithItem::Bound { context: a::Exp, target: a::Target });
    node!(name(&str), a::Target::Name { name: Lexeme });
    node!(attribute(_, &str), a::Target::Attribute { value: a::Primary, name: Lexeme });
    node!(subscript(_, _), a::Target::Subscript { value: a::Primary, index: a::Slices });
    node!(star(_), a::Target::Star { target: Box<a::Target> });
    node!(group(_), a::Target::Group { targets: Option<Box<a::Targets>> });
    node!(list(_), a::Target::List { targets: Option<a::TargetList> });
    node!(plain(&str, _, _), a::Parameter::Plain {
        name: Lexeme,
        annotation: Option<a::Annotation>,
        default: Option<a::Initial>,
    });
    node!(star(&str, _), a::Parameter::Star { name: Lexeme, annotation: Option<a::Annotation> });
    node!(star_of_star(&str, _), a::Parameter::StarOfStar { name: Lexeme, r#type: a::Star });
    node!(double_star(&str, _), a::Parameter::DoubleStar { name: Lexeme, annotation: Option<a::Annotation> });
    node!(slash(), a::Parameter::Slash {});
    node!(bare_star(), a::Parameter::BareStar {});
    node!(new(_), a::Annotation { r#type: a::Exp });
    node!(new(_), a::Initial { value: a::Exp });
    node!(new(_), a::Star { value: Box<a::Operand> });
    injection!(Value::Values(a::Values));
    injection!(Value::Yield(a::Yield));
    node!(new(_, _), a::Import { path: Vec<Lexeme>, alias: Option<a::As> });
    node!(absolute(_), a::Source::Absolute { path: Vec<Lexeme> });
    node!(relative(_, _), a::Source::Relative { dots: Vec<Lexeme>, path: Vec<Lexeme> });
    node!(all(), a::Imported::All {});
    node!(bare(_), a::Imported::Bare { names: Vec<a::Alias> });
    node!(enclosed(_, _), a::Imported::Enclosed { names: Vec<a::Alias>, comma: bool });
    node!(new(&str, _), a::Alias { name: Lexeme, alias: Option<a::As> });
    node!(r#yield(_), a::Yield::Yield { value: Option<Box<a::Values>> });
    node!(from2(_), a::Yield::From { source: Box<a::Exp> });
    injection!(Element::Exp(a::Exp));
    injection!(Element::Star(a::Star));
    node!(new(_, _), a::Elements { elements: Vec<a::Element>, comma: bool });
    node!(new(_, _), a::TargetList { targets: Vec<a::Target>, comma: bool });
    node!(attribute(_, &str), a::Primary::Attribute { value: Box<a::Primary>, name: Lexeme });
    node!(subscript(_, _), a::Primary::Subscript { value: Box<a::Primary>, index: a::Slices });
    node!(call(_, _), a::Primary::Call { function: Box<a::Primary>, arguments: Box<a::Arguments> });
    node!(name(&str), a::Primary::Name { name: Lexeme });
    node!(integer(&str), a::Primary::Integer { digits: Lexeme });
    node!(float(&str), a::Primary::Float { digits: Lexeme });
    node!(imaginary(&str), a::Primary::Imaginary { digits: Lexeme });
    node!(string(_), a::Primary::String { parts: Vec<Lexeme> });
    node!(bytes(_), a::Primary::Bytes { parts: Vec<Lexeme> });
    node!(r#true(), a::Primary::True {});
    node!(r#false(), a::Primary::False {});
    node!(none(), a::Primary::None {});
    node!(ellipsis(), a::Primary::Ellipsis {});
    node!(group(_), a::Primary::Group { value: Box<a::Condition> });
    node!(r#yield(_), a::Primary::Yield { r#yield: Box<a::Yield> });
    node!(empty_tuple(), a::Primary::EmptyTuple {});
    node!(tuple(_, _), a::Primary::Tuple { first: Box<a::Item>, rest: Option<a::Items> });
    node!(list(_), a::Primary::List { items: Option<a::Items> });
    node!(set(_), a::Primary::Set { items: a::Items });
    node!(dict(_), a::Primary::Dict { entries: Option<a::Entries> });
    node!(generator(_, _), a::Primary::Generator { element: Box<a::Condition>, loops: Vec<a::Loop> });
    node!(list_of(_, _), a::Primary::ListOf { element: Box<a::Condition>, loops: Vec<a::Loop> });
    node!(set_of(_, _), a::Primary::SetOf { element: Box<a::Condition>, loops: Vec<a::Loop> });
    node!(dict_of(_, _, _), a::Primary::DictOf { key: Box<a::Exp>, value: Box<a::Exp>, loops: Vec<a::Loop> });
    node!(new(_, _), a::Slices { slices: Vec<a::Slice>, comma: bool });
    node!(new(_, _), a::Formals { formals: Vec<a::Formal>, comma: bool });
    node!(bit_or(_, _), a::Operand::BitOr { left: Box<a::Operand>, right: Box<a::Operand> });
    node!(bit_xor(_, _), a::Operand::BitXor { left: Box<a::Operand>, right: Box<a::Operand> });
    node!(bit_and(_, _), a::Operand::BitAnd { left: Box<a::Operand>, right: Box<a::Operand> });
    node!(shift_left(_, _), a::Operand::ShiftLeft { left: Box<a::Operand>, right: Box<a::Operand> });
    node!(shift_right(_, _), a::Operand::ShiftRight { left: Box<a::Operand>, right: Box<a::Operand> });
    node!(add(_, _), a::Operand::Add { left: Box<a::Operand>, right: Box<a::Operand> });
    node!(sub(_, _), a::Operand::Sub { left: Box<a::Operand>, right: Box<a::Operand> });
    node!(mul(_, _), a::Operand::Mul { left: Box<a::Operand>, right: Box<a::Operand> });
    node!(mat_mul(_, _), a::Operand::MatMul { left: Box<a::Operand>, right: Box<a::Operand> });
    node!(div(_, _), a::Operand::Div { left: Box<a::Operand>, right: Box<a::Operand> });
    node!(floor_div(_, _), a::Operand::FloorDiv { left: Box<a::Operand>, right: Box<a::Operand> });
    node!(r#mod(_, _), a::Operand::Mod { left: Box<a::Operand>, right: Box<a::Operand> });
    node!(plus(_), a::Operand::Plus { operand: Box<a::Operand> });
    node!(minus(_), a::Operand::Minus { operand: Box<a::Operand> });
    node!(invert(_), a::Operand::Invert { operand: Box<a::Operand> });
    node!(power(_, _), a::Operand::Power { left: Box<a::Operand>, right: Box<a::Operand> });
    node!(r#await(_), a::Operand::Await { value: Box<a::Primary> });
    injection!(Operand::Primary(a::Primary));
    node!(equal(_), a::Comparison::Equal { right: a::Operand });
    node!(not_equal(_), a::Comparison::NotEqual { right: a::Operand });
    node!(less(_), a::Comparison::Less { right: a::Operand });
    node!(at_most(_), a::Comparison::AtMost { right: a::Operand });
    node!(greater(_), a::Comparison::Greater { right: a::Operand });
    node!(at_least(_), a::Comparison::AtLeast { right: a::Operand });
    node!(r#in(_), a::Comparison::In { right: a::Operand });
    node!(not_in(_), a::Comparison::NotIn { right: a::Operand });
    node!(is(_), a::Comparison::Is { right: a::Operand });
    node!(is_not(_), a::Comparison::IsNot { right: a::Operand });
    node!(new(&str, _), a::Named { name: Lexeme, value: Box<a::Exp> });
    node!(plain(&str, _), a::Formal::Plain { name: Lexeme, default: Option<a::Initial> });
    node!(star(_), a::Formal::Star { name: Option<Lexeme> });
    node!(double_star(&str), a::Formal::DoubleStar { name: Lexeme });
    node!(slash(), a::Formal::Slash {});
    node!(new(_, _), a::Entries { entries: Vec<a::Entry>, comma: bool });
    node!(new(_, _, _, _), a::Loop { kind: a::For, target: a::Targets, source: a::Exp, filters: Vec<a::Filter> });
    injection!(Argument::Exp(a::Exp));
    injection!(Argument::Named(a::Named));
    node!(keyword(&str, _), a::Argument::Keyword { name: Lexeme, value: a::Exp });
    node!(star(_), a::Argument::Star { value: a::Exp });
    node!(double_star(_), a::Argument::DoubleStar { value: a::Exp });
    injection!(Slice::Exp(a::Exp));
    injection!(Slice::Named(a::Named));
    node!(star(_), a::Slice::Star { value: a::Exp });
    node!(range(_, _), a::Slice::Range { lower: Option<a::Exp>, upper: Option<a::Exp> });
    node!(stepped(_, _, _), a::Slice::Stepped { lower: Option<a::Exp>, upper: Option<a::Exp>, step: Option<a::Exp> });
    node!(pair(_, _), a::Entry::Pair { key: a::Exp, value: a::Exp });
    node!(double_star(_), a::Entry::DoubleStar { value: a::Operand });
    node!(new(_), a::Filter { test: a::Exp });
    node!(r#as(_, &str), a::Pattern::As { pattern: Box<a::Pattern>, name: Lexeme });
    node!(or(_, _), a::Pattern::Or { left: Box<a::Pattern>, right: Box<a::Pattern> });
    node!(literal(_), a::Pattern::Literal { value: a::Constant });
    node!(capture(&str), a::Pattern::Capture { name: Lexeme });
    node!(value(_), a::Pattern::Value { value: a::Member });
    node!(class(_, _), a::Pattern::Class { path: Vec<Lexeme>, fields: a::Fields });
    node!(group(_), a::Pattern::Group { pattern: Option<Box<a::Patterns>> });
    node!(sequence(_), a::Pattern::Sequence { parts: Option<a::Parts> });
    node!(mapping(_), a::Pattern::Mapping { pairs: Option<a::Pairs> });
    injection!(Part::Pattern(a::Pattern));
    node!(star(&str), a::Part::Star { name: Lexeme });
    node!(new(_, _), a::Parts { parts: Vec<a::Part>, comma: bool });
    node!(number(_, &str), a::Constant::Number { minus: bool, digits: Lexeme });
    node!(
        complex(_, &str, &str, &str),
        a::Constant::Complex { minus: bool, real: Lexeme, sign: Lexeme, imaginary: Lexeme }
    );
    node!(string(_), a::Constant::String { parts: Vec<Lexeme> });
    node!(bytes(_), a::Constant::Bytes { parts: Vec<Lexeme> });
    node!(r#true(), a::Constant::True {});
    node!(r#false(), a::Constant::False {});
    node!(none(), a::Constant::None {});
    node!(new(_, &str), a::Member { path: Vec<Lexeme>, name: Lexeme });
    node!(empty(), a::Fields::Empty {});
    node!(fields(_, _), a::Fields::Fields { fields: Vec<a::Field>, comma: bool });
    node!(new(_, _), a::Pairs { pairs: Vec<a::Pair>, comma: bool });
    node!(literal(_, _), a::Pair::Literal { key: a::Constant, pattern: a::Pattern });
    node!(value(_, _), a::Pair::Value { key: a::Member, pattern: a::Pattern });
    node!(rest(&str), a::Pair::Rest { name: Lexeme });
    injection!(Field::Pattern(a::Pattern));
    node!(keyword(&str, _), a::Field::Keyword { name: Lexeme, pattern: a::Pattern });
    visited!(visit_module, visit_module_mut, a::Module);
    visited!(visit_statement, visit_statement_mut, a::Statement);
    visited!(visit_simple, visit_simple_mut, a::Simple);
    visited!(visit_newline, visit_newline_mut, a::Newline);
    visited!(visit_suite, visit_suite_mut, a::Suite);
    visited!(visit_condition, visit_condition_mut, a::Condition);
    visited!(visit_elif, visit_elif_mut, a::Elif);
    visited!(visit_else, visit_else_mut, a::Else);
    visited!(visit_for, visit_for_mut, a::For);
    visited!(visit_targets, visit_targets_mut, a::Targets);
    visited!(visit_values, visit_values_mut, a::Values);
    visited!(visit_except, visit_except_mut, a::Except);
    visited!(visit_finally, visit_finally_mut, a::Finally);
    visited!(visit_with, visit_with_mut, a::With);
    visited!(visit_with_items, visit_with_items_mut, a::WithItems);
    visited!(visit_subject, visit_subject_mut, a::Subject);
    visited!(visit_case, visit_case_mut, a::Case);
    visited!(visit_definition, visit_definition_mut, a::Definition);
    visited!(visit_decorator, visit_decorator_mut, a::Decorator);
    visited!(visit_caught, visit_caught_mut, a::Caught);
    visited!(visit_patterns, visit_patterns_mut, a::Patterns);
    visited!(visit_guard, visit_guard_mut, a::Guard);
    visited!(visit_def, visit_def_mut, a::Def);
    visited!(visit_parameters, visit_parameters_mut, a::Parameters);
    visited!(visit_returns, visit_returns_mut, a::Returns);
    visited!(visit_arguments, visit_arguments_mut, a::Arguments);
    visited!(visit_exp, visit_exp_mut, a::Exp);
    visited!(visit_as, visit_as_mut, a::As);
    visited!(visit_item, visit_item_mut, a::Item);
    visited!(visit_items, visit_items_mut, a::Items);
    visited!(visit_with_item, visit_with_item_mut, a::WithItem);
    visited!(visit_target, visit_target_mut, a::Target);
    visited!(visit_parameter, visit_parameter_mut, a::Parameter);
    visited!(visit_annotation, visit_annotation_mut, a::Annotation);
    visited!(visit_initial, visit_initial_mut, a::Initial);
    visited!(visit_star, visit_star_mut, a::Star);
    visited!(visit_value, visit_value_mut, a::Value);
    visited!(visit_import, visit_import_mut, a::Import);
    visited!(visit_source, visit_source_mut, a::Source);
    visited!(visit_imported, visit_imported_mut, a::Imported);
    visited!(visit_alias, visit_alias_mut, a::Alias);
    visited!(visit_yield, visit_yield_mut, a::Yield);
    visited!(visit_element, visit_element_mut, a::Element);
    visited!(visit_elements, visit_elements_mut, a::Elements);
    visited!(visit_target_list, visit_target_list_mut, a::TargetList);
    visited!(visit_primary, visit_primary_mut, a::Primary);
    visited!(visit_slices, visit_slices_mut, a::Slices);
    visited!(visit_formals, visit_formals_mut, a::Formals);
    visited!(visit_operand, visit_operand_mut, a::Operand);
    visited!(visit_comparison, visit_comparison_mut, a::Comparison);
    visited!(visit_named, visit_named_mut, a::Named);
    visited!(visit_formal, visit_formal_mut, a::Formal);
    visited!(visit_entries, visit_entries_mut, a::Entries);
    visited!(visit_loop, visit_loop_mut, a::Loop);
    visited!(visit_argument, visit_argument_mut, a::Argument);
    visited!(visit_slice, visit_slice_mut, a::Slice);
    visited!(visit_entry, visit_entry_mut, a::Entry);
    visited!(visit_filter, visit_filter_mut, a::Filter);
    visited!(visit_pattern, visit_pattern_mut, a::Pattern);
    visited!(visit_part, visit_part_mut, a::Part);
    visited!(visit_parts, visit_parts_mut, a::Parts);
    visited!(visit_constant, visit_constant_mut, a::Constant);
    visited!(visit_member, visit_member_mut, a::Member);
    visited!(visit_fields, visit_fields_mut, a::Fields);
    visited!(visit_pairs, visit_pairs_mut, a::Pairs);
    visited!(visit_pair, visit_pair_mut, a::Pair);
    visited!(visit_field, visit_field_mut, a::Field);
    visited!(visit_line_end, visit_line_end_mut, Lexeme);
    visited!(visit_name, visit_name_mut, Lexeme);
    visited!(visit_augmented, visit_augmented_mut, Lexeme);
    visited!(visit_integer, visit_integer_mut, Lexeme);
    visited!(visit_float, visit_float_mut, Lexeme);
    visited!(visit_imaginary, visit_imaginary_mut, Lexeme);
    visited!(visit_string, visit_string_mut, Lexeme);
    visited!(visit_bytes, visit_bytes_mut, Lexeme);
}
