// This file is trusted.
#include "engine/modules/written.hpp"

#include "engine/laws/correctness.hpp"
#include "engine/program/names.hpp"
#include "engine/program/printer.hpp"

#include <algorithm>
#include <numeric>
#include <ranges>

#include <fmt/format.h>

namespace uriel::engine {
namespace {

/// The same as its deriver gives, but it is complete only if it is known to be correct code.
DerivedPart checked_part(const WrittenPart& part, obligations::Prover& prover) {
    DerivedPart derived = part.derive(prover);
    Item& item = derived.item;
    for (const logic::Term name : free_names(derived.body.code)) {
        const Meaning* meaning = derived.body.scope.find(name);
        if (!item.incomplete && meaning != nullptr && meaning->role == Role::LogicalConstant) {
            item.incomplete = fmt::format("the logical constant `{}` is still used", name.name());
        }
    }
    if (!item.incomplete) {
        item.incomplete = gap_in(item);
    }
    Body& body = derived.body;
    if (part.code && body.annotated.is(Form::Skip)) {
        body.annotated = part.code->code;
    }
    body.statement = part.statement();
    body.correctness = item.correctness;
    body.line = part.place.line;
    return derived;
}

std::string indented(std::string_view lines) {
    std::string text;
    for (const auto line : std::views::split(lines, '\n')) {
        text += fmt::format("\n  {}", std::string_view(line));
    }
    return text;
}

/// Makes one item of a module's parts, with their steps in the order in which they are written.
class Assembly {
public:
    Assembly(const WrittenModule& written, obligations::Prover& prover)
        : written_(written), prover_(prover),
          built_{.item = written.outline, .bodies = std::vector<Body>(written.parts.size())} {}

    Built finish() && {
        if (written_.refines) {
            built_.item.steps.push_back({.line = built_.item.line,
                                         .source = "refines " + written_.refines->fact()->name,
                                         .owes = owed_by(written_.representation, written_.scope)});
            built_.item.steps[0].owes.push_back(
                reliance_on_item(written_.refines->fact(), "refines"));
        }
        std::vector<std::size_t> order(written_.parts.size());
        std::ranges::iota(order, 0);
        std::ranges::stable_sort(
            order, {}, [&](std::size_t each) { return written_.parts[each].place.begin; });
        for (const std::size_t position : order) {
            add_part(position);
        }
        if (written_.refines) {
            built_.item.incomplete = built_.not_code;
        }
        require_modules(built_.item, written_.scope, prover_);
        return std::move(built_);
    }

private:
    void add_part(std::size_t position) {
        const WrittenPart& part = written_.parts[position];
        add_first_step(position);
        DerivedPart derived = checked_part(part, prover_);
        Item& item = built_.item;
        const std::size_t earlier = item.steps.size();
        for (Step& step : derived.item.steps) {
            step.refines = step.refines.transform([&](std::size_t own) { return own + earlier; });
            if (written_.refines && !step.refines && !step.tactic.empty()) {
                step.refines = earlier - 1;
            }
            item.steps.push_back(std::move(step));
        }
        item.errors.append_range(derived.item.errors);
        item.warnings.append_range(derived.item.warnings);
        item.holes.append_range(derived.item.holes);
        if (derived.item.mend) {
            item.mend = [first = item.mend,
                         second = derived.item.mend](obligations::Prover& prover) {
                std::vector<std::string> notes = first ? first(prover) : std::vector<std::string>();
                notes.append_range(second(prover));
                return notes;
            };
        }
        item.program += fmt::format("{}{}{}", item.program.empty() ? "" : "\n", heading_of(part),
                                    indented(derived.item.program));
        if (derived.item.incomplete && !built_.not_code) {
            built_.not_code = fmt::format("in `{}`, {}", part.name, *derived.item.incomplete);
        }
        built_.bodies[position] = std::move(derived.body);
    }

    /// What the part's specification owes, or how its concrete statement was calculated.
    void add_first_step(std::size_t position) {
        const WrittenPart& part = written_.parts[position];
        Step step{.line = part.place.line, .source = heading_of(part)};
        step.before = to_lines(abstract_statement(*written_.module, position));
        if (written_.refines) {
            step.after = to_lines(part.statement());
        } else {
            step.source = part.first_line;
            step.owes = owed_by_part(written_, position);
        }
        built_.item.steps.push_back(std::move(step));
    }

    const WrittenModule& written_;
    obligations::Prover& prover_;
    Built built_;
};

} // namespace

Built build_procedure(const WrittenPart& procedure, obligations::Prover& prover) {
    DerivedPart derived = checked_part(procedure, prover);
    Built built{std::move(derived.item), {std::move(derived.body)}};
    built.item.kind = "procedure";
    built.not_code = built.item.incomplete;
    require_modules(built.item, procedure.scope(), prover);
    return built;
}

Built build_module(const WrittenModule& written, obligations::Prover& prover) {
    return Assembly(written, prover).finish();
}

Program abstract_statement(const ModuleInterface& module, std::size_t position) {
    return position > 0 ? module.procedures[position - 1]->introduced
                        : Program::specification(names_of(module.variables), logic::Term(),
                                                 module.initially);
}

std::vector<Owed> owed_by_part(const WrittenModule& written, std::size_t position) {
    const ModuleInterface& module = *written.module;
    if (position > 0) {
        return owed_by_procedure(module, abstract_statement(module, position),
                                 written.parts[position].scope());
    }
    std::vector<Owed> owed = owed_at_start(module, written.scope);
    if (std::ranges::any_of(written.parts, &WrittenPart::has_body)) {
        owed.append_range(owed_by(Representation{.concrete = module.variables}, written.scope));
    }
    return owed;
}

std::string heading_of(const std::string& name, const Procedure& procedure,
                       logic::Spelling spelling) {
    const Parameters& parameters = procedure.parameters;
    return "procedure " + name +
           (parameters.empty() ? "" : "(" + to_string(parameters, spelling) + ")");
}

std::string heading_of(const WrittenPart& part, logic::Spelling spelling) {
    return part.heading ? heading_of(part.name, *part.heading, spelling) : part.name;
}

} // namespace uriel::engine
