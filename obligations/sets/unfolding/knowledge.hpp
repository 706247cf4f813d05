#pragma once

#include "obligations/sets/vocabulary.hpp"

#include <unordered_map>
#include <unordered_set>

namespace uriel::obligations::sets {

struct KnownFunction {
    bool injective = false;
    bool sequence = false;
    /// Exactly these sets. Following them from function to function always comes to an end.
    std::optional<Term> domain;
    std::optional<Term> range;
};

/// What the hypotheses say outright about names, and the unfolding takes for granted.
class Knowledge {
public:
    /// Those of the facts that a `Knowledge` learns from.
    static Terms sources(const Terms& facts);
    explicit Knowledge(const Terms& facts = {});

    /// Null for a term that is not a name known to be a function.
    [[nodiscard]] const KnownFunction* function(Term term) const;
    /// Whether the two are different literals, or different values of one enumerated set.
    [[nodiscard]] bool differ(Term a, Term b) const;
    [[nodiscard]] bool all_differ(const Terms& terms) const;

private:
    [[nodiscard]] bool are_comparable(Term a, Term b) const;
    void learn_function(Term name, Term space);
    bool may_describe(Term name, Term set);

    std::unordered_map<Term, KnownFunction> functions_;
    std::unordered_set<Term> in_descriptions_;
    std::unordered_map<Term, Term> enumerations_;
};

} // namespace uriel::obligations::sets
