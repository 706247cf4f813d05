#include "obligations/strategy/inductive/generalisation.hpp"

#include <algorithm>
#include <bit>

namespace uriel::obligations::inductive {
namespace {

std::size_t occurrences(Ref part, Ref whole) {
    std::size_t count = part == whole ? 1 : 0;
    for (const Ref argument :
         whole->size > part->size ? whole->arguments : std::span<const Ref>()) {
        count += occurrences(part, argument);
    }
    return count;
}

class Generaliser {
public:
    Generaliser(const Literals& stuck, Store& store, Tester& tester)
        : store_(&store), tester_(&tester) {
        current_.clause = Clause(stuck).renamed(store, current_.instance);
    }

    [[nodiscard]] const Generalisation& result() const { return current_; }

    /// Assumptions before conclusions, and the larger first.
    void drop_literals() {
        Literals order = current_.clause.literals;
        std::ranges::stable_sort(order, std::greater(), [](Literal each) {
            return std::pair(each.holds, each.atom->size);
        });
        for (const Literal literal : order) {
            Literals fewer = current_.clause.literals;
            std::erase(fewer, literal);
            adopt(fewer);
        }
    }

    void name_subterms(std::size_t least_occurrences) {
        Refs candidates;
        for (const Literal literal : current_.clause.literals) {
            add_subterms(literal.atom, candidates, [&](Ref part) {
                return !part->is(Kind::Variable) && !part->is(Kind::Numeral) &&
                       !part->is_formula() &&
                       (!part->is(Kind::Mul) || !part->at(0)->is(Kind::Numeral));
            });
        }
        std::ranges::stable_sort(candidates, std::greater(), &Node::size);
        for (const Ref part : candidates) {
            if (count(part) >= least_occurrences) {
                Bindings named;
                named.add(part, new_variable(part));
                adopt(without_definitions(substituted(current_.clause.literals, named)));
            }
        }
    }

    /// `f(a, c) = f(b, c)` follows from `a = b`.
    void cancel_contexts() {
        for (std::size_t position = 0; position < current_.clause.literals.size();) {
            Literals literals = current_.clause.literals;
            const std::optional<Ref> inner = cancelled(literals[position]);
            literals[position].atom = inner.value_or(nullptr);
            position += inner && adopt(literals) ? 0 : 1;
        }
    }

    void tell_variables_apart() {
        constexpr std::size_t most_occurrences = 10;
        constexpr int most_tries = 130;
        for (const Ref variable : Refs(current_.clause.variables)) {
            const std::size_t total = count(variable);
            if (total < 4 || total > most_occurrences || current_.clause.literals.size() > 2) {
                continue;
            }
            std::vector<unsigned> subsets;
            for (unsigned subset = 1; subset < 1U << total; subset += 2) {
                if (std::popcount(subset) > 1 && std::cmp_less(std::popcount(subset) + 1, total)) {
                    subsets.push_back(subset);
                }
            }
            std::ranges::stable_sort(subsets, {},
                                     [](unsigned subset) { return std::popcount(subset); });
            subsets.erase(std::ranges::next(subsets.begin(), most_tries, subsets.end()),
                          subsets.end());
            const Ref other = new_variable(variable);
            static_cast<void>(std::ranges::any_of(subsets, [&](unsigned subset) {
                Literals literals = current_.clause.literals;
                for (Literal& literal : literals) {
                    literal.atom = replaced_at(literal.atom, variable, other, subset);
                }
                return adopt(literals);
            }));
        }
    }

private:
    bool adopt(const Literals& literals) {
        Clause clause(literals);
        const bool is_plausible = tester_->is_plausible(clause);
        if (is_plausible) {
            current_.clause = std::move(clause);
        }
        return is_plausible;
    }

    [[nodiscard]] std::size_t count(Ref part) const {
        std::size_t total = 0;
        for (const Literal literal : current_.clause.literals) {
            total += occurrences(part, literal.atom);
        }
        return total;
    }

    /// One that the clause does not have. Its place in the instance is taken over.
    Ref new_variable(Ref meaning) {
        std::size_t position = 0;
        while (std::ranges::contains(current_.clause.variables,
                                     store_->variable(meaning->type(), position))) {
            ++position;
        }
        const Ref variable = store_->variable(meaning->type(), position);
        Bindings instance;
        instance.add(variable, store_->substitute(meaning, current_.instance));
        for (const Ref each : current_.clause.variables) {
            instance.add(each, current_.instance.find(each));
        }
        current_.instance = std::move(instance);
        return variable;
    }

    Literals substituted(Literals literals, const Bindings& replacements) {
        for (Literal& literal : literals) {
            literal.atom = store_->substitute(literal.atom, replacements);
        }
        return literals;
    }

    Literals without_definitions(Literals literals) {
        for (const auto [atom, holds] : literals) {
            for (std::size_t side = 0; holds && atom->is(Kind::Equal) && side < 2; ++side) {
                if (atom->at(side)->is(Kind::Variable) &&
                    !occurs(atom->at(side), atom->at(1 - side))) {
                    Bindings defined;
                    defined.add(atom->at(side), atom->at(1 - side));
                    Literals rest = literals;
                    std::erase(rest, Literal{atom, holds});
                    return without_definitions(substituted(std::move(rest), defined));
                }
            }
        }
        return literals;
    }

    std::optional<Ref> cancelled(Literal literal) {
        const Ref atom = literal.atom;
        if (literal.holds || !atom->is(Kind::Equal) || atom->at(0)->head != atom->at(1)->head) {
            return std::nullopt;
        }
        std::optional<Ref> inner;
        for (std::size_t position = 0; position < atom->at(0)->arguments.size(); ++position) {
            if (atom->at(0)->at(position) != atom->at(1)->at(position)) {
                if (inner) {
                    return std::nullopt;
                }
                inner = store_->equal(atom->at(0)->at(position), atom->at(1)->at(position));
            }
        }
        return inner;
    }

    /// Each occurrence takes the lowest bit off the subset.
    Ref replaced_at(Ref term, Ref variable, Ref other, unsigned& subset) {
        if (term == variable) {
            return (std::exchange(subset, subset >> 1U) & 1U) != 0 ? other : variable;
        }
        Refs arguments;
        for (const Ref argument : term->arguments) {
            arguments.push_back(replaced_at(argument, variable, other, subset));
        }
        return store_->make(term->head, arguments);
    }

    Store* store_;
    Tester* tester_;
    Generalisation current_;
};

} // namespace

std::vector<Generalisation> generalisations_of(const Literals& stuck, Store& store,
                                               Tester& tester) {
    std::vector<Generalisation> found;
    const auto keep = [&](const Generaliser& from) {
        Generalisation next;
        Bindings renaming;
        next.clause = from.result().clause.renamed(store, renaming);
        for (const auto& [variable, former] : renaming.pairs()) {
            next.instance.add(variable, from.result().instance.find(former));
        }
        if (std::ranges::none_of(found, [&](const Generalisation& each) {
                return each.clause.literals == next.clause.literals;
            })) {
            found.push_back(std::move(next));
        }
    };
    // An assumption that is needless as it stands may be just what a named subterm needs.
    Generaliser bold(stuck, store, tester);
    Generaliser modest = bold;
    bold.name_subterms(2);
    bold.drop_literals();
    modest.drop_literals();
    const Generaliser plain = modest;
    for (Generaliser* each : {&bold, &modest}) {
        each->cancel_contexts();
        each->name_subterms(1);
        each->drop_literals();
        Generaliser apart = *each;
        apart.tell_variables_apart();
        apart.name_subterms(2);
        keep(apart);
        keep(*each);
    }
    keep(plain);
    return found;
}

} // namespace uriel::obligations::inductive
