#pragma once

#include "engine/syntax/elaborator.hpp"
#include "frontend/load.hpp"

#include <any>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace uriel::frontend::angel {

/// An item of the file itself. It is listed even when it is in error.
struct NamedItem {
    std::string kind; ///< its keyword
    std::string name;
    engine::syntax::Place place;
    engine::syntax::Place name_place;
    /// A `std::shared_ptr<const T>`, where `T` is the kind's own: `engine::Development`,
    /// `engine::syntax::TacticDefinition`, ... Empty when there is none.
    std::any value;
    std::vector<std::string> warnings; ///< about its text; its task's item has them too
    /// That the subset types which it rests on have members; its task requires them.
    std::vector<obligations::FactPtr> subsets;

    template <class T> [[nodiscard]] std::shared_ptr<const T> as() const {
        const auto* held = std::any_cast<std::shared_ptr<const T>>(&value);
        return held != nullptr ? *held : nullptr;
    }
};

/// An `.angel` file, read and checked.
struct Module : Loaded {
    std::vector<NamedItem> items;
    /// As it stands at the end of the file, with the library's tactics.
    engine::syntax::Environment environment;
    engine::syntax::References references; ///< only when they were asked for
    /// Keeps alive the paths and tactics that places and names point to. Each task holds it too.
    std::shared_ptr<const void> storage;
};

/// Bad input never throws. Call it on a deep stack; several threads may do so at once.
Module read_module(const SourcePtr& source, const LoadOptions& options = {},
                   bool with_references = false);

Loaded read_angel(const SourcePtr& source, const LoadOptions& options);

/// The tactics of `library/`.
const engine::syntax::Names& library();

} // namespace uriel::frontend::angel
