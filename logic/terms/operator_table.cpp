#include "logic/terms/operator_table.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <utility>

namespace uriel::logic {
namespace {

using Result = std::optional<Value>;

template <typename Relation> Result compare(const Value& a, const Value& b) {
    return Value::of_bool(Relation()(a, b));
}

template <typename Operation> Result combine(const Value& a, const Value& b) {
    return Value::of_number(Operation()(a.number(), b.number()));
}

Result opposite(const Value& a, const Value& /*same*/) {
    return Value::of_number(-a.number());
}

Result ratio(const Value& a, const Value& b) {
    return b.number().is_zero() ? Result() : Value::of_number(a.number() / b.number());
}

Result quotient(const Value& a, const Value& b) {
    return b.number().is_zero() ? Result() : Value::of_number(a.number().div(b.number()));
}

Result remainder(const Value& a, const Value& b) {
    return b.number().is_zero() ? Result() : Value::of_number(a.number().mod(b.number()));
}

Result power(const Value& a, const Value& b) {
    return b.number().sign() < 0 ? Result() : Value::of_number(a.number().pow(b.number()));
}

Result least(const Value& a, const Value& b) {
    return std::min(a, b);
}

Result greatest(const Value& a, const Value& b) {
    return std::max(a, b);
}

Result magnitude(const Value& a, const Value& /*same*/) {
    return Value::of_number(a.number().abs());
}

Result unchanged(const Value& a, const Value& /*same*/) {
    return a;
}

Result floor(const Value& a, const Value& /*same*/) {
    return Value::of_number(a.number().floor());
}

Result element(const Value& a, const Value& b) {
    const std::optional<std::size_t> position = a.position_of(b);
    return position ? a.items()[*position] : Result();
}

Result length(const Value& a, const Value& /*same*/) {
    return Value::of_number(std::ssize(a.items()));
}

Result pair(const Value& a, const Value& b) {
    return Value::tuple({a, b});
}

template <std::size_t Position> Result half(const Value& a, const Value& /*same*/) {
    return a.items()[Position];
}

constexpr int any = OperatorRow::any_arity;
constexpr bool in_b = true;
constexpr SmtForm structural{SmtForm::Structural, ""};
constexpr SmtForm expanded{SmtForm::Expanded, ""};
constexpr SmtForm uninterpreted{SmtForm::Uninterpreted, ""};
constexpr SmtForm builtin(std::string_view name) {
    return {SmtForm::Builtin, name};
}

// An operator without its row does not compile, whatever the warnings asked for.
#pragma GCC diagnostic error "-Wswitch"

constexpr std::optional<OperatorRow> row(Op op) {
    using Row = OperatorRow;
    // clang-format off
    switch (op) {
    case Op::True:
        return Row{Family::Literal, 0, Typing::OwnBuilder, {"true", "true", Level::Atom},
                   nullptr, builtin("true"), in_b};
    case Op::False:
        return Row{Family::Literal, 0, Typing::OwnBuilder, {"false", "false", Level::Atom},
                   nullptr, builtin("false"), in_b};
    case Op::Numeral:
        return Row{Family::Literal, 0, Typing::OwnBuilder, {"", "", Level::Atom},
                   nullptr, structural, in_b};
    case Op::Constant:
        return Row{Family::Name, 0, Typing::OwnBuilder, {"", "", Level::Atom},
                   nullptr, uninterpreted, in_b};
    case Op::Variable:
        return Row{Family::Name, 0, Typing::OwnBuilder, {"", "", Level::Atom},
                   nullptr, uninterpreted, in_b};
    case Op::Initial:
        return Row{Family::Name, 0, Typing::OwnBuilder, {"", "", Level::Atom},
                   nullptr, uninterpreted, in_b};
    case Op::Local:
        return Row{Family::Name, 0, Typing::OwnBuilder, {"", "", Level::Atom},
                   nullptr, uninterpreted, in_b};
    case Op::Bound:
        return Row{Family::Bound, 0, Typing::OwnBuilder, {"", "", Level::Atom},
                   nullptr, structural, in_b};
    case Op::Not:
        return Row{Family::Connective, 1, Typing::Truths, {"not", "¬", Level::Not},
                   nullptr, builtin("not"), in_b};
    case Op::And:
        return Row{Family::Connective, 2, Typing::Truths, {"&", "∧", Level::And},
                   nullptr, builtin("and"), in_b};
    case Op::Or:
        return Row{Family::Connective, 2, Typing::Truths, {"or", "∨", Level::Or},
                   nullptr, builtin("or"), in_b};
    case Op::Implies:
        return Row{Family::Connective, 2, Typing::Truths, {"=>", "⇒", Level::Implies},
                   nullptr, builtin("=>"), in_b};
    case Op::Iff:
        return Row{Family::Connective, 2, Typing::Truths, {"<=>", "⇔", Level::Iff},
                   nullptr, builtin("="), in_b};
    case Op::Ite:
        return Row{Family::Conditional, 3, Typing::Choice, {"if", "if", Level::Open},
                   nullptr, builtin("ite"), in_b};
    case Op::Eq:
        return Row{Family::Equality, 2, Typing::Alike, {"=", "=", Level::Relation},
                   compare<std::equal_to<>>, builtin("="), in_b};
    case Op::Ne:
        return Row{Family::Equality, 2, Typing::Alike, {"/=", "≠", Level::Relation},
                   compare<std::not_equal_to<>>, builtin("distinct"), in_b};
    case Op::Lt:
        return Row{Family::Order, 2, Typing::Comparison, {"<", "<", Level::Relation},
                   compare<std::less<>>, builtin("<"), in_b};
    case Op::Le:
        return Row{Family::Order, 2, Typing::Comparison, {"<=", "≤", Level::Relation},
                   compare<std::less_equal<>>, builtin("<="), in_b};
    case Op::Gt:
        return Row{Family::Order, 2, Typing::Comparison, {">", ">", Level::Relation},
                   compare<std::greater<>>, builtin(">"), in_b};
    case Op::Ge:
        return Row{Family::Order, 2, Typing::Comparison, {">=", "≥", Level::Relation},
                   compare<std::greater_equal<>>, builtin(">="), in_b};
    case Op::Add:
        return Row{Family::Ring, 2, Typing::Numbers, {"+", "+", Level::Sum},
                   combine<std::plus<>>, builtin("+"), in_b};
    case Op::Sub:
        return Row{Family::Ring, 2, Typing::Numbers, {"-", "-", Level::Sum},
                   combine<std::minus<>>, builtin("-"), in_b};
    case Op::Mul:
        return Row{Family::Ring, 2, Typing::Numbers, {"*", "×", Level::Product},
                   combine<std::multiplies<>>, builtin("*"), in_b};
    case Op::Neg:
        return Row{Family::Ring, 1, Typing::Numbers, {"-", "-", Level::Sign},
                   opposite, builtin("-"), in_b};
    case Op::Divide:
        return Row{Family::Arithmetic, 2, Typing::Reals, {"/", "/", Level::Product},
                   ratio, builtin("/"), in_b};
    case Op::Div:
        return Row{Family::Arithmetic, 2, Typing::Integers, {"div", "div", Level::Product},
                   quotient, builtin("div"), in_b};
    case Op::Mod:
        return Row{Family::Arithmetic, 2, Typing::Integers, {"mod", "mod", Level::Product},
                   remainder, builtin("mod"), in_b};
    case Op::Power:
        return Row{Family::Arithmetic, 2, Typing::Power, {"^", "^", Level::Power},
                   power, expanded, !in_b};
    case Op::Min:
        return Row{Family::Arithmetic, 2, Typing::Numbers, {"min", "min", Level::Atom},
                   least, expanded, !in_b};
    case Op::Max:
        return Row{Family::Arithmetic, 2, Typing::Numbers, {"max", "max", Level::Atom},
                   greatest, expanded, !in_b};
    case Op::Abs:
        return Row{Family::Arithmetic, 1, Typing::Numbers, {"abs", "abs", Level::Atom},
                   magnitude, expanded, !in_b};
    case Op::ToReal:
        return Row{Family::Arithmetic, 1, Typing::Conversion, {"real", "real", Level::Atom},
                   unchanged, builtin("to_real"), in_b};
    case Op::Floor:
        return Row{Family::Arithmetic, 1, Typing::Rounding, {"floor", "floor", Level::Atom},
                   floor, builtin("to_int"), in_b};
    case Op::Select:
        return Row{Family::Array, 2, Typing::Element, {"[ ]", "[ ]", Level::Atom},
                   element, uninterpreted, !in_b};
    case Op::Store:
        return Row{Family::Array, 3, Typing::Update, {"[ ]", "[ ]", Level::Atom},
                   nullptr, uninterpreted, !in_b};
    case Op::Length:
        return Row{Family::Array, 1, Typing::Length, {"length", "length", Level::Atom},
                   length, uninterpreted, !in_b};
    case Op::BagLiteral:
        return Row{Family::Bag, any, Typing::Bag, {"bag", "bag", Level::Atom},
                   nullptr, uninterpreted, !in_b};
    case Op::Pair:
        return Row{Family::Tuple, 2, Typing::Pairing, {"", "", Level::Atom},
                   pair, structural, in_b};
    case Op::First:
        return Row{Family::Tuple, 1, Typing::Projection, {"fst", "fst", Level::Atom},
                   half<0>, structural, in_b};
    case Op::Second:
        return Row{Family::Tuple, 1, Typing::Projection, {"snd", "snd", Level::Atom},
                   half<1>, structural, in_b};
    case Op::Forall:
        return Row{Family::Quantifier, 2, Typing::OwnBuilder, {"forall", "∀", Level::Open},
                   nullptr, structural, in_b};
    case Op::Exists:
        return Row{Family::Quantifier, 2, Typing::OwnBuilder, {"exists", "∃", Level::Open},
                   nullptr, structural, in_b};
    case Op::Sum:
        return Row{Family::Fold, 2, Typing::OwnBuilder, {"sum", "sum", Level::Atom},
                   combine<std::plus<>>, uninterpreted, in_b};
    case Op::Product:
        return Row{Family::Fold, 2, Typing::OwnBuilder, {"product", "product", Level::Atom},
                   combine<std::multiplies<>>, uninterpreted, in_b};
    case Op::Count:
        return Row{Family::Fold, 2, Typing::OwnBuilder, {"#", "#", Level::Atom},
                   combine<std::plus<>>, uninterpreted, !in_b};
    case Op::MaxOf:
        return Row{Family::Fold, 2, Typing::OwnBuilder, {"max", "max", Level::Atom},
                   greatest, uninterpreted, !in_b};
    case Op::MinOf:
        return Row{Family::Fold, 2, Typing::OwnBuilder, {"min", "min", Level::Atom},
                   least, uninterpreted, !in_b};
    case Op::BagOf:
        return Row{Family::Fold, 2, Typing::OwnBuilder, {"bag", "bag", Level::Atom},
                   nullptr, uninterpreted, !in_b};
    case Op::SetOf:
        return Row{Family::Comprehension, 2, Typing::OwnBuilder, {"set", "set", Level::Atom},
                   nullptr, uninterpreted, in_b};
    case Op::Apply:
        return Row{Family::Application, any, Typing::OwnBuilder, {"", "", Level::Atom},
                   nullptr, uninterpreted, !in_b};
    case Op::Symbol:
        return Row{Family::Symbol, any, Typing::OwnBuilder, {"", "", Level::Atom},
                   nullptr, uninterpreted, in_b};
    case Op::SetOperator:
        return Row{Family::SetTheory, any, Typing::OwnBuilder, {"", "", Level::Atom},
                   nullptr, uninterpreted, in_b};
    case Op::Data:
        return Row{Family::Data, any, Typing::OwnBuilder,
                   {"", "", Level::Atom}, nullptr, uninterpreted, !in_b};
    case Op::SeqOf:
        return Row{Family::Fold, 2, Typing::OwnBuilder,
                   {"seq", "seq", Level::Atom}, nullptr, uninterpreted, !in_b};
    case Op::FiniteSetOf:
        return Row{Family::Fold, 2, Typing::OwnBuilder,
                   {"", "", Level::Atom}, nullptr, uninterpreted, !in_b};
    case Op::Trigger:
        return Row{Family::Hint, any, Typing::Hint, {"trigger", "trigger", Level::Atom},
                   nullptr, expanded, in_b};
    }
    // clang-format on
    return std::nullopt;
}

constexpr std::size_t operator_count = [] {
    std::size_t count = 0;
    while (row(static_cast<Op>(count))) {
        ++count;
    }
    return count;
}();
static_assert(operator_count <= 64, "`Term::contains` keeps a bit for each operator");

constexpr auto table = []<std::size_t... Number>(std::index_sequence<Number...>) {
    return std::array{*row(static_cast<Op>(Number))...};
}(std::make_index_sequence<operator_count>());

constexpr std::uint64_t outside_set_theory = [] {
    std::uint64_t bits = 0;
    for (std::size_t number = 0; number < table.size(); ++number) {
        bits |= table[number].in_set_theory ? 0 : std::uint64_t{1} << number;
    }
    return bits;
}();

} // namespace

const OperatorRow& row_of(Op op) {
    return table[static_cast<std::size_t>(op)];
}

Family family_of(Op op) {
    return row_of(op).family;
}

std::optional<Op> operator_numbered(std::int64_t number) {
    return number >= 0 && number < std::ssize(table) ? std::optional(static_cast<Op>(number))
                                                     : std::nullopt;
}

bool is_in_set_theory(Term term) {
    return (term.operators() & outside_set_theory) == 0;
}

} // namespace uriel::logic
