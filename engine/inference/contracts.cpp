#include "engine/inference/solver.hpp"

#include <map>

namespace uriel::engine::inference {
namespace {

/// A loop keeps its guards, as one object, while its bodies are refined.
using AnnotationsByGuards = std::map<const Terms*, LoopAnnotation>;

Program annotated_by(const AnnotationsByGuards& annotations, const Program& program) {
    if (!program.contains(Form::Iteration)) {
        return program;
    }
    std::vector<Program> parts;
    for (const Program& part : program.parts()) {
        parts.push_back(annotated_by(annotations, part));
    }
    const auto own =
        program.is(Form::Iteration) ? annotations.find(&program.guards()) : annotations.end();
    const Program whole = program.with_parts(std::move(parts));
    return own == annotations.end() ? whole : with_annotation(whole, own->second);
}

} // namespace

std::vector<obligations::ObligationPtr> with_holes(std::span<const Owed> owed) {
    std::vector<obligations::ObligationPtr> open;
    for (const Owed& each : owed) {
        if (has_hole(each.obligation->formula)) {
            open.push_back(each.unaided ? each.unaided : each.obligation);
        }
    }
    return open;
}

Program with_annotation(const Program& loop, LoopAnnotation annotation) {
    return loop.is_classical() ? Program::while_loop(loop.guards()[0], loop.body(),
                                                     std::move(annotation), loop.line())
                               : Program::iteration(loop.guards(), loop.parts(),
                                                    std::move(annotation), loop.line());
}

std::vector<semantics::Contract> contracts_of(const Refinement& refinement) {
    std::vector<semantics::Contract> contracts;
    AnnotationsByGuards annotations;
    for (const LawUse& use : refinement.uses()) {
        if (use.law->name == "iter") {
            annotations[&use.after.guards()] = {use.before.pre(), std::get<Term>(use.arguments[1])};
        } else if (use.law->name == "refineTo") {
            contracts.push_back({use.scope, use.before, std::get<Program>(use.arguments[0])});
        }
    }
    if (!annotations.empty()) {
        contracts.push_back({refinement.scope(), refinement.before(),
                             annotated_by(annotations, refinement.after())});
    }
    return contracts;
}

} // namespace uriel::engine::inference
