#include "obligations/strategy/inductive/inductive.hpp"

#include "logic/data/datatype.hpp"
#include "logic/terms/function.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/strategy/inductive/exploration.hpp"
#include "obligations/strategy/inductive/proof.hpp"

#include <algorithm>
#include <array>

namespace uriel::obligations::inductive {
namespace {

/// Roughly what an idle machine does in a second.
constexpr double work_in_a_second = 1e7;

/// One way to look for a proof. Each starts afresh, since a lemma that helps one may hinder
/// another.
struct Plan {
    bool counts;            ///< by `Explorer::guess_sizes`
    bool seeks_morphisms;   ///< by `Explorer::guess_homomorphisms`
    std::size_t largest;    ///< of the terms that are enumerated
    int depth;              ///< of lemmas within lemmas
    std::uint64_t patience; ///< see `ProofSearch`
    double seconds;         ///< when ten are allowed
};

constexpr auto brief_plans = std::to_array<Plan>({
    {false, false, 0, 2, 1, 0.05},
    {true, true, 0, 2, 1, 0.2},
});
constexpr auto thorough_plans = std::to_array<Plan>({
    {false, true, 6, 2, 1, 0.8},
    {true, true, 0, 2, 6, 1.2},
    {true, true, 5, 3, 2, 1.5},
    {false, false, 0, 3, 6, 1},
});

const Lemma* follow(const Plan& plan, Theory& theory, Tester& tester, std::uint64_t work) {
    ProofSearch search(theory, tester, plan.patience);
    Explorer explorer(theory, tester, search);
    const auto explore = [&](std::uint64_t share, const std::function<void()>& step) {
        theory.store.within(share, [&] {
            step();
            return true;
        });
    };
    if (plan.counts) {
        explore(work / 3, [&] { explorer.guess_sizes(); });
    }
    if (plan.seeks_morphisms) {
        explore(work / 3, [&] { explorer.guess_homomorphisms(); });
    }
    const Lemma* proof = nullptr;
    for (std::size_t size = 1; proof == nullptr && size <= plan.largest; ++size) {
        explore(work / 4, [&] { explorer.enumerate_next_size(); });
        proof = size < 4 ? nullptr : search.prove(theory.goal, 1, work / 16);
    }
    for (int depth = 0; proof == nullptr && depth <= plan.depth; ++depth) {
        if (depth == 2) {
            explore(work / 4, [&] { explorer.retry_failures(2); });
        }
        proof = search.prove(theory.goal, depth,
                             depth == 0           ? work / 8
                             : depth < plan.depth ? work / 3
                                                  : work);
    }
    return proof;
}

/// Gives each hypothesis `exists x @ P` a witness.
void choose_witnesses(Reduction& reduction) {
    const auto is_existential = [](Term formula) { return formula.is(Op::Exists); };
    for (const Term hypothesis : reduction.open().hypotheses()) {
        if (is_existential(hypothesis)) {
            reduction.then(Rules::choose(reduction.open(), hypothesis, "witness"));
        }
    }
}

std::optional<logic::Value> value_of(Ref node, std::int64_t& universe) {
    std::vector<logic::Value> fields;
    for (const Ref argument : node->arguments) {
        std::optional<logic::Value> field = value_of(argument, universe);
        if (!field) {
            return std::nullopt;
        }
        fields.push_back(std::move(*field));
    }
    const std::size_t position = node->head->position;
    switch (node->kind()) {
    case Kind::True:
    case Kind::False: return logic::Value::of_bool(node->is(Kind::True));
    case Kind::Numeral: return logic::Value::of_number(node->head->number);
    case Kind::Constructor:
        return logic::Value::constructed(
            position, node->type().datatype().constructors[position].name, std::move(fields));
    case Kind::Other:
        universe = std::max(universe, static_cast<std::int64_t>(position) + 1);
        return logic::Value::element(static_cast<std::int64_t>(position));
    default: return std::nullopt;
    }
}

std::uint64_t work_for(double seconds, const Session& session, Effort effort) {
    constexpr double usual_timeout = 10;
    return static_cast<std::uint64_t>(
        work_in_a_second * seconds *
        (effort == Effort::Brief ? 1 : session.seconds() / usual_timeout));
}

} // namespace

Recursion recursion_in(const kernel::Sequent& sequent, const std::vector<std::size_t>& statements) {
    Terms formulas = sequent.hypotheses();
    formulas.push_back(sequent.goal);
    if (std::ranges::none_of(formulas, [](Term formula) { return formula.contains(Op::Apply); })) {
        return Recursion::None;
    }
    Recursion found = Recursion::None;
    for (const logic::Function* function : logic::functions_reached(formulas)) {
        const Terms names = function->parameter_names();
        if (function->is_recursive() &&
            std::ranges::none_of(names, &Type::is_collection, &Term::type)) {
            const bool takes_data = std::ranges::any_of(
                names, [](Term name) { return name.type().is(TypeKind::Data); });
            found = std::max(found, takes_data ? Recursion::Data : Recursion::Numbers);
        }
    }
    for (const std::size_t position : statements) {
        formulas.push_back(sequent.theory->statements[position].formula);
    }
    const auto is_general_call = [](Term part) {
        return part.is(Op::Apply) && !part.function().has_body && part.loose() > 0;
    };
    return logic::find_subterm(formulas, is_general_call) ? Recursion::Data : found;
}

std::optional<Theorem> prove(const kernel::Sequent& sequent,
                             const std::vector<std::size_t>& statements, Session& session,
                             Effort effort, Terms& lemmas) {
    constexpr std::size_t first_tests = 200;
    Reduction reduction(sequent);
    choose_witnesses(reduction);
    for (const Plan& plan :
         effort == Effort::Brief ? std::span<const Plan>(brief_plans) : thorough_plans) {
        const std::uint64_t work = work_for(plan.seconds, session, effort);
        Store store(work, [&] { return session.is_over(); });
        try {
            Theory theory(store, reduction.open(), statements);
            Tester tester(theory);
            // A goal that axioms constrain in other ways than by equations may yet be true.
            const bool seems_false = tester.counterexample(theory.goal, first_tests).has_value();
            if (theory.goal.literals.empty() || (seems_false && &plan != brief_plans.data())) {
                break;
            }
            const Lemma* proof =
                seems_false ? ProofSearch(theory, tester, plan.patience).prove(theory.goal, 0, work)
                            : follow(plan, theory, tester, work);
            if (const std::optional<Theorem> theorem =
                    proof != nullptr ? theorem_of(*proof, theory, reduction.open(), session, lemmas)
                                     : std::nullopt) {
                return reduction.conclude(theorem);
            }
        } catch (const Exhausted&) { // on to the next plan
        } catch (const NotFirstOrder&) {
            break;
        }
    }
    return std::nullopt;
}

std::optional<Counterexample> propose_counterexample(const kernel::Sequent& sequent,
                                                     Session& session, Effort effort) {
    const std::uint64_t work = work_for(effort == Effort::Brief ? 0.03 : 1.5, session, effort);
    Store store(2 * work, [&] { return session.is_over(); });
    try {
        Theory theory(store, sequent, {});
        Tester tester(theory);
        std::optional<Bindings> found;
        store.within(work / 4, [&] {
            found = tester.counterexample(theory.goal, effort == Effort::Brief ? 200 : 10'000);
            return true;
        });
        found = found.or_else([&] { return tester.narrow(theory.goal, work); });
        Counterexample proposed;
        for (const auto& [variable, name] :
             found ? theory.goal_names : decltype(theory.goal_names)()) {
            const Ref node = found->find(variable) != nullptr ? found->find(variable)
                                                              : tester.sample(variable, 0);
            if (const std::optional<logic::Value> value =
                    node != nullptr ? value_of(node, proposed.universe) : std::nullopt) {
                proposed.values.emplace(name, *value);
            }
        }
        return found ? std::optional(proposed) : std::nullopt;
    } catch (const Exhausted&) {
        return std::nullopt;
    } catch (const NotFirstOrder&) {
        return std::nullopt;
    }
}

} // namespace uriel::obligations::inductive
