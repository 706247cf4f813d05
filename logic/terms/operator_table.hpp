// Private to uriel: not installed.
#pragma once

#include "logic/terms/term.hpp"
#include "logic/values/value.hpp"

#include <optional>
#include <string_view>

namespace uriel::logic {

/// The types that an operator takes and gives.
enum class Typing : std::uint8_t {
    OwnBuilder, ///< `build.hpp` has a function for it
    Truths,     ///< Bool, ... to Bool
    Choice,     ///< Bool, T, T to T
    Alike,      ///< T, T to Bool
    Comparison, ///< two numbers to Bool
    Numbers,    ///< numbers to their common type
    Integers,   ///< Z, Z to Z
    Reals,      ///< R, R to R
    Rounding,   ///< R to Z
    Power,      ///< a number and Z to the number's type
    Conversion, ///< Z to R
    Element,    ///< array of T, Z to T
    Update,     ///< array of T, Z, T to array of T
    Length,     ///< array of T to Z
    Bag,        ///< T, ... to bag of T
    Pairing,    ///< T, U to their pair
    Projection, ///< a pair to a half
    Hint,       ///< Bool, anything to Bool
};

/// How tightly a form of the `.angel` notation binds, loosest first.
enum class Level : std::uint8_t {
    Open,
    Iff,
    Implies,
    Or,
    And,
    Not,
    Relation,
    Sum,
    Product,
    Sign,
    Power,
    Atom
};

struct Spellings {
    std::string_view ascii;
    std::string_view mathematical;
    Level level;
};

/// What a solver is told of an operator.
struct SmtForm {
    enum Kind : std::uint8_t {
        Builtin,       ///< SMT-LIB has it, as `name`
        Expanded,      ///< it is short for other operators
        Structural,    ///< the writer has a case for it: numerals, binders, pairs
        Uninterpreted, ///< nothing is said but that it is a function
    };
    Kind kind;
    std::string_view name;
};

/// The value on one operand, given twice, or on two. Nothing outside the operator's domain.
using Calculation = std::optional<Value> (*)(const Value&, const Value&);

/// All that is known of one operator. No part has a default, so a row must state each.
struct OperatorRow {
    static constexpr int any_arity = -1;

    constexpr OperatorRow(Family its_family, int its_arity, Typing its_typing,
                          Spellings its_spellings, Calculation its_calculation, SmtForm its_smt,
                          bool is_in_b)
        : family(its_family), arity(its_arity), typing(its_typing), spellings(its_spellings),
          calculate(its_calculation), smt(its_smt), in_set_theory(is_in_b) {}

    Family family;
    int arity;
    Typing typing;
    Spellings spellings;
    /// Of a fold, how two of its elements combine. Null where the evaluator has a rule for the
    /// whole family, because not every operand counts.
    Calculation calculate;
    SmtForm smt;
    /// Whether B's formulas may hold it.
    bool in_set_theory;
};

const OperatorRow& row_of(Op op);
/// A connective or a comparison.
inline bool gives_truth(Op op) {
    const Family family = family_of(op);
    return family == Family::Connective || family == Family::Equality || family == Family::Order;
}
/// One of those, a conditional, or an operator on numbers.
inline bool is_elementary(Op op) {
    const Family family = family_of(op);
    return gives_truth(op) || family == Family::Conditional || family == Family::Ring ||
           family == Family::Arithmetic;
}
/// The operator whose number this is, if any.
std::optional<Op> operator_numbered(std::int64_t number);
/// Whether all of the term's operators are those of B.
bool is_in_set_theory(Term term);

} // namespace uriel::logic
