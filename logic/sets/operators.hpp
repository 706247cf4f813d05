#pragma once

#include "logic/terms/term.hpp"

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// B's set theory as terms. Connectives, quantifiers, `=`, `<`, `+ - *`, `|->`, SIGMA and PI are the
// logic's own operators, and BOOL is `Bool`, so `bool(P)` is just `P`. Outside its domain a partial
// operator has some value of its type, about which nothing is known.
namespace uriel::logic::sets {

// clang-format off
enum class SetOp : std::uint8_t {
    Member, Subset, StrictSubset,
    Finite,   ///< `S : FIN(S)`
    Distinct, ///< the operands differ pairwise

    Quotient, ///< rounds toward zero
    Remainder, Exponent, Ceiling, Card, Least, Greatest,

    Empty,
    Universe, ///< all of a type: INTEGER, BOOL, a carrier set
    Enumeration, Interval, Union, Intersection, Difference, Product,
    Pow, Pow1, Fin, Fin1, UnionOfAll, IntersectionOfAll,

    Relations, PartialFunctions, TotalFunctions, PartialInjections, TotalInjections,
    PartialSurjections, TotalSurjections, PartialBijections, Bijections,

    Domain, Range, Inverse, Identity, Image, Application,
    DomainRestriction, DomainSubtraction, RangeRestriction, RangeSubtraction,
    Override, Composition, DirectProduct, ParallelProduct, FirstProjection, SecondProjection,
    Iterate, Closure, Closure1, ToFunction, ToRelation,

    Seq, Seq1, InjectiveSeq, InjectiveSeq1, Permutations,
    Sequence, ///< `[a, b]`
    Size, FirstItem, LastItem, Front, Tail, Reverse, Concatenation, Flatten,
    Prepend, Append, Take, Drop,

    Record, Struct, Field, WithField,
    String,
    Named, ///< means its first operand; is written as its name, applied to the other operands
};
// clang-format on

enum class Form : std::uint8_t { Infix, Call, Special };

/// What kind of thing a set operator is. Nothing depends on the order of `SetOp`.
enum class Group : std::uint8_t {
    Predicate,
    Number,   ///< of numbers
    Set,      ///< of sets or giving one, whatever the members are
    PowerSet, ///< POW, FIN and their non-empty kin
    Arrow,
    Relation,
    SequenceSpace,
    Sequence,
    Record,
    Atom, ///< a string, or a name for a term
};

struct Operator {
    SetOp op;
    std::string_view spelling;
    Form form;
    int precedence; ///< of an infix operator
    /// The operands' types, then `>` and the result's, in prefix notation: `P` is POW, `*` a pair,
    /// `Z` INTEGER, `B` a predicate, `n` a type of numbers, and `a` to `d` are any types. The image
    /// is `P*ab Pa > Pb`. Empty for an operator that has a builder of its own below.
    std::string_view signature;
    Group group;
};

std::span<const Operator> operators();
const Operator& describe(SetOp op);
/// The operator that has a signature and this spelling and number of operands. `-` and `*` are the
/// set operators, `/` is `Quotient`, application is `(`, the image is `[`.
std::optional<SetOp> find_operator(std::string_view spelling, std::size_t operands);

/// Nothing for a term that is no set operator.
std::optional<SetOp> operator_of(Term term);
bool is(Term term, SetOp op);
bool is(Term term, Group group);
/// A connective, a comparison, a quantifier, or a predicate on sets; not a conditional.
bool is_predicate(Term term);

/// An operator with a signature, or `Enumeration`, `Sequence` or `Distinct` over one operand or
/// more. Every builder throws `TypeError`, in B's words.
Term make(SetOp op, std::span<const Term> operands);
Term make(SetOp op, std::initializer_list<Term> operands);

/// Any set operator from the parts that `Term` shows of it, with its types checked.
Term remake(std::int64_t number, std::span<const Term> operands, Type type,
            const std::string& label);

Term empty_set(Type element);
Term universe(Type element);
Term member(Term element, Term set);
Term maplet(Term first, Term second);
/// Left-nested maplets; one part is itself.
Term tuple(std::span<const Term> parts);
/// Of the type `string_type()`. Different texts are different values.
Term string_literal(std::string_view text);
Type string_type();
Term named(std::string_view name, Term meaning, std::span<const Term> shown = {});

/// These sort the fields by label, as `record_type` does.
Term record(std::vector<std::string> labels, Terms values);
Term record_set(std::vector<std::string> labels, Terms sets);
Type record_type(std::vector<std::string> labels, std::vector<Type> fields);
Term field(Term record, std::string_view label);
Term with_field(Term record, std::string_view label, Term value);

/// `{x, y | P}`, `%(x, y).(P | E)`, `UNION(x).(P | E)` and `INTER(x).(P | E)`, all over
/// `Op::SetOf`.
Term comprehension(std::span<const Term> names, Term predicate);
Term lambda(std::span<const Term> names, Term predicate, Term value);
Term quantified_union(std::span<const Term> names, Term predicate, Term set);
Term quantified_intersection(std::span<const Term> names, Term predicate, Term set);
bool is_comprehension(Term term);
bool is_lambda(Term term);

/// Atelier B's defaults.
struct IntegerBounds {
    std::int64_t min_int = -2147483647;
    std::int64_t max_int = 2147483647;
};
/// INTEGER, NATURAL, NATURAL1, INT, NAT, NAT1, MAXINT, MININT, BOOL, TRUE, FALSE, REAL, FLOAT,
/// STRING, succ and pred.
std::optional<Term> builtin(std::string_view name, const IntegerBounds& bounds = {});

/// What an arrow, from `<->` to `>->>`, asks of its members.
struct Arrow {
    bool functional = false;
    bool total = false;
    bool injective = false;
    bool surjective = false;
};
std::optional<Arrow> arrow_of(Term set);

/// What `seq`, `seq1`, `iseq`, `iseq1` or `perm` asks of its members.
struct SequenceSpace {
    bool non_empty = false;
    bool injective = false;
    bool surjective = false;
};
std::optional<SequenceSpace> sequence_space_of(Term set);

} // namespace uriel::logic::sets
