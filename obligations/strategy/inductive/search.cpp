#include "obligations/strategy/inductive/search.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

namespace uriel::obligations::inductive {

namespace {

Ref sum_of(const Refs& terms, Store& store) {
    return std::ranges::fold_left(terms, store.numeral(0),
                                  [&](Ref sum, Ref each) { return store.add(each, sum); });
}

} // namespace

const Lemma* ProofSearch::prove(const Clause& clause, int depth, std::uint64_t work) {
    Attempts& attempts = attempts_[clause.key(*store_)];
    const bool has_news = attempts.admitted != theory_->admitted();
    if (attempts.is_proved || attempts.is_open || (depth <= attempts.depth && !has_news)) {
        return attempts.is_proved ? attempts.lemma : nullptr;
    }
    attempts.lemma = attempts.lemma != nullptr ? attempts.lemma : &theory_->draft(clause);
    Lemma& lemma = *attempts.lemma;
    // The proof in hand, if there is one, waits meanwhile.
    std::vector<Use> outer = std::exchange(theory_->uses, {});
    const auto resume = [&] {
        attempts.is_open = false;
        theory_->uses = std::move(outer);
        theory_->forget_uses_after(theory_->uses.size());
    };
    attempts.is_open = true;
    try {
        attempts.is_proved = store_->within(
            work, [&] { return attempt(lemma, has_news || attempts.depth < 0 ? 0 : 1, depth); });
    } catch (const Exhausted&) {
        resume();
        throw;
    }
    attempts.depth = depth;
    attempts.admitted = theory_->admitted();
    if (attempts.is_proved) {
        lemma.proof = std::move(theory_->uses);
        theory_->admit(lemma);
    }
    resume();
    return attempts.is_proved ? &lemma : nullptr;
}

bool ProofSearch::attempt(Lemma& lemma, int least_depth, int depth) {
    Case root(*theory_);
    for (const Literal literal : lemma.clause.literals) {
        root.assume(literal);
    }
    const auto by_any = [&](const std::vector<Induction>& among, int splits, int nesting) {
        return std::ranges::any_of(among, [&](const Induction& each) {
            // One that goes astray must leave the others some work.
            return store_->within(nesting == 0 ? work_for(0) : work_for(nesting) / 2, [&] {
                theory_->forget_uses_after(0);
                lemma.measure = each.measure;
                return closes(
                    lemma, root,
                    {.splits = splits, .depth = nesting, .first = each.first, .lead = each.lead});
            });
        });
    };
    const std::vector<Induction> none(1);
    const std::vector<Induction> structural = inductions_for(lemma.clause);
    const std::vector<Induction> recursions = recursions_for(lemma.clause, structural);
    if (least_depth == 0 && (by_any(none, 0, 0) || by_any(structural, 1, 0) ||
                             by_any(recursions, 0, 0) || by_any(structural, 2, 0))) {
        return true;
    }
    if (depth == 0) {
        return by_any(recursions, 1, 0) || by_any(structural, 3, 0) || by_any(recursions, 2, 0) ||
               by_any(structural, 4, 0);
    }
    return by_any(none, 0, depth) || by_any(recursions, 1, depth) || by_any(structural, 2, depth);
}

/// For each call on variables that takes more than one split to unfold, with the measures that
/// start from one of its arguments, and the sum of their sizes.
std::vector<ProofSearch::Induction>
ProofSearch::recursions_for(const Clause& clause, const std::vector<Induction>& others) {
    constexpr std::size_t most_recursions = 4;
    Refs calls;
    for (const Literal literal : clause.literals) {
        add_subterms(literal.atom, calls, [](Ref part) {
            return part->is(Kind::Call) && part->head->is_recursive &&
                   std::ranges::none_of(part->arguments, &Node::has_call);
        });
    }
    std::ranges::stable_sort(calls, std::greater(),
                             [](Ref call) { return call->head->precedence; });
    std::vector<Induction> found;
    for (const Ref call : calls) {
        const std::optional<Ref> first = Case(*theory_).awaited_by(call);
        const auto leaves_it_waiting = [&](Head* constructor) {
            Case one(*theory_);
            one.assume_constructor(*first, constructor);
            const std::optional<Ref> next = one.awaited_by(call);
            return next && !(*next)->is_formula();
        };
        if (!first || (!(*first)->is_formula() &&
                       std::ranges::none_of(store_->shape((*first)->type()).constructors,
                                            leaves_it_waiting))) {
            continue;
        }
        Refs sizes;
        for (const Ref argument : call->arguments) {
            if (argument->is(Kind::Variable) && store_->shape(argument->type()).is_recursive) {
                sizes.push_back(store_->size(argument));
            }
        }
        if (sizes.size() > 1) {
            found.push_back({{sum_of(sizes, *store_)}, nullptr, call});
        }
        const auto other = std::ranges::find_if(others, [&](const Induction& each) {
            return (*first)->is_formula()
                       ? !each.measure.empty() && std::ranges::contains(sizes, each.measure[0])
                       : each.first == *first;
        });
        if (other != others.end()) {
            found.push_back({other->measure, nullptr, call});
        }
    }
    found.resize(std::min(found.size(), most_recursions));
    return found;
}

/// One for each thing that the clause's calls wait on, with the sizes of the other variables as
/// later ranks; and one by all the sizes together.
std::vector<ProofSearch::Induction> ProofSearch::inductions_for(const Clause& clause) {
    constexpr std::size_t most_inductions = 5;
    Refs subjects;
    Refs unlikely;
    theory_->forget_uses_after(0);
    for (const Literal literal : clause.literals) {
        Refs calls;
        add_subterms(literal.atom, calls,
                     [](Ref part) { return part->is(Kind::Call) || part->is(Kind::Size); });
        for (const Ref call : calls) {
            for (const Split split : Case(*theory_).splits_of(call)) {
                (split.cost == Split::Cost::Unlikely ? unlikely : subjects)
                    .push_back(split.subject);
            }
        }
    }
    const Refs votes = subjects;
    std::ranges::stable_sort(subjects, std::greater(),
                             [&](Ref each) { return std::ranges::count(votes, each); });
    subjects.append_range(unlikely);
    const std::size_t waited_on = subjects.size();
    subjects.append_range(clause.variables);
    Refs sizes;
    for (const Ref subject : subjects) {
        if (subject->is(Kind::Variable) && store_->shape(subject->type()).is_recursive &&
            !std::ranges::contains(sizes, store_->size(subject))) {
            sizes.push_back(store_->size(subject));
        }
    }
    std::vector<Induction> found;
    const auto add = [&](Ref rank, Ref first) {
        Induction induction{{rank}, first};
        std::ranges::remove_copy(sizes, std::back_inserter(induction.measure), rank);
        if (found.size() < most_inductions &&
            !std::ranges::contains(found, induction.measure, &Induction::measure)) {
            found.push_back(std::move(induction));
        }
    };
    for (std::size_t position = 0; position < subjects.size(); ++position) {
        const Ref subject = subjects[position];
        const bool is_hidden = position >= waited_on;
        if (subject->is(Kind::Variable) && store_->shape(subject->type()).is_recursive) {
            // A call may come to wait on it, once a condition is decided.
            if (!is_hidden ||
                std::ranges::any_of(votes, [](Ref each) { return !each->is(Kind::Variable); })) {
                add(store_->size(subject), is_hidden ? nullptr : subject);
            }
        } else if (subject->is(Kind::NonNegative) ||
                   (subject->is(Kind::Equal) && subject->at(0)->is_integer())) {
            const Sum distance = Sum::of(subject->at(0));
            const bool rises = distance.summands[0].factor < 0;
            for (const bool negated : {rises, !rises}) {
                if (!subject->has_call) {
                    add((negated ? distance.negated() : distance).plus(1).to_node(*store_),
                        nullptr);
                }
            }
            if (const Ref gap = subject->at(0); subject->is(Kind::Equal) && !subject->has_call) {
                add(store_->ite(store_->non_negative(gap), gap,
                                distance.negated().to_node(*store_)),
                    nullptr);
            }
        }
    }
    if (sizes.size() > 1) {
        found.push_back({{sum_of(sizes, *store_)}});
    }
    if (found.empty()) {
        found.emplace_back();
    }
    return found;
}

bool ProofSearch::saturates(const Lemma& lemma, Case& open, bool takes_equations,
                            Consequences& found) {
    constexpr int most_rounds = 3;
    Refs tried;
    for (int round = 0; open.settle(); ++round) {
        if (round == most_rounds) {
            return false;
        }
        found.facts.clear();
        found.open_conditions.clear();
        found.doubtful_descents.clear();
        add_consequences_of_lemmas(open, *theory_, tried, found);
        if (!lemma.measure.empty()) {
            add_consequences_of_hypothesis(lemma, open, *theory_, tried, found);
        }
        for (const Ref equation : takes_equations ? std::exchange(found.equations, {}) : Refs()) {
            found.facts.push_back({equation, true});
        }
        if (found.is_contradictory || found.facts.empty()) {
            return found.is_contradictory;
        }
        for (const Literal fact : found.facts) {
            open.assume(fact);
        }
    }
    return true;
}

/// Uses the equations as the order of terms would have it, and then each alone, in either
/// direction, on one side of a conclusion. `stuck` gets the cases that this leaves.
bool ProofSearch::fertilises(const Lemma& lemma, const Case& settled, const Refs& equations,
                             std::vector<Case>& stuck) {
    constexpr std::size_t most_variants = 8;
    Case oriented = settled;
    for (const Ref equation : equations) {
        oriented.assume({equation, true});
    }
    if (Consequences found; saturates(lemma, oriented, true, found)) {
        return true;
    }
    stuck.push_back(std::move(oriented));
    for (const Literal goal : settled.literals()) {
        for (unsigned way = 0; !goal.holds && goal.atom->is(Kind::Equal) &&
                               !goal.atom->at(0)->is_integer() && way < 4;
             ++way) {
            Refs sides(goal.atom->arguments.begin(), goal.atom->arguments.end());
            Ref& side = sides[way % 2];
            for (const Ref equation : equations) {
                Bindings replacement;
                replacement.add(equation->at(way / 2), equation->at(1 - way / 2));
                side = equation->at(0)->is_integer() ? side : store_->substitute(side, replacement);
            }
            if (side == goal.atom->at(way % 2) || stuck.size() > most_variants) {
                continue;
            }
            Case variant = settled;
            variant.drop(goal);
            variant.assume({store_->make(goal.atom->head, sides), false});
            if (!variant.settle()) {
                return true;
            }
            stuck.push_back(std::move(variant));
        }
    }
    return false;
}

bool ProofSearch::closes(const Lemma& lemma, Case open, Allowance allowance) {
    const std::size_t before = theory_->uses.size();
    if (allowance.lead != nullptr) {
        if (!open.settle()) {
            return true;
        }
        const std::optional<Ref> subject =
            --allowance.conditions > 0 ? open.awaited_by(allowance.lead) : std::nullopt;
        if (subject) {
            return splits(lemma, open, *subject, allowance);
        }
        allowance = {.splits = allowance.splits, .depth = allowance.depth, .has_split = true};
    }
    Consequences found;
    std::vector<Case> stuck;
    if (saturates(lemma, open, false, found) ||
        (!found.equations.empty() && fertilises(lemma, open, found.equations, stuck))) {
        return true;
    }
    if (goes_on(lemma, open, stuck, found, allowance)) {
        return true;
    }
    theory_->forget_uses_after(before);
    return false;
}

bool ProofSearch::goes_on(const Lemma& lemma, const Case& settled,
                          const std::vector<Case>& fertilised, const Consequences& found,
                          Allowance allowance) {
    using enum Split::Cost;
    constexpr std::size_t most_choices = 3;
    std::vector<Split> choices = settled.splits();
    Allowance below = allowance;
    --below.conditions;
    const auto splits_freely = [&](const Case& on, const std::vector<Split>& among) {
        return allowance.conditions > 0 && !among.empty() && among[0].cost == Free
                   ? std::optional(splits(lemma, on, among[0].subject, below))
                   : std::nullopt;
    };
    if (allowance.depth > 0 && !allowance.has_doubted && !found.doubtful_descents.empty() &&
        descends(lemma, settled, found.doubtful_descents[0], allowance)) {
        return true;
    }
    // An equation of numbers has done its work, and its calls would only unfold further.
    if (!found.equations.empty() && found.equations[0]->at(0)->is_integer()) {
        Case rest = fertilised[0];
        for (const Literal fact : rest.literals()) {
            if (fact.holds && fact.atom->is(Kind::Equal) && fact.atom->at(0)->is_integer() &&
                fact.atom->has_call && !std::ranges::contains(settled.literals(), fact)) {
                rest.drop(fact);
            }
        }
        const std::optional<bool> closed = splits_freely(rest, rest.splits());
        if (closed ? *closed : allowance.depth > 0 && speculates({rest}, allowance.depth - 1)) {
            return true;
        }
    }
    const bool is_first = std::ranges::contains(choices, allowance.first, &Split::subject);
    if (is_first && allowance.splits > 0) {
        choices = {{allowance.first, Unfolding}};
    } else if (const std::optional<bool> closed = splits_freely(settled, choices)) {
        return *closed;
    }
    // The hypothesis may have brought in conditions, or may need some.
    if (!fertilised.empty() &&
        splits_freely(fertilised[0], fertilised[0].splits()).value_or(false)) {
        return true;
    }
    below.conditions -= 3;
    if (fertilised.empty() && !found.open_conditions.empty() && allowance.conditions > 0 &&
        splits(lemma, settled, found.open_conditions[0], below)) {
        return true;
    }
    choices.resize(std::min(choices.size(), most_choices));
    const auto splits_on_any = [&](int left, int depth, Split::Cost dearest) {
        return left > 0 && std::ranges::any_of(choices, [&](Split choice) {
                   return choice.cost <= dearest &&
                          splits(lemma, settled, choice.subject,
                                 {left - 1, depth, allowance.conditions, nullptr, true});
               });
    };
    if (allowance.depth == 0 ||
        (!allowance.has_split && allowance.splits > 0 && !choices.empty())) {
        return splits_on_any(allowance.splits, allowance.depth, Unlikely);
    }
    std::vector<Case> stuck = fertilised;
    if (stuck.empty()) {
        stuck.push_back(settled);
    }
    return (allowance.has_split && splits_on_any(std::max(allowance.splits, 1), 0, Unlikely)) ||
           speculates(stuck, allowance.depth - 1) ||
           splits_on_any(allowance.splits, allowance.depth,
                         fertilised.empty() ? Unfolding : Completing);
}

/// Goes on with the hypothesis, once a lemma shows that the measure falls.
bool ProofSearch::descends(const Lemma& lemma, const Case& settled, Ref descent,
                           Allowance allowance) {
    Case ascending = settled;
    Case descending = settled;
    // The claim itself would make the lemma true, and no easier.
    ascending.drop(
        std::ranges::max(settled.literals(), {}, [](Literal each) { return each.atom->size; }));
    ascending.assume({descent, false});
    descending.assume({descent, true});
    allowance.has_doubted = true;
    return (!ascending.settle() || (tester_->is_plausible(Clause(ascending.literals())) &&
                                    speculates({ascending}, allowance.depth))) &&
           closes(lemma, descending, allowance);
}

bool ProofSearch::splits(const Lemma& lemma, const Case& settled, Ref subject,
                         Allowance allowance) {
    const std::vector<Head*>& constructors = store_->shape(subject->type()).constructors;
    const std::size_t before = theory_->uses.size();
    for (std::size_t which = 0; which < (subject->is_formula() ? 2 : constructors.size());
         ++which) {
        Case one = settled;
        if (subject->is_formula()) {
            one.assume({subject, which == 0});
        } else {
            one.assume_constructor(subject, constructors[which]);
        }
        if (!closes(lemma, std::move(one), allowance)) {
            theory_->forget_uses_after(before);
            return false;
        }
    }
    return true;
}

/// Where `g(f(x)) = g(x)` is known, as of the length of a reversal, puts the former for the latter.
/// Then `f(x)` can be named without cutting it off from what is said of `x`.
Literals ProofSearch::with_common_subterms(Case& settled) {
    Literals literals = settled.literals();
    Refs calls;
    for (const Literal literal : literals) {
        add_subterms(literal.atom, calls, [](Ref part) {
            return (part->is(Kind::Call) || part->is(Kind::Size)) && part->arguments.size() == 1 &&
                   part->at(0)->is(Kind::Variable);
        });
    }
    Bindings replacements;
    for (const auto [inner, outer] : std::views::cartesian_product(calls, calls)) {
        if (inner->at(0) == outer->at(0) && inner->type() == inner->at(0)->type() &&
            inner != outer) {
            const Ref longer = store_->make(outer->head, {inner});
            if (settled.normal(store_->equal(longer, outer))->is(Kind::True)) {
                replacements.add(outer, longer);
            }
        }
    }
    for (Literal& literal : literals) {
        literal.atom = store_->substitute(literal.atom, replacements);
    }
    return literals;
}

bool ProofSearch::speculates(const std::vector<Case>& stuck, int depth) {
    constexpr std::size_t most_candidates = 4;
    constexpr std::size_t largest_case = 160;
    std::vector<const Generalisation*> candidates;
    std::vector<Clause> clauses;
    for (Case each : stuck) {
        clauses.emplace_back(each.literals());
        clauses.emplace_back(with_common_subterms(each));
    }
    for (const Clause& clause : clauses) {
        const Ref key = clause.key(*store_);
        if (!generalisations_.contains(key) && clause.size() <= largest_case) {
            generalisations_.emplace(key, generalisations_of(clause.literals, *store_, *tester_));
        }
        for (const Generalisation& candidate : generalisations_[key]) {
            const auto is_same = [&](const Generalisation* other) {
                return other->clause.literals == candidate.clause.literals;
            };
            if (std::ranges::none_of(candidates, is_same)) {
                candidates.push_back(&candidate);
            }
        }
    }
    std::ranges::stable_sort(candidates, {},
                             [](const Generalisation* each) { return each->clause.size(); });
    candidates.erase(std::ranges::next(candidates.begin(), most_candidates, candidates.end()),
                     candidates.end());
    for (int nesting = 0; nesting <= depth; nesting += std::max(depth, 1)) {
        for (const Generalisation* candidate : candidates) {
            if (const Lemma* lemma = prove(candidate->clause, nesting, 2 * work_for(nesting))) {
                theory_->use(*lemma, candidate->instance);
                return true;
            }
        }
    }
    return false;
}

} // namespace uriel::obligations::inductive
