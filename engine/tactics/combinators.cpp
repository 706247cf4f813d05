#include "engine/tactics/machine.hpp"
#include "logic/limits.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

// The structural combinators: each runs tactics on the parts of one construct, from left to right,
// and puts every combination of their outcomes together again.
namespace uriel::engine::tactics {
namespace {

using syntax::Node;

struct Combinator {
    std::string_view name;
    Form form;
    std::string_view wants;
    std::size_t first_part = 0;
};

constexpr auto combinators = std::to_array<Combinator>({
    {";", Form::Sequence, "a sequence"},
    {"if", Form::Alternation, "an alternation"},
    {"do", Form::Iteration, "an iteration"},
    {"var", Form::VarBlock, "a `var` block"},
    {"con", Form::ConBlock, "a `con` block"},
    {"pbody", Form::ProcBlock, "a procedure block without a variant"},
    {"pmain", Form::ProcBlock, "a procedure block without a variant", 1},
    {"pbodymain", Form::ProcBlock, "a procedure block without a variant"},
    {"pbodyvariant", Form::ProcBlock, "a procedure block with a variant"},
    {"pmainvariant", Form::ProcBlock, "a procedure block with a variant", 1},
    {"pmainvariantbody", Form::ProcBlock, "a procedure block with a variant"},
    {"val", Form::Parameterised, "a command with a `val` parameter"},
    {"res", Form::Parameterised, "a command with a `res` parameter"},
    {"val-res", Form::Parameterised, "a command with a `val-res` parameter"},
    {"parcommand", Form::Parameterised, "a command with parameters"},
});

bool passes(const Combinator& combinator, const Parameters& parameters) {
    return std::ranges::any_of(parameters, [&](const Parameter& parameter) {
        return combinator.name == "parcommand" || combinator.name == to_string(parameter.passing);
    });
}

bool suits(const Combinator& combinator, const Program& program) {
    if (!program.is(combinator.form)) {
        return false;
    }
    if (program.is(Form::ProcBlock)) {
        return program.procedure()->variant.has_value() ==
               (combinator.name.find("variant") != std::string_view::npos);
    }
    return !program.is(Form::Parameterised) || passes(combinator, program.parameters());
}

/// A name that stands for a list of tactics fills as many branches.
syntax::Values branches(const Node& combinator, const syntax::Bindings& bindings,
                        syntax::Elaborator& elaborator) {
    syntax::Values all;
    for (const Node& child : combinator.children) {
        if (child.is(syntax::Kind::Name) && (combinator.text == "if" || combinator.text == "do")) {
            std::ranges::move(elaborator.elements(syntax::text(child, bindings)),
                              std::back_inserter(all));
        } else {
            all.push_back(syntax::text(child, bindings));
        }
    }
    const auto is_text = [](const syntax::Value& each) {
        return each.as<syntax::Text>() != nullptr;
    };
    if (all.empty() || !std::ranges::all_of(all, is_text)) {
        throw syntax::Error(combinator.place, "expected a tactic for each branch");
    }
    return all;
}

} // namespace

std::vector<std::string_view> combinator_names() {
    std::vector<std::string_view> names;
    for (const Combinator& combinator : combinators) {
        names.push_back(combinator.name);
    }
    return names;
}

bool Outcomes::Machine::run_structural(syntax::Elaborator& elaborator) {
    const Node& tactic = node();
    const Combinator& combinator = *std::ranges::find(combinators, tactic.text, &Combinator::name);
    if (!suits(combinator, program())) {
        // A procedure keeps its parameters in its header, where the thesis has them around its
        // body.
        const Procedure* procedure = scope().body_of();
        if (combinator.form == Form::Parameterised && procedure != nullptr &&
            passes(combinator, procedure->parameters)) {
            now_.goal.node = &tactic[0];
            return true;
        }
        return fail(0, [&] {
            return fmt::format("`|{}|` applies only to {}", combinator.name, combinator.wants);
        });
    }
    auto tactics =
        std::make_shared<const syntax::Values>(branches(tactic, now_.goal.bindings, elaborator));
    const std::size_t count = tactics->size();
    Refinement whole = now_.cell.refinement;
    bool fits = combinator.form == Form::ProcBlock || program().parts().size() == count;
    if (combinator.form == Form::Sequence) {
        const std::optional<Refinement> regrouped =
            Refinement::regrouped(scope(), program(), count);
        spend(program().parts().size());
        fits = regrouped.has_value();
        whole = fits ? whole.then(*regrouped) : whole;
    }
    if (!fits) {
        return fail(1, [&] {
            const bool sequence = combinator.form == Form::Sequence;
            return fmt::format("`|{}|` has {} tactic{}, but the number of {} is {}",
                               combinator.name, count, count == 1 ? "" : "s",
                               sequence ? "statements" : "branches",
                               sequence ? program().statements().size() : program().parts().size());
        });
    }
    ++now_.cell.progress;
    return run_part({now_.goal, std::move(tactics), combinator.first_part, whole, {}});
}

bool Outcomes::Machine::run_part(Reassemble frame) {
    const std::size_t position = frame.first_part + frame.done.size();
    const Program& whole = frame.whole.after();
    const syntax::Text& tactic = *(*frame.tactics)[frame.done.size()].as<syntax::Text>();
    now_.cell.refinement =
        Refinement::identity(frame.whole.scope().inside(whole, position), whole.parts()[position]);
    now_.goal = {tactic.node, tactic.bindings, frame.combinator.calls, frame.combinator.negated};
    spend(frame.done.size());
    push(std::move(frame));
    return true;
}

bool Outcomes::Machine::resume(const Reassemble& frame) {
    Reassemble next = frame;
    next.done.push_back(now_.cell.refinement);
    if (next.done.size() < next.tactics->size()) {
        return run_part(std::move(next));
    }
    const Refinement& whole = frame.whole;
    try {
        now_.cell.refinement =
            whole.then(next.done.size() == whole.after().parts().size()
                           ? Refinement::of_parts(whole.scope(), whole.after(), next.done)
                           : Refinement::of_part(whole.scope(), whole.after(), frame.first_part,
                                                 next.done[0]));
    } catch (const logic::LimitExceeded& limit) {
        now_.goal = frame.combinator;
        return stop(Ending::Runaway, limit.what());
    }
    return true;
}

} // namespace uriel::engine::tactics
