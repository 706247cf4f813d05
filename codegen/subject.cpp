#include "codegen/subject.hpp"

#include "engine/modules/linking.hpp"
#include "engine/program/names.hpp"
#include "engine/semantics/code/analysis.hpp"

#include <ranges>

namespace uriel::codegen {
namespace {

using engine::Program;
using Counts = std::map<const void*, int>;

/// A construct keeps this while its parts are refined.
const void* identity_of(const Program& statement) {
    return &statement.targets();
}

void count(const Program& program, int each, Counts& counts) {
    engine::visit(program, [&](const Program& part) {
        counts[identity_of(part)] += each;
        return true;
    });
}

/// The two differ only in their annotations and assertions.
void add_invariants(const Program& annotated, const Program& code,
                    std::map<const void*, logic::Term>& known) {
    if (code.is(engine::Form::Iteration)) {
        known.emplace(identity_of(code), annotated.annotation().invariant.value_or(logic::Term()));
    }
    for (const auto [written, part] : std::views::zip(annotated.parts(), code.parts())) {
        add_invariants(written, part, known);
    }
}

/// A loop's test is reached after each turn too, so only its invariant holds there. That is the
/// precondition for `iter`, and `refineTo` owes those that were written.
void add_preconditions(const engine::LawUse& use, std::map<const void*, logic::Term>& known) {
    if (use.law->name == "refineTo") {
        add_invariants(std::get<Program>(use.arguments[0]), use.after, known);
    }
    if (use.after.is(engine::Form::Iteration) ? use.law->name == "iter"
                                              : !use.after.is(engine::Form::Sequence)) {
        known.emplace(identity_of(use.after), use.before.pre());
    }
}

} // namespace

logic::Term Subject::precondition_of(const Program& statement) const {
    const auto found = preconditions.find(identity_of(statement));
    return found != preconditions.end() ? found->second : logic::Term();
}

// Whatever refines `w : [pre, post]` does so with `{pre}` before it too. So by monotonicity the
// code with these assumptions refines the specification, and does not abort at one. That needs the
// statement to stand only where the law put it, and a tactic may hand one object to several laws.
Subject subject_of(std::string name,
                   const std::shared_ptr<const engine::Correctness>& development) {
    const engine::Refinement& refinement = development->refinement;
    Subject subject{
        .name = std::move(name),
        .contract = {development->scope, development->specification, refinement.after()},
        .development = development,
        .home = development->scope,
        .stated = development->specification};
    Counts made;
    count(development->specification, 1, made);
    for (const engine::LawUse& use : refinement.uses()) {
        Counts change;
        count(use.before, -1, change);
        count(use.after, 1, change);
        for (const auto& [identity, more] : change) {
            made[identity] += std::max(more, 0);
        }
        if (use.before.is(engine::Form::Specification)) {
            add_preconditions(use, subject.preconditions);
        }
    }
    std::erase_if(subject.preconditions, [&](const auto& entry) { return made[entry.first] != 1; });
    return subject;
}

Subject subject_of(std::string name, const engine::semantics::Contract& triple) {
    return {.name = std::move(name),
            .contract = triple,
            .home = triple.scope,
            .stated = triple.specification};
}

Subject subject_of(std::string name, const engine::Body& body) {
    Subject subject =
        body.correctness
            ? subject_of(std::move(name), body.correctness)
            : subject_of(std::move(name),
                         engine::semantics::Contract{body.scope, body.statement, body.annotated});
    Program& statement = subject.contract.specification;
    while (statement.is(engine::Form::ConBlock)) {
        statement = Program(statement.body());
    }
    return subject;
}

Subject standing_alone(Subject client, const std::string& file, obligations::Prover& prover) {
    engine::semantics::Contract& contract = client.contract;
    const engine::semantics::Contract whole = engine::linked(
        {contract.scope, contract.specification, engine::collected(contract.code)}, file, prover);
    client.reached = engine::semantics::terms_in(whole.code);
    contract.scope = whole.scope;
    contract.specification = whole.specification;
    return client;
}

} // namespace uriel::codegen
