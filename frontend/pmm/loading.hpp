#pragma once

#include "engine/b/goals.hpp"
#include "frontend/load.hpp"

#include <string>

namespace uriel::frontend::pmm {

/// A task for each rule of the file: its validation.
Loaded load_rules(const SourcePtr& source, const LoadOptions& options);

/// The users' rules for the goals of one `.pog` file, in the order in which they are tried:
/// `X_wd.pmm` and `X.pmm` beside `X.pog`, those that the options name, and a PatchProver beside it.
class ComponentRules {
public:
    /// Adds the files that it reads, and their errors, to `loaded`.
    ComponentRules(const std::string& pog_path, const LoadOptions& options, Loaded& loaded);

    [[nodiscard]] const engine::b::Fallback& for_group(const std::string& name) const;

private:
    engine::b::Fallback general_;
    engine::b::Fallback well_definedness_;
};

} // namespace uriel::frontend::pmm
