// Facts about recursive functions, and about the arrays that they take.
#include "logic/terms/function.hpp"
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

Term extensionality(Term equation, Term /*same*/) {
    const Term index = bound(0, Type::integer());
    const Term same_elements =
        throughout(zero(), length(equation[0]),
                   equal(element_at(equation[0], index), element_at(equation[1], index)));
    return iff(equation, equal(length(equation[0]), length(equation[1])) && same_elements);
}

/// Congruence, which brings in the equations of the arrays for `extensionality` to decide.
Term equal_array_arguments(Term left, Term right) {
    if (&left.function() != &right.function() || !(left < right)) {
        return nothing();
    }
    Term same = nothing();
    bool has_arrays = false;
    for (std::size_t position = 0; position < left.children().size(); ++position) {
        has_arrays = has_arrays || (left[position] != right[position] &&
                                    left[position].type().is(TypeKind::Array));
        same = same && equal(left[position], right[position]);
    }
    return has_arrays ? implies(same, equal(left, right)) : nothing();
}

} // namespace

std::vector<Schema> function_schemas() {
    using enum Subject;
    return {
        {"a length is not negative", 0, Length, {}, length_is_natural},
        {"arrays are equal when their elements are", 0, ArrayEquation, {}, extensionality},
        {"a function's value lies in its result type", 0, Application, {}, result_type},
        {"one more unfolding of a function", 1, Application, {}, unfold},
        {"a function of equal arrays", 2, Application, Application, equal_array_arguments},
    };
}

} // namespace uriel::obligations
