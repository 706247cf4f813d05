// This file is trusted.
#include "engine/modules/clients.hpp"

#include "engine/program/names.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/prover.hpp"

#include <algorithm>
#include <ranges>

#include <fmt/format.h>

namespace uriel::engine {
namespace {

/// The variables that can change other than by a call of the module's own procedures.
void add_exposed(std::span<const ModulePtr> modules, const ModuleId& apart_from,
                 std::vector<std::string>& names) {
    for (const ModulePtr& module : modules) {
        if (module->id != apart_from) {
            for (const logic::Declaration& variable : module->variables) {
                names.push_back(variable.name.name());
            }
            add_exposed(module->uses, apart_from, names);
        }
    }
}

/// A coupling may speak of the state of a module that the abstract one uses. It then holds only
/// while nothing else can change that state.
std::optional<logic::Term> exposed_in_coupling(const Implementation& implementation,
                                               const ModuleId& module, const Scope& scope) {
    std::vector<std::string> exposed;
    add_exposed(scope.modules_named(), module, exposed);
    const logic::Terms shared =
        names_of(variables_of(with_those_used(implementation.module->uses)));
    return find_name(implementation.representation.coupling, [&](logic::Term name) {
        return is_among(name, shared) && std::ranges::contains(exposed, name.name());
    });
}

} // namespace

std::expected<ImplementationPtr, std::string>
implementation_of(const ModuleInterface& module, const Scope& scope, obligations::Prover& prover) {
    std::string reason = fmt::format(
        "no verified refinement of module `{}` above it has reached code", module.id.name);
    for (const ImplementationPtr& each :
         std::views::reverse(scope.implementations(module.id.name))) {
        const std::shared_ptr<const Built> built = each->item->built(prover);
        if (built->not_code || built->item.incomplete ||
            !prover.discharges(each->item->fact()->owes.front())) {
            continue;
        }
        const std::optional<logic::Term> exposed = exposed_in_coupling(*each, module.id, scope);
        if (!exposed) {
            return each;
        }
        reason = fmt::format("`{}` cannot serve it: its coupling speaks of `{}`, which can be "
                             "changed here without module `{}`",
                             each->name, exposed->name(), module.id.name);
    }
    return std::unexpected(reason);
}

void require_modules(Item& item, const Scope& scope, obligations::Prover& prover) {
    for (const ModulePtr& module : scope.modules()) {
        Step step{.line = item.line,
                  .source = "uses " + module->id.name,
                  .owes = {reliance_on_item(module->item->fact(), "uses")}};
        const auto chosen = implementation_of(*module, scope, prover);
        if (!chosen && !item.incomplete) {
            item.incomplete = chosen.error();
        } else if (chosen && (*chosen)->item != module->item) {
            step.owes.push_back(reliance_on_item((*chosen)->item->fact(), "uses"));
        }
        item.steps.push_back(std::move(step));
    }
}

void require_callees(Item& item, const Program& code, const Scope& scope,
                     obligations::Prover& prover) {
    for (const std::string& name : free_procedures(code)) {
        const Meaning* callee = scope.callee(name);
        const ProcedureOrigin* origin =
            callee != nullptr ? callee->procedure->origin.get() : nullptr;
        if (!item.incomplete && origin != nullptr && origin->item && origin->module.empty() &&
            origin->item->built(prover)->item.incomplete) {
            item.incomplete = fmt::format("it calls `{}`, which is incomplete", name);
        }
    }
}

// A module starts after those that it uses, and its `initially` keeps their invariants. Of two
// that only share one, either may start later.
std::optional<std::string> conflict_among(std::span<const ModulePtr> modules) {
    for (const ModulePtr& keeper : modules) {
        const std::vector<ModulePtr> below_keeper = with_those_used({&keeper, 1});
        for (const ModulePtr& other : modules) {
            const std::vector<ModulePtr> below = with_those_used(other->uses);
            if (is_among(other->id, below_keeper) || is_among(keeper->id, below)) {
                continue;
            }
            for (const logic::Declaration& variable : variables_of(below)) {
                if (logic::occurs(variable.name, keeper->invariant)) {
                    return fmt::format("the invariant of `{}` speaks of `{}`, which `{}` may "
                                       "change as it starts",
                                       keeper->id.name, variable.name.name(), other->id.name);
                }
            }
        }
    }
    return std::nullopt;
}

} // namespace uriel::engine
