#include "obligations/strategy/inductive/proof.hpp"

#include "logic/data/operators.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/substitute.hpp"
#include "obligations/kernel/ground_branch.hpp"
#include "obligations/strategy/reduction.hpp"

#include <algorithm>
#include <array>
#include <ranges>
#include <set>

namespace uriel::obligations::inductive {
namespace {

using Names = std::unordered_map<Ref, Term>;

class Transcriber {
public:
    Transcriber(Theory& theory, Session& session) : store_(&theory.store), session_(&session) {}

    /// Gives it as a formula.
    std::optional<Term> cut(const Lemma& lemma, Reduction& reduction) {
        Names names;
        Terms variables;
        for (const Ref variable : lemma.clause.variables) {
            constexpr std::string_view letters = "xyzuvw";
            const std::size_t place = variables.size();
            const std::string spelling = letters[place % letters.size()] +
                                         (place < letters.size() ? "" : std::to_string(place));
            variables.push_back(names[variable] =
                                    logic::fresh_variable(spelling, variable->type()));
        }
        Terms ranks;
        for (const Ref rank : lemma.measure) {
            ranks.push_back(store_->to_term(rank, names));
        }
        // Pairs, since a certificate can name no tuple that its source does not have.
        const Term measure = std::ranges::fold_right_last(ranks, [](Term first, Term rest) {
                                 return logic::make(Op::Pair, {first, rest});
                             }).value_or(zero());
        const Term formula = logic::forall(variables, statement_of(lemma.clause, names));
        const bool holds = reduction.cut(formula, [&](const kernel::Sequent& premise) {
            Reduction step(premise);
            Names opened;
            if (!variables.empty()) {
                const Terms fresh =
                    step.then(Rules::induction(premise, logic::abstract(measure, variables)));
                opened.insert_range(std::views::zip(lemma.clause.variables, fresh));
                formulas_[&lemma] = step.open().local.back();
            }
            return step.conclude(closed(step.open(), lemma.proof, opened));
        });
        formulas_[&lemma] = formula;
        return holds ? std::optional(formula) : std::nullopt;
    }

    std::optional<Theorem> closed(const kernel::Sequent& sequent, const std::vector<Use>& uses,
                                  Names names) {
        using smt::Method;
        constexpr std::uint32_t effort = 600;
        kernel::GroundBranch branch(sequent);
        std::set<std::tuple<Use::Sort, Ref, const Lemma*>> added;
        std::set<std::size_t> statements;
        for (const Use& use : uses) {
            if (!added.emplace(use.sort, use.subject, use.lemma).second) {
                continue;
            }
            add(use, names, branch);
            if (use.lemma != nullptr && use.lemma->statement &&
                statements.insert(*use.lemma->statement).second) {
                branch.add_statement(*use.lemma->statement);
            }
        }
        smt::Answer answer;
        const std::array attempts{smt::Attempt{Method::Z3Matching, effort},
                                  smt::Attempt{Method::Cvc5, effort}};
        return branch.close(false, *session_, attempts, answer).or_else([&] {
            return branch.close(true, *session_, attempts, answer);
        });
    }

private:
    /// The last denial is the conclusion.
    Term statement_of(const Clause& clause, Names& names) {
        Literals literals = clause.literals;
        if (const auto last = std::ranges::find_last(literals, false, &Literal::holds);
            !last.empty()) {
            std::ranges::rotate(last, last.begin() + 1);
        }
        Terms assumed;
        for (const auto [atom, holds] : literals) {
            assumed.push_back(holds ? store_->to_term(atom, names) : !store_->to_term(atom, names));
        }
        return logic::implies(logic::conjunction(std::span(assumed).first(assumed.size() - 1)),
                              kernel::denial_of(assumed.back()));
    }

    void add(const Use& use, Names& names, kernel::GroundBranch& branch) {
        Terms parts;
        for (const Ref part : use.subject->arguments) {
            parts.push_back(store_->to_term(part, names));
        }
        switch (use.sort) {
        case Use::Sort::Unfolding:
            branch.add_unfolding(store_->to_term(use.subject, names));
            return;
        case Use::Sort::Size: branch.add_size(store_->to_term(use.subject, names)); return;
        case Use::Sort::Product: branch.add_product(parts[0], parts[1], parts[2]); return;
        case Use::Sort::Instance: break;
        }
        const Lemma& lemma = *use.lemma;
        if (!lemma.is_given && !parts.empty()) {
            branch.add_instance(formulas_.at(&lemma), parts);
        }
        logic::Substitution outer;
        for (const auto& [quantifier, opened] : lemma.quantifiers) {
            const Term closed = logic::substitute(quantifier, outer);
            Terms values;
            for (const Term name : opened) {
                const Refs& variables = lemma.clause.variables;
                const auto position = static_cast<std::size_t>(
                    std::ranges::find(variables, lemma.names.at(name)) - variables.begin());
                values.push_back(outer[name] = position < parts.size()
                                                   ? parts[position]
                                                   : logic::variable("any", name.type()));
            }
            branch.add_instance(closed, values);
        }
    }

    Store* store_;
    Session* session_;
    std::unordered_map<const Lemma*, Term> formulas_;
};

void add_needed(const Lemma& lemma, std::map<std::size_t, const Lemma*>& needed) {
    if (!lemma.is_given && needed.emplace(lemma.number, &lemma).second) {
        for (const Use& use : lemma.proof) {
            if (use.lemma != nullptr) {
                add_needed(*use.lemma, needed);
            }
        }
    }
}

} // namespace

std::optional<kernel::Theorem> theorem_of(const Lemma& goal, Theory& theory,
                                          const kernel::Sequent& sequent, Session& session,
                                          Terms& lemmas) {
    std::map<std::size_t, const Lemma*> needed;
    add_needed(goal, needed);
    Transcriber transcriber(theory, session);
    Reduction reduction(sequent);
    Terms found;
    for (const Lemma* lemma : needed | std::views::values) {
        const std::optional<Term> formula = transcriber.cut(*lemma, reduction);
        if (!formula) {
            return std::nullopt;
        }
        if (lemma != &goal) {
            found.push_back(*formula);
        }
    }
    const Use instance{Use::Sort::Instance, theory.store.list(goal.clause.variables), &goal};
    const std::optional<Theorem> theorem =
        reduction.conclude(transcriber.closed(reduction.open(), {instance}, theory.goal_names));
    if (theorem) {
        lemmas = std::move(found);
    }
    return theorem;
}

} // namespace uriel::obligations::inductive
