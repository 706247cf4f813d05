#include "obligations/canonical/slice.hpp"

#include "logic/terms/build.hpp"
#include "logic/terms/function.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <unordered_set>

namespace uriel::obligations {

using namespace logic;

namespace {

Terms parts_of(const Function& function) {
    const Terms names = function.parameter_names();
    return {function.body, function.accepts(names),
            function.yields(bound(0, function.result.type()), names)};
}

/// What a formula speaks of, each thing as a term that stands for it.
struct Vocabulary {
    /// Names, symbols and declared types: a hypothesis can restrict what these mean.
    std::unordered_set<Term> open;
    std::unordered_set<const Function*> functions;
    /// The operators that solvers are weak at.
    std::unordered_set<Op> theories;

    void add(Term formula) {
        logic::visit(formula, [&](Term part) {
            add_part(part);
            return true;
        });
    }

    void add_type(Type type) {
        if (type.is(TypeKind::Declared)) {
            open.insert(bound(0, type));
        }
        std::for_each(type.parts().begin(), type.parts().end(), [&](Type part) { add_type(part); });
    }

    void add_part(Term part) {
        add_type(part.type());
        if (part.is_name() || part.is(Op::Symbol)) {
            open.insert(part.is_name() ? part : symbol(part.name(), {}, part.type()));
        } else if (part.is(Op::Apply) && functions.insert(&part.function()).second) {
            for (const Term inner : parts_of(part.function())) {
                add(substitute_parameters(part.function(), inner));
            }
        } else if (part.is_binder()) {
            for (const Binding& binding : part.bindings()) {
                add_type(binding.type);
            }
        }
        if (part.is_fold() || part.is(Op::BagLiteral)) {
            theories.insert(Op::Sum);
        } else if (part.is(Op::Select)) {
            theories.insert(Op::Select);
        } else if (part.is(Op::Div) || part.is(Op::Mod) || part.is(Op::Divide) ||
                   part.is(Op::Power) ||
                   (part.is(Op::Mul) && !part[0].is(Op::Numeral) && !part[1].is(Op::Numeral))) {
            theories.insert(Op::Mul);
        }
    }

    static Term substitute_parameters(const Function& function, Term term) {
        Terms placeholders;
        for (const Declaration& parameter : function.parameters) {
            placeholders.push_back(bound(0, parameter.name.type()));
        }
        return function.at(term, placeholders);
    }
};

template <typename Set> bool meet(const Set& a, const Set& b) {
    return std::any_of(a.begin(), a.end(), [&](const auto& member) { return b.contains(member); });
}

struct Candidate {
    Term formula;
    FactPtr fact;
    Vocabulary vocabulary;
    bool taken = false;

    [[nodiscard]] bool bears_on(const Vocabulary& reached) const {
        const bool shares_function = meet(vocabulary.functions, reached.functions);
        if (!fact || fact->kind == FactKind::Axiom) {
            if (meet(vocabulary.open, reached.open) || shares_function) {
                return true;
            }
        } else if (!vocabulary.functions.empty() || !vocabulary.open.empty()) {
            return shares_function || meet(vocabulary.open, reached.open);
        }
        return fact && vocabulary.open.empty() && vocabulary.functions.empty() &&
               meet(vocabulary.theories, reached.theories);
    }
};

std::vector<Candidate> candidates_of(const Obligation& obligation, Lemmas lemmas) {
    std::vector<Candidate> candidates;
    std::unordered_set<Term> seen;
    for (const Term assumption : obligation.context) {
        for (const Term part : conjuncts(assumption)) {
            if (seen.insert(part).second) {
                candidates.push_back({part});
            }
        }
    }
    for (const FactPtr& fact : obligation.facts) {
        if (fact->kind == FactKind::Axiom ||
            (fact->kind == FactKind::Lemma && lemmas == Lemmas::With)) {
            candidates.push_back({fact->statement, fact});
        }
    }
    return candidates;
}

Slice sorted_out(const std::vector<Candidate>& candidates) {
    Slice slice;
    for (const Candidate& candidate : candidates) {
        if (!candidate.fact) {
            (candidate.taken ? slice.context : slice.other_context).push_back(candidate.formula);
        } else if (candidate.taken || candidate.fact->kind == FactKind::Axiom) {
            (candidate.taken ? slice.statements : slice.other_axioms).push_back(candidate.fact);
        }
    }
    return slice;
}

} // namespace

Slice Slice::of(const Obligation& obligation, Lemmas lemmas) {
    std::vector<Candidate> candidates = candidates_of(obligation, lemmas);
    for (Candidate& candidate : candidates) {
        candidate.vocabulary.add(candidate.formula);
    }
    Vocabulary reached;
    reached.add(obligation.formula);
    for (bool grew = true; grew;) {
        grew = false;
        for (Candidate& candidate : candidates) {
            if (!candidate.taken && candidate.bears_on(reached)) {
                candidate.taken = grew = true;
                reached.add(candidate.formula);
            }
        }
    }
    return sorted_out(candidates);
}

Slice Slice::whole(const Obligation& obligation) {
    std::vector<Candidate> candidates = candidates_of(obligation, Lemmas::Without);
    for (Candidate& candidate : candidates) {
        candidate.taken = true;
    }
    return sorted_out(candidates);
}

Terms names_reached(std::span<const Term> terms) {
    Terms all(terms.begin(), terms.end());
    for (const Function* function : functions_reached(terms)) {
        for (const Term part : parts_of(*function)) {
            all.push_back(Vocabulary::substitute_parameters(*function, part));
        }
    }
    return free_names(all);
}

} // namespace uriel::obligations
