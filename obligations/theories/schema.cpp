#include "obligations/theories/schema.hpp"

#include "logic/algebra/ranges.hpp"
#include "logic/sets/operators.hpp"
#include "logic/terms/function.hpp"
#include "obligations/normal/data_forms.hpp"

#include <algorithm>

namespace uriel::obligations {

using namespace logic;

namespace {

std::optional<Subject> subject_of_fold(Term term) {
    if (IntervalFold::of(term)) {
        return term.is(Op::Sum) ? Subject::Sum : Subject::Product;
    }
    if (SetFold::of(term)) {
        return term.is(Op::Sum) ? Subject::SetSum : Subject::SetProduct;
    }
    if (!has_finite_range(term)) {
        const bool is_over_set =
            (term.is(Op::Sum) || term.is(Op::Product)) && term.range().contains(Op::SetOperator);
        return is_over_set ? std::optional(Subject::SetTerm) : std::nullopt;
    }
    return term.is(Op::Sum) || term.is(Op::Product) ? Subject::ManyFold : Subject::Extremum;
}

} // namespace

std::optional<Subject> subject_of(Term term) {
    switch (term.op()) {
    case Op::Sum:
    case Op::Product:
    case Op::MaxOf:
    case Op::MinOf: return subject_of_fold(term);
    case Op::Apply: return Subject::Application;
    case Op::Power: return Subject::Power;
    case Op::Div:
    case Op::Mod: return Subject::Quotient;
    case Op::Divide:
        return term[1] == coerce(one(), Type::real()) ? std::nullopt
                                                      : std::optional(Subject::Ratio);
    case Op::SetOperator:
        if (sets::is(term, sets::Group::Predicate)) {
            return Subject::SetPredicate;
        }
        return term.children().empty() ? std::nullopt : std::optional(Subject::SetTerm);
    case Op::Data:
    case Op::SeqOf: return Subject::Data;
    case Op::Select: return Subject::Read;
    case Op::Length: return Subject::Length;
    case Op::Forall: return Subject::Quantifier;
    case Op::Mul:
        return is_number(term[0]) || is_number(term[1]) ? std::nullopt
                                                        : std::optional(Subject::Monomial);
    case Op::Eq:
    case Op::Le:
    case Op::Lt:
        if (term[0].type().is(TypeKind::Array)) {
            return Subject::ArrayEquation;
        }
        if (holds_collections(term[0].type())) {
            return Subject::DataEquation;
        }
        if (term[0].type().is(TypeKind::Set)) {
            return Subject::SetPredicate;
        }
        return term[0].type().is_numeric() ? std::optional(Subject::Comparison) : std::nullopt;
    default: return std::nullopt;
    }
}

Subject kind_of(Subject subject) {
    switch (subject) {
    case Subject::Magnitude: return Subject::Monomial;
    case Subject::Equation:
    case Subject::Conclusion: return Subject::Comparison;
    case Subject::NestedFold:
    case Subject::PointFold: return Subject::ManyFold;
    default: return subject;
    }
}

bool is_opaque(Subject subject) {
    using enum Subject;
    static constexpr std::array opaque{Sum,   Product,  ManyFold, Extremum, Application,
                                       Power, Quotient, Ratio,    SetSum,   SetProduct};
    return std::ranges::count(opaque, subject) != 0;
}

const Schema* schema_named(std::string_view name) {
    const auto found = std::ranges::find(schemas(), name, &Schema::name);
    return found == schemas().end() ? nullptr : &*found;
}

std::span<const Schema> schemas() {
    static const std::vector<Schema> table = [] {
        std::vector<Schema> rows;
        for (const auto part :
             {function_schemas, sum_schemas, fold_schemas, power_schemas, division_schemas,
              ratio_schemas, multiplication_schemas, set_schemas, data_schemas, point_schemas}) {
            const std::vector<Schema> more = part();
            rows.insert(rows.end(), more.begin(), more.end());
        }
        return rows;
    }();
    return table;
}

Term all(std::initializer_list<Term> facts) {
    Term joined = nothing();
    for (const Term fact : facts) {
        joined = joined && fact;
    }
    return joined;
}

Terms factors_of(Term monomial) {
    if (monomial.is(Op::ToReal)) {
        return factors_of(monomial[0]);
    }
    if (!monomial.is(Op::Mul)) {
        return {monomial};
    }
    Terms factors = factors_of(monomial[0]);
    const Terms more = factors_of(monomial[1]);
    factors.insert(factors.end(), more.begin(), more.end());
    return factors;
}

Term product_of(const Terms& factors) {
    Term product = factors.empty() ? one() : factors[0];
    for (std::size_t position = 1; position < factors.size(); ++position) {
        product = product * factors[position];
    }
    return product;
}

} // namespace uriel::obligations
