// The law that takes a whole program at once.
#include "engine/laws/calculus/families.hpp"
#include "engine/laws/calculus/interface.hpp"
#include "engine/laws/calculus/vocabulary.hpp"
#include "engine/program/declared.hpp"
#include "engine/semantics/code/analysis.hpp"
#include "engine/semantics/triples/triple.hpp"

#include <algorithm>
#include <array>

namespace uriel::engine::calculus {
namespace {

using StatementTest = std::function<std::optional<std::string>(const Program&, const Scope&)>;

std::optional<std::string> first_fault(const Program& program, const Scope& scope,
                                       const StatementTest& test) {
    std::optional<std::string> fault = test(program, scope);
    for (std::size_t part = 0; !fault && part < program.parts().size(); ++part) {
        fault = first_fault(program.parts()[part], scope.inside(program, part), test);
    }
    return fault;
}

std::optional<std::string> unprovable(const Program& statement, const Scope& scope) {
    const LoopAnnotation& annotation = statement.annotation();
    if (statement.is(Form::Iteration) && (!annotation.invariant || !annotation.variant)) {
        return "a loop lacks its invariant or its variant";
    }
    if (statement.is(Form::Assertion) && statement.proof()) {
        return "an assertion has a written proof";
    }
    const bool is_foreign = statement.is(Form::Command) || statement.is(Form::ProcBlock) ||
                            statement.is(Form::ConBlock) ||
                            (statement.is(Form::Call) && !item_called_by(statement, scope));
    return is_foreign ? std::optional("it has a `con` block, or a procedure that is no item")
                      : std::nullopt;
}

std::optional<std::string> hides_a_name(const Program& statement, const Scope& scope) {
    return first_taken(declared_for(statement, 0), scope).transform([](Term name) {
        return name.name();
    });
}

/// An initial variable in an annotation is the value at the start of this program, and would mean
/// another within the larger one.
Program unannotated(const Program& program, int line) {
    if (program.is(Form::Assertion)) {
        return Program::skip(line);
    }
    std::vector<Program> parts;
    for (const Program& part : program.parts()) {
        parts.push_back(unannotated(part, line));
    }
    if (!program.is(Form::Iteration)) {
        return parts.empty() ? program : program.with_parts(std::move(parts));
    }
    return program.is_classical()
               ? Program::while_loop(program.guards()[0], parts[0], {}, program.line())
               : Program::iteration(program.guards(), parts, {}, program.line());
}

/// The part of the argument that an obligation of this kind serves.
std::string_view safeguard_of(std::string_view kind) {
    constexpr auto safeguards = std::to_array<std::string_view>(
        {"holds on entry", "is kept", "the variant", "gives the postcondition"});
    const auto found = std::ranges::find_if(
        safeguards, [&](std::string_view each) { return kind.contains(each); });
    return found == safeguards.end() ? "each statement can start" : *found;
}

/// `w : [pre, post]` is refined by `p` just when `p` changes only `w`, and from each state that
/// meets `pre` ends in one that meets `post`, with `x0` for the values in the first. That is the
/// total correctness of the triple, so the law owes what the triple does, for every value of the
/// logical constants around it. Annotations play no part in a run, so leaving them out changes
/// nothing.
Refined refine_to(Attempt& at) {
    const Program& s = at.focus;
    const auto& code = at.get<Program>(0);
    if (!at.expects("the program can be proved as a triple",
                    first_fault(code, at.scope, unprovable)) ||
        !at.expects("the name is new", first_fault(code, at.scope, hides_a_name)) ||
        !at.needs("the program changes only the frame",
                  first_outside(names_of(semantics::changed_by(code, at.scope)), s.frame()))) {
        return {};
    }
    const Term of_constants =
        both(lie_in_their_types(semantics::declared_in(at.scope, Role::LogicalConstant)),
             at.scope.known_of_constants());
    const semantics::Contract triple{
        at.scope, at.specification(s.frame(), both(of_constants, s.pre()), s.post()), code};
    for (const Step& step : semantics::whole_steps_of(triple, nullptr)) {
        for (const Owed& owed : step.owes) {
            if (at.heeds(safeguard_of(owed.kind))) {
                at.owe(owed);
            }
        }
    }
    return unannotated(code, at.line);
}

} // namespace

std::vector<Law> program_laws() {
    return {{"refineTo",
             {},
             {{.name = "p", .kind = ArgumentKind::Program, .is_annotated = true}},
             Form::Specification,
             "Meets the specification with a whole program, which is proved as a triple.",
             refine_to}};
}

} // namespace uriel::engine::calculus
