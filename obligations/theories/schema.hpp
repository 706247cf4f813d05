#pragma once

#include "obligations/normal/interval_fold.hpp"

#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace uriel::obligations {

/// The kinds of term, in normal form, that schemas speak of.
enum class Subject : std::uint8_t {
    Sum,         ///< an `IntervalFold`
    Product,     ///< likewise
    ManyFold,    ///< a sum or a product over several variables, with a finite range
    Extremum,    ///< `max{...}` or `min{...}`, with a finite range
    Application, ///< of a recursive function whose definition may be used
    Power,
    Quotient,   ///< `div` or `mod`
    Ratio,      ///< `/`
    Monomial,   ///< a product of two or more atoms
    Magnitude,  ///< a monomial again, met later unless its size plainly matters
    Comparison, ///< of numbers
    Equation,   ///< a comparison again, if it is an equation that some fact concludes
    Conclusion, ///< a comparison again, if it is the goal itself
    NestedFold, ///< a `ManyFold` again, where it is taken one variable at a time
    PointFold,  ///< a `ManyFold` again, where it is compared with others point by point
    Read,       ///< `a[i]`
    Length,
    ArrayEquation,
    Quantifier,
    SetPredicate, ///< a predicate of set theory, or an equation between sets
    SetTerm,      ///< another set operator, or a sum or a product over a set
    Data,         ///< an operator on data, or an `IntervalSequence`
    DataEquation, ///< of finite sets, of maps, or of pairs or records that hold collections
    SetSum,       ///< a `SetFold`
    SetProduct,   ///< likewise
};
inline constexpr std::size_t subject_count = static_cast<std::size_t>(Subject::SetProduct) + 1;

std::optional<Subject> subject_of(Term term);
/// What `subject_of` gives for the terms that may be taken as this subject.
Subject kind_of(Subject subject);
/// A fold, a function, a power or a quotient: what a solver is told nothing of but by schemas.
bool is_opaque(Subject subject);

/// Of a subject that is a `Sum` or a `Product`.
inline IntervalFold interval_fold(Term term) {
    return *IntervalFold::of(term);
}

/// A family of facts that are true whatever their names mean. They are all that the prover adds to
/// an obligation, besides instances of its quantifiers. Tests evaluate each on random subjects.
struct Schema {
    std::string_view name;
    /// How many rounds after its subjects appear it is used. A schema of one subject that costs
    /// nothing is applied until nothing is new, so it may bring in only smaller subjects.
    int cost = 1;
    Subject first;
    std::optional<Subject> second;
    /// With one subject, both arguments are that. Gives `true` where it has nothing to say.
    Term (*instance)(Term, Term) = nullptr;

    /// The cost of a schema that no round uses. It holds of a subject in any form, normal or not.
    static constexpr int on_request = 1'000'000;
};

/// The one table.
std::span<const Schema> schemas();

// Its parts, a file each.
std::vector<Schema> sum_schemas();
std::vector<Schema> fold_schemas();
std::vector<Schema> function_schemas();
std::vector<Schema> power_schemas();
std::vector<Schema> division_schemas();
std::vector<Schema> ratio_schemas();
std::vector<Schema> multiplication_schemas();
std::vector<Schema> set_schemas();
std::vector<Schema> data_schemas();
std::vector<Schema> point_schemas();

/// Null when there is none.
const Schema* schema_named(std::string_view name);

/// The instance of a schema that has nothing to say.
inline Term nothing() {
    return logic::boolean(true);
}
Term all(std::initializer_list<Term> facts);

/// The atoms of a monomial, each as often as its power.
Terms factors_of(Term monomial);
Term product_of(const Terms& factors);

} // namespace uriel::obligations
