#include "engine/inference/filling/mending.hpp"

#include "engine/inference/solver.hpp"
#include "engine/program/code.hpp"
#include "engine/program/names.hpp"
#include "engine/program/rules.hpp"
#include "engine/semantics/code/analysis.hpp"
#include "engine/semantics/running/failing_run.hpp"
#include "engine/semantics/triples/triple.hpp"
#include "logic/terms/build.hpp"
#include "logic/text/printer.hpp"

#include <algorithm>
#include <ranges>

#include <fmt/format.h>

namespace uriel::engine::inference {
namespace {

using semantics::Contract;

constexpr double share_for_mending = 0.3;

Program with_open_conjuncts(const Program& program, const Scope& scope, Holes& holes) {
    if (!program.contains(Form::Iteration)) {
        return program;
    }
    std::vector<Program> parts;
    for (const Program& part : program.parts()) {
        parts.push_back(with_open_conjuncts(part, scope.inside(program, parts.size()), holes));
    }
    const Program whole = program.with_parts(std::move(parts));
    if (!whole.is(Form::Iteration)) {
        return whole;
    }
    const Term hole = holes.invent(Purpose::Specification, scope, logic::Type::boolean());
    holes.sites.back().hole.line = whole.line();
    LoopAnnotation annotation = whole.annotation();
    annotation.invariant = logic::both(annotation.invariant.value_or(Term()), hole);
    if (!annotation.clauses.empty()) {
        annotation.clauses.push_back({"", hole, whole.line()});
    }
    return with_annotation(whole, std::move(annotation));
}

Program without_annotations(const Program& program) {
    if (!program.contains(Form::Iteration)) {
        return program;
    }
    const Program whole = program.with_parts(
        {std::from_range, program.parts() | std::views::transform(without_annotations)});
    return whole.is(Form::Iteration) ? with_annotation(whole, {}) : whole;
}

/// No invariant mends code that is wrong, and a few runs show that much sooner than a search.
bool fails_in_a_run(Contract contract, obligations::Prover& prover) {
    contract.code = collected(without_annotations(contract.code));
    return semantics::find_failing_run(contract, prover).has_value();
}

std::vector<obligations::ObligationPtr> all_owed_by(const Contract& contract) {
    std::vector<obligations::ObligationPtr> all;
    for (const Step& step : semantics::whole_steps_of(contract, nullptr)) {
        for (const Owed& owed : step.owes) {
            all.push_back(owed.obligation);
        }
    }
    return all;
}

} // namespace

std::vector<std::string> mending_notes(const std::vector<Contract>& contracts,
                                       obligations::Prover& prover) {
    Budget budget(prover, share_for_mending);
    std::vector<std::string> notes;
    for (Contract contract : contracts) {
        if (!contract.specification.is(Form::Specification) ||
            !contract.code.contains(Form::Iteration) ||
            malformation(contract.code, contract.scope) || fails_in_a_run(contract, prover)) {
            continue;
        }
        Holes holes;
        for (const Term variable :
             names_of(semantics::declared_in(contract.scope, Role::Variable))) {
            holes.initials.push_back(logic::initial_of(variable));
        }
        contract.code = with_open_conjuncts(contract.code, contract.scope, holes);
        const auto accept = [&](const Solution& solution) {
            Contract mended = contract;
            mended.code = filled(contract.code, holes, solution);
            return std::ranges::all_of(all_owed_by(mended), [&](const auto& owed) {
                return has_hole(owed->formula) || budget.proves(*owed);
            });
        };
        for (const auto& [hole, conjunct] :
             solve({all_owed_by(contract), {contract}}, holes, budget, Effort::Calculate, accept)
                 .solution) {
            if (!conjunct.is(Op::True)) {
                notes.push_back(fmt::format("the invariant of the loop at line {} is too weak: the "
                                            "conjunct `{}` would mend it",
                                            holes.sites[hole].hole.line,
                                            logic::to_string(conjunct)));
            }
        }
    }
    return notes;
}

} // namespace uriel::engine::inference
