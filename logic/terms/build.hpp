#pragma once

#include "logic/terms/term.hpp"

#include <initializer_list>
#include <span>
#include <stdexcept>
#include <string_view>

// The only way to make terms. Each builder checks types and accepts an integer where a real is
// expected. None simplifies, so a term prints as its author wrote it; the two exceptions keep
// printing invertible: a negated numeral is a numeral, and `ToReal` stands as far out as it can.
namespace uriel::logic {

/// The message is fit for users: "`&` takes Bool, not Z".
class TypeError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

Term boolean(bool value);
Term numeral(const Number& value);
Term constant(std::string_view name, Type type);
Term variable(std::string_view name, Type type);
/// A variable that is unlike every other, whatever its spelling. Bind it again before it is shown.
Term fresh_variable(std::string_view name, Type type);
/// A variable with a serial number from 1. It occurs in no term whose `newest()` is smaller, so it
/// can be fresh and yet be the same in every run.
Term eigenvariable(std::string_view stem, Type type, std::uint32_t serial);
/// An `Op::Local`. These three have the `private_serial`, which no claim may hold.
Term local(std::string_view name, Type type);
Term private_constant(std::string_view name, Type type);
Term private_symbol(std::string_view name, std::span<const Term> arguments, Type result);
/// `x0` for `x`, and back.
Term initial_of(Term name);
Term current_of(Term initial);
Term bound(std::uint32_t index, Type type);

/// Any operator that has no builder of its own here.
Term make(Op op, std::span<const Term> operands);
Term make(Op op, std::initializer_list<Term> operands);
Term apply(const Function& function, std::span<const Term> arguments);
Term symbol(std::string_view name, std::span<const Term> arguments, Type result);
/// Unchecked: `logic/sets` holds the typing rules and is the only caller.
Term set_operator(std::uint32_t which, std::span<const Term> operands, Type result,
                  std::string_view label = {});

/// A binder over the given free names. With no names, a quantifier is a plain formula.
Term bind(Op op, std::span<const Term> names, Term range, Term body);
Term forall(std::span<const Term> names, Term body);
Term exists(std::span<const Term> names, Term body);
/// A binder whose range and body already use `bound` variables.
Term binder(Op op, std::vector<Binding> bindings, Term range, Term body);

/// The same operator over other children.
Term rebuild(Term term, std::span<const Term> children);
/// The term as a value of the type; throws `TypeError` when it is none.
Term coerce(Term term, Type wanted);

/// Left-nested; `true` and `false` when there is nothing to join.
Term conjunction(std::span<const Term> parts);
Term disjunction(std::span<const Term> parts);
/// These three leave out an operand that is literally the unit.
Term both(Term a, Term b);
Term either(Term a, Term b);
Term implies(Term a, Term b);

Term negation(Term a);
Term iff(Term a, Term b);
Term ite(Term condition, Term then, Term otherwise);
Term equal(Term a, Term b);
Term less(Term a, Term b);
Term at_most(Term a, Term b);
Term plus(Term a, Term b);
Term minus(Term a, Term b);
Term times(Term a, Term b);
Term element_at(Term array, Term index);
Term length(Term array);
/// `low <= value < high`
Term within(Term low, Term value, Term high);

} // namespace uriel::logic
