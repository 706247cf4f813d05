#pragma once

#include "logic/sets/operators.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/notation.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"

#include <functional>
#include <optional>

// The words of set theory in which this folder writes its formulas.
namespace uriel::obligations::sets {

using logic::Family;
using logic::Number;
using logic::Op;
using logic::Term;
using logic::Terms;
using logic::Type;
using logic::TypeKind;
using logic::sets::SetOp;
namespace b = logic::sets;

using logic::notation::all;
using logic::notation::any;
using logic::notation::choose;
using logic::notation::eq;
using logic::notation::given;
using logic::notation::join;
using logic::notation::le;
using logic::notation::lt;
using logic::notation::magnitude;
using logic::notation::no;
using logic::notation::num;
using logic::notation::split;
using logic::notation::folding::operator+;
using logic::notation::folding::operator-;
using logic::notation::folding::operator*;

/// What `variable` must be for `side` to equal `value`, when `side` only adds to it or subtracts.
std::optional<Term> isolate(Term variable, Term side, Term value);

Term in(Term element, Term set);
Term subset(Term part, Term whole);
Term finite(Term set);
Term card(Term set);
Term is_empty(Term set);
Term interval(Term low, Term high);
Term dom(Term relation);
Term ran(Term relation);
Term inverse(Term relation);
Term image_at(Term function, Term point);
Term size_of(Term sequence);

bool is_set(Term term);
bool is_tuple(Type type);
/// Of a pair or a record.
Term component(Term tuple, std::size_t position);
Term first(Term pair);
Term second(Term pair);
Term assemble(Type tuple, const Terms& components);
Type source_type(Term relation);
Type target_type(Term relation);
/// The sets that the term mentions, but for whole types, `{}` and those with bound variables.
Terms sets_in(Term term);
/// A connective, a comparison or a quantifier, as opposed to a value of type BOOL.
bool is_formula(Term term);
/// SIGMA or PI. Of the other folds, set theory knows nothing.
bool is_sum_or_product(Term term);
/// A part of a binder, with the binder's variables taken, as one tuple, to be the point.
Term at_point(Term binder, Term part, Term point);

/// The term's value, with nothing to be learnt from its form. For an equation, plain identity.
Term opaque(Term term);
bool is_opaque(Term term);
/// An atom that says that the relation is a sequence.
Term sequence_atom(Term relation);
std::optional<Term> subject_of_sequence_atom(Term term);
/// A set that is handled as a value: an element, an argument or a result.
Term as_value(Term set);
bool is_value(Term term);

/// Hands out the variables of opened binders. They are numbered by depth, so that equal work makes
/// equal terms, and are `Op::Local` names.
class Scope {
public:
    /// Its variables are valid while it lives. Only the newest frame may make variables.
    class Frame {
    public:
        explicit Frame(Scope& scope) : scope_(scope), start_(scope.depth_) {}
        Frame(const Frame&) = delete;
        Frame& operator=(const Frame&) = delete;
        ~Frame() { scope_.depth_ = start_; }

        Term variable(Type type);
        /// A tuple of variables, none of which is itself a tuple.
        Term pattern(Type type);
        logic::OpenedBinder open(Term binder);
        [[nodiscard]] const Terms& variables() const { return variables_; }

    private:
        Scope& scope_;
        int start_;
        Terms variables_;
    };

    using Body = std::function<Term(Term)>;
    Term every(Type type, const Body& body);
    Term some(Type type, const Body& body);
    Term every_in(Term set, const Body& body);
    Term some_in(Term set, const Body& body);
    /// `%x.(x : set | body)`
    Term function_on(Term set, const Body& body);
    /// A sum or a product over the set.
    Term fold_over(Op fold, Term set, const Body& body);

private:
    int depth_ = 0;
};

/// Whether the term is free of a scope's variables.
bool is_ground(Term term);
Terms scope_variables(Term term);

} // namespace uriel::obligations::sets
