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
        if (!written_.refines) {
            add_what_the_module_owes(position);
        }
        DerivedPart derived = checked_part(part, prover_);
        Item& item = built_.item;
        const std::size_t earlier = item.steps.size();
        for (Step& step : derived.item.steps) {
            step.refines = step.refines.transform([&](std::size_t own) { return own + earlier; });
            item.steps.push_back(std::move(step));
        }
        item.errors.append_range(derived.item.errors);
        item.warnings.append_range(derived.item.warnings);
        item.holes.append_range(derived.item.holes);
        item.program += fmt::format("{}{}{}", item.program.empty() ? "" : "\n", heading_of(part),
                                    indented(derived.item.program));
        if (derived.item.incomplete && !built_.not_code) {
            built_.not_code = fmt::format("in `{}`, {}", part.name, *derived.item.incomplete);
        }
        built_.bodies[position] = std::move(derived.body);
    }

    void add_what_the_module_owes(std::size_t position) {
        const WrittenPart& part = written_.parts[position];
        const ModuleInterface& module = *written_.module;
        Step step{.line = part.place.line, .source = part.first_line};
        if (position == 0) {
            step.owes = owed_at_start(module, written_.scope);
            if (part.has_body()) {
                step.owes.append_range(
                    owed_by(Representation{.concrete = module.variables}, written_.scope));
            }
        } else {
            step.owes = owed_by_procedure(module, module.procedures[position - 1]->introduced,
                                          part.scope());
        }
        if (position == 0 || !step.owes.empty()) {
            built_.item.steps.push_back(std::move(step));
        }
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

std::string heading_of(const WrittenPart& part, logic::Spelling spelling) {
    if (!part.heading) {
        return part.name;
    }
    const Parameters& parameters = part.heading->parameters;
    return "procedure " + part.name +
           (parameters.empty() ? "" : "(" + to_string(parameters, spelling) + ")");
}

} // namespace uriel::engine
