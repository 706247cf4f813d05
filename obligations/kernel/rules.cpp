#include "obligations/kernel/rules.hpp"

#include "logic/data/measures.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/canonical/pieces.hpp"

#include <algorithm>

namespace uriel::obligations::kernel {

using namespace logic;

namespace {

/// Natural deduction for `&`, `or` and `=>`, to a small depth.
class Deduction {
public:
    explicit Deduction(const Terms& hypotheses) {
        for (const Term hypothesis : hypotheses) {
            assume(hypothesis);
        }
    }

    /// At once, or by cases on one disjunction.
    bool proves(Term goal) {
        return follows(goal, 2) ||
               std::ranges::any_of(Terms(known_.rbegin(), known_.rend()), [&](Term fact) {
                   return fact.is(Op::Or) && follows_from(fact, goal, 0);
               });
    }

private:
    void assume(Term formula) { std::ranges::copy(conjuncts(formula), std::back_inserter(known_)); }

    /// `steps` bounds the uses of modus ponens.
    bool follows(Term goal, int steps) {
        const bool is_reflexive = (goal.is(Op::Eq) || goal.is(Op::Le)) && goal[0] == goal[1];
        if (goal.is(Op::True) || is_reflexive || std::ranges::find(known_, goal) != known_.end()) {
            return true;
        }
        for (std::size_t position = 0; steps > 0 && position < known_.size(); ++position) {
            const Term fact = known_[position];
            if (fact.is(Op::Implies) && fact[1] == goal && follows(fact[0], steps - 1)) {
                return true;
            }
        }
        switch (goal.op()) {
        case Op::And: return follows(goal[0], steps) && follows(goal[1], steps);
        case Op::Or:
            return goal[1] == !goal[0] || follows(goal[0], steps) || follows(goal[1], steps);
        case Op::Implies: return follows_from(goal[0], goal[1], steps);
        default: return false;
        }
    }

    bool follows_from(Term antecedent, Term goal, int steps) {
        if (antecedent.is(Op::Or) && follows_from(antecedent[0], goal, steps) &&
            follows_from(antecedent[1], goal, steps)) {
            return true;
        }
        const std::size_t before = known_.size();
        assume(antecedent);
        const bool holds = follows(goal, steps);
        known_.resize(before);
        return holds;
    }

    Terms known_;
};

Terms fresh_names(const std::vector<Binding>& bindings, std::string_view stem,
                  std::uint32_t newest) {
    Terms names;
    for (const Binding& binding : bindings) {
        names.push_back(eigenvariable(stem, binding.type, ++newest));
    }
    return names;
}

Sequent exhaustiveness(const Sequent& sequent, const Terms& formulas) {
    return sequent.with(denial_of(sequent.goal)).for_goal(disjunction(formulas));
}

} // namespace

Term denial_of(Term goal) {
    return goal.is(Op::Not) ? goal[0] : !goal;
}

std::optional<Theorem> Rules::assume(const Sequent& sequent) {
    if (!sequent.assumes(sequent.goal) && !Deduction(sequent.hypotheses()).proves(sequent.goal)) {
        return std::nullopt;
    }
    return Theorem(sequent, {{Rule::Assume}});
}

Inference Rules::weaken(const Sequent& sequent, const Terms& kept) {
    const Terms all = sequent.hypotheses();
    Step step{Rule::Weaken};
    for (const Term formula : kept) {
        step.numbers.push_back(std::ranges::find(all, formula) - all.begin());
        require(step.numbers.back() < std::ssize(all), "weakening keeps what is no hypothesis");
    }
    return {sequent, std::move(step), {{nullptr, kept, sequent.goal, sequent.theory}}};
}

Inference Rules::cut(const Sequent& sequent, Term lemma) {
    return {sequent,
            {.rule = Rule::Cut, .terms = {lemma}},
            {sequent.for_goal(lemma), sequent.with(lemma)}};
}

Inference Rules::cases(const Sequent& sequent, const Terms& conditions) {
    std::vector<Sequent> premises{exhaustiveness(sequent, conditions)};
    for (const Term condition : conditions) {
        premises.push_back(sequent.with(condition));
    }
    return {sequent, {.rule = Rule::Cases, .terms = conditions}, std::move(premises)};
}

Inference Rules::ways(const Sequent& sequent, const Terms& failures) {
    std::vector<Sequent> premises{exhaustiveness(sequent, failures)};
    for (const Term failure : failures) {
        premises.push_back(sequent.for_goal(!failure));
    }
    return {sequent, {.rule = Rule::Ways, .terms = failures}, std::move(premises)};
}

Inference Rules::on_condition(const Sequent& sequent, Term condition) {
    const auto when = [&](Term known, bool truth) {
        return sequent.for_goal(
            !(known && substitute(denial_of(sequent.goal), condition, boolean(truth))));
    };
    return {sequent,
            {.rule = Rule::Condition, .terms = {condition}},
            {when(admitted(condition), true), when(!condition, false)}};
}

Inference Rules::split(const Sequent& sequent, bool apart) {
    const std::uint32_t newest = sequent.newest();
    const auto name_for = [newest](const Binding& binding, const Terms& earlier) {
        return eigenvariable("opened", binding.type,
                             newest + 1 + static_cast<std::uint32_t>(earlier.size()));
    };
    const auto shared = std::make_shared<const Hypotheses>(sequent.shared, sequent.local);
    std::vector<Sequent> premises;
    std::vector<Terms> names;
    for (Piece& piece : apart ? obligations::split(sequent.goal, name_for)
                              : std::vector<Piece>{{.goal = sequent.goal}}) {
        premises.push_back({shared, std::move(piece.hypotheses), piece.goal, sequent.theory});
        names.push_back(std::move(piece.opened));
    }
    return {sequent,
            {.rule = Rule::Split, .numbers = {apart ? 1 : 0}},
            std::move(premises),
            std::move(names)};
}

Inference Rules::instantiate(const Sequent& sequent, Term quantifier, const Terms& values) {
    require(quantifier.is(Op::Forall) && sequent.assumes(quantifier),
            "what is instantiated is no universal hypothesis");
    require(values.size() == quantifier.bindings().size(),
            "an instance has the wrong number of values");
    for (std::size_t position = 0; position < values.size(); ++position) {
        require(values[position].type() == quantifier.bindings()[position].type,
                "an instance has a value of the wrong type");
    }
    const OpenedBinder instance = open(quantifier, values);
    Step step{.rule = Rule::Instantiate, .terms = values};
    step.terms.push_back(quantifier);
    return {sequent, std::move(step), {sequent.with(implies(instance.range, instance.body))}};
}

Inference Rules::choose(const Sequent& sequent, Term hypothesis, std::string_view stem) {
    require(sequent.assumes(hypothesis), "what is chosen from is no hypothesis");
    const Term existential = hypothesis.is(Op::Forall) ? hypothesis.body() : hypothesis;
    require(existential.is(Op::Exists), "what is chosen from is not existential");
    require(existential.loose() == 0, "a witness would depend on a bound variable");
    const OpenedBinder witness =
        open(existential, fresh_names(existential.bindings(), stem, sequent.newest()));
    const Term chosen = witness.range && witness.body;
    Sequent premise = sequent;
    std::erase(premise.local, hypothesis);
    premise.local.push_back(hypothesis.is(Op::Forall) ? binder(Op::Forall, hypothesis.bindings(),
                                                               hypothesis.range(), chosen)
                                                      : chosen);
    return {sequent,
            {Rule::Choose, std::string(stem), {}, {hypothesis}},
            {std::move(premise)},
            {witness.variables}};
}

Inference Rules::generalise(const Sequent& sequent, const Terms& terms, std::string_view stem) {
    // A term that the sequent lacks may hold newer names; it is then replaced nowhere.
    std::uint32_t newest = sequent.newest();
    Terms names;
    for (const Term term : terms) {
        names.push_back(eigenvariable(stem, admitted(term).type(), ++newest));
    }
    Sequent premise{nullptr, sequent.hypotheses(), substitute(sequent.goal, terms, names),
                    sequent.theory};
    for (Term& hypothesis : premise.local) {
        hypothesis = substitute(hypothesis, terms, names);
    }
    return {
        sequent, {Rule::Generalise, std::string(stem), {}, terms}, {std::move(premise)}, {names}};
}

Inference Rules::induction(const Sequent& sequent, Term measure) {
    const Term goal = sequent.goal;
    require(goal.is(Op::Forall), "the goal of an induction is not universal");
    require(is_measure(measure.type()), "the measure of an induction has no well-founded order");
    require(measure.loose() <= goal.bindings().size(),
            "the measure of an induction has a loose variable");
    // The measure is a function of the variables alone only if it holds none of the new names.
    const Terms names =
        fresh_names(goal.bindings(), "inductive", std::max(sequent.newest(), measure.newest()));
    require(abstract(logic::instantiate(measure, names), names) == measure,
            "the measure of an induction takes a variable at another type");
    const OpenedBinder instance = open(goal, names);
    const Term is_smaller = is_below(measure, logic::instantiate(measure, names));
    Sequent premise = sequent.for_goal(instance.body);
    if (!instance.range.is(Op::True)) {
        premise.local.push_back(instance.range);
    }
    premise.local.push_back(
        binder(Op::Forall, goal.bindings(), is_smaller, implies(goal.range(), goal.body())));
    // In the trace, the measure stands under the goal's binder.
    const Term closed = binder(Op::Forall, goal.bindings(), boolean(true), equal(measure, measure));
    return {sequent, {.rule = Rule::Induction, .terms = {closed}}, {std::move(premise)}, {names}};
}

Inference Rules::schema(const Sequent& sequent, const Schema& row, Term subject,
                        std::optional<Term> second) {
    require(schema_named(row.name) == &row, "the schema is not in the table");
    require(row.cost == Schema::on_request, "the schema holds only of normal forms");
    require(subject_of(admitted(subject)) == row.first, "the schema does not speak of that term");
    require(row.second.has_value() == second.has_value() &&
                (!second || subject_of(admitted(*second)) == row.second),
            "the schema does not speak of that second term");
    return {sequent,
            {Rule::Schema,
             std::string(row.name),
             {},
             second ? Terms{subject, *second} : Terms{subject}},
            {sequent.with(row.instance(subject, second.value_or(subject)))}};
}

Inference Rules::statement(const Sequent& sequent, std::size_t position) {
    require(sequent.theory && position < sequent.theory->statements.size(),
            "there is no such lemma or axiom");
    return {sequent,
            {.rule = Rule::Statement, .numbers = {static_cast<std::int64_t>(position)}},
            {sequent.with(sequent.theory->statements[position].formula)}};
}

Theorem Rules::oracle(const Sequent& sequent, std::string name) {
    Theorem theorem(sequent, {{Rule::Oracle, name}});
    theorem.oracles_.push_back(std::move(name));
    return theorem;
}

} // namespace uriel::obligations::kernel
