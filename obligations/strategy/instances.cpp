#include "obligations/strategy/instances.hpp"

#include "logic/algebra/polynomial.hpp"
#include "logic/algebra/ranges.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/theories/schema.hpp"

#include <algorithm>

namespace uriel::obligations {

using namespace logic;

namespace {

constexpr std::size_t most_candidates = 24;
constexpr std::size_t most_tuples_considered = 4000;
constexpr std::size_t most_instances_a_round = 80;

Term tagged(const char* tag, Term key) {
    return symbol(tag, Terms{key}, Type::boolean());
}

Term operator_of(Term term) {
    return map_children(term, [](Term child) { return bound(0, child.type()); });
}

/// The value of the variable that makes the pattern equal to the term.
std::optional<Term> solution(Term variable, Term pattern, Term term) {
    if (pattern == variable) {
        return pattern.type() == term.type() ? std::optional(term) : std::nullopt;
    }
    return pattern.type().is_numeric() && term.type().is_numeric()
               ? solve_for(variable, pattern, term)
               : std::nullopt;
}

bool is_theory(Term term) {
    const std::optional<Subject> subject = subject_of(term);
    return term.is_fold() || (subject &&
                              (is_opaque(*subject) || *subject == Subject::Monomial ||
                               *subject == Subject::SetPredicate || *subject == Subject::SetTerm) &&
                              !(*subject == Subject::Quotient && is_number(term[1])));
}

bool is_plain_body(Term body) {
    bool plain = true;
    logic::visit(body, [&](Term part) {
        const bool shifted_read =
            part.is(Op::Select) && part[1].loose() > 0 && !part[1].is(Op::Bound);
        plain = plain &&
                (part.loose() == 0 || (!is_theory(part) && !shifted_read && !part.is_quantifier()));
        return plain && part.loose() > 0;
    });
    return plain;
}

Terms summands(Term sum) {
    Terms found;
    const Polynomial polynomial = Polynomial::of(sum);
    for (const auto& term : polynomial.terms()) {
        found.push_back(product_of(term.first));
    }
    return found;
}

/// The least and the greatest value of the variable, in terms of the variables before it.
Terms ends_of(Term quantifier, const Terms& variables, std::size_t position) {
    const Interval interval = intervals(quantifier)[position];
    Terms ends;
    for (const Terms* side : {&interval.lower, &interval.upper}) {
        for (const Term end : *side) {
            ends.push_back(instantiate(end, variables));
        }
    }
    return ends;
}

} // namespace

std::vector<Instances::Use> Instances::uses_of(Term term, int level) {
    std::vector<Use> uses;
    if (term.is(Op::Select)) {
        uses.push_back({operator_of(term), {term[0], term[1]}, level + 1});
        uses.push_back({tagged("read", term[0]), {term[1]}, level});
        uses.push_back({tagged("element", term[0]), {term}, 2 * level});
    } else if (term.is_fold()) {
        const Skeleton skeleton = Skeleton::of(term);
        const std::optional<IntervalFold> interval = IntervalFold::of(term);
        uses.push_back({skeleton.shape, skeleton.parameters, level});
        if (interval) {
            uses.back().arguments.insert(uses.back().arguments.end(),
                                         {interval->low, interval->high});
            uses.push_back({tagged("end", skeleton.shape), {interval->low}, level});
            uses.push_back({tagged("end", skeleton.shape), {interval->high}, level});
        }
    } else if (subject_of(term) == Subject::Monomial) {
        for (const Term factor : factors_of(term)) {
            uses.push_back({tagged("factor", bound(0, factor.type())), {factor}, level + 1});
        }
    } else if (term.is(Op::Apply) || term.is(Op::Symbol) || term.is(Op::Power) ||
               term.is(Op::Div) || term.is(Op::Mod) || term.is(Op::Divide) || term.is(Op::Length) ||
               term.is(Op::SetOperator) || (term.is(Op::Data) && !term.children().empty())) {
        uses.push_back(
            {operator_of(term), Terms(term.children().begin(), term.children().end()), level});
        // `f(a[i := x])` is a function of `a`, `i` and `x`.
        for (std::size_t place = 0; place < term.children().size(); ++place) {
            if (term[place].is(Op::Store)) {
                Use stored = uses[0];
                stored.head = symbol("stored", Terms{stored.head, numeral(std::int64_t(place))},
                                     Type::boolean());
                stored.arguments[place] = term[place][0];
                stored.arguments.insert(stored.arguments.end(), {term[place][1], term[place][2]});
                uses.push_back(std::move(stored));
            }
        }
    }
    return uses;
}

void Instances::note_term(Term term, int level) {
    if (term.is_name()) {
        names_.push_back({level, term, true});
    } else if (term.is(Op::Select) && !has_begun_) {
        given_indices_.push_back({level, term[1], true});
    }
    for (Use& use : uses_of(term, level)) {
        uses_[use.head].push_back(std::move(use));
    }
}

void Instances::note_witnesses(const Terms& names, int level) {
    witnesses_.emplace_back(level, names);
}

/// What shows `exists k @ c = 2 ^ k`, or `c = f(k)`, is often one more than a `k` that is known.
void Instances::add_successors(Quantifier& quantifier) {
    if (!quantifier.formula.contains(Op::Power) && !quantifier.formula.contains(Op::Apply)) {
        return;
    }
    Substitution before;
    for (const Term variable : quantifier.variables) {
        before.emplace(variable, variable.type() == Type::integer() ? variable - 1 : variable);
    }
    for (const Term part :
         disjuncts(instantiate(quantifier.formula.body(), quantifier.variables))) {
        if (!part.is(Op::Not) || !part[0].is(Op::Eq) || !part[0][0].type().is_numeric()) {
            continue;
        }
        for (const Term summand : summands(part[0][0])) {
            for (const Term atom : factors_of(summand)) {
                if ((!atom.is(Op::Power) && !atom.is(Op::Apply)) ||
                    !occurs_any(quantifier.variables, atom)) {
                    continue;
                }
                quantifier.patterns.push_back(uses_of(substitute(atom, before), 0)[0]);
            }
        }
    }
}

void Instances::add_quantifier(Term formula, int level) {
    Quantifier quantifier{formula, level};
    for (const Binding& binding : formula.bindings()) {
        quantifier.variables.push_back(
            variable("%v" + std::to_string(quantifier.variables.size()), binding.type));
    }
    const auto mentions_variable = [&](Term term) {
        return occurs_any(quantifier.variables, term);
    };
    logic::visit(instantiate(formula.body(), quantifier.variables), [&](Term part) {
        if (!mentions_variable(part)) {
            return false;
        }
        // `a[i] = v`, even under another binder, suggests the elements of `a` for `v`.
        if (part.is_relation() && part.contains(Op::Select)) {
            const Terms atoms =
                part[0].type().is_numeric() ? summands(part[0]) : Terms{part[0], part[1]};
            if (atoms.size() == 2 && atoms[0].is(Op::Select) != atoms[1].is(Op::Select)) {
                const std::size_t read = atoms[0].is(Op::Select) ? 0 : 1;
                quantifier.patterns.push_back(
                    {tagged("element", atoms[read][0]), {atoms[1 - read]}});
            }
        }
        for (Use& use : uses_of(part, 0)) {
            const bool typed_read = part.is(Op::Select) && use.arguments.size() == 2;
            if (use.arguments != Terms{part} &&
                (!typed_read || !part[0].is_name() || mentions_variable(part[0]))) {
                quantifier.patterns.push_back(std::move(use));
            }
        }
        return true;
    });
    add_successors(quantifier);
    if (is_plain_body(formula.body())) {
        plain_.insert(formula);
    }
    quantifiers_.push_back(std::move(quantifier));
}

/// The instances at which one pattern, that holds every variable, is a known term. Of a law about
/// data two patterns may share the variables, as in `f(f(a, b), c)`, whose inner call is known only
/// by an equation.
Instances::RankedTuples Instances::whole_matches(const Quantifier& quantifier) const {
    RankedTuples found;
    std::vector<std::pair<int, Substitution>> partial;
    const bool is_about_data = std::ranges::any_of(
        quantifier.variables, [](Term variable) { return variable.type().is(TypeKind::Data); });
    const auto add = [&](int level, const Substitution& values) {
        found.emplace_back(level, Terms());
        for (const Term variable : quantifier.variables) {
            found.back().second.push_back(values.at(variable));
        }
    };
    for (const Use& pattern : quantifier.patterns) {
        const auto known = uses_.find(pattern.head);
        for (const Use& use : known == uses_.end() ? std::span<const Use>() : known->second) {
            Substitution values;
            for (std::size_t argument = 0; argument < 2 * pattern.arguments.size(); ++argument) {
                // Twice round, since `f(x + y, y)` gives `x` only after `y`.
                const std::size_t place = argument % pattern.arguments.size();
                const Term wanted = substitute(pattern.arguments[place], values);
                for (const Term variable : quantifier.variables) {
                    const auto value = occurs(variable, wanted)
                                           ? solution(variable, wanted, use.arguments[place])
                                           : std::nullopt;
                    if (value && value->loose() == 0 && !occurs_any(quantifier.variables, *value)) {
                        values.emplace(variable, *value);
                    }
                }
            }
            if (values.size() == quantifier.variables.size()) {
                add(use.level, values);
            } else if (is_about_data && !values.empty() && partial.size() < 2 * most_candidates) {
                partial.emplace_back(use.level, std::move(values));
            }
        }
    }
    for (std::size_t first = 0; first < partial.size(); ++first) {
        for (std::size_t second = 0; second < first; ++second) {
            Substitution values = partial[first].second;
            values.insert(partial[second].second.begin(), partial[second].second.end());
            if (values.size() == quantifier.variables.size() &&
                values.size() == partial[first].second.size() + partial[second].second.size()) {
                add(std::max(partial[first].first, partial[second].first), values);
            }
        }
    }
    return found;
}

/// Values for one variable, each with its level. They may mention the variables before it.
Instances::Ranked Instances::candidates(const Quantifier& quantifier, std::size_t position) const {
    const Term variable = quantifier.variables[position];
    const auto later = std::span(quantifier.variables).subspan(position);
    Ranked found;
    for (const Use& pattern : quantifier.patterns) {
        const auto known = uses_.find(pattern.head);
        for (std::size_t place = 0; known != uses_.end() && place < pattern.arguments.size();
             ++place) {
            if (!occurs(variable, pattern.arguments[place])) {
                continue;
            }
            for (const Use& use : known->second) {
                const std::optional<Term> value =
                    solution(variable, pattern.arguments[place], use.arguments[place]);
                if (value && value->loose() == 0 && !occurs_any(later, *value)) {
                    found.push_back({use.level, *value});
                }
            }
        }
    }
    const int doubt = found.empty() ? 0 : 1;
    for (const Term end : ends_of(quantifier.formula, quantifier.variables, position)) {
        found.push_back({0, end});
    }
    const auto guess = [&](int level, Term value) {
        if (value.type() == variable.type()) {
            found.push_back({level, value, true});
        }
    };
    for (const auto& [level, names] : witnesses_) {
        for (const Term name : names) {
            // The witnesses of the instances' own quantifiers are many, and seldom what is wanted.
            guess(level + doubt +
                      (level > 0 && quantifier.formula.body().contains(Op::Forall) ? 1 : 0),
                  name);
        }
    }
    for (const Candidate& index : given_indices_) {
        guess(2 * doubt, index.value);
    }
    for (const Candidate& name : names_) {
        guess(name.level + 1 + 2 * doubt, name.value);
    }
    if (variable.type() == Type::boolean()) {
        found = {{0, boolean(true)}, {0, boolean(false)}};
    }
    std::stable_sort(found.begin(), found.end(),
                     [](const auto& a, const auto& b) { return a.level < b.level; });
    std::unordered_set<Term> seen;
    std::erase_if(found, [&](const auto& entry) {
        return seen.size() >= most_candidates || !seen.insert(entry.value).second;
    });
    return found;
}

void Instances::combine(const Quantifier& quantifier, const std::vector<Ranked>& choices,
                        int latest, Ranked& tuple, RankedTuples& found) const {
    Terms values;
    int rank = 0;
    int level = 0;
    int guesses = 0;
    for (const Candidate& chosen : tuple) {
        values.push_back(chosen.value);
        rank += chosen.level;
        level = std::max(level, chosen.level);
        guesses += chosen.is_guess ? 1 : 0;
    }
    if (level + std::max(guesses - 1, 0) > latest || found.size() > most_tuples_considered) {
        return;
    }
    if (tuple.size() == choices.size()) {
        found.emplace_back(rank + guesses, std::move(values));
        return;
    }
    for (Candidate next : choices[tuple.size()]) {
        const Term closed =
            substitute(next.value, std::span(quantifier.variables).first(tuple.size()), values);
        next.value = closed != next.value && closed.type() == Type::integer()
                         ? Polynomial::of(closed).to_term()
                         : closed;
        tuple.push_back(next);
        combine(quantifier, choices, latest, tuple, found);
        tuple.pop_back();
    }
}

std::vector<Instances::Instance> Instances::due(int round) {
    has_begun_ = true;
    std::vector<Instance> instances;
    for (Quantifier& quantifier : quantifiers_) {
        // The solver finds the usual instances of a plain quantifier by itself.
        const int latest =
            round - (is_plain(quantifier.formula) && !quantifier.patterns.empty() ? 2 : 1);
        if (quantifier.level > round || latest < 0) {
            continue;
        }
        RankedTuples tuples =
            quantifier.variables.size() > 1 ? whole_matches(quantifier) : RankedTuples();
        const int delay = tuples.empty() ? 0 : 1;
        std::copy_if(witnesses_.begin(), witnesses_.end(), std::back_inserter(tuples),
                     [&](const auto& names) {
                         return names.second.size() > 1 &&
                                std::equal(names.second.begin(), names.second.end(),
                                           quantifier.variables.begin(), quantifier.variables.end(),
                                           [](Term a, Term b) { return a.type() == b.type(); });
                     });
        std::erase_if(tuples, [&](const auto& tuple) { return tuple.first > latest; });
        std::vector<Ranked> choices;
        for (std::size_t position = 0; position < quantifier.variables.size(); ++position) {
            choices.push_back(candidates(quantifier, position));
        }
        Ranked tuple;
        combine(quantifier, choices, latest - delay, tuple, tuples);
        std::stable_sort(tuples.begin(), tuples.end(),
                         [](const auto& a, const auto& b) { return a.first < b.first; });
        const std::size_t limit = quantifier.given.size() + most_instances_a_round;
        for (auto& ranked : tuples) {
            if (quantifier.given.size() < limit && quantifier.given.insert(ranked.second).second) {
                instances.push_back({quantifier.formula, std::move(ranked.second)});
            }
        }
    }
    return instances;
}

} // namespace uriel::obligations
