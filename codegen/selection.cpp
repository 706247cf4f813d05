#include "codegen/selection.hpp"

#include "engine/semantics/running/contract.hpp"
#include "frontend/angel/uses.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace uriel::codegen {
namespace {

using frontend::angel::Module;
using frontend::angel::NamedItem;

/// Null for an item of another kind.
frontend::angel::NamedModulePtr as_module(const Module& file, const NamedItem& item) {
    return item.kind == "module"
               ? frontend::angel::module_named({.text = item.name}, file.environment)
               : nullptr;
}

/// The module that the item's chain of refinements starts from, and all those refinements, as far
/// as they are in the file.
std::vector<const NamedItem*> family_of(const Module& file, const NamedItem& item) {
    std::vector<const NamedItem*> family;
    for (const NamedItem& other : file.items) {
        const auto named = as_module(file, other);
        if (named && named->module == as_module(file, item)->module) {
            family.push_back(&other);
        }
    }
    return family;
}

} // namespace

bool has_code(const NamedItem& item) {
    return item.kind == "development" || item.kind == "solution" || item.kind == "procedure" ||
           item.kind == "module" || item.as<engine::semantics::Contract>() != nullptr;
}

bool is_compiled_unasked(const Module& file, const NamedItem& item) {
    const auto named = as_module(file, item);
    if (!named || !named->refinement) {
        return has_code(item);
    }
    const std::vector<const NamedItem*> family = family_of(file, item);
    return as_module(file, *family.front())->refinement && family.back() == &item;
}

std::expected<engine::ImplementationPtr, std::string>
implementation_for(const Module& file, const NamedItem& module, obligations::Prover& prover) {
    const auto named = as_module(file, module);
    if (named->refinement) {
        return named->refinement;
    }
    return engine::implementation_of(*named->module, file.environment.scope, prover)
        .transform_error([&](const std::string&) {
            return fmt::format("no verified refinement of module `{}` has reached code",
                               module.name);
        });
}

Selection select(const Module& file, std::span<const NamedItem* const> wanted,
                 obligations::Prover& prover) {
    Selection selection;
    for (const NamedItem* item : wanted) {
        selection.items.push_back({item});
        if (item->kind != "module") {
            continue;
        }
        const auto serving = implementation_for(file, *item, prover);
        if (!serving) {
            selection.without_code.push_back(serving.error());
        }
        for (const NamedItem* other : family_of(file, *item)) {
            if (!std::ranges::contains(wanted, other) &&
                (!serving || as_module(file, *other)->item == (*serving)->item)) {
                selection.items.push_back({.written = other, .is_wanted = false});
            }
        }
    }
    return selection;
}

} // namespace uriel::codegen
