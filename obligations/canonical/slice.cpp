#include "logic/hashing.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/canonical/slicer.hpp"
#include "obligations/canonical/vocabulary.hpp"

#include <algorithm>
#include <map>

namespace uriel::obligations {

using namespace logic;

namespace {

/// Something that two formulas can have in common: one of the three.
struct Key {
    Term open;
    const Function* function = nullptr;
    Op theory = Op::True;

    bool operator==(const Key& other) const = default;
};

struct KeyHash {
    std::size_t operator()(const Key& key) const {
        return mix(key.open.hash(), std::hash<const Function*>()(key.function) +
                                        static_cast<std::size_t>(key.theory));
    }
};

std::vector<Key> keys_of(const Vocabulary& vocabulary, bool with_theories) {
    std::vector<Key> keys;
    for (const Term open : vocabulary.open) {
        keys.push_back({.open = open});
    }
    for (const Function* function : vocabulary.functions) {
        keys.push_back({.function = function});
    }
    for (const Op theory : vocabulary.theories) {
        if (with_theories) {
            keys.push_back({.theory = theory});
        }
    }
    return keys;
}

/// A conjunct of the context, a lemma or an axiom.
struct Candidate {
    Term formula;
    FactPtr fact;
    std::size_t position = 0; ///< in the order of declaration
    std::vector<Key> reaches;
};

template <typename Item> void append(std::vector<Item>& items, const std::vector<Item>& more) {
    items.insert(items.end(), more.begin(), more.end());
}

} // namespace

/// Covers the last `preambles` of a list, and points to the index of those before. Indexes of equal
/// size are merged, as in a binary counter, so a list of n has about log n.
struct Slicer::Index {
    std::unordered_map<Key, std::vector<std::shared_ptr<const Candidate>>, KeyHash> candidates;
    std::unordered_map<const Function*, FactPtr> definitions;
    std::size_t preambles = 1;
    std::size_t next_position = 0;
    IndexPtr earlier;

    Index(IndexPtr before, const Terms& context, const std::vector<FactPtr>& facts)
        : next_position(before ? before->next_position : 0), earlier(std::move(before)) {
        for (const Term assumption : context) {
            for (const Term part : conjuncts(assumption)) {
                add(part, nullptr);
            }
        }
        for (const FactPtr& fact : facts) {
            if (fact->kind == FactKind::Definition) {
                definitions.emplace(fact->function, fact);
            } else if (fact->kind != FactKind::Rule) {
                add(fact->statement, fact);
            }
        }
    }

    void add(Term formula, const FactPtr& fact) {
        Vocabulary vocabulary;
        vocabulary.add(formula);
        for (const Type parameter : fact ? fact->type_parameters : std::vector<Type>()) {
            vocabulary.open.erase(bound(0, parameter));
        }
        const auto candidate = std::make_shared<const Candidate>(
            Candidate{formula, fact, next_position++, keys_of(vocabulary, true)});
        // A statement about nothing of the user's is taken where its operators are.
        const bool is_general = fact && vocabulary.open.empty() && vocabulary.functions.empty();
        for (const Key& key : keys_of(vocabulary, is_general)) {
            candidates[key].push_back(candidate);
        }
    }

    void absorb_earlier() {
        while (earlier && earlier->preambles == preambles) {
            for (const auto& [key, more] : earlier->candidates) {
                append(candidates[key], more);
            }
            definitions.insert(earlier->definitions.begin(), earlier->definitions.end());
            preambles *= 2;
            earlier = earlier->earlier;
        }
    }

    [[nodiscard]] FactPtr definition_of(const Function* function) const {
        const auto found = definitions.find(function);
        return found != definitions.end() ? found->second
               : earlier                  ? earlier->definition_of(function)
                                          : nullptr;
    }
};

Slicer::IndexPtr Slicer::index_of(const std::shared_ptr<const Preamble>& preamble) {
    if (!preamble) {
        return nullptr;
    }
    return indexes_.get(preamble, [this, own = preamble.get()] {
        const auto index = std::make_shared<Index>(index_of(own->before), own->context, own->facts);
        index->absorb_earlier();
        return IndexPtr(index);
    });
}

FactPtr Slicer::definition_of(const Function& function, const Obligation& obligation) {
    return Index(index_of(obligation.background), {}, obligation.facts).definition_of(&function);
}

Sliced Slicer::relevant(const Obligation& obligation, Lemmas lemmas) {
    const Index all(index_of(obligation.background), obligation.context, obligation.facts);
    Vocabulary vocabulary;
    vocabulary.add(obligation.formula);
    std::vector<Key> waiting = keys_of(vocabulary, true);
    std::unordered_set<Key, KeyHash> reached;
    std::map<std::size_t, const Candidate*> taken;
    Sliced sliced{{.formula = obligation.formula, .induction = obligation.induction}};
    while (!waiting.empty()) {
        const Key key = waiting.back();
        waiting.pop_back();
        if (!reached.insert(key).second) {
            continue;
        }
        if (FactPtr definition =
                key.function != nullptr ? all.definition_of(key.function) : nullptr) {
            sliced.obligation.facts.push_back(std::move(definition));
        }
        for (const Index* index = &all; index != nullptr; index = index->earlier.get()) {
            const auto found = index->candidates.find(key);
            for (std::size_t next = 0;
                 found != index->candidates.end() && next < found->second.size(); ++next) {
                const Candidate& candidate = *found->second[next];
                const bool is_wanted = lemmas == Lemmas::With || !candidate.fact ||
                                       candidate.fact->kind == FactKind::Axiom;
                if (is_wanted && taken.emplace(candidate.position, &candidate).second) {
                    append(waiting, candidate.reaches);
                }
            }
        }
    }
    std::unordered_set<Term> seen;
    for (const auto& [position, candidate] : taken) {
        if (candidate->fact) {
            sliced.slice.statements.push_back(candidate->fact);
        } else if (seen.insert(candidate->formula).second) {
            sliced.slice.context.push_back(candidate->formula);
        }
    }
    return sliced;
}

Sliced unsliced(const Obligation& obligation) {
    const Preamble own{obligation.background, obligation.context, obligation.facts};
    std::vector<const Preamble*> newest_first;
    for (const Preamble* next = &own; next != nullptr; next = next->before.get()) {
        newest_first.push_back(next);
    }
    Sliced whole{{.formula = obligation.formula, .induction = obligation.induction}};
    std::unordered_set<Term> seen;
    std::for_each(newest_first.rbegin(), newest_first.rend(), [&](const Preamble* preamble) {
        for (const Term assumption : preamble->context) {
            std::ranges::copy_if(conjuncts(assumption), std::back_inserter(whole.slice.context),
                                 [&](Term part) { return seen.insert(part).second; });
        }
        for (const FactPtr& fact : preamble->facts) {
            if (fact->kind == FactKind::Axiom || fact->kind == FactKind::Definition) {
                (fact->kind == FactKind::Axiom ? whole.slice.statements : whole.obligation.facts)
                    .push_back(fact);
            }
        }
    });
    return whole;
}

Slice rest_of(const Slice& whole, const Slice& part) {
    const std::unordered_set<Term> context(part.context.begin(), part.context.end());
    const std::unordered_set<FactPtr> statements(part.statements.begin(), part.statements.end());
    Slice rest = whole;
    std::erase_if(rest.context, [&](Term formula) { return context.contains(formula); });
    std::erase_if(rest.statements, [&](const FactPtr& fact) { return statements.contains(fact); });
    return rest;
}

Slice Slice::of(const Obligation& obligation, Lemmas lemmas) {
    Slice slice = Slicer().relevant(obligation, lemmas).slice;
    Slice rest = rest_of(whole(obligation), slice);
    slice.other_context = std::move(rest.context);
    slice.other_axioms = std::move(rest.statements);
    return slice;
}

Slice Slice::whole(const Obligation& obligation) {
    return unsliced(obligation).slice;
}

} // namespace uriel::obligations
