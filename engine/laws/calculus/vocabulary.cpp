#include "engine/laws/calculus/vocabulary.hpp"

#include <algorithm>

namespace uriel::engine::calculus {
namespace {

std::optional<Term> first_where(const Terms& terms, const Terms& set, bool is_member) {
    const auto found = std::find_if(terms.begin(), terms.end(),
                                    [&](Term term) { return is_among(term, set) == is_member; });
    return found == terms.end() ? std::nullopt : std::optional(*found);
}

} // namespace

std::optional<Term> first_inside(const Terms& terms, const Terms& set) {
    return first_where(terms, set, true);
}

std::optional<Term> first_outside(const Terms& terms, const Terms& set) {
    return first_where(terms, set, false);
}

std::optional<Term> first_initial(Term term) {
    return term.contains(Op::Initial) ? std::optional(initials_in(term).at(0)) : std::nullopt;
}

std::optional<Term> first_taken(const Declarations& declarations, const Scope& scope) {
    for (const logic::Declaration& declaration : declarations) {
        if (!scope.is_new(declaration.name.name())) {
            return declaration.name;
        }
    }
    return std::nullopt;
}

std::optional<Term> first_in_lengths(const Declarations& declarations, const Terms& variables) {
    Terms lengths;
    for (const logic::Declaration& declaration : declarations) {
        lengths = joined(lengths, terms_of(declaration.domain));
    }
    return first_inside(logic::free_names(lengths), variables);
}

Terms joined(Terms first, const Terms& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

Terms without(Terms terms, const Terms& removed) {
    std::erase_if(terms, [&](Term term) { return is_among(term, removed); });
    return terms;
}

Terms initials_of(const Terms& variables) {
    Terms initials(variables.size());
    std::transform(variables.begin(), variables.end(), initials.begin(), logic::initial_of);
    return initials;
}

Term settled(Term post, const Terms& frame) {
    Terms initials;
    Terms currents;
    for (const Term initial : initials_in(post)) {
        if (const Term current = logic::current_of(initial); !is_among(current, frame)) {
            initials.push_back(initial);
            currents.push_back(current);
        }
    }
    return logic::substitute(post, initials, currents);
}

Term unchanged_in(Term term, const Terms& frame) {
    Term all;
    for (const Term initial : initials_in(term)) {
        if (const Term current = logic::current_of(initial); !is_among(current, frame)) {
            all = both(all, logic::equal(current, initial));
        }
    }
    return all;
}

bool same_conjuncts(Term a, Term b) {
    return a == b || same_members(logic::conjuncts(a), logic::conjuncts(b));
}

bool same_members(const Terms& a, const Terms& b) {
    return !first_outside(a, b) && !first_outside(b, a);
}

} // namespace uriel::engine::calculus
