// Facts about recursive functions, and about arrays.
#include "logic/terms/function.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/normal/data_forms.hpp"
#include "obligations/theories/schema.hpp"

namespace uriel::obligations {

using namespace logic;

namespace {

/// An equation for each case, since other schemas can multiply an equation but not a conditional.
Term by_cases(Term application, Term value) {
    if (!value.is(Op::Ite)) {
        return equal(application, value);
    }
    return all({implies(value[0], by_cases(application, value[1])),
                implies(!value[0], by_cases(application, value[2]))});
}

Term unfold(Term term, Term /*same*/) {
    const Function& function = term.function();
    if (!function.has_body) {
        return nothing();
    }
    return implies(function.accepts(term.children()),
                   by_cases(term, function.at(function.body, term.children())));
}

Term result_type(Term term, Term /*same*/) {
    const Function& function = term.function();
    return implies(function.accepts(term.children()), function.yields(term, term.children()));
}

Term length_is_natural(Term term, Term /*same*/) {
    return non_negative(term);
}

Term array_extensionality(Term equation, Term /*same*/) {
    const Term index = bound(0, Type::integer());
    const Term same_elements =
        throughout(zero(), length(equation[0]),
                   equal(element_at(equation[0], index), element_at(equation[1], index)));
    return iff(equation, equal(length(equation[0]), length(equation[1])) && same_elements);
}

/// Congruence, which brings in the equations of the arrays for `array_extensionality` to decide.
Term equal_array_arguments(Term left, Term right) {
    if (&left.function() != &right.function() || !(left < right)) {
        return nothing();
    }
    Term same = nothing();
    bool has_arrays = false;
    for (std::size_t position = 0; position < left.children().size(); ++position) {
        has_arrays = has_arrays || (left[position] != right[position] &&
                                    holds_collections(left[position].type()));
        same = same && equal(left[position], right[position]);
    }
    return has_arrays ? implies(same, equal(left, right)) : nothing();
}

/// The element at the index, as the formula defines it, or else as it was.
Term element_defined_by(Term formula, Term array, Term index, Term otherwise) {
    const bool is_general = formula.is(Op::Forall) && formula.bindings().size() == 1 &&
                            formula.bindings()[0].type == Type::integer();
    const Terms parts = disjuncts(is_general ? instantiate(formula.body(), Terms{index}) : formula);
    Term applies = nothing();
    std::optional<Term> value;
    for (const Term part : parts) {
        if (!occurs(array, part)) {
            applies = applies && !part;
            continue;
        }
        logic::visit(part.is(Op::Eq) ? part : nothing(), [&](Term read) {
            if (!value && read.is(Op::Select) && read[0] == array && read.loose() == 0) {
                value = solve_for(read, part[0], part[1]);
                applies = applies && equal(index, read[1]);
            }
            return !value;
        });
    }
    return value && !occurs(array, *value) && !occurs(array, applies)
               ? ite(applies, *value, otherwise)
               : otherwise;
}

/// There is an array of any length with any elements: here, those that the quantifier denies.
Term array_exists(Term quantifier, Term /*same*/) {
    const Type type = quantifier.bindings()[0].type;
    if (quantifier.bindings().size() != 1 || !type.is(TypeKind::Array)) {
        return nothing();
    }
    const Terms array{local("array", type)};
    const Terms index{local("i", Type::integer())};
    std::optional<Term> size;
    Term element = zero();
    for (const Term part : disjuncts(instantiate(quantifier.body(), array))) {
        if (part.is(Op::Not) && part[0].is(Op::Eq) && !size) {
            size = solve_for(length(array[0]), part[0][0], part[0][1]);
        }
        if (part.is(Op::Not) && type.element().is_numeric()) {
            element = element_defined_by(part[0], array[0], index[0], element);
        }
    }
    if (!size || occurs(array[0], *size)) {
        return nothing();
    }
    const Term elements = type.element().is_numeric()
                              ? bind(Op::Forall, index, within(zero(), index[0], *size),
                                     equal(element_at(array[0], index[0]), element))
                              : nothing();
    return implies(non_negative(*size), exists(array, equal(length(array[0]), *size) && elements));
}

} // namespace

// The kernel lets a row speak of a function only when the theory defines it, that is, when its
// recursion is proved to end and its values to lie in their type.
std::vector<Schema> function_schemas() {
    using enum Subject;
    return {
        // 0 <= length(a), by definition.
        {"a length is not negative", 0, Length, {}, length_is_natural},
        // a = b  <=>  length(a) = length(b) & forall i | 0 <= i < length(a) @ a[i] = b[i], by
        // definition.
        {"arrays are equal when their elements are", 0, ArrayEquation, {}, array_extensionality},
        // n >= 0  =>  exists a @ length(a) = n & forall i | 0 <= i < n @ a[i] = E(i), for an E
        // without a.
        {"there is an array with any elements", 1, Quantifier, {}, array_exists},
        // If x lies in the parameters' types, f(x) lies in the result's: the function owes that.
        {"a function's value lies in its result type", 0, Application, {}, result_type},
        // If x lies in the parameters' types, f(x) is the body at x.
        {"one more unfolding of a function", 1, Application, {}, unfold},
        // x = y  =>  f(x) = f(y)
        {"a function of equal arrays", 2, Application, Application, equal_array_arguments},
    };
}

} // namespace uriel::obligations
