#include "engine/semantics/testing/claims.hpp"

#include "engine/semantics/testing/trials.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/text/bound_names.hpp"
#include "logic/text/printer.hpp"
#include "logic/values/drawer.hpp"
#include "obligations/canonical/slice.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace uriel::engine::semantics {

namespace {

using logic::Domain;
using logic::Op;
using logic::Term;
using logic::Terms;
using obligations::Piece;

constexpr double share_for_confirming = 0.5;

Terms all_formulas(const Piece& piece) {
    Terms formulas = piece.hypotheses;
    formulas.push_back(piece.goal);
    return formulas;
}

/// An obligation states its types as hypotheses. Values are better drawn from them than tested.
Domain domain_in(const Piece& piece, Term name, const Terms& earlier) {
    if (name.type() == logic::Type::integer() &&
        std::ranges::contains(piece.hypotheses, Domain::natural().contains(name))) {
        return Domain::natural();
    }
    if (!name.type().is(logic::TypeKind::Array)) {
        return Domain(name.type());
    }
    std::optional<Term> length;
    for (const Term given : piece.hypotheses) {
        if (given.is(Op::Eq) && given[0] == logic::length(name) &&
            std::ranges::all_of(logic::free_names(given[1]),
                                [&](Term each) { return std::ranges::contains(earlier, each); })) {
            length = given[1];
        }
    }
    return Domain::array(Domain(name.type().element()), length);
}

InputSpace space_of(const Piece& piece) {
    const Terms formulas = all_formulas(piece);
    Terms names = obligations::names_reached(formulas);
    std::ranges::stable_partition(names, [](Term name) { return name.type().is_scalar(); });
    InputSpace space{.conditions = piece.hypotheses,
                     .landmarks = logic::Drawer::landmarks_in(formulas)};
    for (const Term name : names) {
        space.names.push_back({name, domain_in(piece, name, space.name_terms())});
    }
    return space;
}

Trial try_piece(const obligations::Obligation& whole, const Piece& piece,
                const logic::Valuation& input, Judge& judge, obligations::Prover& prover) {
    const std::optional<bool> holds = judge.holds(piece.goal, input);
    if (holds == true) {
        return {};
    }
    const bool is_false = holds && refutation_at(whole, piece, input, prover);
    return {is_false ? Finding::Failed : Finding::Undecided,
            {0, fmt::format("`{}` is {}", logic::to_string(piece.goal),
                            is_false ? "false" : "undecided")}};
}

} // namespace

std::vector<Piece> pieces_of(const obligations::Obligation& obligation) {
    Terms granted = obligation.context;
    for (auto shared = obligation.background; shared; shared = shared->before) {
        granted.append_range(shared->context);
    }
    const logic::BoundNames spellings(obligation.formula);
    std::vector<Piece> pieces = obligations::split(
        obligation.formula, [&](const logic::Binding& binding, const Terms& earlier) {
            std::vector<std::string> outer;
            std::ranges::transform(earlier, std::back_inserter(outer), &Term::name);
            return logic::variable(spellings.name_for(binding, outer), binding.type);
        });
    for (Piece& piece : pieces) {
        Terms pending = granted;
        const auto take_if_it_bears = [&](Term formula) {
            const Terms names = obligations::names_reached(all_formulas(piece));
            const bool bears =
                std::ranges::any_of(names, [&](Term name) { return logic::occurs(name, formula); });
            if (bears) {
                piece.hypotheses.push_back(formula);
            }
            return bears;
        };
        while (std::erase_if(pending, take_if_it_bears) > 0) {
        }
        piece.hypotheses = logic::conjuncts(logic::conjunction(piece.hypotheses));
    }
    return pieces;
}

std::optional<obligations::Verdict> refutation_at(const obligations::Obligation& whole,
                                                  const Piece& piece,
                                                  const logic::Valuation& values,
                                                  obligations::Prover& prover) {
    Terms names = obligations::names_reached(all_formulas(piece));
    std::erase_if(names, [&](Term name) { return !values.contains(name); });
    obligations::Obligation instance{
        .formula = logic::implies(logic::conjunction(piece.hypotheses), piece.goal),
        .context = whole.context,
        .facts = whole.facts,
        .background = whole.background};
    instance.context.append_range(pinned(names, values));
    obligations::Verdict verdict = prover.attempt(instance, share_for_confirming);
    if (verdict.outcome != obligations::Outcome::Refuted) {
        return std::nullopt;
    }
    verdict.conjunct = piece.goal == whole.formula ? "" : logic::to_string(piece.goal);
    return verdict;
}

TestResult test_lemma(const Item& lemma, obligations::Prover& prover, const TestRequest& request) {
    std::optional<TestResult> weakest;
    for (const Step& step : lemma.steps) {
        for (const Owed& owed : step.owes) {
            for (const Piece& piece : pieces_of(*owed.obligation)) {
                const InputSpace space = space_of(piece);
                Judge judge(prover, {});
                TestResult result =
                    run_trials(space, prover, request, [&](const logic::Valuation& input, auto) {
                        return try_piece(*owed.obligation, piece, input, judge, prover);
                    }).result;
                if (result.failure) {
                    result.failure->line = owed.line > 0 ? owed.line : step.line;
                    return result;
                }
                // Only the lemma's own conjuncts count: a line of a proof may be about no values.
                if (owed.line == 0 && (!weakest || result.ran - result.undecided <
                                                       weakest->ran - weakest->undecided)) {
                    weakest = std::move(result);
                }
            }
        }
    }
    return weakest.value_or(TestResult());
}

} // namespace uriel::engine::semantics
